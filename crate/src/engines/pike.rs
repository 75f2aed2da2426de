//! The PikeVM: runs all threads of the NFA in step. It finds any pattern and all its groups in
//! O(mn) time. See Russ Cox, "Regular Expression Matching: the Virtual Machine Approach".

use crate::input::Side;
use crate::nfa::{Nfa, RESET, Reached, StateId, Stepper, apply_save};
use crate::search::{Halt, Match, NO_PAUSE, Outcome, Preference, Search, UNSET};
use alloc::vec::Vec;
use core::ops::Range;

/// All threads together hold at most this many slots. More groups take more passes.
const MAX_SLOTS: usize = 1 << 22;

/// What moves the threads: a [`Stepper`], whose methods these are, or one that also keeps counters.
pub trait Steps {
    /// [`Stepper::begin`].
    fn begin(&mut self, nfa: &Nfa, sides: (Side, Side), unit: u32);
    /// [`Stepper::enter`], for the NFA's start or a thread that the last step reported.
    fn enter(&mut self, thread: u32);
    /// [`Stepper::next`].
    fn next(&mut self, nfa: &Nfa, holds: &mut dyn FnMut(u32) -> Option<bool>) -> Option<Reached>;
    /// [`Stepper::saves`].
    fn saves(&self) -> &[u32];
    /// [`Stepper::take_visits`].
    fn take_visits(&mut self) -> u64;
    /// How many threads to expect at one position.
    fn most_threads(&self, nfa: &Nfa) -> usize {
        nfa.state_count()
    }
    /// Notes that the step which has begun, between these positions, looks for a better match than
    /// one that is known.
    fn note_step_past_match(&mut self, _from: usize, _to: usize) {}
}

impl Steps for Stepper {
    fn begin(&mut self, nfa: &Nfa, sides: (Side, Side), unit: u32) {
        Stepper::begin(self, nfa, sides, unit);
    }

    fn enter(&mut self, thread: u32) {
        Stepper::enter(self, thread);
    }

    fn next(&mut self, nfa: &Nfa, holds: &mut dyn FnMut(u32) -> Option<bool>) -> Option<Reached> {
        Stepper::next(self, nfa, holds)
    }

    fn saves(&self) -> &[u32] {
        Stepper::saves(self)
    }

    fn take_visits(&mut self) -> u64 {
        Stepper::take_visits(self)
    }
}

/// Its scratch space.
#[derive(Default)]
pub struct PikeVm<S = Stepper> {
    pub(super) stepper: S,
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
    takes_any: bool,
    pause_from: usize,
    /// The slot that the first one of this pass stands for.
    first_slot: usize,
}

impl<S: Steps> PikeVm<S> {
    /// Searches until the result is settled, or until no thread is left past `pause_from`.
    pub fn find(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        preference: Preference,
        pause_from: usize,
    ) -> Halt {
        let takes_any = search.goal.takes_any_match();
        self.run(nfa, search, Task { preference, takes_any, pause_from, first_slot: 0 }, &mut [])
    }

    /// Fills the slots of a match that is known to begin where the anchored bounds do. For an NFA that
    /// runs backward, their end lies before their start.
    pub fn find_groups(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        preference: Preference,
        slots: &mut [u32],
    ) {
        let per_pass = (MAX_SLOTS / self.stepper.most_threads(nfa)).max(2);
        for (pass, slots) in slots.chunks_mut(per_pass).enumerate() {
            let first_slot = pass * per_pass;
            self.run(
                nfa,
                search,
                Task { preference, takes_any: false, pause_from: NO_PAUSE, first_slot },
                slots,
            );
        }
    }

    /// Marks every pattern that matches anywhere.
    pub fn find_patterns(&mut self, nfa: &Nfa, search: &mut Search, matched: &mut [bool]) {
        mark_patterns(&mut self.stepper, nfa, search, matched);
    }

    fn run(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        Task { preference, takes_any, pause_from, first_slot }: Task,
        slots: &mut [u32],
    ) -> Halt {
        let Search { haystack, bounds, meter, .. } = *search;
        let PikeVm { stepper, current, next } = self;
        let (width, tracked) = (slots.len(), first_slot..first_slot + slots.len());
        let mut found: Option<Match> = None;
        let mut at = bounds.start;
        current.clear();
        loop {
            if meter.must_stop() {
                return Halt::OutOfSteps;
            }
            if found.is_none() && (at == bounds.start || !bounds.anchored) {
                current.heads.push((nfa.start, at));
                current.slots.resize(current.slots.len() + width, UNSET);
            }
            let (unit, next_at) = nfa.next_unit(haystack, at, bounds.end);
            stepper.begin(nfa, nfa.sides(haystack, at), unit);
            if found.is_some() {
                stepper.note_step_past_match(at, next_at);
            }
            next.clear();
            'threads: for (index, &(state, start)) in current.heads.iter().enumerate() {
                if found.is_some_and(|found| start > found.start) {
                    break;
                }
                let inherited = &current.slots[index * width..][..width];
                stepper.enter(state);
                while let Some(reached) =
                    stepper.next(nfa, &mut |around| Some(search.oracle.holds(around, at)))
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
            meter.read(next_at.abs_diff(at));
            meter.visit(stepper.take_visits());
            core::mem::swap(current, next);
            let is_settled = current.heads.is_empty() && (found.is_some() || bounds.anchored);
            if is_settled || at == bounds.end || (found.is_some() && takes_any) {
                return Halt::Done(Outcome { found, stopped_at: at });
            }
            if current.heads.is_empty() && at >= pause_from {
                return Halt::Idle(next_at);
            }
            at = next_at;
        }
    }
}

/// One copy serves both steppers, since it calls them only twice for each thread.
#[inline(never)]
fn mark_patterns(stepper: &mut dyn Steps, nfa: &Nfa, search: &mut Search, matched: &mut [bool]) {
    let Search { haystack, bounds, meter, .. } = *search;
    let (mut threads, mut at) = (Vec::new(), bounds.start);
    while at <= bounds.end && !meter.must_stop() {
        let (unit, width) = nfa.unit_at(haystack, at, bounds.end);
        stepper.begin(nfa, nfa.sides(haystack, at), unit);
        if at == bounds.start || !bounds.anchored {
            stepper.enter(nfa.start);
        }
        threads.iter().for_each(|&state| stepper.enter(state));
        threads.clear();
        while let Some(reached) =
            stepper.next(nfa, &mut |around| Some(search.oracle.holds(around, at)))
        {
            match reached {
                Reached::Thread { next, .. } => threads.push(next),
                Reached::Match { pattern } => matched[pattern as usize] = true,
            }
        }
        meter.read(width);
        meter.visit(stepper.take_visits());
        at += width;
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
