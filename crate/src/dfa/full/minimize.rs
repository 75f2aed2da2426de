//! Merges the states that no text tells apart, by Hopcroft's algorithm, and then such symbols.
//!
//! The result is numbered breadth first, so it does not show how its pattern was spelt: `[ab]c`
//! and `(?:a|b)c` come out the same.

use super::determinize::{Draft, Transition};
use crate::base::interner::Interner;
use crate::nfa::Symbol;
use alloc::vec::Vec;

const UNSEEN: u32 = u32::MAX;

impl Draft {
    /// The DFA with the fewest states and symbols that reports the same for every text.
    pub fn minimize(&self) -> Draft {
        let mut outputs = Interner::default();
        let by_output = self.transitions.chunks(self.symbols).map(|row| {
            let output = |to: &Transition| [to.flags.into(), to.pattern];
            outputs.intern(&row.iter().flat_map(output).collect::<Vec<u32>>())
        });
        let mut partition = Partition::new(by_output.collect());
        let targets = self.transitions.iter().enumerate().map(|(cell, to)| {
            to.next.map(|next| next as usize * self.symbols + cell % self.symbols)
        });
        let arriving = Groups::new(self.transitions.len(), targets);

        // A split keeps its larger part's number, so each block has to be a splitter only once.
        let mut splitter = 0;
        while splitter < partition.blocks.len() {
            let members = partition.members(splitter).to_vec();
            for symbol in 0..self.symbols {
                for &state in &members {
                    for &cell in arriving.of(state as usize * self.symbols + symbol) {
                        partition.mark(cell / self.symbols as u32);
                    }
                }
                partition.split_marked();
            }
            splitter += 1;
        }
        self.quotient(&partition.block_of)
    }

    fn quotient(&self, block_of: &[u32]) -> Draft {
        let (mut numbers, mut members) = (vec![UNSEEN; block_of.len()], Vec::new());
        let mut number = |state: u32, members: &mut Vec<u32>| {
            let number = &mut numbers[block_of[state as usize] as usize];
            if *number == UNSEEN {
                *number = members.len() as u32;
                members.push(state);
            }
            *number
        };
        let starts = self.starts.iter().map(|&start| number(start, &mut members)).collect();
        let mut transitions = Vec::new();
        while let Some(&member) = members.get(transitions.len() / self.symbols) {
            for to in self.row(member) {
                let next = to.next.map(|next| number(next, &mut members));
                transitions.push(Transition { next, ..*to });
            }
        }
        Draft { symbols: self.symbols, starts, transitions }
    }

    fn describe_column(&self, symbol: usize, words: &mut Vec<u32>) {
        words.extend(self.starts.iter().skip(symbol).step_by(self.symbols));
        for to in self.transitions.iter().skip(symbol).step_by(self.symbols) {
            words.extend([to.next.unwrap_or(UNSEEN), to.flags.into(), to.pattern]);
        }
    }

    fn keep_columns(&mut self, kept: &[usize]) {
        fn columns<T: Copy>(cells: &[T], width: usize, kept: &[usize]) -> Vec<T> {
            cells.chunks(width).flat_map(|row| kept.iter().map(|&column| row[column])).collect()
        }
        self.starts = columns(&self.starts, self.symbols, kept);
        self.transitions = columns(&self.transitions, self.symbols, kept);
        self.symbols = kept.len();
    }
}

/// Makes one of those among the first `mergeable` symbols that all the DFAs treat alike. Returns
/// what each symbol has become.
pub fn merge_symbols(drafts: &mut [Draft], mergeable: u32) -> Vec<Symbol> {
    let (mut columns, mut kept) = (Interner::default(), Vec::new());
    let rename = |symbol: usize| {
        let mut column = Vec::new();
        if symbol < mergeable as usize {
            drafts.iter().for_each(|draft| draft.describe_column(symbol, &mut column));
        } else {
            column.push(symbol as u32);
        }
        let renamed = columns.intern(&column);
        if renamed as usize == kept.len() {
            kept.push(symbol);
        }
        renamed
    };
    let renamed = (0..drafts[0].symbols).map(rename).collect();
    drafts.iter_mut().for_each(|draft| draft.keep_columns(&kept));
    renamed
}

/// The indices of a list, grouped by the key at each.
struct Groups {
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Groups {
    fn new(key_count: usize, keys: impl Iterator<Item = Option<usize>> + Clone) -> Groups {
        let mut starts = vec![0; key_count + 1];
        keys.clone().flatten().for_each(|key| starts[key] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut indices = vec![0; starts[key_count] as usize];
        for (index, key) in (0..).zip(keys) {
            if let Some(key) = key {
                starts[key] -= 1;
                indices[starts[key] as usize] = index;
            }
        }
        Groups { starts, indices }
    }

    fn of(&self, key: usize) -> &[u32] {
        &self.indices[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// States in blocks. Each block is a range of `states`, with its marked ones first.
struct Partition {
    states: Vec<u32>,
    /// Where each state is in `states`.
    places: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked_end: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Block {
        Block { start, marked_end: start, end }
    }
}

impl Partition {
    fn new(block_of: Vec<u32>) -> Partition {
        let count = block_of.iter().max().map_or(0, |&last| last as usize + 1);
        let Groups { starts, indices: states } =
            Groups::new(count, block_of.iter().map(|&block| Some(block as usize)));
        let mut places = vec![0; states.len()];
        states.iter().enumerate().for_each(|(place, &state)| places[state as usize] = place);
        let blocks = starts.windows(2).map(|ends| Block::new(ends[0] as usize, ends[1] as usize));
        Partition { states, places, block_of, blocks: blocks.collect(), touched: Vec::new() }
    }

    fn members(&self, block: usize) -> &[u32] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// A state has one transition on a symbol, so none is marked twice between splits.
    fn mark(&mut self, state: u32) {
        let index = self.block_of[state as usize] as usize;
        let block = &mut self.blocks[index];
        if block.marked_end == block.start {
            self.touched.push(index);
        }
        let (place, other) = (self.places[state as usize], self.states[block.marked_end]);
        self.states.swap(place, block.marked_end);
        self.places.swap(state as usize, other as usize);
        block.marked_end += 1;
    }

    fn split_marked(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[index];
            let (mut larger, mut smaller) =
                (Block::new(start, marked_end), Block::new(marked_end, end));
            if marked_end - start < end - marked_end {
                core::mem::swap(&mut larger, &mut smaller);
            }
            self.blocks[index] = larger;
            if smaller.start < smaller.end {
                for &state in &self.states[smaller.start..smaller.end] {
                    self.block_of[state as usize] = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}
