//! Lets `linrex/inspect` walk the lazy DFAs with no haystack, one transition at a time.

pub use super::table::Row;

use super::captures::CaptureDfa;
use super::lazy::{ForwardConfig, ForwardDfa};
use super::scan::Dfa;
use super::table::Entry;
use crate::nfa::{Nfa, StateId, Symbol};
use crate::search::{Meter, Oracle, Preference};
use alloc::{boxed::Box, vec::Vec};

const CACHE_BYTES: usize = 8 << 20;
/// A transition that look-arounds split into more cases than this is too much to list.
const MAX_CASES: usize = 64;
/// Looking for a fork ends after about this many visits to NFA states.
const MAX_FORK_WORK: usize = 20_000_000;

/// How some look-arounds came out: the index of each, and whether it holds.
pub type Answers = Vec<(u32, bool)>;

/// What a state does on one symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Transition {
    /// `None` if the search ends.
    pub next: Option<Row>,
    /// The pattern that matches before the unit.
    pub pattern: Option<u32>,
}

/// A forward DFA that never clears its table, and has no states that only a shortcut needs.
pub struct Explorer(Box<ForwardDfa>);

impl Explorer {
    /// A DFA with no states yet.
    pub fn new(nfa: &Nfa, preference: Preference) -> Explorer {
        let config = ForwardConfig {
            preference: Some(preference),
            tracks_start: false,
            accelerates: false,
            chains: false,
            never_gives_up: false,
            cache_limit: CACHE_BYTES,
        };
        Explorer(ForwardDfa::new(nfa, config))
    }

    /// The state in which a search begins.
    pub fn start(&mut self, nfa: &Nfa, behind: Symbol, anchored: bool) -> Row {
        self.0.add_start(nfa, behind, anchored)
    }

    /// Takes a transition. `None` once the table is full.
    pub fn step(
        &mut self,
        nfa: &Nfa,
        (mut row, symbol): (Row, Symbol),
        oracle: &mut dyn Oracle,
        at: usize,
    ) -> Option<Transition> {
        let dfa = &mut self.0;
        while dfa.states.entry(row, symbol).has(Entry::PENDING) {
            if dfa.is_full() {
                return None;
            }
            row = dfa.resolve_with(nfa, (oracle, &Meter::default()), (row, symbol), at).ok()?;
        }
        let entry = dfa.states.entry(row, symbol);
        let goes_on = !entry.has(Entry::STOP) && symbol != nfa.alphabet().edge();
        Some(Transition {
            next: goes_on.then(|| entry.next()),
            pattern: entry.has(Entry::MATCH).then(|| dfa.pattern_of(row, symbol)),
        })
    }

    /// The NFA states that a state stands for, in order of preference.
    pub fn threads(&self, row: Row) -> impl Iterator<Item = StateId> {
        self.0.threads(row).0
    }

    /// Whether a new thread begins in the state.
    pub fn restarts(&self, row: Row) -> bool {
        self.0.threads(row).1
    }
}

/// Gives the answers that it has, and says yes to what else it is asked.
struct Script(Answers);

impl Oracle for Script {
    fn holds(&mut self, around: u32, _: usize) -> bool {
        self.0.iter().find(|answer| answer.0 == around).map(|answer| answer.1).unwrap_or_else(
            || {
                self.0.push((around, true));
                true
            },
        )
    }
}

/// Runs `ask` for every way in which the look-arounds that it asks about can come out.
pub fn each_case<T>(
    mut ask: impl FnMut(&mut dyn Oracle) -> Option<T>,
) -> Option<Vec<(Answers, T)>> {
    let (mut script, mut cases) = (Script(Vec::new()), Vec::new());
    while cases.len() < MAX_CASES {
        let outcome = ask(&mut script)?;
        cases.push((script.0.clone(), outcome));
        let Some(last_yes) = script.0.iter().rposition(|answer| answer.1) else {
            return Some(cases);
        };
        script.0.truncate(last_yes + 1);
        script.0[last_yes].1 = false;
    }
    None
}

/// Whether some text ends a one-pass run, or `None` if that is too much work to tell.
pub fn may_fork(nfa: &Nfa, preference: Preference) -> Option<bool> {
    let (alphabet, mut dfa) =
        (nfa.alphabet(), CaptureDfa::new(nfa, preference, false, CACHE_BYTES));
    let mut rows = Vec::new();
    let add = |rows: &mut Vec<Row>, row| rows.extend(Some(row).filter(|row| !rows.contains(row)));
    for behind in 0..alphabet.count() {
        add(&mut rows, dfa.states.intern(&[alphabet.sample(behind).as_before.0, nfa.start]));
    }
    for index in 0..MAX_FORK_WORK / nfa.state_count() / alphabet.count() as usize {
        let Some(&row) = rows.get(index) else { return Some(false) };
        for symbol in 0..alphabet.count() {
            for (_, entry) in each_case(|oracle| settled_entry(&mut dfa, nfa, row, symbol, oracle))?
            {
                if entry.has(Entry::FORKS) {
                    return Some(true);
                } else if !entry.has(Entry::STOP) {
                    add(&mut rows, entry.next());
                }
            }
        }
    }
    None
}

fn settled_entry(
    dfa: &mut CaptureDfa,
    nfa: &Nfa,
    mut row: Row,
    symbol: Symbol,
    oracle: &mut dyn Oracle,
) -> Option<Entry> {
    while !dfa.is_full() {
        let entry = dfa.states.entry(row, symbol);
        if !entry.has(Entry::PENDING) {
            return Some(entry);
        }
        match dfa.states.decide(nfa, oracle, (row, symbol), 0) {
            Some(twin) => row = twin,
            None => dfa.compute(nfa, &Meter::default(), row, symbol).ok()?,
        }
    }
    None
}
