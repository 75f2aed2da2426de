//! Turns a pattern into a [`Tree`], in one pass and without recursion.
//!
//! `grammar` and `ecmascript` read the dialects. What does not depend on how a pattern is spelled
//! lives beside them: the cursor, the flags, the limits, and the builders of trees and classes.
//!
//! Small functions with many callers are `#[inline(never)]`: copies of them would add kilobytes
//! to the Wasm, and parsing is a small part of compiling.

/// Tells `linrex/inspect` of a [`transcript::Event`]. Only the tools module has this code.
macro_rules! note {
    ($($event:tt)+) => {
        #[cfg(feature = "tools")]
        crate::syntax::transcript::note(|| crate::syntax::transcript::Event::$($event)+);
    };
}

mod ascii;
mod builder;
mod class_builder;
mod constructs;
mod cursor;
mod diacritics;
mod ecmascript;
mod error;
mod flags;
mod grammar;
mod group_names;
mod limits;
mod options;
mod plain;
mod print;
mod skips;
#[cfg(feature = "tools")]
pub mod transcript;
mod tree;
mod trie;
mod uses;

pub use error::{Diagnosis, Error, ErrorKind, Suspects};
pub use limits::{Budget, MAX_NEST_LIMIT};
pub use options::{Dialect, Options, WithinLines};
pub use plain::{Plain, PlainReader};
pub use tree::{Around, BackReference, Kind, Properties, Repeat, RepeatRule, Tree};
pub use uses::{Condition, Mark, Question, Uses};

use crate::input::Look;
use crate::unicode::Words;
use alloc::{string::String, vec::Vec};
use builder::Builder;
use cursor::Cursor;
use flags::Flags;

/// A pattern that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parsed {
    /// What it matches.
    pub tree: Tree,
    /// An entry for each group as written, even under `{0}`. Entry 0 is the whole match.
    pub group_names: Vec<Option<String>>,
    /// What is left of the size limit, for the other patterns of a set.
    pub bytes_left: usize,
    /// What to point at if it turns out to need backtracking.
    pub suspects: Suspects,
}

/// Parses `pattern`, which is WTF-8: a lone surrogate in it is a literal character.
pub fn parse(pattern: &[u8], options: &Options) -> Result<Parsed, Error> {
    if !options.line_terminator.is_ascii() && !options.bytes {
        return Err(ErrorKind::LineTerminatorNeedsBytes.at(0..0));
    }
    let cursor = Cursor::new(pattern)?;
    let mut flags = Flags::new(options);
    let mut builder = read(cursor, flags, options)?;
    // Smart case depends on the literals, which only parsing can tell from the rest.
    if options.smart_case && !options.case_insensitive && builder.is_all_lower_case() {
        drop(builder);
        flags.set(Flags::CASELESS, true);
        builder = read(cursor, flags, options)?;
    }
    let parsed = finish(builder, options, pattern.len())?;
    if !options.ignore_diacritics {
        return Ok(parsed);
    }
    diacritics::ignore_diacritics(parsed, options).map_err(|kind| kind.at(0..pattern.len()))
}

fn finish(builder: Builder, options: &Options, len: usize) -> Result<Parsed, Error> {
    let (mut parsed, mut parts) = builder.finish().map_err(|kind| kind.at(0..len))?;
    parsed.tree = surround(parsed.tree, options);
    let skips = |tree: &Tree| tree.properties().uses.contains(Uses::SKIP);
    let blame = |kind| parsed.suspects.blame(kind, 0, len);
    if parts.iter().any(skips) {
        return Err(blame(ErrorKind::MisplacedSkip));
    }
    if skips(&parsed.tree) {
        let mut budget = Budget::new(parsed.bytes_left);
        parsed.tree = skips::move_to_ends(&parsed.tree, &mut budget).map_err(blame)?;
        parsed.bytes_left = budget.bytes_left();
    }
    if parsed.tree.properties().uses.contains(Uses::CALL) {
        parts.push(parsed.tree);
        parsed.tree = Tree::concat(parts);
    }
    Ok(parsed)
}

fn read(cursor: Cursor, flags: Flags, options: &Options) -> Result<Builder, Error> {
    let mut builder = Builder::new(flags, options);
    if options.dialect.is_ecmascript() {
        ecmascript::parse(cursor, &mut builder, options)?;
    } else {
        grammar::parse(cursor, &mut builder, options)?;
    }
    Ok(builder)
}

/// Applies `whole_word` and its kin. Wrapping the text instead would let `a)|(b` escape.
#[inline(never)]
fn surround(tree: Tree, options: &Options) -> Tree {
    let (before, after) = match options {
        Options { whole_text: true, .. } => (Look::TextStart, Look::TextEnd),
        Options { whole_line: true, crlf: true, .. } => (Look::CrlfLineStart, Look::CrlfLineEnd),
        Options { whole_line: true, .. } => (Look::LineStart, Look::LineEnd),
        Options { whole_word: true, unicode: true, ascii_classes: false, .. }
            if options.dialect.words() != Words::Unicode =>
        {
            (Look::LenientWordStartHalf, Look::LenientWordEndHalf)
        }
        Options { whole_word: true, unicode: true, ascii_classes: false, .. } => {
            (Look::UnicodeWordStartHalf, Look::UnicodeWordEndHalf)
        }
        Options { whole_word: true, .. } => (Look::AsciiWordStartHalf, Look::AsciiWordEndHalf),
        _ => return tree,
    };
    if options.only_word_edges && !options.whole_line && !options.whole_text {
        // Neither end lies between two word characters.
        let edge = Tree::look(before).or(Tree::look(after));
        return Tree::concat(vec![edge.clone(), tree, edge]);
    }
    Tree::concat(vec![Tree::look(before), tree, Tree::look(after)])
}

/// Runs `work` and tells nothing of it, since what it builds is not what the pattern has written.
fn unnoted<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "tools")]
    let _pause = transcript::Pause::new();
    work()
}
