//! What a regex with counters can leave to its relaxed form, beside finding matches.

use super::Regex;
use crate::input::{Bounds, Haystack};
use crate::meta::strategy::Engine;
use crate::search::{Goal, Match, OutOfSteps};

impl Regex {
    /// The relaxed regex, if it gives this match the same groups.
    #[inline(always)]
    pub(super) fn relaxed_for_groups(&mut self, found: Match) -> Option<&mut Regex> {
        let is_exact =
            self.program.is_relaxed_exact(found.pattern, found.end - found.start, Goal::Captures);
        self.inner.as_deref_mut().filter(|_| is_exact)
    }

    /// As [`Regex::find_patterns`], if the relaxed regex can tell. Returns whether it could.
    pub(super) fn find_patterns_relaxed(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        matched: &mut [bool],
    ) -> Result<bool, OutOfSteps> {
        let is_counting = self.strategy.engine == Engine::Counting;
        let Some(relaxed) = self.inner.as_mut().filter(|_| is_counting) else { return Ok(false) };
        let mut candidates = vec![false; matched.len()];
        relaxed.find_patterns(haystack, bounds, &mut candidates)?;
        let span = bounds.end - bounds.start;
        for (pattern, _) in candidates.iter().enumerate().filter(|(_, candidate)| **candidate) {
            if !self.program.is_relaxed_exact(pattern as u32, span, Goal::Patterns) {
                return Ok(false);
            }
            matched[pattern] = true;
        }
        Ok(true)
    }
}
