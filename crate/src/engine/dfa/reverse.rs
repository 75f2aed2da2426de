//! The reverse DFA, which finds where a match begins from where it ends.
//!
//! A state's key is the side after the position, then the NFA states that lead on to that end.

use super::table::{Entry, Row, Table};
use crate::haystack::Haystack;
use crate::nfa::{BackStepper, Nfa, Symbol};
use crate::syntax::Side;

pub struct Reverse {
    table: Table,
    /// The first row before each symbol.
    starts: Vec<Option<Row>>,
    stepper: BackStepper,
    key: Vec<u32>,
}

impl Reverse {
    pub fn new(nfa: &Nfa, cache_limit: usize) -> Reverse {
        let symbols = nfa.alphabet().count();
        Reverse {
            table: Table::new(symbols, 0, cache_limit),
            starts: vec![None; symbols as usize],
            stepper: BackStepper::new(nfa),
            key: Vec::new(),
        }
    }

    /// The least start, from `floor` on, of a match that ends at `end`.
    ///
    /// It never gives up: at worst each unit costs one step of the NFA, as it would elsewhere.
    pub fn find_start(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        let alphabet = nfa.alphabet();
        let mut row = self.start(nfa, alphabet.at(haystack, end).0);
        let (mut at, mut start) = (end, usize::MAX);
        loop {
            let (symbol, width) = alphabet.before(haystack, at);
            let entry = self.table.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                row = self.compute(nfa, row, symbol);
                continue;
            }
            start = std::hint::select_unpredictable(entry.has(Entry::MATCH), at, start);
            if entry.has(Entry::STOP) || at <= floor {
                return (start != usize::MAX).then_some(start);
            }
            row = entry.next();
            at -= width;
        }
    }

    fn start(&mut self, nfa: &Nfa, ahead: Symbol) -> Row {
        *self.starts[ahead as usize].get_or_insert_with(|| {
            self.key.clear();
            self.key.push(nfa.alphabet().sample(ahead).as_after.0.into());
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
        let (key, sample) = (self.table.key(row), nfa.alphabet().sample(symbol));
        self.key.clear();
        self.key.push(sample.as_after.0.into());
        let sides = (sample.as_before, Side(key[0] as u8));
        let begins = self.stepper.step(nfa, &key[1..], sides, sample.unit, &mut self.key);
        let flags = if begins { Entry::MATCH } else { 0 }
            | if self.key.len() == 1 { Entry::STOP } else { 0 };
        let next = self.table.row(&self.key);
        self.table.set_entry(row, symbol, Entry::new(next, flags));
        row
    }
}
