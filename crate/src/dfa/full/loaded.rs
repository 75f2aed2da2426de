//! A DFA that was read from stored data. Whatever the data, every transition leads to a state that
//! exists.

use super::format::{Layout, decode_transition, transition_limit};
use crate::base::stored::Reader;
use crate::dfa::accelerator::Accelerator;
use crate::dfa::pattern_ids::PatternIds;
use crate::dfa::scan::{Dfa, run_backward};
use crate::dfa::table::{Entry, Row, SparseTable, Table};
use crate::nfa::{Alphabet, Symbol};
use crate::search::{GaveUp, Search};
use alloc::vec::Vec;

/// A forward or reverse DFA with all of its states.
pub struct FullDfa {
    transitions: Transitions,
    symbols: u32,
    /// The first row by the symbol next to where a search begins: unanchored, then anchored.
    starts: Vec<Row>,
    /// Whether that symbol matters.
    looks_behind: bool,
    pattern_ids: Option<PatternIds>,
}

enum Transitions {
    Dense(Table),
    Sparse(SparseTable),
}

impl FullDfa {
    /// There are `start_lists` of starts, and if `pattern_count` is above one, a list of patterns.
    #[inline(never)]
    pub fn read(
        from: &mut Reader,
        symbols: u32,
        layout: Layout,
        start_lists: u32,
        pattern_count: u32,
    ) -> FullDfa {
        let dense = (layout == Layout::Dense).then(|| Table::new(symbols, 0));
        let states = from.up_to(layout.max_states(symbols)) as u32;
        let mut starts = Vec::new();
        let mut looks_behind = false;
        for index in 0..start_lists * symbols {
            let state = from.below(states);
            let row = dense.as_ref().map_or(SparseTable::row(state), |table| table.row(state));
            looks_behind |= index % symbols > 0 && starts.last() != Some(&row);
            starts.push(row);
        }
        let transitions = match dense {
            Some(table) => Transitions::Dense(read_dense(from, table, states)),
            None => Transitions::Sparse(SparseTable::read(from, states, symbols, |from| {
                let (next, flags) = read_transition(from, states);
                Entry::new(SparseTable::row(next), flags)
            })),
        };
        let pattern_ids =
            (pattern_count > 1).then(|| PatternIds::read(from, states, symbols, pattern_count));
        FullDfa { transitions, symbols, starts, looks_behind, pattern_ids }
    }

    /// On a reverse DFA: the least start within the bounds of a match that ends where they do.
    #[inline(never)]
    pub fn find_start(&self, alphabet: &Alphabet, search: &Search) -> Option<usize> {
        let Search { haystack, bounds, meter, .. } = *search;
        let (first, mut start) = (self.starts[alphabet.at(haystack, bounds.end).0 as usize], None);
        let step = |row, symbol, _| self.entry(row, symbol);
        run_backward(alphabet, (haystack, bounds, meter), first, step, |at| {
            start = Some(at);
            true
        });
        start
    }
}

#[inline(never)]
fn read_transition(from: &mut Reader, states: u32) -> (u32, u32) {
    decode_transition(from.below(transition_limit(states)))
}

#[inline(always)]
fn read_dense(from: &mut Reader, mut table: Table, states: u32) -> Table {
    // Each transition takes a byte at least, so a few bytes cannot ask for a large table.
    from.require((states * table.symbols()) as usize <= from.bytes_left());
    let states = if from.has_failed() { 0 } else { states };
    for _ in 0..states {
        table.add_row();
    }
    for state in 0..states {
        let (row, mut all_flags) = (table.row(state), 0);
        for symbol in 0..table.symbols() {
            let (next, flags) = read_transition(from, states);
            table.set_entry(row, symbol, Entry::new(table.row(next), flags));
            all_flags |= flags;
        }
        let accelerator = (from.up_to(1) != 0).then(|| {
            let mut accelerator = Accelerator { exits: [0; 16], wide_exits: [0; 2] };
            from.fill(&mut accelerator.exits);
            from.fill(&mut accelerator.wide_exits);
            accelerator
        });
        from.require(accelerator.is_some() || all_flags & Entry::LOOP == 0);
        table.set_accelerator(row, accelerator);
    }
    table
}

impl Dfa for FullDfa {
    type Source = Alphabet;

    #[inline(always)]
    fn table(&self) -> Option<&Table> {
        if let Transitions::Dense(table) = &self.transitions { Some(table) } else { None }
    }

    #[inline(always)]
    fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        match &self.transitions {
            Transitions::Dense(table) => table.entry(row, symbol),
            Transitions::Sparse(table) => table.entry(row, symbol),
        }
    }

    #[inline(always)]
    fn is_set(&self) -> bool {
        self.pattern_ids.is_some()
    }

    #[inline(always)]
    fn pattern(&self, row: Row, symbol: Symbol) -> u32 {
        let state = self.table().map_or(SparseTable::state(row), |table| table.state(row));
        self.pattern_ids.as_ref().map_or(0, |ids| ids.get(state, symbol))
    }

    #[inline(always)]
    fn looks_behind(&self) -> bool {
        self.looks_behind
    }

    #[inline(always)]
    fn known_start(&self, behind: Symbol, anchored: bool) -> Option<Row> {
        Some(self.starts[(behind + u32::from(anchored) * self.symbols) as usize])
    }

    fn add_start(&mut self, _: &Alphabet, _: Symbol, _: bool) -> Row {
        unreachable!("a full DFA has every start")
    }

    fn resolve(
        &mut self,
        _: &Alphabet,
        _: &mut Search,
        _: (Row, Symbol),
        _: usize,
    ) -> Result<Row, GaveUp> {
        unreachable!("a full DFA has no pending transition")
    }

    fn is_full(&self) -> bool {
        true
    }

    fn note_progress(&mut self, _: usize) {}
}
