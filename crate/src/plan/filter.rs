//! Tests many short items that lie in one haystack, each as a haystack of its own.

use super::{Cursor, Progress, Searcher, Want};
use crate::haystack::{Bounds, Haystack};
use std::ops::Range;

impl Searcher {
    /// Calls `keep` with the index of each item that has a match. Items must be in order.
    pub fn filter(
        &mut self,
        all: &Haystack,
        items: &mut dyn Iterator<Item = Range<usize>>,
        keep: &mut dyn FnMut(u32),
    ) -> Progress {
        let len = all.bytes().len();
        self.stays_cold(len);
        let (mut alone, mut found) = (Haystack::new(&[], true), Vec::new());
        // One scan over all the items passes by those without a fingerprint.
        let mut next_hit = None;
        for (index, item) in (0..).zip(items) {
            if let Some(prefilter) = &self.prefilter {
                if next_hit.is_none_or(|hit| hit < item.start) {
                    next_hit = prefilter.find(all, item.start, len).hit;
                }
                match next_hit {
                    None => break,
                    Some(hit) if hit >= item.end => continue,
                    Some(_) => {}
                }
            }
            // Without assertions, nothing can see the neighbours of an item.
            let (haystack, bounds) = if self.program.nfa.facts == 0
                && self.program.bodies.is_empty()
                && !self.program.backtracks
            {
                (all, Bounds { start: item.start, end: item.end, anchored: false })
            } else {
                alone.replace_from(0, &all.bytes()[item]);
                (&alone, alone.whole())
            };
            let progress =
                self.find_many(haystack, &mut Cursor::new(bounds), Want::Existence, 1, &mut found);
            if progress == Progress::OutOfSteps {
                return progress;
            }
            if found.pop().is_some() {
                keep(index);
            }
        }
        Progress::Finished
    }
}
