//! Keeps the walks from one start after another from reading the same text again and again.
//!
//! With `aaa…ab` in the list, the walk from each start in `aaaa…` would read far. But text that an earlier
//! walk has read is part of one of the strings, so where it leads from the root depends only on the list,
//! and can be remembered. This is the Z-algorithm's window, with failure links that are made on demand.

use super::trie::{Reach, Trie};
use crate::search::Meter;
use alloc::vec::Vec;

/// Up to this many bytes are quicker to read again.
const FREE_BYTES: usize = 24;
const MEMOS_PER_BYTE: usize = 16;
const MIN_MEMOS: usize = 1 << 14;
const MAX_MEMOS: usize = 1 << 19;

#[derive(Default)]
pub(super) struct Overlap {
    /// The text that was read by the last of the walks that went furthest.
    start: usize,
    end: usize,
    /// Where the same bytes end in the strings.
    end_in_strings: u32,
    /// A hash table, which is emptied when it is half full.
    memos: Vec<Memo>,
    memo_count: usize,
}

/// Where some bytes of the strings lead from the root.
#[derive(Clone, Copy)]
struct Memo {
    /// Their end, and how many they are.
    bytes: (u32, u32),
    reach: Reach,
}

impl Overlap {
    pub(super) fn forget_text(&mut self) {
        self.end = 0;
    }

    /// How far `text[start..len]` leads from the root. With `takes_shortest` it may stop at any pattern.
    #[inline(always)]
    pub(super) fn walk(
        &mut self,
        trie: &Trie,
        (text, len): (&[u8], usize),
        start: usize,
        takes_shortest: bool,
        meter: &Meter,
    ) -> Reach {
        let descend = |from: Reach, end: usize, takes_shortest| {
            let reach = trie.descend(from, (&text[start..], end - start), takes_shortest);
            meter.read((reach.depth - from.depth) as usize);
            reach
        };
        let mut known = Reach::ROOT;
        if start >= self.start && start + FREE_BYTES < self.end {
            let (bytes, end) = ((self.end_in_strings, (self.end - start) as u32), self.end);
            let memo = self.slot_for(bytes, trie.strings.max_len);
            if memo.bytes != bytes {
                *memo = Memo { bytes, reach: descend(Reach::ROOT, end, false) };
            }
            known = memo.reach;
        }
        let reach = descend(known, len, takes_shortest);
        let end = start + reach.depth as usize;
        if end >= self.end || start < self.start {
            (self.start, self.end, self.end_in_strings) = (start, end, trie.end_in_strings(reach));
        }
        reach
    }

    /// The memo of `bytes`, or else a free slot, which the caller must fill.
    #[inline(never)]
    fn slot_for(&mut self, bytes: (u32, u32), max_len: usize) -> &mut Memo {
        const FREE: Memo = Memo { bytes: (0, 0), reach: Reach::ROOT };
        if 2 * self.memo_count >= self.memos.len() {
            let slots = max_len.saturating_mul(MEMOS_PER_BYTE).clamp(MIN_MEMOS, MAX_MEMOS);
            (self.memos, self.memo_count) = (vec![FREE; slots.next_power_of_two()], 0);
        }
        let key = u64::from(bytes.0) << 20 ^ u64::from(bytes.1);
        let mask = self.memos.len() - 1;
        let mut slot = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 45) as usize & mask;
        while ![bytes, FREE.bytes].contains(&self.memos[slot].bytes) {
            slot = (slot + 1) & mask;
        }
        self.memo_count += usize::from(self.memos[slot].bytes != bytes);
        &mut self.memos[slot]
    }
}
