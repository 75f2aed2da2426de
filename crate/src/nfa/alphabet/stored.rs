//! An alphabet as a precompiled pattern holds it: the runs of units that share a symbol.

use super::{Alphabet, Symbol, Wide};
use crate::base::stored::{Reader, Writer, push};
use crate::charset::MAX_CHAR;
use alloc::vec::Vec;

impl Wide {
    fn unit_count(self) -> u32 {
        if matches!(self, Wide::Decode | Wide::DecodeOrLatin1) { MAX_CHAR + 1 } else { 0x100 }
    }
}

impl Alphabet {
    /// How many of the first symbols may be merged. The number of each later one says what it is.
    pub fn mergeable_symbols(&self) -> u32 {
        if self.wide == Wide::InContext { 0 } else { self.interval_symbols }
    }

    /// Writes the alphabet in which each symbol `s` has become `renamed[s]`.
    pub fn write(&self, renamed: &[Symbol], out: &mut Writer) {
        let mut runs: Vec<(u32, Symbol)> = Vec::new();
        for (&start, &symbol) in self.starts.iter().zip(&self.symbols) {
            let symbol = renamed[symbol as usize];
            if start < self.wide.unit_count() && runs.last().is_none_or(|run| run.1 != symbol) {
                runs.push((start, symbol));
            }
        }
        out.number(self.wide as u32);
        out.number(renamed[..self.interval_symbols as usize].iter().fold(0, |n, &s| n.max(s + 1)));
        write_ascending(&runs[1..].iter().map(|run| run.0).collect::<Vec<_>>(), out);
        runs.iter().for_each(|run| out.number(run.1));
        if self.wide == Wide::InContext {
            write_ascending(&self.word_edges, out);
        }
    }

    /// The alphabet has at most `max_symbols`, and gives no others.
    #[inline(never)]
    pub fn read(from: &mut Reader, max_symbols: u32) -> Alphabet {
        let wide = match from.up_to(3) {
            0 => Wide::Direct,
            1 => Wide::Decode,
            2 => Wide::InContext,
            _ => Wide::DecodeOrLatin1,
        };
        let interval_symbols = from.below(max_symbols);
        let (mut starts, mut symbols) = (Vec::new(), Vec::new());
        push(&mut starts, 0);
        read_ascending(from, wide.unit_count(), &mut starts);
        starts.iter().for_each(|_| push(&mut symbols, from.below(interval_symbols)));
        let mut alphabet = Alphabet::of_intervals(wide, starts, symbols, interval_symbols);
        if wide == Wide::InContext {
            read_ascending(from, MAX_CHAR + 2, &mut alphabet.word_edges);
        }
        from.require(alphabet.count <= max_symbols);
        // A reader that has failed is read on, and tables are made for this many columns.
        alphabet.count = alphabet.count.min(max_symbols);
        alphabet
    }
}

/// Numbers that rise from 1 on: how many, then how far each is above the last.
fn write_ascending(numbers: &[u32], out: &mut Writer) {
    out.size(numbers.len());
    let mut last = 0;
    numbers.iter().for_each(|&number| out.number(number - core::mem::replace(&mut last, number)));
}

#[inline(never)]
fn read_ascending(from: &mut Reader, limit: u32, numbers: &mut Vec<u32>) {
    let mut last = 0;
    for _ in 0..from.count() {
        let step = from.below(limit - last);
        from.require(step > 0);
        last += step;
        push(numbers, last);
    }
}
