//! Scans for hundreds or thousands of literals through a hash table of their q-grams.
//!
//! If every word has 15 bytes, each holds eight runs of 8 in a row, so looking at every eighth
//! position meets one of them. One word of three bytes, and it must look at every position.
//! Sampling q-grams so is the idea behind Wu and Manber's search for many strings.

use super::check::Check;
use crate::analysis::literals::{Literal, Sets};
use crate::charset::ByteSet;
use crate::input::Haystack;
use crate::search::Meter;
use alloc::vec::Vec;
use core::ops::Range;

/// Nanoseconds for one look into the table.
const LOOKUP_COST: f32 = 0.8;
/// Set in every byte before hashing, so that the cases of a letter are one gram.
const FOLD: u8 = 0x20;
const MIN_GRAM: usize = 3;
/// A literal may be spelt out as this many grams at each offset.
const MAX_SPELLINGS: usize = 256;
const MAX_GRAMS: usize = 1 << 20;
/// After this many literals that fail, a position counts as a hit, and the DFA decides.
const MAX_CHECKS: usize = 12;
/// A check takes as long as a DFA takes to read this many bytes.
const BYTES_PER_CHECK: usize = 2;

pub(super) struct Grams {
    /// The bits of eight bytes that are no part of a gram.
    ignored: u64,
    /// Leaves of a 64-bit hash an index into `present`.
    hash_shift: u32,
    stride: usize,
    /// Whether any gram has a hash, for a sparse table that is small enough to stay in cache.
    present: Vec<bool>,
    /// The first link for each eight hashes in a row.
    heads: Vec<u32>,
    links: Vec<Link>,
    checks: Vec<Check>,
}

/// A literal, how far before its gram it begins, and the next link, or `u32::MAX`.
struct Link {
    literal: u32,
    shift: u32,
    next: u32,
}

impl Grams {
    /// The scan for `literals`, if there is one that costs less than `to_beat`.
    pub(super) fn new(literals: &[Literal], sets: &Sets, to_beat: f32) -> Option<Grams> {
        let shortest = literals.iter().map(|literal| literal.ids().len()).min()?;
        (MIN_GRAM..=shortest.max(MIN_GRAM)).rev().find_map(|window| {
            // More literals need longer grams to be told apart.
            let enough = if literals.len() > 256 { 8 } else { 5 };
            let gram = (window * 2 / 3).clamp(window.min(4), enough);
            let stride = window - gram + 1;
            let is_worthwhile = LOOKUP_COST / (stride as f32) < to_beat;
            is_worthwhile.then(|| Grams::build(literals, sets, gram, stride))?
        })
    }

    /// How often a literal would stop a scan for the shortest grams. Infinite if it has none.
    pub(super) fn rate_of(literal: &Literal, sets: &Sets) -> f32 {
        let window = rarest_window(literal, &fold_all(literal, sets, MIN_GRAM), sets, MIN_GRAM, 1);
        window.map_or(f32::INFINITY, |(_, rate)| rate)
    }

    fn build(literals: &[Literal], sets: &Sets, gram: usize, stride: usize) -> Option<Grams> {
        let mut grams: Vec<(u64, Link)> = Vec::new();
        for (index, literal) in (0..).zip(literals) {
            let folded = fold_all(literal, sets, gram);
            let (window, _) = rarest_window(literal, &folded, sets, gram, stride)?;
            for shift in window..window + stride {
                let link = || Link { literal: index, shift: shift as u32, next: u32::MAX };
                spell(&folded[shift..shift + gram], 0, &mut |gram| grams.push((gram, link())));
            }
            if grams.len() > MAX_GRAMS {
                return None;
            }
        }
        let size = (grams.len() * 64).next_power_of_two().clamp(1 << 12, 1 << 19);
        let mut table = Grams {
            ignored: !(u64::MAX >> (64 - 8 * gram)) | u64::from_le_bytes([FOLD; 8]),
            hash_shift: 64 - size.ilog2(),
            stride,
            present: vec![false; size],
            heads: vec![u32::MAX; size / 8],
            links: Vec::with_capacity(grams.len()),
            checks: literals.iter().map(|literal| Check::new(literal, sets)).collect(),
        };
        for (gram, link) in grams {
            let hash = table.hash(gram);
            table.present[hash] = true;
            let next = core::mem::replace(&mut table.heads[hash / 8], table.links.len() as u32);
            table.links.push(Link { next, ..link });
        }
        Some(table)
    }

    #[inline(always)]
    fn hash(&self, bytes: u64) -> usize {
        ((bytes | self.ignored).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.hash_shift) as usize
    }

    pub(super) fn cost(&self) -> f32 {
        LOOKUP_COST / self.stride as f32
    }

    pub(super) fn slack(&self) -> usize {
        self.links.iter().map(|link| link.shift as usize).max().unwrap_or(0)
    }

    /// The first hit in `start..end` whose literal may begin at `start` or later.
    #[inline(never)]
    pub(super) fn find(&self, haystack: &Haystack, start: usize, end: usize) -> Option<usize> {
        let mut at = start;
        loop {
            let (hit, hash) = self.next_present(haystack, at, end)?;
            if self.confirms(haystack, start, hit, hash) {
                return Some(hit);
            }
            at = hit + self.stride;
        }
    }

    /// Tells `visit` the number and the start of each literal whose grams are met in `span`.
    #[inline(never)]
    pub(super) fn each(
        &self,
        haystack: &Haystack,
        mut span: Range<usize>,
        meter: &Meter,
        visit: &mut dyn FnMut(u32, usize),
    ) {
        while let Some((hit, hash)) = self.next_present(haystack, span.start, span.end)
            && !meter.must_stop()
        {
            let mut next = self.heads[hash / 8];
            while let Some(link) = self.links.get(next as usize) {
                meter.read(BYTES_PER_CHECK);
                if let Some(start) = hit.checked_sub(link.shift as usize)
                    && self.checks[link.literal as usize].passes(haystack, start)
                {
                    visit(link.literal, start);
                }
                next = link.next;
            }
            span.start = hit + self.stride;
        }
    }

    #[inline(never)]
    fn next_present(
        &self,
        haystack: &Haystack,
        mut at: usize,
        end: usize,
    ) -> Option<(usize, usize)> {
        let end = end.min(haystack.bytes().len());
        while at < end {
            for _ in 0..4 {
                // SAFETY: `at` is less than four strides of at most 16 past the end, inside the
                // padding. A hash has as many bits as the table's length, a power of two, allows.
                unsafe {
                    let hash = self.hash(u64::from_le_bytes(
                        haystack.padded().as_ptr().add(at).cast::<[u8; 8]>().read(),
                    ));
                    if *self.present.get_unchecked(hash) {
                        return (at < end).then_some((at, hash));
                    }
                }
                at += self.stride;
            }
        }
        None
    }

    #[inline(always)]
    fn confirms(&self, haystack: &Haystack, start: usize, hit: usize, hash: usize) -> bool {
        let mut next = self.heads[hash / 8];
        for _ in 0..MAX_CHECKS {
            let Some(link) = self.links.get(next as usize) else { return false };
            let shift = link.shift as usize;
            if hit >= start + shift
                && self.checks[link.literal as usize].passes(haystack, hit - shift)
            {
                return true;
            }
            next = link.next;
        }
        true
    }
}

fn fold_all(literal: &Literal, sets: &Sets, gram: usize) -> Vec<ByteSet> {
    let mut folded: Vec<ByteSet> = literal.ids().iter().map(|&id| fold(sets.get(id))).collect();
    // Any byte may follow a literal that is shorter than a gram.
    folded.resize(folded.len().max(gram), fold(ByteSet([u32::MAX; 8])));
    folded
}

fn fold(set: ByteSet) -> ByteSet {
    // Folding moves each even word of the set onto the odd one after it.
    ByteSet(core::array::from_fn(|i| if i % 2 == 1 { set.0[i - 1] | set.0[i] } else { 0 }))
}

/// Where the rarest `stride` grams in a row begin, among those with few enough spellings, and their rate.
fn rarest_window(
    literal: &Literal,
    folded: &[ByteSet],
    sets: &Sets,
    gram: usize,
    stride: usize,
) -> Option<(usize, f32)> {
    let rate_at = |shift: usize| {
        let size =
            |set: &ByteSet| set.0.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        let spellings =
            folded[shift..shift + gram].iter().fold(1, |n: usize, set| n.saturating_mul(size(set)));
        let rate = literal.ids()[shift..].iter().take(gram).map(|&id| sets.rate(id)).product();
        if spellings <= MAX_SPELLINGS { rate } else { f32::INFINITY }
    };
    let rates: Vec<f32> = (0..=folded.len() - gram).map(rate_at).collect();
    let totals = rates.windows(stride).map(|rates| rates.iter().sum::<f32>()).enumerate();
    totals.filter(|(_, total)| total.is_finite()).min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Calls `each` with every spelling of `sets` in the low bytes, and `suffix` above them.
fn spell(sets: &[ByteSet], suffix: u64, each: &mut dyn FnMut(u64)) {
    match sets {
        [] => each(suffix),
        [rest @ .., last] => {
            last.bytes().for_each(|byte| spell(rest, suffix << 8 | u64::from(byte), each))
        }
    }
}
