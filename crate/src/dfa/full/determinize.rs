//! Builds every state of a DFA by the subset construction (Rabin and Scott), within a budget of
//! memory and work.

use crate::base::interner::Interner;
use crate::dfa::lazy::{ForwardConfig, ForwardDfa};
use crate::dfa::scan::Dfa;
use crate::dfa::table::Entry;
use crate::input::Side;
use crate::nfa::{BackStepper, Nfa, Symbol};
use crate::search::Meter;
use alloc::vec::Vec;

/// What a state costs while it is built and minimised, apart from its key and its transitions.
const BYTES_PER_STATE: usize = 64;
/// Work counts visits to NFA states. A transition costs this many besides.
const WORK_PER_TRANSITION: u64 = 8;
const WORK_PER_BYTE: u64 = 3;
const MIN_WORK: u64 = 1 << 22;
/// Building takes several times the memory that is counted, all in a 32-bit address space.
const MAX_BYTES: usize = 128 << 20;

/// The DFA would pass the size limit.
#[derive(Debug)]
pub struct TooBig;

/// What the DFAs of one pattern may take. Few states can still be slow to build, if each stands
/// for much of a large NFA, so work is bounded too.
pub struct Budget {
    bytes: usize,
    work: u64,
}

impl Budget {
    /// The budget for DFAs of up to `size_limit` bytes.
    pub fn new(size_limit: usize) -> Budget {
        let bytes = size_limit.min(MAX_BYTES);
        Budget { bytes, work: MIN_WORK.max(bytes as u64 * WORK_PER_BYTE) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Transition {
    /// `None` where a search stops, unless it chains into the next.
    pub next: Option<u32>,
    /// Those of an [`Entry`].
    pub flags: u8,
    /// The pattern that matches, or else 0.
    pub pattern: u32,
}

/// A DFA that is complete, and not yet stored.
pub struct Draft {
    pub(super) symbols: usize,
    /// A state for each symbol that may stand next to where a search begins. A forward DFA has two
    /// such lists: unanchored, then anchored.
    pub(super) starts: Vec<u32>,
    /// A row of `symbols` for each state.
    pub(super) transitions: Vec<Transition>,
}

/// One transition in the making. The next state's key goes to a buffer, left empty for none.
struct Step {
    flags: u32,
    pattern: u32,
    work: u64,
}

type Stepping<'a> = dyn FnMut(&[u32], Symbol, &mut Vec<u32>) -> Step + 'a;

impl Draft {
    /// With `is_anchored` the pattern can match only where a search begins.
    pub fn forward(
        nfa: &Nfa,
        config: ForwardConfig,
        is_anchored: bool,
        budget: &mut Budget,
    ) -> Result<Draft, TooBig> {
        let (mut lazy, symbols) = (ForwardDfa::new(nfa, config), nfa.alphabet().count());
        let starts =
            [is_anchored, true].map(|anchored| (0..symbols).map(move |behind| (behind, anchored)));
        let starts = starts.into_iter().flatten();
        let starts =
            starts.map(|(behind, anchored)| lazy.start_key(nfa, behind, anchored)).collect();
        // Only the interleaved run and the tracking of starts read this flag. Without it more states merge.
        let unread = if config.tracks_start || config.chains { 0 } else { Entry::FRESH };
        Draft::explore(symbols, starts, budget, &mut |key, symbol, next| {
            let mut work = 0;
            if lazy.is_full() {
                (lazy, work) = (ForwardDfa::new(nfa, config), config.cache_limit as u64 / 16);
            }
            let row = lazy.states.intern(key);
            let meter = Meter::default();
            let entry = lazy.fill(nfa, &meter, row, symbol);
            if config.chains || !entry.has(Entry::STOP) {
                next.extend(lazy.states.key(entry.next()));
            }
            let pattern = if entry.has(Entry::MATCH) { lazy.pattern_of(row, symbol) } else { 0 };
            work += meter.states_visited();
            Step { flags: entry.flags() & !unread, pattern, work }
        })
    }

    /// Reads backward from the end of a match, and matches wherever that can begin.
    pub fn reverse(nfa: &Nfa, budget: &mut Budget) -> Result<Draft, TooBig> {
        let (alphabet, mut stepper) = (nfa.alphabet(), BackStepper::new(nfa));
        // The match states are left out of the first keys, which a large set would make huge.
        let starts = (0..alphabet.count()).map(|ahead| vec![alphabet.sample(ahead).as_after.0]);
        let ends: Vec<u32> = (0..nfa.pattern_count).collect();
        Draft::explore(alphabet.count(), starts.collect(), budget, &mut |key, symbol, next| {
            let sample = alphabet.sample(symbol);
            let states = if key.len() == 1 { &ends } else { &key[1..] };
            let sides = (sample.as_before, Side(key[0]));
            next.push(sample.as_after.0);
            let begins = stepper.step(nfa, states, sides, sample.unit, &mut |_| false, next);
            let mut flags = if begins { Entry::MATCH } else { 0 };
            if next.len() == 1 {
                next.clear();
                flags |= Entry::STOP;
            }
            Step { flags, pattern: 0, work: stepper.last_visits() + states.len() as u64 }
        })
    }

    fn explore(
        symbols: u32,
        starts: Vec<Vec<u32>>,
        budget: &mut Budget,
        step: &mut Stepping,
    ) -> Result<Draft, TooBig> {
        let mut keys = Interner::default();
        let starts = starts.iter().map(|key| keys.intern(key)).collect();
        let (mut transitions, mut next, mut state) = (Vec::new(), Vec::new(), 0);
        while state < keys.count() {
            let key = keys.get(state).to_vec();
            for symbol in 0..symbols {
                next.clear();
                let Step { flags, pattern, work } = step(&key, symbol, &mut next);
                let work = work + WORK_PER_TRANSITION + (key.len() + next.len()) as u64 / 2;
                budget.work = budget.work.checked_sub(work).ok_or(TooBig)?;
                let next = (!next.is_empty()).then(|| keys.intern(&next));
                transitions.push(Transition { next, flags: flags as u8, pattern });
                let rows = keys.count() as usize * (4 * symbols as usize + BYTES_PER_STATE);
                if rows + size_of_val(keys.words()) > budget.bytes {
                    return Err(TooBig);
                }
            }
            state += 1;
        }
        Ok(Draft { symbols: symbols as usize, starts, transitions })
    }

    /// Whether there are matches whose start it cannot tell.
    pub fn loses_starts(&self) -> bool {
        self.transitions.iter().any(|transition| u32::from(transition.flags) & Entry::UNSURE != 0)
    }

    pub(super) fn state_count(&self) -> usize {
        self.transitions.len() / self.symbols
    }

    pub(super) fn row(&self, state: u32) -> &[Transition] {
        &self.transitions[state as usize * self.symbols..][..self.symbols]
    }
}
