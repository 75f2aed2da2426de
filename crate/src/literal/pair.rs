//! Scans for one fingerprint by comparing its two or three rarest bytes, 64 positions at a time.
//!
//! Each comparison ignores the bits that vary within its set, so `(?i)holmes` is as quick as
//! `holmes`. A set such as `[<>&]` has few bits in common, and is left to Teddy.

use super::HIT_COST;
use super::byte_set::ByteSet;
use super::fingerprint::{Check, Fingerprint, Sets, rarest_positions};
use crate::haystack::Haystack;
use crate::simd::Vector;

/// Nanoseconds a byte for one comparison.
const COMPARISON_COST: f32 = 0.012;

pub struct Pair {
    offsets: [usize; 3],
    uses_third: bool,
    check: Check,
    pub(super) cost: f32,
}

impl Pair {
    pub(super) fn new(print: &Fingerprint, sets: &Sets) -> Pair {
        let check = Check::new(print, sets);
        let rate = |(i, &id): (usize, &u32)| match check.mask[i] {
            0xFF => sets.rate(id),
            mask => {
                let mut passing = ByteSet::default();
                (0..=0xFF)
                    .filter(|byte| byte & mask == check.value[i])
                    .for_each(|b| passing.insert(b));
                passing.rate()
            }
        };
        let rates: Vec<f32> = print.ids().iter().enumerate().map(rate).collect();
        let offsets = rarest_positions(&rates);
        let cost = |count: usize| {
            let rate: f32 =
                offsets.iter().take(count.min(rates.len())).map(|&i| rates[i]).product();
            COMPARISON_COST * count as f32 + HIT_COST * rate
        };
        // Real text is less random than the rates assume, so a third comparison is worth more.
        let uses_third = cost(3) < cost(2) + COMPARISON_COST * 0.75;
        Pair { offsets, uses_third, check, cost: cost(2).min(cost(3)) }
    }

    /// The first position in `start..end` where the fingerprint may begin.
    #[inline]
    pub(super) fn find(&self, haystack: &Haystack, start: usize, end: usize) -> Option<usize> {
        match self.uses_third {
            true => self.scan::<3>(haystack, start, end),
            false => self.scan::<2>(haystack, start, end),
        }
    }

    #[inline(never)]
    fn scan<const N: usize>(
        &self,
        haystack: &Haystack,
        mut at: usize,
        end: usize,
    ) -> Option<usize> {
        let end = end.min(haystack.bytes().len());
        let probes: [(usize, Vector, Vector); N] = std::array::from_fn(|i| {
            let offset = self.offsets[i] % 16;
            (
                offset,
                Vector::splat(self.check.mask[offset]),
                Vector::splat(self.check.value[offset]),
            )
        });
        while at < end {
            let hits = |lane: usize| {
                // SAFETY: `at` is inside the haystack, and the load ends at most 79 bytes later.
                let load = |offset: usize| unsafe { haystack.load(at + offset + lane) };
                let each = probes.map(|(offset, mask, value)| (load(offset) & mask).equals(value));
                each[1..].iter().fold(each[0], |all, &one| all & one)
            };
            let [a, b, c, d] = [hits(0), hits(16), hits(32), hits(48)];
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
