//! Reads a stored DFA. Whatever the data, every transition then leads to a state that exists.

use super::super::loops::Loop;
use super::super::table::{Entry, Row, Table};
use super::sparse::Sparse;
use super::{Dfa, FLAG_BITS, Layout, MAX_ROW, OWN_CELLS, Transitions};
use crate::base::stored::{Reader, push};

/// Turns stored transitions into entries.
#[derive(Clone, Copy)]
pub(super) struct Cells {
    pub states: u32,
    /// How far apart the rows of two states in a row are.
    row_size: u32,
}

impl Cells {
    #[inline(never)]
    pub(super) fn read(self, from: &mut Reader) -> u32 {
        let cell = from.below(self.states << FLAG_BITS);
        Entry::new(Row((cell >> FLAG_BITS) * self.row_size), cell % (1 << FLAG_BITS)).0
    }
}

impl Dfa {
    /// There are `start_lists` of starts, and if `pattern_count` is above one, a list of patterns.
    #[inline(never)]
    pub fn read(
        from: &mut Reader,
        symbols: u32,
        layout: Layout,
        start_lists: u32,
        pattern_count: u32,
    ) -> Dfa {
        let row_size = if layout == Layout::Dense { 4 * (symbols + OWN_CELLS as u32) } else { 1 };
        let cells = Cells { states: from.up_to(MAX_ROW / row_size as usize) as u32, row_size };
        let (mut starts, mut last, mut looks_around) = (Vec::new(), 0, false);
        for index in 0..start_lists * symbols {
            let start = from.below(cells.states) * row_size;
            looks_around |= index % symbols > 0 && start != last;
            push(&mut starts, start);
            last = start;
        }
        let transitions = match layout {
            Layout::Dense => Transitions::Dense(read_dense(from, cells, symbols)),
            Layout::Sparse => Transitions::Sparse(Sparse::read(from, cells, symbols)),
        };
        let (mut patterns, mut lists) = (Vec::new(), Vec::new());
        while pattern_count > 1 && patterns.len() < cells.states as usize && !from.has_failed() {
            let pattern = from.below(pattern_count + 1);
            if pattern < pattern_count {
                push(&mut patterns, pattern);
            } else {
                push(&mut patterns, !(lists.len() as u32));
                (0..symbols).for_each(|_| push(&mut lists, from.below(pattern_count)));
            }
        }
        Dfa { transitions, starts, looks_around, patterns, lists }
    }
}

#[inline(always)]
fn read_dense(from: &mut Reader, cells: Cells, symbols: u32) -> Table {
    let (mut table, mut state) = (Table::new(symbols, 0, 0), 0);
    while state < cells.states && !from.has_failed() {
        let mut flags = 0;
        for _ in 0..symbols {
            let entry = cells.read(from);
            push(&mut table.cells, entry);
            flags |= entry;
        }
        push(&mut table.cells, Entry::new(Row(state * cells.row_size), 0).0);
        push(&mut table.cells, state);
        push(&mut table.cells, table.loops.len() as u32);
        if from.up_to(1) != 0 {
            let mut found = Loop { exits: [0; 16], wide_exits: [0; 2] };
            from.fill(&mut found.exits);
            from.fill(&mut found.wide_exits);
            table.loops.push(found);
        } else {
            from.require(flags & Entry::LOOP == 0);
        }
        state += 1;
    }
    table
}
