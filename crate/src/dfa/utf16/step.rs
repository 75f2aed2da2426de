//! Moves the threads of a state over one symbol, and records where each came from.
//!
//! A record has the pattern that matches, then a link for that match, and then one for each thread that
//! goes on. A link is the thread that it came from, and the place of the slots that it saved.

use crate::base::interner::Interner;
use crate::dfa::captures::{END, place_saves};
use crate::input::Side;
use crate::nfa::{Nfa, RESET, Reached, Sample, State as NfaState, StateId, Stepper, SubNfa};
use crate::syntax::Tree;
use alloc::vec::Vec;

/// In a record, as the thread that another came from: none, since it begins here.
pub const NEW_THREAD: u32 = u32::MAX;
/// In a key: a new thread begins at every position.
pub(super) const RESTARTS: u32 = 1 << 31;
/// In `(a?)(a?)…` each thread saves the slots of all before it, which grows with the square.
const MAX_SAVES: usize = 1 << 12;
/// The NFA states that [`leads_to_match`] may visit.
const MAX_LOOKED_AT: u32 = 16;

bitflags::bitflags! {
    /// What a walk must do at a transition, besides taking it.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct TransitionFlags: u32 {
        /// A match ends before this unit.
        const MATCH = 1;
        /// With `MATCH`: no longer match is sure to follow. In `\w+` that is only at the end of the word.
        const MAY_END = 1 << 1;
        /// The way back needs its record, since a thread moves or the match may end here.
        const LOGGED = 1 << 2;
        /// No thread goes on, so the search is over.
        const STOP = 1 << 3;
        /// It depends on a look-ahead, and leads to a question.
        const ASKS = 1 << 4;
        /// Another engine must make this search.
        const GIVES_WAY = 1 << 5;
        /// The state stays as it is, and does so on all characters but one.
        const SKIPS = 1 << 6;
    }
}

/// A program's NFAs by number: its sub-NFAs, and then its own.
#[derive(Clone, Copy)]
pub struct Automata<'a> {
    /// That of the patterns.
    pub nfa: &'a Nfa,
    /// Those of their look-arounds and atomic groups.
    pub sub_nfas: &'a [SubNfa],
}

impl<'a> Automata<'a> {
    pub(super) fn main(self) -> u32 {
        self.sub_nfas.len() as u32
    }

    /// `None` for a sub-NFA that has no states in the DFA: any but a look-ahead, and one whose groups a
    /// back-reference may see.
    pub(super) fn get(self, automaton: u32) -> Option<&'a Nfa> {
        let Some(sub) = self.sub_nfas.get(automaton as usize) else { return Some(self.nfa) };
        sub.around().filter(|around| !around.behind)?;
        sub.forward.as_ref().or(sub.directed.as_ref().filter(|_| sub.groups.is_none()))
    }

    pub(super) fn with_states(self, automaton: u32) -> &'a Nfa {
        self.get(automaton).expect("no question is asked of any other")
    }

    pub(super) fn is_negated(self, index: u32) -> bool {
        self.sub_nfas[index as usize].around().is_some_and(|around| around.negated)
    }
}

/// The word that says, in a key, whether a look-ahead holds.
pub(super) fn assumption(index: u32, holds: bool) -> u32 {
    index << 1 | u32::from(holds)
}

/// The key of a state of threads, taken apart.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub(super) automaton: u32,
    pub(super) behind: u32,
    pub(super) assumptions: &'a [u32],
    pub(super) threads: &'a [u32],
    pub(super) restarts: bool,
}

impl State<'_> {
    pub(super) fn of(key: &[u32]) -> State<'_> {
        let (assumptions, threads) = key[4..].split_at(key[3] as usize);
        let (behind, restarts) = (key[2] & !RESTARTS, key[2] & RESTARTS != 0);
        State { automaton: key[1], behind, assumptions, threads, restarts }
    }
}

pub(super) enum Outcome {
    /// The threads that go on are in [`Step::threads`].
    Moves {
        flags: TransitionFlags,
        record: u32,
    },
    /// It depends on this look-ahead.
    Asks(u32),
    GivesWay,
}

/// Scratch space.
#[derive(Default)]
pub(super) struct Step {
    pub(super) key: Vec<u32>,
    pub(super) threads: Vec<u32>,
    record: Vec<u32>,
}

impl Step {
    /// Where records go. The empty list of slots has place 0.
    pub(super) fn lists() -> Interner {
        let mut lists = Interner::default();
        lists.place(&[END]);
        lists
    }

    pub(super) fn take(
        &mut self,
        automata: Automata,
        steppers: &mut [Stepper],
        lists: &mut Interner,
        state: State,
        sample: Sample,
    ) -> Outcome {
        let nfa = automata.with_states(state.automaton);
        let sides = (Side(state.behind), sample.as_after);
        // Those within an automaton have lower numbers.
        let (inner, own) = steppers.split_at_mut(state.automaton as usize);
        let stepper = &mut own[0];
        let holds = &mut |index| {
            let assumed = state.assumptions.iter().find(|&word| word >> 1 == index);
            assumed
                .map(|word| word & 1 != 0)
                .or_else(|| holds_by_next_unit(automata, inner, index, (sides, sample.unit)))
        };
        stepper.begin(nfa, sides, sample.unit);
        self.threads.clear();
        self.record.clear();
        self.record.extend([0; 3]);
        let (mut flags, mut saved) = (TransitionFlags::empty(), 0);
        let sources =
            (0..).zip(state.threads).chain(state.restarts.then_some((NEW_THREAD, &nfa.start)));
        'threads: for (source, &thread) in sources {
            stepper.enter(thread);
            while let Some(reached) = stepper.next(nfa, holds) {
                saved += stepper.saves().len();
                if saved > MAX_SAVES || stepper.saves().iter().any(|&save| is_hidden(save)) {
                    return Outcome::GivesWay;
                }
                let saves = place_saves(lists, stepper.saves());
                match reached {
                    Reached::Thread { next, .. } => {
                        if source as usize != self.threads.len() || saves != 0 {
                            flags |= TransitionFlags::LOGGED;
                        }
                        self.threads.push(next);
                        self.record.extend([source, saves]);
                    }
                    Reached::Match { pattern } => {
                        flags |= TransitionFlags::MATCH;
                        self.record[..3].copy_from_slice(&[pattern, source, saves]);
                        break 'threads;
                    }
                }
            }
        }
        let leads_to_match = |&thread: &u32| leads_to_match(nfa, thread, &mut { MAX_LOOKED_AT });
        if flags.contains(TransitionFlags::MATCH)
            && !self.threads.last().is_some_and(leads_to_match)
        {
            flags |= TransitionFlags::MAY_END | TransitionFlags::LOGGED;
        }
        match stepper.needs {
            Some(index) if automata.get(index).is_some() => Outcome::Asks(index),
            Some(_) => Outcome::GivesWay,
            None if stepper.needs_backtracking => Outcome::GivesWay,
            None if !flags.contains(TransitionFlags::LOGGED) => Outcome::Moves { flags, record: 0 },
            None => Outcome::Moves { flags, record: lists.place(&self.record) },
        }
    }
}

/// Whether a save is for a group that only a back-reference or a condition sees, and that has no slots.
fn is_hidden(save: u32) -> bool {
    (save & !RESET) / 2 + 1 >= Tree::FIRST_HIDDEN_GROUP
}

/// Whether a thread is sure to match whatever follows, as in the loop of `\w+`. It says no once `budget` is spent.
fn leads_to_match(nfa: &Nfa, state: StateId, budget: &mut u32) -> bool {
    *budget = budget.saturating_sub(1);
    match nfa.state(state) {
        _ if *budget == 0 => false,
        NfaState::Match { .. } => true,
        NfaState::Save { next, .. } => leads_to_match(nfa, next, budget),
        NfaState::Split { first, second, .. } => {
            leads_to_match(nfa, second, budget) || leads_to_match(nfa, first, budget)
        }
        _ => false,
    }
}

/// Whether a look-around holds, if its first step tells. For `(?=\n|$)` it always does.
fn holds_by_next_unit(
    automata: Automata,
    steppers: &mut [Stepper],
    index: u32,
    (sides, unit): ((Side, Side), u32),
) -> Option<bool> {
    let nfa = automata.get(index)?;
    let (inner, own) = steppers.split_at_mut(index as usize);
    let stepper = &mut own[0];
    stepper.begin(nfa, sides, unit);
    stepper.enter(nfa.start);
    let (mut matches, mut goes_on) = (false, false);
    let holds = &mut |index| holds_by_next_unit(automata, inner, index, (sides, unit));
    while let Some(reached) = stepper.next(nfa, holds) {
        match reached {
            Reached::Match { .. } => matches = true,
            Reached::Thread { .. } => goes_on = true,
        }
    }
    let is_known = stepper.needs.is_none() && !stepper.needs_backtracking && (matches || !goes_on);
    is_known.then_some(matches != automata.is_negated(index))
}
