//! `\X`: one extended grapheme cluster, by the rules of UAX #29 that PCRE2 follows.

use super::Parser;
use crate::base::per_thread::thread_local;
use crate::charset::Class;
use crate::syntax::{self, Options, Tree, unnoted};

/// Kinds of character, as a class.
macro_rules! kinds {
    ($($kind:ident)*) => { concat!($(r"\p{gcb=", stringify!($kind), "}"),*) };
}

/// As many of them as there are.
macro_rules! all {
    ($($kind:ident)*) => { concat!("[", kinds!($($kind)*), "]*(?![", kinds!($($kind)*), "])") };
}

/// A Hangul syllable from its vowel on.
#[rustfmt::skip]
macro_rules! syllable {
    () => { concat!("[", kinds!(V LV), "]", all!(V), all!(T), "|", kinds!(LVT), all!(T)) };
}

/// Flags are pairs, counted from the start of their run.
#[rustfmt::skip]
macro_rules! odd_flags {
    () => { concat!("(?<!", kinds!(RI), ")(?:", kinds!(RI RI), ")*", kinds!(RI)) };
}

/// Each choice is decided by the next character, so there is one path and it needs no atomic group.
/// Unlike the annex, PCRE2 joins no mark to a flag, and no picture to what is prepended.
#[rustfmt::skip]
const CLUSTER: &str = concat!(
    kinds!(PP), "*(?:",
        "(?:",
            r"[^\p{ExtPict}", kinds!(PP RI L V T LV LVT CR LF CN), "]",
            "|", kinds!(L), all!(L), "(?:", syllable!(), "|(?![", kinds!(V LV LVT), "]))",
            "|", syllable!(),
            "|", kinds!(T), all!(T),
        ")", all!(EX ZWJ SM),
        "|", kinds!(RI), "(?:",
            "(?!", kinds!(RI), ")",
            "|(?<=", odd_flags!(), ")", kinds!(RI),
            "|(?=", kinds!(RI), ")(?<!", odd_flags!(), ")",
        ")",
    ")",
    r"|\p{ExtPict}", all!(EX), "(?:", kinds!(ZWJ), r"\p{ExtPict}", all!(EX), ")*",
        "(?!", kinds!(ZWJ), r"\p{ExtPict})", all!(EX ZWJ SM),
    "|", kinds!(PP), all!(PP), r"(?![^\p{ExtPict}", kinds!(CR LF CN), "])",
    r"|\r(?:\n|(?!\n))",
    "|[", kinds!(LF CN), "]",
);

thread_local! {
    static TREE: Tree = unnoted(|| syntax::parse(CLUSTER.as_bytes(), &Options::default()))
        .map_or_else(|_| unreachable!("the pattern is valid"), |parsed| parsed.tree);
}

impl Parser<'_> {
    pub(super) fn grapheme_cluster(&self) -> Tree {
        if !self.flags().matches_bytes() {
            return TREE.with(Tree::clone);
        }
        let bytes = self.flags().negate(&Class::default());
        let as_bytes = &mut |tree: &Tree, children| match tree.as_class() {
            Some(class) => Tree::bytes(class.intersect(&bytes)),
            None => tree.with_children(children),
        };
        TREE.with(|tree| tree.rewrite(as_bytes))
    }
}
