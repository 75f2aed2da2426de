//! Searches for patterns that need the budgeted backtracker. The other patterns of their set run
//! on the linear engines, and the leftmost of the two results wins.

use super::iterate::{Outcome, Search};
use super::{Behind, Cursor, Program, Progress, Searcher, Want};
use crate::engines::budgeted::{Budgeted, Reached, Run};
use crate::input::{Bounds, Haystack};
use crate::nfa::StateId;
use crate::prefilter::Prefilter;
use crate::search::{Match, OutOfSteps, Preference, Scan, UNSET};
use std::cell::Cell;

pub(super) struct Backtracking {
    machine: Budgeted,
    linear: Option<Searcher>,
    /// The last search of the linear part: the haystack's version, the bounds, and what it found.
    last_linear: Option<(u64, Bounds, Option<Match>)>,
    /// The steps of that search, and of those in this iteration whose result was passed over.
    linear_steps: u64,
    wasted_steps: u64,
    /// Where each of the latest matches truly began, and where its search was to end.
    origins: Vec<(Match, usize, usize)>,
}

impl Backtracking {
    pub(super) fn new(linear_part: Option<Box<Program>>) -> Box<Backtracking> {
        let linear = linear_part.map(|program| Searcher::new(*program));
        Box::new(Backtracking {
            machine: Budgeted::default(),
            linear,
            last_linear: None,
            linear_steps: 0,
            wasted_steps: 0,
            origins: Vec::new(),
        })
    }

    /// A match that lies ahead of the cursor is still the next one, however often it is asked for.
    fn next_linear(&mut self, haystack: &Haystack, bounds: Bounds, want: Want) -> Option<Match> {
        let is_current = |&(version, asked, found): &(u64, Bounds, Option<Match>)| {
            (version, asked.end) == (haystack.version(), bounds.end)
                && want == Want::Spans
                && !bounds.anchored
                && (asked.start..=found.map_or(asked.end, |found| found.start))
                    .contains(&bounds.start)
        };
        if let Some((_, _, found)) = self.last_linear.filter(is_current) {
            return found;
        }
        let mut found = Vec::new();
        let linear = self.linear.as_mut()?;
        let before = linear.steps();
        linear.find_many(haystack, &mut Cursor::new(bounds), want, 1, &mut found);
        self.linear_steps = linear.steps() - before;
        let is_reusable = want == Want::Spans && !bounds.anchored;
        self.last_linear =
            is_reusable.then_some((haystack.version(), bounds, found.first().copied()));
        found.pop()
    }

    /// Tries `state` at each start that may have a match, as far as `last_start` allows by then.
    fn each_start(
        &mut self,
        (program, prefilter): (&Program, Option<&Prefilter>),
        (haystack, bounds): (&Haystack, Bounds),
        state: StateId,
        (last_start, horizon): (&dyn Fn() -> usize, Option<&Cell<usize>>),
        visit: &mut dyn FnMut(usize, Reached) -> bool,
    ) -> Result<(), OutOfSteps> {
        let run = Run {
            nfa: &program.nfa,
            bodies: &program.bodies,
            haystack,
            limit: bounds.end,
            horizon,
        };
        let (mut start, mut hit) = (bounds.start, None);
        loop {
            if let Some(prefilter) =
                prefilter.filter(|_| !bounds.anchored && hit.is_none_or(|hit| hit < start))
            {
                let candidate = prefilter.find(haystack, start, bounds.end);
                hit = candidate.hit;
                if hit.is_none() {
                    return Ok(());
                }
                start = prefilter.step_back(haystack, program.nfa.unit, start, candidate.from);
            }
            if start > last_start() {
                return Ok(());
            }
            self.machine.attempt(run, state, start, &mut |reached| visit(start, reached))?;
            if bounds.anchored || start >= bounds.end {
                return Ok(());
            }
            start += program.nfa.unit_at(haystack, start, bounds.end).1;
        }
    }
}

impl Searcher {
    #[inline(never)]
    pub(super) fn search_backtracking(&mut self, search: &mut Search) -> Outcome {
        self.warm_up();
        let (haystack, bounds, program) = (search.haystack, search.cursor.bounds, &self.program);
        let state = self.backtracking.as_mut()?;
        if search.cursor.behind == Behind::Nothing {
            state.wasted_steps = 0;
        }
        // In `(A)\1` beside `A+`, each match throws away a scan to the end. That is backtracking too.
        if state.wasted_steps.saturating_sub(4 * bounds.end as u64) > program.config.backtrack_limit
        {
            return Some(Progress::OutOfSteps);
        }
        let wants_least_end = search.want == Want::Earliest;
        let linear = state.next_linear(
            haystack,
            bounds,
            if wants_least_end { Want::Earliest } else { Want::Spans },
        );
        // The best match so far, and where it truly began.
        let best = Cell::new(linear.map(|found| (found, found.start)));
        let is_longest =
            program.config.preference == Preference::Longest && search.want != Want::Existence;
        let rank = |(found, origin): (Match, usize)| match wants_least_end {
            true => (found.end, 0, 0),
            false => (origin, if is_longest { !found.end } else { 0 }, found.pattern),
        };
        state.machine.begin(program.slot_count, program.config.backtrack_limit);
        let last_start = || best.get().map_or(bounds.end, |best| rank(best).0);
        // The least end takes every path, but none as far as an end that is known.
        let least_end = Cell::new(linear.map_or(usize::MAX, |found| found.end));
        let searched = state.each_start(
            (program, self.prefilter.as_ref()),
            (haystack, bounds),
            program.nfa.start,
            (&last_start, wants_least_end.then_some(&least_end)),
            &mut |origin, reached| {
                let found = (match_of(origin, &reached), origin);
                if best.get().is_none_or(|best| rank(found) < rank(best)) {
                    best.set(Some(found));
                    least_end.set(reached.end);
                }
                !wants_least_end && (!is_longest || reached.end == bounds.end)
            },
        );
        if searched.is_err() {
            return Some(Progress::OutOfSteps);
        }
        if search.found.is_empty() {
            state.origins.clear();
        }
        let own = best.get().filter(|&(found, _)| Some(found) != linear);
        if own.is_some_and(|(own, _)| {
            bounds.anchored || linear.is_some_and(|linear| linear.start < own.end)
        }) {
            state.wasted_steps += state.linear_steps;
        }
        state.origins.extend(own.map(|(found, origin)| (found, origin, bounds.end)));
        let found = best.get().map(|(found, _)| found);
        self.accept(
            search,
            &Scan { found, stopped_at: found.map_or(bounds.end, |found| found.end) },
        )
    }

    #[inline(never)]
    pub(super) fn resolve_backtracking(
        &mut self,
        haystack: &Haystack,
        found: Match,
        slots: &mut [u32],
    ) {
        let (program, Some(state)) = (&self.program, &mut self.backtracking) else { return };
        let first = state.origins.partition_point(|(earlier, ..)| earlier.end < found.end);
        let Some(&(_, origin, limit)) =
            state.origins[first..].iter().take(3).find(|(other, ..)| *other == found)
        else {
            return state
                .linear
                .as_mut()
                .expect("one part found the match")
                .resolve(haystack, found, slots);
        };
        // The same path was found within the budget before.
        state.machine.begin(program.slot_count, u64::MAX);
        let run =
            Run { nfa: &program.nfa, bodies: &program.bodies, haystack, limit, horizon: None };
        let replayed = state.machine.attempt(run, program.nfa.start, origin, &mut |reached| {
            slots.copy_from_slice(reached.slots);
            match_of(origin, &reached) == found
        });
        debug_assert!(replayed.is_ok());
    }

    #[inline(never)]
    pub(super) fn find_patterns_backtracking(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        matched: &mut [bool],
    ) -> Progress {
        self.warm_up();
        let (program, Some(state)) = (&self.program, &mut self.backtracking) else {
            return Progress::Finished;
        };
        if let Some(linear) = &mut state.linear {
            linear.find_patterns(haystack, bounds, matched);
        }
        state.machine.begin(program.slot_count, program.config.backtrack_limit);
        for ((&first, matched), tree) in
            program.nfa.pattern_starts.iter().zip(matched).zip(&program.trees)
        {
            if !program.config.needs_budget(tree.properties()) {
                continue;
            }
            let last_start = Cell::new(bounds.end);
            let searched = state.each_start(
                (program, self.prefilter.as_ref()),
                (haystack, bounds),
                first,
                (&|| last_start.get(), None),
                &mut |start, _| {
                    last_start.set(start);
                    *matched = true;
                    true
                },
            );
            if searched.is_err() {
                return Progress::OutOfSteps;
            }
        }
        Progress::Finished
    }
}

fn match_of(origin: usize, reached: &Reached) -> Match {
    let start = if reached.start == UNSET {
        origin
    } else {
        (reached.start as usize).clamp(origin, reached.end)
    };
    Match { start, end: reached.end, pattern: reached.pattern }
}
