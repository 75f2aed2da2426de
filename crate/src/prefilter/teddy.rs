//! Teddy: scans for up to a few dozen literals at once, after Hyperscan.
//!
//! Literals fall into eight buckets, a bit each. A 16-entry table, looked up by a byte's
//! nibble, tells which buckets allow that byte at one offset; a position where all offsets agree
//! is a hit. With one offset this is Shufti, the scan for a class.
//!
//! A swizzle is dear in Wasm, so when low nibbles alone tell enough, the high ones are not read.

use super::HIT_COST;
use super::check::Check;
use crate::analysis::byte_rate;
use crate::analysis::literals::{Literal, MAX_LEN, Sets, rarest_positions};
use crate::base::simd::Vector;
use crate::base::sort::sort;
use crate::charset::ByteSet;
use crate::input::Haystack;
use alloc::vec::Vec;

const MAX_LITERALS: usize = 96;
/// Nanoseconds a byte for one table lookup.
const LOOKUP_COST: f32 = 0.026;
/// The shapes to choose from: how many offsets, and whether high nibbles are read. Cheapest first.
const SHAPES: [(usize, bool); 6] =
    [(1, true), (3, false), (4, false), (2, true), (3, true), (4, true)];

pub(super) struct Teddy {
    pub(super) shape: (usize, bool),
    pub(super) offsets: [usize; 4],
    /// For each offset, the buckets that allow each low nibble and each high nibble.
    pub(super) tables: [[[u8; 16]; 2]; 4],
    /// Each literal, and how far before a hit it begins.
    pub(super) buckets: [Vec<(Check, usize)>; 8],
    pub(super) cost: f32,
}

/// The bytes whose low nibble is in `low` and high nibble in `high`, as a stand-in for a set.
#[derive(Clone, Copy, Default)]
struct Nibbles {
    low: u16,
    high: u16,
    /// The rate of the set's members beyond ASCII.
    wide_rate: f32,
}

/// A literal aligned under the offsets.
struct Aligned {
    literal: usize,
    shift: usize,
    nibbles: [Nibbles; 4],
}

impl Nibbles {
    const ANY: Nibbles = Nibbles { low: u16::MAX, high: u16::MAX, wide_rate: 1.0 };

    fn of(set: ByteSet, rate: f32) -> Nibbles {
        let (low, high) =
            set.bytes().fold((0, 0), |(low, high), b| (low | 1 << (b % 16), high | 1 << (b / 16)));
        Nibbles { low, high, wide_rate: if set.has_ascii() { 0.0 } else { rate } }
    }

    fn union(self, other: Nibbles) -> Nibbles {
        Nibbles {
            low: self.low | other.low,
            high: self.high | other.high,
            wide_rate: self.wide_rate + other.wide_rate,
        }
    }

    fn rate(self, reads_high: bool) -> f32 {
        let bits = |mask: u16| ByteSet([mask.into(), 0, 0, 0, 0, 0, 0, 0]).bytes();
        let rows = if reads_high { self.high & 0xFF } else { 0xFC };
        let narrow_rate = if self.wide_rate > 0.0 && !reads_high {
            0.03 * self.low.count_ones() as f32
        } else {
            bits(self.low)
                .flat_map(|low| bits(rows).map(move |high| byte_rate(high * 16 + low)))
                .sum()
        };
        (self.wide_rate + narrow_rate).min(1.0)
    }
}

impl Teddy {
    /// The cheapest Teddy for `literals`, if it costs less than `to_beat`.
    pub(super) fn new(literals: &[Literal], sets: &Sets, mut to_beat: f32) -> Option<Teddy> {
        if literals.len() > MAX_LITERALS || to_beat <= LOOKUP_COST * 2.0 {
            return None;
        }
        let nibbles_of = |literal: &Literal| {
            literal.ids().iter().map(|&id| Nibbles::of(sets.get(id), sets.rate(id))).collect()
        };
        let nibbles: Vec<Vec<Nibbles>> = literals.iter().map(nibbles_of).collect();
        let rates = [false, true].map(|reads_high| -> Vec<Vec<f32>> {
            nibbles
                .iter()
                .map(|literal| literal.iter().map(|set| set.rate(reads_high)).collect())
                .collect()
        });
        let mut best = None;
        let longest = literals.iter().map(|literal| literal.ids().len()).max()?;
        for shape @ (count, reads_high) in SHAPES.into_iter().filter(|shape| shape.0 <= longest) {
            let scan_cost = LOOKUP_COST * (count * (1 + usize::from(reads_high))) as f32;
            let rates = &rates[usize::from(reads_high)];
            for offsets in offsets_to_try(rates, count) {
                if scan_cost >= to_beat {
                    break;
                }
                let mut aligned = align(&nibbles, rates, &offsets[..count]);
                if let ([only], true) = (&aligned[..], reads_high) {
                    aligned = split_by_high_nibble(only, sets.get(literals[0].ids()[only.shift]));
                }
                let cost = scan_cost + HIT_COST * hit_rate(&aligned, shape);
                if cost < to_beat {
                    (to_beat, best) = (cost, Some((shape, offsets, aligned)));
                }
            }
        }
        let (shape, offsets, aligned) = best?;
        let mut teddy = Teddy {
            shape,
            offsets,
            tables: [[[0; 16]; 2]; 4],
            buckets: Default::default(),
            cost: to_beat,
        };
        for (bucket, members) in buckets(&aligned).enumerate() {
            for member in members {
                teddy.add(bucket, member, Check::new(&literals[member.literal], sets));
            }
        }
        Some(teddy)
    }

    fn add(&mut self, bucket: usize, aligned: &Aligned, check: Check) {
        for ([lows, highs], nibbles) in self.tables.iter_mut().zip(aligned.nibbles) {
            for nibble in 0..16 {
                lows[nibble] |= ((nibbles.low >> nibble & 1) as u8) << bucket;
                highs[nibble] |= ((nibbles.high >> nibble & 1) as u8) << bucket;
            }
        }
        self.buckets[bucket].push((check, aligned.shift));
    }

    pub(super) fn slack(&self) -> usize {
        self.buckets.iter().flatten().map(|&(_, shift)| shift).max().unwrap_or(0)
    }

    /// The first hit in `start..end` whose literal may begin at `start` or later.
    #[inline]
    pub(super) fn find(&self, haystack: &Haystack, start: usize, end: usize) -> Option<usize> {
        match self.shape {
            (3, false) => self.scan::<3, false>(haystack, start, end),
            (_, false) => self.scan::<4, false>(haystack, start, end),
            (1, true) => self.scan::<1, true>(haystack, start, end),
            (2, true) => self.scan::<2, true>(haystack, start, end),
            (3, true) => self.scan::<3, true>(haystack, start, end),
            (_, true) => self.scan::<4, true>(haystack, start, end),
        }
    }

    #[inline(never)]
    fn scan<const N: usize, const READS_HIGH: bool>(
        &self,
        haystack: &Haystack,
        start: usize,
        end: usize,
    ) -> Option<usize> {
        let end = end.min(haystack.bytes().len());
        let probes: [(usize, [Vector; 2]); N] = core::array::from_fn(|i| {
            (self.offsets[i] % MAX_LEN, self.tables[i].each_ref().map(Vector::from_bytes))
        });
        let zero = Vector::splat(0);
        // With many tables, two vectors at once would not fit in the registers.
        let step = if READS_HIGH && N > 2 { 16 } else { 32 };
        let mut at = start;
        while at < end {
            // SAFETY: `at` is inside the haystack, and the loads end at most 47 bytes later.
            let (first, second) = unsafe {
                let second = if step == 32 {
                    allowed::<READS_HIGH>(&probes, haystack, at + 16)
                } else {
                    zero
                };
                (allowed::<READS_HIGH>(&probes, haystack, at), second)
            };
            if (first | second).any() {
                let mut buckets = [0u8; 32];
                // SAFETY: the array has room for both vectors.
                unsafe {
                    first.write(buckets.as_mut_ptr());
                    second.write(buckets.as_mut_ptr().add(16));
                }
                let mut lanes =
                    !(first.equals(zero).high_bits() | second.equals(zero).high_bits() << 16);
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    if self.confirms(haystack, start, at + lane, buckets[lane % 32]) {
                        return (at + lane < end).then_some(at + lane);
                    }
                    lanes &= lanes - 1;
                }
            }
            at += step;
        }
        None
    }

    #[inline(always)]
    fn confirms(&self, haystack: &Haystack, start: usize, hit: usize, mut buckets: u8) -> bool {
        while buckets != 0 {
            for (check, shift) in &self.buckets[buckets.trailing_zeros() as usize % 8] {
                if hit >= start + shift && check.passes(haystack, hit - shift) {
                    return true;
                }
            }
            buckets &= buckets - 1;
        }
        false
    }
}

/// The buckets that allow each of the 16 positions from `at`.
///
/// # Safety
/// 16 bytes from each probe's offset past `at` must lie within the padded haystack.
#[inline(always)]
unsafe fn allowed<const READS_HIGH: bool>(
    probes: &[(usize, [Vector; 2])],
    haystack: &Haystack,
    at: usize,
) -> Vector {
    let (mut all, nibble) = (Vector::splat(0xFF), Vector::splat(0x0F));
    for &(offset, [lows, highs]) in probes {
        // SAFETY: the caller's promise.
        let bytes = unsafe { haystack.load(at + offset) };
        all = all & lows.pick(bytes & nibble);
        if READS_HIGH {
            all = all & highs.pick(bytes.shift_right16(4) & nibble);
        }
    }
    all
}

/// One literal has its own rarest positions. Many share a spacing, where 2 and 3 pass over the
/// first bytes of wider characters.
fn offsets_to_try(rates: &[Vec<f32>], count: usize) -> Vec<[usize; 4]> {
    let [only] = rates else { return vec![[0, 1, 2, 3], [0, 2, 4, 6], [0, 1, 3, 4]] };
    let mut offsets: [usize; 4] = rarest_positions(only);
    let first = (0..count).fold(0, |first, i| if offsets[i] < offsets[first] { i } else { first });
    offsets.swap(0, first);
    vec![offsets.map(|offset| offset.saturating_sub(offsets[0]))]
}

/// Slides each literal to where the offsets see its rarest part, and puts like next to like.
fn align(literals: &[Vec<Nibbles>], rates: &[Vec<f32>], offsets: &[usize]) -> Vec<Aligned> {
    let aligned = |literal: usize| {
        let rate = |shift: usize| -> f32 {
            offsets.iter().filter_map(|o| rates[literal].get(shift + o)).product()
        };
        let shift = (0..rates[literal].len())
            .fold(0, |best, shift| if rate(shift) < rate(best) { shift } else { best });
        let under = |i: usize| literals[literal].get(shift + offsets.get(i)?).copied();
        Aligned {
            literal,
            shift,
            nibbles: core::array::from_fn(|i| under(i).unwrap_or(Nibbles::ANY)),
        }
    };
    let key = |literal: usize| {
        let likeness =
            aligned(literal).nibbles.iter().fold(0, |key, set| key * 17 + set.low.trailing_zeros());
        likeness << 8 | literal as u32
    };
    let mut order: Vec<u32> = (0..literals.len()).map(key).collect();
    sort(&mut order);
    order.iter().map(|key| aligned(*key as usize & 0xFF)).collect()
}

/// Gives each high nibble of a lone literal's first set a bucket, which makes that set exact.
fn split_by_high_nibble(only: &Aligned, set: ByteSet) -> Vec<Aligned> {
    let row = |row: u8| {
        let mut members = ByteSet::default();
        set.bytes().filter(|byte| byte / 16 % 8 == row).for_each(|byte| members.insert(byte));
        let mut nibbles = only.nibbles;
        nibbles[0] = Nibbles::of(members, members.rate());
        if set.has_ascii() {
            nibbles[0].wide_rate = 0.0;
        }
        Aligned { nibbles, ..*only }
    };
    (0..8).map(row).collect()
}

fn buckets(aligned: &[Aligned]) -> impl Iterator<Item = &[Aligned]> {
    (0..8).map(|bucket| &aligned[bucket * aligned.len() / 8..(bucket + 1) * aligned.len() / 8])
}

fn hit_rate(aligned: &[Aligned], (count, reads_high): (usize, bool)) -> f32 {
    let bucket_rate = |members: &[Aligned]| -> f32 {
        let union = |i: usize| {
            members.iter().fold(Nibbles::default(), |all, member| all.union(member.nibbles[i]))
        };
        (0..count).map(|i| union(i).rate(reads_high)).product()
    };
    // Real text is less random than the rates assume.
    buckets(aligned).map(bucket_rate).sum::<f32>() * count as f32
}
