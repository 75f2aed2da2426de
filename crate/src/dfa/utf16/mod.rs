//! The lazy DFA for short searches of strings. Its transitions are computed here. JavaScript keeps them in a table,
//! which it walks over the UTF-16.
//!
//! Programs make millions of searches that each read a few characters, and for those the cost is in
//! getting started: copying, choosing engines, and a pass each for the end, the start and the groups.
//! So this one DFA does all of it in one pass. It is a tagged DFA in which a new thread begins at each
//! position, and it has the states of the look-aheads too. The walk is in ts/binding/short/walk.ts.
//!
//! What it cannot do is a transition that gives way to the other engines. `^(\w+)\1` gives way
//! on `ab`, where it reaches its back-reference, and still rules out `-`.
//!
//! There are three kinds of state:
//!
//! | Kind | Its transitions are on |
//! | --- | --- |
//! | Start | The symbol behind the position |
//! | Threads | The next symbol |
//! | Question | 0 if the look-ahead's pattern does not match, and 1 if it does |

mod exits;
mod step;

pub use step::{Automata, NEW_THREAD, TransitionFlags};

use crate::base::interner::Interner;
use crate::nfa::{Alphabet, Nfa, Stepper, Symbol};
use crate::search::Meter;
use alloc::vec::Vec;
use step::{Outcome, RESTARTS, State, Step, assumption};

/// A DFA that is full gives way on what it has not seen. The other engines cope better with that.
const MAX_BYTES: usize = 2 << 20;
/// Rows that are wider than this fill the table too soon.
const MAX_SYMBOLS: u32 = 256;
/// What a transition takes in JavaScript's table, in Node. A word of the lists takes half of that there.
const TRANSITION_BYTES: usize = 16;
/// Looking for a state's only exit takes a step on every symbol, and cannot be stopped.
const MAX_VISITS_FOR_EXIT: u64 = 1 << 14;

/// The first word of a key. The second is the automaton: a sub-NFA, or after those the pattern's own.
/// The third is the side behind the position, with [`RESTARTS`].
mod kind {
    pub const START: u32 = 0;
    /// The number of assumptions follows, then those, and then the threads.
    pub const THREADS: u32 = 1;
    /// As for the state that asks, and then the look-ahead's number.
    pub const QUESTION: u32 = 2;
}

/// The way from one state to the next. States are numbered from 0, in the order in which they are first named.
#[derive(Clone, Copy)]
pub struct Transition {
    /// What a walk must do here.
    pub flags: TransitionFlags,
    /// The state that it leads to.
    pub next: u32,
    /// If it is logged, the place of its record in [`Utf16Dfa::lists`]. If it asks, the first state of the look-ahead.
    /// If it skips, the character to skip to.
    pub note: u32,
}

impl Transition {
    const GIVING_WAY: Transition =
        Transition { flags: TransitionFlags::GIVES_WAY, next: 0, note: 0 };

    fn to(next: u32) -> Transition {
        Transition { flags: TransitionFlags::empty(), next, note: 0 }
    }
}

/// The states, and what is needed to add to them.
pub struct Utf16Dfa {
    /// Gives the symbols of characters. It serves the look-aheads too, so that a transition can often decide one by its own symbol.
    pub alphabet: Alphabet,
    /// The symbol behind a start can matter.
    pub looks_behind: bool,
    /// For each look-ahead with groups, the outer first: its pattern, its first slot, and its start.
    pub groups_ahead: Vec<[u32; 3]>,
    keys: Interner,
    /// Records and lists of slots, as [`super::CaptureDfa`] has them.
    lists: Interner,
    /// What [`Utf16Dfa::only_exit`] has found for each state.
    exits: Vec<Option<Option<u8>>>,
    /// One for each automaton.
    steppers: Vec<Stepper>,
    limit: usize,
    /// A look-ahead begins with an assertion, so every state must know the side behind it.
    keeps_sides: bool,
    skips: bool,
    step: Step,
}

impl Utf16Dfa {
    /// The start of a search that is not anchored.
    pub const START: u32 = 0;
    /// The start of one that is.
    pub const ANCHORED_START: u32 = 1;

    /// `None` if the patterns tell too many characters apart. With `is_anchored` every match begins at
    /// the start of the string. With `skips` it looks for states to skip through. `limit` is in bytes.
    pub fn new(
        automata: Automata,
        is_anchored: bool,
        skips: bool,
        limit: usize,
    ) -> Option<Utf16Dfa> {
        let Automata { nfa, sub_nfas } = automata;
        let mut nfas: Vec<&Nfa> = (0..automata.main()).filter_map(|it| automata.get(it)).collect();
        let keeps_sides = nfas.iter().any(|nfa| nfa.looks_behind(nfa.start));
        nfas.push(nfa);
        let alphabet = Alphabet::shared_by(&nfas);
        if alphabet.count() > MAX_SYMBOLS {
            return None;
        }
        let mut dfa = Utf16Dfa {
            alphabet,
            looks_behind: keeps_sides || nfa.looks_behind(nfa.start),
            groups_ahead: Vec::new(),
            keys: Interner::default(),
            lists: Step::lists(),
            exits: Vec::new(),
            steppers: (0..=sub_nfas.len()).map(|_| Stepper::default()).collect(),
            limit: limit.min(MAX_BYTES),
            keeps_sides,
            skips,
            step: Step::default(),
        };
        // The last word only keeps the two starts apart.
        dfa.keys.intern(&[kind::START, automata.main(), if is_anchored { 0 } else { RESTARTS }, 0]);
        dfa.start_of(automata.main());
        for (index, sub_nfa) in (0..automata.main()).zip(sub_nfas).rev() {
            if let Some((first, _)) = sub_nfa.groups.filter(|_| automata.get(index).is_some()) {
                let start = dfa.start_of(index);
                dfa.groups_ahead.push([sub_nfa.pattern, first * 2 - 2, start]);
            }
        }
        Some(dfa)
    }

    /// How many states have been named.
    pub fn state_count(&self) -> u32 {
        self.keys.count()
    }

    /// The records that notes point to, and their lists of slots. It only grows at its end.
    pub fn lists(&self) -> &[u32] {
        self.lists.words()
    }

    /// The start of an anchored run.
    fn start_of(&mut self, automaton: u32) -> u32 {
        self.keys.intern(&[kind::START, automaton, 0])
    }

    /// Computes a transition, which the caller must remember. Unless `may_restart`, searches that are not anchored give way there.
    pub fn transition(
        &mut self,
        (automata, meter): (Automata, &Meter),
        (state, symbol): (u32, Symbol),
        may_restart: bool,
    ) -> Transition {
        let mut key = core::mem::take(&mut self.step.key);
        key.clear();
        key.extend(self.keys.get(state));
        let transitions = (self.state_count() * self.alphabet.count()) as usize;
        let table_bytes = TRANSITION_BYTES * (transitions + self.lists().len() / 2);
        let bytes = table_bytes + self.keys.bytes_used() + self.lists.bytes_used();
        let mut transition = match key[0] {
            _ if bytes > self.limit => Transition::GIVING_WAY,
            _ if key[2] & RESTARTS != 0 && !may_restart => Transition::GIVING_WAY,
            kind::START => {
                let behind = self.alphabet.sample(symbol).as_before.0;
                Transition::to(self.first_state(automata, key[1], behind | key[2]))
            }
            kind::QUESTION => Transition::to(self.twin(automata, &mut key, symbol == 1)),
            _ => self.step_threads(automata, &mut key, symbol),
        };
        self.step.key = key;
        let is_cheap = self.charge(meter) * u64::from(self.alphabet.count()) <= MAX_VISITS_FOR_EXIT;
        let stays =
            transition.next == state && (transition.flags - TransitionFlags::MATCH).is_empty();
        if stays
            && is_cheap
            && self.skips
            && let Some(exit) = self.only_exit(automata, state)
        {
            transition.flags |= TransitionFlags::SKIPS;
            transition.note = exit.into();
        }
        self.charge(meter);
        transition
    }

    /// Charges for the NFA states that were visited since the last call, and returns how many.
    fn charge(&mut self, meter: &Meter) -> u64 {
        let visits = self.steppers.iter_mut().map(Stepper::take_visits).sum();
        meter.visit(visits);
        visits
    }

    /// `context` is as the third word of a key.
    fn first_state(&mut self, automata: Automata, automaton: u32, context: u32) -> u32 {
        let (nfa, restarts) = (automata.with_states(automaton), context & RESTARTS);
        let needs_side = self.keeps_sides || nfa.looks_behind(nfa.start);
        let context = if needs_side { context } else { restarts };
        let key = [kind::THREADS, automaton, context, 0, nfa.start];
        self.keys.intern(&key[..if restarts == 0 { 5 } else { 4 }])
    }

    /// The state that asked a question, assuming the answer.
    fn twin(&mut self, automata: Automata, key: &mut Vec<u32>, matches: bool) -> u32 {
        let index = key.pop().expect("a question names its look-ahead");
        key[0] = kind::THREADS;
        key[3] += 1;
        key.insert(4, assumption(index, matches != automata.is_negated(index)));
        self.keys.intern(key)
    }

    fn step_threads(
        &mut self,
        automata: Automata,
        key: &mut Vec<u32>,
        symbol: Symbol,
    ) -> Transition {
        let Utf16Dfa { step, steppers, lists, alphabet, .. } = self;
        let state = State::of(key);
        match step.take(automata, steppers, lists, state, alphabet.sample(symbol)) {
            Outcome::GivesWay => Transition::GIVING_WAY,
            Outcome::Asks(index) => {
                let note = self.first_state(automata, index, state.behind);
                key[0] = kind::QUESTION;
                key.push(index);
                Transition { flags: TransitionFlags::ASKS, next: self.keys.intern(key), note }
            }
            Outcome::Moves { flags, record: note } => {
                let context = self.context_after(automata, state, symbol, flags);
                if self.step.threads.is_empty() && context & RESTARTS == 0 {
                    return Transition { flags: flags | TransitionFlags::STOP, next: 0, note };
                }
                key.truncate(2);
                key.extend([context, 0]);
                key.extend(&self.step.threads);
                Transition { flags, next: self.keys.intern(key), note }
            }
        }
    }

    /// The third word of the key that the last step, from `state` on `symbol`, leads to.
    fn context_after(
        &self,
        automata: Automata,
        state: State,
        symbol: Symbol,
        flags: TransitionFlags,
    ) -> u32 {
        let nfa = automata.with_states(state.automaton);
        let has_matched = flags.contains(TransitionFlags::MATCH);
        let restarts = state.restarts && !has_matched && symbol != self.alphabet.edge();
        let mut all = self.step.threads.iter().chain(restarts.then_some(&nfa.start));
        let needs_side = self.keeps_sides || all.any(|&thread| nfa.looks_behind(thread));
        let side = if needs_side { self.alphabet.sample(symbol).as_before.0 } else { 0 };
        side | if restarts { RESTARTS } else { 0 }
    }
}
