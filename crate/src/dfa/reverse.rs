//! The reverse DFA, which finds where a match begins from where it ends.
//!
//! A state's key is the side after the position, then the NFA states that lead on to that end.

use super::table::{Entry, Row, Table};
use crate::input::{Haystack, Side};
use crate::nfa::{BackStepper, Nfa, Oracle, Symbol};

pub struct Reverse {
    table: Table,
    /// The first row before each symbol.
    starts: Vec<Option<Row>>,
    /// A match may end anywhere, and not only where the search begins.
    restarts: bool,
    stepper: BackStepper,
    key: Vec<u32>,
}

impl Reverse {
    pub fn new(nfa: &Nfa, restarts: bool, cache_limit: usize) -> Reverse {
        let symbols = nfa.alphabet().count();
        Reverse {
            table: Table::new(symbols, 0, cache_limit),
            starts: vec![None; symbols as usize],
            restarts,
            stepper: BackStepper::new(nfa),
            key: Vec::new(),
        }
    }

    /// Goes back from `end` to `floor` at most, and tells `visit` of each position where a match
    /// begins, until it returns false. Returns the last position that it looked at.
    ///
    /// It never gives up: at worst each unit costs one step of the NFA, as it would elsewhere.
    #[inline(always)]
    pub fn each_start(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        (floor, end): (usize, usize),
        mut visit: impl FnMut(usize) -> bool,
    ) -> usize {
        let alphabet = nfa.alphabet();
        let (mut row, mut at) = (self.start(nfa, alphabet.at(haystack, end).0), end);
        loop {
            let (symbol, width) = alphabet.before(haystack, at);
            let entry = self.table.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                row = self
                    .table
                    .answer(nfa, row, entry, oracle, at)
                    .unwrap_or_else(|| self.compute(nfa, row, symbol));
                continue;
            }
            if (entry.has(Entry::MATCH) && !visit(at)) || entry.has(Entry::STOP) || at <= floor {
                return at;
            }
            (row, at) = (entry.next(), at - width);
        }
    }

    fn start(&mut self, nfa: &Nfa, ahead: Symbol) -> Row {
        *self.starts[ahead as usize].get_or_insert_with(|| {
            self.key.clear();
            self.key.push(nfa.alphabet().sample(ahead).as_after.0);
            self.key.extend(0..nfa.pattern_count);
            self.table.row(&self.key)
        })
    }

    /// Computes a pending transition, and returns the state's row, which may have moved.
    #[cold]
    fn compute(&mut self, nfa: &Nfa, mut row: Row, symbol: Symbol) -> Row {
        if self.table.is_full(0) {
            let key = self.table.key(row).to_vec();
            self.table.clear();
            self.starts.fill(None);
            row = self.table.row(&key);
        }
        let (parts, sample) = (self.table.parts(row), nfa.alphabet().sample(symbol));
        self.key.clear();
        self.key.push(sample.as_after.0);
        self.key.extend((0..nfa.pattern_count).filter(|_| self.restarts));
        let mut needs = None;
        let mut holds = |body| {
            needs = needs.or(parts.holds(body).is_none().then_some(body));
            parts.holds(body) == Some(true)
        };
        let sides = (sample.as_before, Side(parts.header));
        let begins =
            self.stepper.step(nfa, parts.threads, sides, sample.unit, &mut holds, &mut self.key);
        if let Some(body) = needs {
            self.table.ask(row, symbol, body);
            return row;
        }
        let flags = if begins { Entry::MATCH } else { 0 }
            | if self.key.len() == 1 { Entry::STOP } else { 0 };
        let next = self.table.row(&self.key);
        self.table.set_entry(row, symbol, Entry::new(next, flags));
        row
    }
}
