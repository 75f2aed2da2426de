//! The PikeVM: runs all threads of the NFA in step. Any pattern and all groups in O(mn).

use crate::input::{Bounds, Haystack};
use crate::nfa::{Nfa, Oracle, RESET, Reached, StateId, Stepper, apply_save};
use crate::search::{Goal, Halt, Match, Preference, Scan, UNSET};
use std::ops::Range;

/// All threads together hold at most this many slots. More groups take more passes.
const MAX_SLOTS: usize = 1 << 22;

#[derive(Default)]
pub struct Pike {
    stepper: Stepper,
    current: Threads,
    next: Threads,
}

/// Threads in order of preference: a state, where the thread began, and a row of slots.
#[derive(Default)]
struct Threads {
    heads: Vec<(StateId, usize)>,
    slots: Vec<u32>,
}

struct Task {
    preference: Preference,
    goal: Goal,
    pause_from: usize,
    /// The slot that the first one of this pass stands for.
    first_slot: usize,
}

impl Pike {
    /// Searches until the result is settled, or until no thread is left past `pause_from`.
    pub fn scan(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        bounds: Bounds,
        (preference, goal): (Preference, Goal),
        pause_from: usize,
    ) -> Halt {
        self.run(
            nfa,
            haystack,
            oracle,
            bounds,
            Task { preference, goal, pause_from, first_slot: 0 },
            &mut [],
        )
    }

    /// Fills the slots of the match from `start`, in the NFA's direction, that is known to be there
    /// short of `limit`.
    pub fn resolve(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        (start, limit): (usize, usize),
        preference: Preference,
        slots: &mut [u32],
    ) {
        let bounds = Bounds { start, end: limit, anchored: true };
        let per_pass = (MAX_SLOTS / nfa.state_count()).max(2);
        for (pass, slots) in slots.chunks_mut(per_pass).enumerate() {
            let task = Task {
                preference,
                goal: Goal::Best,
                pause_from: usize::MAX,
                first_slot: pass * per_pass,
            };
            self.run(nfa, haystack, oracle, bounds, task, slots);
        }
    }

    /// Marks every pattern that matches anywhere.
    pub fn find_patterns(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        bounds: Bounds,
        matched: &mut [bool],
    ) {
        let Pike { stepper, current, next } = self;
        let mut at = bounds.start;
        current.clear();
        while at <= bounds.end {
            let (unit, width) = nfa.unit_at(haystack, at, bounds.end);
            stepper.begin(nfa, nfa.sides(haystack, at), unit);
            if at == bounds.start || !bounds.anchored {
                stepper.enter(nfa.start);
            }
            current.heads.drain(..).for_each(|(state, _)| stepper.enter(state));
            next.clear();
            while let Some(reached) = stepper.next(nfa, &mut |body| Some(oracle.holds(body, at))) {
                match reached {
                    Reached::Thread { next: state, .. } => next.heads.push((state, at)),
                    Reached::Match { pattern } => matched[pattern as usize] = true,
                }
            }
            std::mem::swap(current, next);
            at += width;
        }
    }

    fn run(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        bounds: Bounds,
        Task { preference, goal, pause_from, first_slot }: Task,
        slots: &mut [u32],
    ) -> Halt {
        let Pike { stepper, current, next } = self;
        let (width, tracked) = (slots.len(), first_slot..first_slot + slots.len());
        let mut found: Option<Match> = None;
        let mut at = bounds.start;
        current.clear();
        loop {
            if found.is_none() && (at == bounds.start || !bounds.anchored) {
                current.heads.push((nfa.start, at));
                current.slots.resize(current.slots.len() + width, UNSET);
            }
            let (unit, next_at) = nfa.next_unit(haystack, at, bounds.end);
            stepper.begin(nfa, nfa.sides(haystack, at), unit);
            next.clear();
            'threads: for (index, &(state, start)) in current.heads.iter().enumerate() {
                if found.is_some_and(|found| start > found.start) {
                    break;
                }
                let inherited = &current.slots[index * width..][..width];
                stepper.enter(state);
                while let Some(reached) =
                    stepper.next(nfa, &mut |body| Some(oracle.holds(body, at)))
                {
                    match reached {
                        Reached::Thread { next: state, .. } => {
                            next.heads.push((state, start));
                            if width > 0 {
                                let row = next.slots.len();
                                next.slots.extend_from_slice(inherited);
                                save(&mut next.slots[row..], &tracked, stepper.saves(), at);
                            }
                        }
                        Reached::Match { .. } if found.is_some_and(|found| found.end == at) => {}
                        Reached::Match { pattern } => {
                            found = Some(Match { start, end: at, pattern });
                            slots.copy_from_slice(inherited);
                            save(slots, &tracked, stepper.saves(), at);
                            if preference == Preference::First {
                                break 'threads;
                            }
                        }
                    }
                }
            }
            std::mem::swap(current, next);
            let is_settled = current.heads.is_empty() && (found.is_some() || bounds.anchored);
            if is_settled || at == bounds.end || (found.is_some() && goal != Goal::Best) {
                return Halt::Done(Scan { found, stopped_at: at });
            }
            if current.heads.is_empty() && at >= pause_from {
                return Halt::Idle(next_at);
            }
            at = next_at;
        }
    }
}

impl Threads {
    fn clear(&mut self) {
        self.heads.clear();
        self.slots.clear();
    }
}

fn save(row: &mut [u32], tracked: &Range<usize>, saves: &[u32], at: usize) {
    for &save in saves {
        if tracked.contains(&((save & !RESET) as usize)) {
            apply_save(row, save - tracked.start as u32, at);
        }
    }
}
