//! Writes a DFA in either layout.

use super::determinize::{Draft, TooBig, Transition};
use super::format::{Layout, encode_transition};
use crate::base::stored::Writer;
use crate::dfa::accelerator::Accelerator;
use crate::dfa::table::{Entry, MAX_EXCEPTIONS, RowKind};
use crate::nfa::Alphabet;
use alloc::vec::Vec;

/// A lookup passes through at most this many rows. The format allows more.
const MAX_DEPTH: u8 = 4;

/// What a sparse row takes its other transitions from.
#[derive(Clone, Copy)]
enum Rest {
    Uniform(u32),
    Base(usize),
}

impl Transition {
    fn stored(&self) -> u32 {
        encode_transition(self.next.unwrap_or(0), self.flags.into())
    }
}

impl Draft {
    /// Flags the transitions that a vector scan can skip through. Returns that scan for each state.
    pub fn accelerate(&mut self, alphabet: &Alphabet) -> Vec<Option<Accelerator>> {
        let mark = |(state, row): (u32, &mut [Transition])| {
            let plain = (Entry::MATCH | Entry::UNSURE) as u8;
            let stay = *row.iter().find(|to| to.next == Some(state) && to.flags & !plain == 0)?;
            let loops: Vec<bool> = row.iter().map(|&to| to == stay).collect();
            let found = Accelerator::new(alphabet, &loops)?;
            for (_, symbol) in alphabet.ascii().filter(|&(_, symbol)| loops[symbol as usize]) {
                row[symbol as usize].flags |= Entry::LOOP as u8;
            }
            Some(found)
        };
        (0..).zip(self.transitions.chunks_mut(self.symbols)).map(mark).collect()
    }

    /// Writes its starts and rows, with the accelerators of a dense layout.
    pub fn write(
        &self,
        layout: Layout,
        accelerators: &[Option<Accelerator>],
        out: &mut Writer,
    ) -> Result<(), TooBig> {
        if self.state_count() > layout.max_states(self.symbols as u32) {
            return Err(TooBig);
        }
        out.size(self.state_count());
        self.starts.iter().for_each(|&start| out.number(start));
        let cells: Vec<u32> = self.transitions.iter().map(Transition::stored).collect();
        match layout {
            Layout::Dense => {
                for (state, row) in cells.chunks(self.symbols).enumerate() {
                    row.iter().for_each(|&cell| out.number(cell));
                    let found = accelerators.get(state).and_then(Option::as_ref);
                    out.number(found.is_some().into());
                    if let Some(Accelerator { exits, wide_exits }) = found {
                        out.bytes(exits);
                        out.bytes(wide_exits);
                    }
                }
            }
            Layout::Sparse => self.write_sparse(&cells, out),
        }
        Ok(())
    }

    /// The pattern that matches in each state. Where an assertion at its end makes that depend on
    /// the next symbol, `pattern_count` and then one for each.
    pub fn write_patterns(&self, pattern_count: u32, out: &mut Writer) {
        for row in self.transitions.chunks(self.symbols) {
            let mut matching = row.iter().filter(|to| u32::from(to.flags) & Entry::MATCH != 0);
            let first = matching.next().map_or(0, |to| to.pattern);
            if matching.all(|to| to.pattern == first) {
                out.number(first);
            } else {
                out.number(pattern_count);
                row.iter().for_each(|to| out.number(to.pattern));
            }
        }
    }

    /// Writes each row in the shortest of a few ways.
    fn write_sparse(&self, cells: &[u32], out: &mut Writer) {
        let rows: Vec<&[u32]> = cells.chunks(self.symbols).collect();
        let mut depths: Vec<u8> = Vec::new();
        let mut bases: Vec<Option<usize>> = Vec::new();
        for (state, relatives) in self.relatives().into_iter().enumerate() {
            let relatives = relatives.into_iter().chain([state.wrapping_sub(1), 0]);
            let candidates = relatives
                .filter(|&relative| relative < state)
                .flat_map(|relative| core::iter::successors(Some(relative), |&base| bases[base]))
                .filter(|&base| depths[base] < MAX_DEPTH)
                .map(Rest::Base);
            let (mut best, mut base) = (Writer::default(), None);
            best.number(RowKind::FULL);
            rows[state].iter().for_each(|&cell| best.number(cell));
            // A search spends most of its time in the first state.
            let rests = [Rest::Uniform(commonest(rows[state]))].into_iter().chain(candidates);
            for rest in rests.filter(|_| state > 0) {
                if let Some(row) = sparse_row(&rows, state, rest)
                    && row.0.len() < best.0.len()
                {
                    best = row;
                    base = if let Rest::Base(base) = rest { Some(base) } else { None };
                }
            }
            out.bytes(&best.0);
            depths.push(base.map_or(1, |base| depths[base] + 1));
            bases.push(base);
        }
    }

    /// For each state, two that are likely to resemble it. If a shortest text leads to it, they are
    /// where that text leads without its last unit, and without its first, as in Aho-Corasick.
    fn relatives(&self) -> Vec<[usize; 2]> {
        let mut relatives = vec![None; self.state_count()];
        self.starts.iter().for_each(|&start| relatives[start as usize] = Some([None; 2]));
        for state in 0..self.state_count() as u32 {
            let [_, suffix] = relatives[state as usize].unwrap_or_default();
            for (symbol, to) in self.row(state).iter().enumerate() {
                let Some(next) = to.next else { continue };
                let shorter = suffix.and_then(|suffix| self.row(suffix)[symbol].next);
                let shorter = shorter.unwrap_or(self.starts[symbol]);
                relatives[next as usize].get_or_insert([Some(state), Some(shorter)]);
            }
        }
        let or_first = |state: Option<u32>| state.unwrap_or(0) as usize;
        relatives.iter().map(|pair| pair.unwrap_or_default().map(or_first)).collect()
    }
}

/// The value that most cells have, if there is one that over half do.
fn commonest(row: &[u32]) -> u32 {
    let vote = |(leader, lead): (u32, usize), &cell: &u32| match lead {
        0 => (cell, 1),
        _ if cell == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    row.iter().fold((0, 0), vote).0
}

fn sparse_row(rows: &[&[u32]], state: usize, rest: Rest) -> Option<Writer> {
    let row = rows[state];
    let differs = |&symbol: &usize| match rest {
        Rest::Uniform(cell) => row[symbol] != cell,
        Rest::Base(base) => row[symbol] != rows[base][symbol],
    };
    let exceptions: Vec<usize> = (0..row.len()).filter(differs).take(MAX_EXCEPTIONS + 1).collect();
    let mut out = Writer::default();
    match rest {
        Rest::Uniform(cell) => {
            [RowKind::UNIFORM, cell].into_iter().for_each(|number| out.number(number))
        }
        Rest::Base(base) => out.number(RowKind::FIRST_BASE + base as u32),
    }
    out.size(exceptions.len());
    for &symbol in &exceptions {
        out.size(symbol);
        out.number(row[symbol]);
    }
    (exceptions.len() <= MAX_EXCEPTIONS).then_some(out)
}
