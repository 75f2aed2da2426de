//! Keeps finding all matches linear. It counts the bytes that searches read past their matches, and
//! hands over to [`Liveness`] once they exceed what its backward scan costs.

use super::iterate::{Outcome, Search};
use super::{Progress, Searcher, Want};
use crate::engines::liveness::Liveness;
use crate::input::Haystack;
use crate::search::{Scan, Shortcuts};

/// Reading this far past a match is too little to count against linear time.
const FREE_BYTES: usize = 16;
/// How often the backward scans read each byte.
const LIVENESS_READS: usize = 2;

/// It outlasts a call, so that searches made one by one are linear as a whole too.
#[derive(Default)]
pub(super) struct Overshoot {
    /// The haystack's version, and the end of the bounds.
    subject: (u64, usize),
    bytes: usize,
    /// `liveness` is prepared for searches of the subject that start here or later.
    prepared_from: Option<usize>,
    liveness: Option<Box<Liveness>>,
}

impl Overshoot {
    #[inline(always)]
    pub(super) fn note(&mut self, haystack: &Haystack, end: usize, bytes: usize) {
        if bytes > FREE_BYTES {
            self.turn_to(haystack, end);
            self.bytes = self.bytes.saturating_add(bytes);
        }
    }

    /// Headway pays the count off, or else a haystack that is searched again and again would end
    /// up with the slower engine.
    #[inline(always)]
    pub(super) fn note_headway(&mut self, bytes: usize) {
        self.bytes = self.bytes.saturating_sub(LIVENESS_READS * bytes);
    }

    fn turn_to(&mut self, haystack: &Haystack, end: usize) {
        if self.subject != (haystack.version(), end) {
            (self.subject, self.bytes, self.prepared_from) = ((haystack.version(), end), 0, None);
        }
    }
}

impl Searcher {
    #[inline(always)]
    pub(super) fn needs_liveness(&self, search: &Search) -> bool {
        let (overshoot, bounds) = (&self.overshoot, &search.cursor.bounds);
        let is_due = overshoot.subject == (search.haystack.version(), bounds.end)
            && (overshoot.bytes > LIVENESS_READS * (bounds.end - bounds.start)
                || overshoot.prepared_from.is_some_and(|from| from <= bounds.start));
        (is_due || !self.uses(Shortcuts::DEFER_LIVENESS)) && search.want != Want::Earliest
    }

    #[inline(never)]
    pub(super) fn search_live(&mut self, search: &mut Search) -> Outcome {
        if search.cursor.is_partial {
            // A backward scan must begin at the true end.
            return Some(Progress::NeedsText);
        }
        let (nfa, haystack, bounds) = (&self.program.nfa, search.haystack, search.cursor.bounds);
        let overshoot = &mut self.overshoot;
        overshoot.turn_to(haystack, bounds.end);
        let liveness = overshoot
            .liveness
            .get_or_insert_with(|| Liveness::new(nfa, Some(self.program.config.preference)));
        if overshoot.prepared_from.is_none_or(|from| from > bounds.start) {
            liveness.prepare(
                nfa,
                haystack,
                &mut self.arounds.on(&self.program.bodies, haystack),
                bounds,
            );
            (overshoot.prepared_from, overshoot.bytes) = (Some(bounds.start), 0);
            self.steps += (LIVENESS_READS * (bounds.end - bounds.start)) as u64;
        }
        loop {
            let found = liveness.find(
                nfa,
                haystack,
                &mut self.arounds.on(&self.program.bodies, haystack),
                search.cursor.bounds,
            );
            let stopped_at = found.map_or(bounds.end, |found| found.end);
            self.steps += (stopped_at - search.cursor.bounds.start) as u64;
            let Some(found) = found.filter(|found| found.start < found.end && !bounds.anchored)
            else {
                return self.accept(search, &Scan { found, stopped_at });
            };
            if let outcome @ Some(_) = search.push(found) {
                return outcome;
            }
        }
    }
}
