//! The PikeVM for an NFA with counters: a thread is a state and the values of the counters around it.
//!
//! That pair stands for one state of the NFA that writing the repeats out would give, so the results are
//! the same, and only the states that the text reaches take memory. Such automata are the counting
//! automata of Turoňová and others, "Regex matching with counting-set automata" (OOPSLA 2020). Their sets
//! of counts would lose the order of preference, so here each thread has its own.

use super::pike::{PikeVm, Steps};
use crate::base::interner::Interner;
use crate::input::Side;
use crate::nfa::{MAX_COUNTERS, Nfa, Reached, State, StateId};
use crate::search::{Halt, OutOfSteps, Outcome, Preference, Search};
use alloc::{boxed::Box, vec::Vec};

/// What a thread costs, with the note that it was followed.
const BYTES_PER_THREAD: usize = 96;

/// The iterations that each enclosing repeat has begun, the outermost first. The rest are zero.
type Counts = [u32; MAX_COUNTERS];

/// Its scratch space, and what it has learnt of the last text.
pub struct CountingVm {
    pike: PikeVm<CountingStepper>,
    max_threads: usize,
}

impl CountingVm {
    /// The threads at one position may take `size_limit` bytes.
    pub fn new(size_limit: usize) -> Box<CountingVm> {
        Box::new(CountingVm { pike: PikeVm::default(), max_threads: size_limit / BYTES_PER_THREAD })
    }

    /// As [`PikeVm::find`], but it fails with [`Halt::OutOfSteps`] if the threads do not fit.
    pub fn find(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        preference: Preference,
        pause_from: usize,
    ) -> Halt {
        self.pike.stepper.allow(self.max_threads);
        self.pike.stepper.failures.begin(search);
        let halt = self.pike.find(nfa, search, preference, pause_from);
        let halt = if self.pike.stepper.is_full { Halt::OutOfSteps } else { halt };
        self.pike.stepper.failures.end(search, &halt);
        halt
    }

    /// As [`PikeVm::find_groups`]. It has no limit, since the threads have fitted to find the match.
    pub fn find_groups(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        preference: Preference,
        slots: &mut [u32],
    ) {
        self.pike.stepper.allow(usize::MAX);
        self.pike.find_groups(nfa, search, preference, slots);
    }

    /// As [`PikeVm::find_patterns`], unless the threads do not fit.
    pub fn find_patterns(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        matched: &mut [bool],
    ) -> Result<(), OutOfSteps> {
        self.pike.stepper.allow(self.max_threads);
        self.pike.find_patterns(nfa, search, matched);
        if self.pike.stepper.is_full { Err(OutOfSteps) } else { Ok(()) }
    }
}

/// As [`crate::nfa::Stepper`]. A thread's number is a state with no counts, or else the number of states
/// plus its index among the threads of the last step.
#[derive(Default)]
struct CountingStepper {
    marks: Vec<Marks>,
    step: u64,
    /// The states that this step has followed with other counts than those in their marks.
    followed: Interner,
    last_threads: Vec<(StateId, Counts)>,
    threads: Vec<(StateId, Counts)>,
    /// States to follow, each with the number of saves on the way to it.
    pending: Vec<(StateId, Counts, usize)>,
    saves: Vec<u32>,
    sides: (Side, Side),
    unit: u32,
    visits: u64,
    max_threads: usize,
    is_full: bool,
    failures: Failures,
}

/// For one state, each with the number of its step.
#[derive(Clone, Copy, Default)]
struct Marks {
    first_followed: (u64, Counts),
    last_thread: (u64, Counts),
}

impl Steps for CountingStepper {
    fn begin(&mut self, nfa: &Nfa, sides: (Side, Side), unit: u32) {
        self.marks.resize(nfa.state_count(), Marks::default());
        self.step += 1;
        self.followed.clear_and_shrink();
        core::mem::swap(&mut self.threads, &mut self.last_threads);
        self.threads.clear();
        self.pending.clear();
        (self.sides, self.unit, self.failures.checkpoint) = (sides, unit, None);
    }

    fn enter(&mut self, thread: u32) {
        let (state, counts) = match (thread as usize).checked_sub(self.marks.len()) {
            Some(index) => self.last_threads[index],
            None => (thread, Counts::default()),
        };
        self.pending.push((state, counts, 0));
    }

    #[inline(never)]
    fn next(&mut self, nfa: &Nfa, holds: &mut dyn FnMut(u32) -> Option<bool>) -> Option<Reached> {
        while let Some((mut id, mut counts, saved)) = self.pending.pop() {
            self.saves.truncate(saved);
            while self.is_new(id, counts) {
                let saved = self.saves.len();
                id = match nfa.state(id) {
                    State::Step { test, next }
                        if nfa.accepts(test, self.unit) && self.claim(next, counts) =>
                    {
                        let next = (self.marks.len() + self.threads.len() - 1) as u32;
                        return Some(Reached::Thread { via: id, next });
                    }
                    State::Match { pattern } => return Some(Reached::Match { pattern }),
                    State::Split { first, second, .. } => {
                        self.pending.push((second, counts, saved));
                        first
                    }
                    State::Union { branches, count } => {
                        for &choice in nfa.branches(branches, count).iter().rev() {
                            self.pending.push((choice, counts, saved));
                        }
                        break;
                    }
                    State::Count { counter, limit, greedy, again, next } => {
                        let done = core::mem::take(&mut counts[usize::from(counter)]);
                        let (mut first, mut second) = ((next, counts), (again, counts));
                        if done < limit {
                            second.1[usize::from(counter)] = done + 1;
                            if greedy {
                                core::mem::swap(&mut first, &mut second);
                            }
                            self.pending.push((second.0, second.1, saved));
                        }
                        counts = first.1;
                        first.0
                    }
                    State::Look { look, next } if look.holds(self.sides.0, self.sides.1) => next,
                    State::Around { index, next, .. } if holds(index) == Some(true) => next,
                    State::Save { slot, next } => {
                        self.saves.push(slot);
                        next
                    }
                    _ => break,
                };
            }
        }
        None
    }

    fn saves(&self) -> &[u32] {
        &self.saves
    }

    fn take_visits(&mut self) -> u64 {
        core::mem::take(&mut self.visits)
    }

    fn most_threads(&self, nfa: &Nfa) -> usize {
        nfa.state_count().max(self.threads.capacity())
    }

    fn note_step_past_match(&mut self, from: usize, to: usize) {
        let Failures { stride, checkpoint, .. } = &mut self.failures;
        *checkpoint = stride.filter(|stride| from / stride != to / stride).map(|_| to);
    }
}

impl CountingStepper {
    fn allow(&mut self, max_threads: usize) {
        (self.max_threads, self.is_full) = (max_threads, false);
    }

    /// Whether this step comes to the state with these counts for the first time.
    #[inline(always)]
    fn is_new(&mut self, id: StateId, counts: Counts) -> bool {
        self.visits += 1;
        let mark = &mut self.marks[id as usize].first_followed;
        if mark.0 != self.step {
            *mark = (self.step, counts);
            return !self.is_full;
        }
        self.is_full |= self.followed.count() as usize > self.max_threads;
        let [a, b, c, d] = counts;
        mark.1 != counts && !self.is_full && self.followed.insert(&[id, a, b, c, d])
    }

    /// Adds a thread, unless it cannot win. A preferred one with as many iterations left finds every
    /// match that it could.
    fn claim(&mut self, id: StateId, counts: Counts) -> bool {
        let mark = &mut self.marks[id as usize].last_thread;
        if mark.0 == self.step && mark.1.iter().zip(counts).all(|(&done, own)| done <= own) {
            return false;
        }
        *mark = (self.step, counts);
        let goes_on = !self.failures.has_else_add(id, counts);
        self.threads.extend(goes_on.then_some((id, counts)));
        goes_on
    }
}

/// Keeps finding all matches linear, which the liveness engine cannot do without the written-out NFA.
///
/// A thread that outlives a search's match has failed, and so will the same thread in the next search
/// (Reps, "Maximal-munch tokenization in linear time"). Such threads are noted at a few checkpoints.
#[derive(Default)]
struct Failures {
    /// Each is a position, a state and its counts.
    threads: Interner,
    /// The haystack's version, the end of the bounds, and whether more text follows.
    text: (u64, usize, bool),
    /// The notes hold for searches from here on. Those up to here were made before a better match.
    from: usize,
    /// There is a checkpoint every `FIRST_STRIDE << thinnings` bytes.
    thinnings: u32,
    /// That distance, during a search that may use the notes.
    stride: Option<usize>,
    /// The one that this step leads to.
    checkpoint: Option<usize>,
}

impl Failures {
    const FIRST_STRIDE: usize = 32;
    const MAX_THINNINGS: u32 = 24;
    const MAX_BYTES: usize = 8 << 20;

    fn begin(&mut self, search: &Search) {
        let text = (search.haystack.version(), search.bounds.end, search.is_partial);
        if text != self.text || search.bounds.start < self.from {
            *self = Failures { text, ..Failures::default() };
        }
        self.stride = Some(Failures::FIRST_STRIDE << self.thinnings);
    }

    fn has_else_add(&mut self, id: StateId, [a, b, c, d]: Counts) -> bool {
        let Some(at) = self.checkpoint else { return false };
        if self.threads.bytes_used() > Failures::MAX_BYTES {
            self.threads.clear();
            self.thinnings = Failures::MAX_THINNINGS.min(self.thinnings + 1);
            self.stride = Some(Failures::FIRST_STRIDE << self.thinnings);
        }
        !self.threads.insert(&[at as u32, id, a, b, c, d])
    }

    fn end(&mut self, search: &Search, halt: &Halt) {
        self.stride = None;
        self.from = match *halt {
            Halt::Idle(_) | Halt::Done(Outcome { found: None, .. }) => self.from,
            // A thread that met the end of a partial haystack has not failed.
            Halt::Done(Outcome { found: Some(found), stopped_at })
                if !search.is_partial || stopped_at < search.bounds.end =>
            {
                found.end
            }
            _ => usize::MAX,
        };
    }
}
