//! Simple case folding: `k`, `K` and the Kelvin sign are one letter, but `ß` is not `ss`.
//!
//! Two characters are variants when they fold to the same one. The table has about two hundred
//! runs, and folding a class walks those, however many members the class has.
//!
//! The legacy rule is ECMAScript's without the `u` flag. It goes by upper case, stays below
//! U+10000 and keeps ASCII apart, so there the Kelvin sign is no `k`.

use super::tables::folding::{LEGACY_RUNS, RUNS};
use crate::base::varint::Varints;
use crate::charset::Class;
use std::cell::RefCell;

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
    static LEGACY: Rule = Rule::decode(LEGACY_RUNS);
}

/// `class` and every case variant of its members.
pub fn fold(class: &Class) -> Class {
    SIMPLE.with(|rule| rule.fold(class))
}

/// `c` and its other cases, if it has any. Every call for one letter shares one class.
pub fn case_variants(c: u32) -> Option<Class> {
    SIMPLE.with(|rule| rule.case_variants(c))
}

/// The one character that stands for all cases of `c`.
pub fn folded(c: u32) -> u32 {
    SIMPLE.with(|rule| rule.folded(c))
}

/// As [`fold`], by the legacy rule.
pub fn legacy_fold(class: &Class) -> Class {
    LEGACY.with(|rule| rule.fold(class))
}

/// As [`case_variants`], by the legacy rule.
pub fn legacy_case_variants(c: u32) -> Option<Class> {
    LEGACY.with(|rule| rule.case_variants(c))
}

impl Rule {
    fn decode(table: &'static [u8]) -> Rule {
        Rule { runs: decode_runs(table), variants: RefCell::default() }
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
