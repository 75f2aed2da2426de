//! Tells which of many short items have a match, with one prefilter scan over all of them.

use super::Regex;
use crate::input::Haystack;
use crate::meta::iteration::{Iteration, Matcher, Progress};
use crate::prefilter::Candidate;
use crate::search::{Goal, OutOfSteps};
use alloc::vec::Vec;
use core::ops::Range;

impl Regex {
    /// Calls `keep` with the index of each item that has a match as a haystack of its own. The items
    /// lie in `all`, in order, and split no character.
    pub fn filter(
        &mut self,
        all: &Haystack,
        items: impl Iterator<Item = Range<usize>>,
        keep: &mut dyn FnMut(u32),
    ) -> Result<(), OutOfSteps> {
        if self.levels.is_some() {
            return self.for_any_match(false).filter(all, items, keep);
        }
        self.stays_cold(all.whole(), true);
        let (mut alone, mut found) = (Haystack::new(&[], true), Vec::new());
        let mut candidate: Option<Candidate> = None;
        for (index, item) in (0..).zip(items) {
            if self.meter.must_stop() {
                return Err(OutOfSteps);
            }
            if let Some(prefilter) = self.prefilter_of_texts().filter(|it| it.is_within_matches()) {
                let rest = item.start..all.bytes().len();
                candidate = candidate
                    .filter(|it| it.hit >= item.start)
                    .or_else(|| prefilter.find(all, rest, &self.meter));
                match candidate {
                    None => break,
                    Some(Candidate { hit, .. }) if hit >= item.end => continue,
                    Some(_) => {}
                }
            }
            let matches = match self.has_match_quickly(all, item.clone(), candidate, true) {
                Some(matches) => matches,
                None => {
                    alone.replace_from(0, &all.bytes()[item]);
                    let iteration = &mut Iteration::new(alone.whole());
                    if self.find(&alone, iteration, Goal::Exists, 1, &mut found)
                        == Progress::OutOfSteps
                    {
                        return Err(OutOfSteps);
                    }
                    found.pop().is_some()
                }
            };
            if matches {
                keep(index);
            }
        }
        Ok(())
    }
}
