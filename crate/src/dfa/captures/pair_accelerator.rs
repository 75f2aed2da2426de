//! Lets the tagged run's accelerators pass a byte that leaves a loop only to come straight back.
//!
//! In `(.*?) \{` every space starts a thread that wants `{`, and nearly always dies at once. The scan
//! need stop only at a space before `{`. In `(.*) (.*)` the thread lives on, so nothing is gained.

use super::{CaptureDfa, RECORD};
use crate::analysis::byte_rate;
use crate::base::simd::{Vector, add_to_set};
use crate::dfa::table::{Entry, Row};
use crate::input::Haystack;
use crate::nfa::{Nfa, Symbol};
use crate::search::{GaveUp, Meter};

/// Each accelerated state has one for the most common byte that leaves it.
#[derive(Clone, Copy)]
pub(super) struct PairAccelerator {
    byte: u8,
    /// The ASCII bytes before which `byte` changes nothing. Bit `h` of byte `l` stands for `16h + l`.
    harmless_before: [u8; 16],
}

impl PairAccelerator {
    pub(super) const NONE: PairAccelerator = PairAccelerator { byte: 0, harmless_before: [0; 16] };
}

impl CaptureDfa {
    /// The one for the loop that `row` takes on `looping`.
    pub(super) fn find_pair(
        &mut self,
        nfa: &Nfa,
        meter: &Meter,
        row: Row,
        looping: Symbol,
    ) -> Result<PairAccelerator, GaveUp> {
        const UNUSUAL: u32 = Entry::STOP | Entry::MATCH;
        let alphabet = nfa.alphabet();
        let leaves = |&(_, symbol): &(u8, Symbol)| {
            !self.states.entry(row, symbol).has(UNUSUAL | Entry::LOOP)
        };
        let commonest = alphabet
            .ascii()
            .filter(leaves)
            .max_by(|a, b| byte_rate(a.0).total_cmp(&byte_rate(b.0)));
        // A skip through a loop that matches reports the last byte that it passed.
        let Some((byte, away)) =
            commonest.filter(|_| !self.states.entry(row, looping).has(UNUSUAL))
        else {
            return Ok(PairAccelerator::NONE);
        };
        let between = self.states.entry(row, away).next();
        let unknown = self.states.entry(between, looping);
        self.fill(nfa, meter, between, looping)?;
        if self.states.entry(between, looping).next() != row {
            // That may be a loop of its own, which is noticed only as a search computes it.
            self.states.set_entry(between, looping, unknown);
            return Ok(PairAccelerator::NONE);
        }
        let mut pair = PairAccelerator { byte, ..PairAccelerator::NONE };
        for (next_byte, symbol) in alphabet.ascii() {
            self.fill(nfa, meter, between, symbol)?;
            let (direct, back) =
                (self.states.entry(row, symbol), self.states.entry(between, symbol));
            if !direct.has(UNUSUAL) && !back.has(UNUSUAL) && direct.next() == back.next() {
                let records = [(row, symbol), (row, away), (between, symbol)]
                    .map(|(row, symbol)| self.states.note(row, symbol, RECORD));
                let is_harmless =
                    self.has_same_links(records, self.states.parts(direct.next()).threads.len());
                if is_harmless {
                    add_to_set(&mut pair.harmless_before, next_byte);
                }
            }
        }
        Ok(pair)
    }

    /// Whether each thread has the same source and saves by `direct` as by `away` and then `back`.
    fn has_same_links(&self, [direct, away, back]: [u32; 3], threads: usize) -> bool {
        (0..threads).all(|thread| {
            let (whole, second) = (self.link(direct, Some(thread)), self.link(back, Some(thread)));
            let first = self.link(away, Some(second.source));
            (first.source, first.saves, second.saves) == (whole.source, 0, whole.saves)
        })
    }

    /// The first position from `at` at which the loop of `row` may be left for good. It may lie between
    /// the two bytes of a pair, but only where the second is there.
    #[inline(always)]
    pub(super) fn skip_pairs(&self, row: Row, haystack: &Haystack, at: usize, end: usize) -> usize {
        let pair = &self.pairs[self.states.accelerator_index(row)];
        let (byte, harmless_before) =
            (Vector::splat(pair.byte), Vector::from_bytes(&pair.harmless_before));
        let end = end.min(haystack.bytes().len());
        let reached = self.states.accelerator(row).skip_also(haystack, at, end, |at, bytes| {
            // SAFETY: `at` is inside the haystack.
            let following = unsafe { haystack.load(at + 1) };
            bytes.equals(byte).and_not(following.is_outside(harmless_before))
        });
        let is_cut_short = reached == end && at < end && haystack.bytes()[end - 1] == pair.byte;
        reached - usize::from(is_cut_short)
    }
}
