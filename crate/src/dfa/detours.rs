//! Lets the tagged run skip over a byte that leaves a loop only to come straight back.
//!
//! In `(.*?) \{` every space starts a thread that wants `{`, and nearly always dies at once. The
//! skip need stop only at a space before `{`. In `(.*) (.*)` the thread lives on, so that has none.

use super::captures::{CaptureDfa, RECORD};
use super::loops::ascii;
use super::table::{Entry, Row};
use crate::base::simd::Vector;
use crate::input::Haystack;
use crate::nfa::{Nfa, Symbol};
use crate::prefilter::byte_rate;
use crate::search::GaveUp;

/// Each loop has one for the most common byte that leaves it.
#[derive(Clone, Copy)]
pub(super) struct Detour {
    byte: u8,
    /// The ASCII bytes before which `byte` changes nothing. Bit `h` of byte `l` stands for `16h + l`.
    harmless_before: [u8; 16],
}

impl Detour {
    pub(super) const NONE: Detour = Detour { byte: 0, harmless_before: [0; 16] };
}

impl CaptureDfa {
    /// The detour from the loop that `row` takes on `looping`.
    pub(super) fn find_detour(
        &mut self,
        nfa: &Nfa,
        row: Row,
        looping: Symbol,
    ) -> Result<Detour, GaveUp> {
        const UNUSUAL: u32 = Entry::STOP | Entry::MATCH;
        let alphabet = nfa.alphabet();
        let leaves =
            |&(_, symbol): &(u8, Symbol)| !self.table.entry(row, symbol).has(UNUSUAL | Entry::LOOP);
        let commonest =
            ascii(alphabet).filter(leaves).max_by(|a, b| byte_rate(a.0).total_cmp(&byte_rate(b.0)));
        // A skip through a loop that matches reports the last byte that it passed.
        let Some((byte, away)) = commonest.filter(|_| !self.table.entry(row, looping).has(UNUSUAL))
        else {
            return Ok(Detour::NONE);
        };
        let between = self.table.entry(row, away).next();
        let unknown = self.table.entry(between, looping);
        self.fill(nfa, between, looping)?;
        if self.table.entry(between, looping).next() != row {
            // That may be a loop of its own, which is noticed only as a search computes it.
            self.table.set_entry(between, looping, unknown);
            return Ok(Detour::NONE);
        }
        let mut detour = Detour { byte, ..Detour::NONE };
        for (next_byte, symbol) in ascii(alphabet) {
            self.fill(nfa, between, symbol)?;
            let (direct, back) = (self.table.entry(row, symbol), self.table.entry(between, symbol));
            if !direct.has(UNUSUAL) && !back.has(UNUSUAL) && direct.next() == back.next() {
                let records = [(row, symbol), (row, away), (between, symbol)]
                    .map(|(row, symbol)| self.table.note(row, symbol, RECORD));
                let is_harmless =
                    self.has_same_links(records, self.table.parts(direct.next()).threads.len());
                detour.harmless_before[usize::from(next_byte % 16)] |=
                    u8::from(is_harmless) << (next_byte / 16);
            }
        }
        Ok(detour)
    }

    /// Whether each thread has the same source and saves by `direct` as by `away` and then `back`.
    fn has_same_links(&self, [direct, away, back]: [u32; 3], threads: usize) -> bool {
        (0..threads).all(|thread| {
            let (whole, second) = (self.link(direct, Some(thread)), self.link(back, Some(thread)));
            let first = self.link(away, Some(second.source));
            (first.source, first.saves, second.saves) == (whole.source, 0, whole.saves)
        })
    }

    /// As [`super::table::Table::skip_loop`], and through detours. The position may lie just past
    /// one, but only where the next unit is there to end it.
    #[inline(always)]
    pub(super) fn skip_detours(
        &self,
        row: Row,
        haystack: &Haystack,
        at: usize,
        end: usize,
    ) -> usize {
        let detour = &self.detours[self.table.loop_index(row)];
        let (byte, harmless_before) =
            (Vector::splat(detour.byte), Vector::from_bytes(&detour.harmless_before));
        let end = end.min(haystack.bytes().len());
        let reached = self.table.skip_while(row, haystack, at, end, |at, bytes| {
            // SAFETY: `at` is inside the haystack.
            let following = unsafe { haystack.load(at + 1) };
            bytes.equals(byte).and_not(following.is_outside(harmless_before))
        });
        let is_cut_short = reached == end && at < end && haystack.bytes()[end - 1] == detour.byte;
        reached - usize::from(is_cut_short)
    }
}
