//! Answers the commonest question, whether a short text matches, with no planning at all: for one
//! haystack, or for many items that lie in one.

use super::{Cursor, Progress, Searcher, Want};
use crate::input::Haystack;
use crate::prefilter::Candidate;
use std::ops::Range;

/// On a longer text the plan's choices are worth what they cost.
pub(super) const GLANCE_BYTES: usize = 256;

impl Searcher {
    /// Whether all of `haystack` has a match, if that can be told without building anything.
    #[inline(always)]
    pub fn glance(&mut self, haystack: &Haystack) -> Option<bool> {
        let len = haystack.bytes().len();
        if len > GLANCE_BYTES {
            return None;
        }
        match self.prefilter.as_ref().map(|prefilter| prefilter.find(haystack, 0, len)) {
            Some(Candidate { hit: None, .. }) => Some(false),
            candidate => self.glance_at(haystack, 0..len, candidate),
        }
    }

    #[inline(always)]
    fn glance_at(
        &mut self,
        haystack: &Haystack,
        text: Range<usize>,
        candidate: Option<Candidate>,
    ) -> Option<bool> {
        let (program, dfa) = (&self.program, self.forward.as_mut()?);
        let start = match self.prefilter.as_ref().zip(candidate) {
            Some((prefilter, candidate)) => prefilter.step_back(
                haystack,
                program.nfa.unit,
                text.start,
                candidate.from.max(text.start),
            ),
            None => text.start,
        };
        self.steps += text.len() as u64;
        dfa.glance(&program.nfa, haystack, text, start, program.properties.anchored_start)
    }

    /// Calls `keep` with the index of each item that has a match as a haystack of its own. Items
    /// must be in order, and split no character.
    pub fn filter(
        &mut self,
        all: &Haystack,
        items: impl Iterator<Item = Range<usize>>,
        keep: &mut dyn FnMut(u32),
    ) -> Progress {
        let len = all.bytes().len();
        self.stays_cold(len);
        let (mut alone, mut found) = (Haystack::new(&[], true), Vec::new());
        // One scan over all the items passes by those without a fingerprint.
        let mut candidate: Option<Candidate> = None;
        for (index, item) in (0..).zip(items) {
            if let Some(prefilter) =
                self.prefilter.as_ref().filter(|prefilter| prefilter.overhang.is_none())
            {
                let next = candidate
                    .filter(|candidate| candidate.hit >= Some(item.start))
                    .unwrap_or_else(|| prefilter.find(all, item.start, len));
                candidate = Some(next);
                match next.hit {
                    None => break,
                    Some(hit) if hit >= item.end => continue,
                    Some(_) => {}
                }
            }
            let mut matches = if item.len() <= GLANCE_BYTES {
                self.glance_at(all, item.clone(), candidate)
            } else {
                None
            };
            if matches.is_none() {
                alone.replace_from(0, &all.bytes()[item]);
                let progress = self.find_many(
                    &alone,
                    &mut Cursor::new(alone.whole()),
                    Want::Existence,
                    1,
                    &mut found,
                );
                if progress == Progress::OutOfSteps {
                    return progress;
                }
                matches = Some(found.pop().is_some());
            }
            if matches == Some(true) {
                keep(index);
            }
        }
        Progress::Finished
    }
}
