//! Case folding of single characters: `k` and `K` are one letter, but `ß` is not `ss`.
//!
//! Two characters are variants when they fold to the same one. Each table has about two hundred
//! runs, and folding a class walks those, however many members the class has.

use super::tables::folding::{LEGACY_RUNS, RUNS, UPPER_CASE_RUNS};
use crate::base::per_thread::{LocalKey, thread_local};
use crate::base::varint::Varints;
use crate::charset::Class;
use alloc::vec::Vec;
use core::cell::RefCell;

/// Which characters are the same, case aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    /// Case matters.
    None,
    /// Only `A` to `Z` have another case.
    Ascii,
    /// Unicode's simple case folding, by which the Kelvin sign is a `k`.
    Simple,
    /// glibc's rule: the same upper case. The dotless `ı` is an `i`, and the Kelvin sign is no `k`.
    UpperCase,
    /// ECMAScript's rule without the `u` flag: as glibc's, but below U+10000 and with ASCII apart.
    Legacy,
}

/// Maps every `step`th character of `first..=last` to the one `shift` further on.
#[derive(Clone, Copy)]
struct Run {
    first: u32,
    last: u32,
    /// 1, or 2 where the cases alternate.
    step: u32,
    shift: i32,
}

/// One rule of folding.
struct Rule {
    runs: Vec<Run>,
    /// The variants of the characters met so far, sorted by what they fold to.
    variants: RefCell<Vec<(u32, Class)>>,
}

thread_local! {
    static SIMPLE: Rule = Rule::decode(RUNS);
    static UPPER_CASE: Rule = Rule::decode(UPPER_CASE_RUNS);
    static LEGACY: Rule = Rule::decode(LEGACY_RUNS);
    static ASCII: Rule = Rule::of(vec![Run { first: 0x41, last: 0x5A, step: 1, shift: 0x20 }]);
}

impl Folding {
    /// `class` and every case variant of its members.
    pub fn fold(self, class: &Class) -> Class {
        self.rule().map_or_else(|| class.clone(), |rule| rule.with(|rule| rule.fold(class)))
    }

    /// `c` and its other cases, if it has any. Every call for one letter shares one class.
    pub fn variants(self, c: u32) -> Option<Class> {
        self.rule()?.with(|rule| rule.case_variants(c))
    }

    /// The one character that stands for all cases of `c`.
    pub fn canonical(self, c: u32) -> u32 {
        self.rule().map_or(c, |rule| rule.with(|rule| rule.folded(c)))
    }

    /// Whether two characters are equal, or differ only in a way that this rule ignores.
    pub fn equates(self, a: u32, b: u32) -> bool {
        a == b || self.canonical(a) == self.canonical(b)
    }

    /// Whether any character beyond ASCII has another case.
    pub fn goes_beyond_ascii(self) -> bool {
        !matches!(self, Folding::None | Folding::Ascii)
    }

    fn rule(self) -> Option<&'static LocalKey<Rule>> {
        match self {
            Folding::None => None,
            Folding::Ascii => Some(&ASCII),
            Folding::Simple => Some(&SIMPLE),
            Folding::UpperCase => Some(&UPPER_CASE),
            Folding::Legacy => Some(&LEGACY),
        }
    }
}

impl Rule {
    fn decode(table: &'static [u8]) -> Rule {
        Rule::of(decode_runs(table))
    }

    fn of(runs: Vec<Run>) -> Rule {
        Rule { runs, variants: RefCell::default() }
    }

    fn fold(&self, class: &Class) -> Class {
        add_images(&add_images(class, &self.runs, false), &self.runs, true)
    }

    fn folded(&self, c: u32) -> u32 {
        let run = self.runs.get(self.runs.partition_point(|run| run.last < c));
        run.and_then(|run| run.image(c)).unwrap_or(c)
    }

    fn case_variants(&self, c: u32) -> Option<Class> {
        let folded = self.folded(c);
        let mut known = self.variants.borrow_mut();
        let place = known.partition_point(|(key, _)| *key < folded);
        if known.get(place).is_none_or(|(key, _)| *key != folded) {
            known.insert(place, (folded, folding_to(folded, &self.runs)?));
        }
        Some(known[place].1.clone())
    }
}

fn folding_to(folded: u32, runs: &[Run]) -> Option<Class> {
    let mut members = Vec::new();
    for run in runs {
        if let Some(c) = run.inverse().image(folded) {
            members.push((c, c));
        }
    }
    if members.is_empty() {
        return None;
    }
    members.push((folded, folded));
    Some(Class::new(members))
}

/// Adds what the members of `class` fold to or, when `inverse`, what folds to them.
fn add_images(class: &Class, runs: &[Run], inverse: bool) -> Class {
    let mut added = Vec::new();
    for run in runs {
        let run = if inverse { run.inverse() } else { *run };
        let sources = class.overlapping(run.first, run.last);
        if sources.is_empty() || class.covers(run.shifted(run.first), run.shifted(run.last)) {
            continue;
        }
        for &(first, last) in sources {
            let (first, last) = (first.max(run.first), last.min(run.last));
            if run.step == 1 {
                added.push((run.shifted(first), run.shifted(last)));
            } else {
                added.extend((first..=last).filter_map(|c| run.image(c)).map(|c| (c, c)));
            }
        }
    }
    class.union(&Class::new(added))
}

impl Run {
    fn shifted(self, c: u32) -> u32 {
        c.wrapping_add_signed(self.shift)
    }

    fn image(self, c: u32) -> Option<u32> {
        let is_mapped =
            self.first <= c && c <= self.last && (c - self.first) & (self.step - 1) == 0;
        is_mapped.then(|| self.shifted(c))
    }

    fn inverse(self) -> Run {
        let (first, last) = (self.shifted(self.first), self.shifted(self.last));
        Run { first, last, step: self.step, shift: -self.shift }
    }
}

/// A run is three numbers: the gap before it, its extent and step, and its shift and sign.
fn decode_runs(table: &'static [u8]) -> Vec<Run> {
    let mut numbers = Varints(table);
    let mut runs = Vec::new();
    let mut last = 0;
    while let (Some(gap), Some(extent), Some(shift)) =
        (numbers.next(), numbers.next(), numbers.next())
    {
        let first = last + gap;
        last = first + (extent >> 1);
        let sign = if shift & 1 == 0 { 1 } else { -1 };
        runs.push(Run { first, last, step: 1 + (extent & 1), shift: sign * (shift >> 1) as i32 });
    }
    runs
}
