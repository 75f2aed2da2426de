//! Tells which patterns of a set match anywhere, in one pass for all of them.

use super::{Progress, Searcher};
use crate::input::{Bounds, Haystack};
use crate::search::GaveUp;

impl Searcher {
    /// Sets `matched[p]` for every pattern `p` that has a match. The rest stay as they are.
    pub fn find_patterns(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        matched: &mut [bool],
    ) -> Progress {
        let Some(mut bounds) = self.narrow(haystack, bounds) else { return Progress::Finished };
        if self.program.backtracks {
            return self.find_patterns_backtracking(haystack, bounds, matched);
        }
        self.steps += (bounds.end - bounds.start) as u64;
        if self.stays_cold(bounds.end - bounds.start)
            || self.find_patterns_by_dfa(haystack, &mut bounds, matched).is_err()
        {
            self.pike.find_patterns(
                &self.program.nfa,
                haystack,
                &mut self.arounds.on(&self.program.bodies, haystack),
                bounds,
                matched,
            );
        }
        Progress::Finished
    }

    /// On giving up, `bounds` holds what is left to search.
    fn find_patterns_by_dfa(
        &mut self,
        haystack: &Haystack,
        bounds: &mut Bounds,
        matched: &mut [bool],
    ) -> Result<(), GaveUp> {
        self.forward.as_ref().ok_or(GaveUp)?;
        if self.all_patterns.is_none() {
            self.all_patterns = Some(Box::new(self.new_forward(None)));
        }
        let (nfa, dfa) = (&self.program.nfa, self.all_patterns.as_mut().ok_or(GaveUp)?);
        let mut missing = matched.len();
        let mut mark = |_, patterns: &[u32]| {
            for &pattern in patterns {
                missing -= usize::from(!std::mem::replace(&mut matched[pattern as usize], true));
            }
            missing > 0
        };
        let oracle = &mut self.arounds.on(&self.program.bodies, haystack);
        loop {
            let mut pause_from = usize::MAX;
            if let Some(prefilter) = self.prefilter.as_ref().filter(|_| !bounds.anchored) {
                let candidate = prefilter.find(haystack, bounds.start, bounds.end);
                let Some(hit) = candidate.hit else { return Ok(()) };
                bounds.start =
                    prefilter.step_back(haystack, nfa.unit, bounds.start, candidate.from);
                pause_from = hit;
            }
            match dfa.each_end(nfa, haystack, oracle, *bounds, pause_from, &mut mark)? {
                Some(idle_at) => bounds.start = idle_at,
                None => return Ok(()),
            }
        }
    }
}
