//! Scans for one literal by comparing its rarest bytes, usually a pair, 64 positions at a time.
//!
//! A comparison may ignore some bits, so `(?i)holmes` is as quick as `holmes`, and may take a range,
//! as for `[0-9]`. A scattered set such as `[<>&]` fits neither way, and is left to Teddy.
//! The method is Wojciech Muła's generic SIMD substring search, with the bytes chosen by rarity.

use super::HIT_COST;
use super::check::Check;
use crate::analysis::literals::{Literal, Sets, rarest_positions};
use crate::base::simd::Vector;
use crate::charset::ByteSet;
use crate::input::Haystack;
use alloc::vec::Vec;

/// Nanoseconds a byte for one comparison.
const COMPARISON_COST: f32 = 0.014;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) probes: [Probe; 3],
    pub(super) count: usize,
    pub(super) uses_ranges: bool,
    pub(super) check: Check,
    pub(super) cost: f32,
}

/// Passes the byte at `offset` if, with the bits of `ignored` set, it lies in `low..=high`.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub(super) offset: usize,
    pub(super) ignored: u8,
    pub(super) low: u8,
    pub(super) high: u8,
    pub(super) rate: f32,
}

impl Probe {
    /// The tightest of three: the bits that all members share, their range, and their range in
    /// lower case.
    fn new(offset: usize, set: ByteSet, varying: u8) -> Probe {
        let ignoring = |ignored: u8| {
            let (low, high) = set.bytes().fold((0xFF, 0), |(low, high), byte| {
                (low.min(byte | ignored), high.max(byte | ignored))
            });
            let mut passing = set;
            if ignored != 0 || low != high {
                (0..=0xFF)
                    .filter(|byte| (low..=high).contains(&(byte | ignored)))
                    .for_each(|byte| passing.insert(byte));
            }
            Probe { offset, ignored, low, high, rate: passing.rate() }
        };
        let others = [0, 0x20].into_iter().filter(|_| varying.count_ones() > 1).map(ignoring);
        // The range of all 256 bytes has no value below it to compare with.
        let others = others.filter(|other| other.high.wrapping_sub(other.low) < 0xFF);
        others.fold(
            ignoring(varying),
            |best, other| if other.rate < best.rate { other } else { best },
        )
    }
}

impl Pair {
    pub(super) fn new(literal: &Literal, sets: &Sets) -> Pair {
        let check = Check::new(literal, sets);
        let probe = |(i, &id): (usize, &u32)| Probe::new(i, sets.get(id), !check.mask[i]);
        let all: Vec<Probe> = literal.ids().iter().enumerate().map(probe).collect();
        let probes = rarest_positions(&all.iter().map(|probe| probe.rate).collect::<Vec<_>>())
            .map(|i| all[i]);
        // Real text is less random than the rates assume, the more so the more of them are multiplied.
        let cost = |count: usize| {
            count as f32
                * (COMPARISON_COST
                    + HIT_COST * probes[..count].iter().map(|probe| probe.rate).product::<f32>())
        };
        let count = if all.len() > 2 && cost(3) < cost(2) + COMPARISON_COST * 0.75 {
            3
        } else {
            all.len().min(2)
        };
        let uses_ranges = probes[..count].iter().any(|probe| probe.low != probe.high);
        Pair { probes, count, uses_ranges, check, cost: cost(count) }
    }

    /// The first position in `start..end` where the literal may begin.
    #[inline]
    pub(super) fn find(&self, haystack: &Haystack, start: usize, end: usize) -> Option<usize> {
        match (self.count, self.uses_ranges) {
            (1, _) => self.scan::<1, true>(haystack, start, end),
            (2, false) => self.scan::<2, false>(haystack, start, end),
            (2, true) => self.scan::<2, true>(haystack, start, end),
            (_, false) => self.scan::<3, false>(haystack, start, end),
            (_, true) => self.scan::<3, true>(haystack, start, end),
        }
    }

    #[inline(never)]
    fn scan<const N: usize, const RANGES: bool>(
        &self,
        haystack: &Haystack,
        mut at: usize,
        end: usize,
    ) -> Option<usize> {
        let end = end.min(haystack.bytes().len());
        let probes: [(usize, [Vector; 3]); N] = core::array::from_fn(|i| {
            let Probe { offset, ignored, low, high, .. } = self.probes[i];
            // Adding moves the range to the top of the signed bytes, where one comparison finds it.
            let bias = 0x7Fu8.wrapping_sub(high);
            let value = if RANGES { low.wrapping_add(bias).wrapping_sub(1) } else { low };
            (offset % 16, [ignored, bias, value].map(Vector::splat))
        });
        while at < end {
            let mut hits = [Vector::splat(0xFF); 4];
            for &(offset, [ignored, bias, value]) in &probes {
                for (i, hits) in hits.iter_mut().enumerate() {
                    // SAFETY: `at` is inside the haystack, and the load ends at most 79 bytes later.
                    let bytes = unsafe { haystack.load(at + offset + 16 * i) } | ignored;
                    *hits = *hits
                        & if RANGES {
                            value.less_signed(bytes.wrapping_add(bias))
                        } else {
                            bytes.equals(value)
                        };
                }
            }
            let [a, b, c, d] = hits;
            if (a | b | c | d).any() {
                let mut bits = Vector::high_bits_of([a, b, c, d]);
                while bits != 0 {
                    let hit = at + bits.trailing_zeros() as usize;
                    if self.check.passes(haystack, hit) {
                        return (hit < end).then_some(hit);
                    }
                    bits &= bits - 1;
                }
            }
            at += 64;
        }
        None
    }
}
