//! Teddy: scans for up to a few dozen fingerprints at once, after Hyperscan.
//!
//! Fingerprints fall into eight buckets, a bit each. A 16-entry table, looked up by a byte's
//! nibble, tells which buckets allow that byte at one offset; a position where all offsets agree
//! is a hit. With one offset this is Shufti, the scan for a class.
//!
//! A swizzle is dear in Wasm, so when low nibbles alone tell enough, the high ones are not read.

use super::HIT_COST;
use super::fingerprint::{Check, Fingerprint, MAX_LEN, Sets, rarest_positions};
use crate::base::simd::Vector;
use crate::charset::byte_set::{ByteSet, rate};
use crate::input::Haystack;

const MAX_PRINTS: usize = 96;
/// Nanoseconds a byte for one table lookup.
const LOOKUP_COST: f32 = 0.026;
/// The shapes to choose from: how many offsets, and whether high nibbles are read. Cheapest first.
const SHAPES: [(usize, bool); 6] =
    [(1, true), (3, false), (4, false), (2, true), (3, true), (4, true)];

pub struct Teddy {
    pub(super) shape: (usize, bool),
    pub(super) offsets: [usize; 4],
    /// For each offset, the buckets that allow each low nibble and each high nibble.
    pub(super) tables: [[[u8; 16]; 2]; 4],
    /// Each fingerprint, and how far before a hit it begins.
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

/// A fingerprint placed under the offsets.
struct Placed {
    print: usize,
    shift: usize,
    nibbles: [Nibbles; 4],
}

impl Nibbles {
    const ANY: Nibbles = Nibbles { low: u16::MAX, high: u16::MAX, wide_rate: 1.0 };

    fn of(set: ByteSet) -> Nibbles {
        let (low, high) =
            set.bytes().fold((0, 0), |(low, high), b| (low | 1 << (b % 16), high | 1 << (b / 16)));
        Nibbles { low, high, wide_rate: if set.has_ascii() { 0.0 } else { set.rate() } }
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
        let total = if self.wide_rate > 0.0 {
            self.wide_rate + if reads_high { 0.0 } else { 0.03 * self.low.count_ones() as f32 }
        } else {
            bits(self.low).flat_map(|low| bits(rows).map(move |high| rate(high * 16 + low))).sum()
        };
        total.min(1.0)
    }
}

impl Teddy {
    /// The cheapest Teddy for `prints`, if it costs less than `to_beat`.
    pub(super) fn new(prints: &[Fingerprint], sets: &Sets, mut to_beat: f32) -> Option<Teddy> {
        if prints.len() > MAX_PRINTS || to_beat <= LOOKUP_COST * 2.0 {
            return None;
        }
        let nibbles_of =
            |print: &Fingerprint| print.ids().iter().map(|&id| Nibbles::of(sets.get(id))).collect();
        let nibbles: Vec<Vec<Nibbles>> = prints.iter().map(nibbles_of).collect();
        let rates = [false, true].map(|reads_high| -> Vec<Vec<f32>> {
            nibbles
                .iter()
                .map(|print| print.iter().map(|set| set.rate(reads_high)).collect())
                .collect()
        });
        let mut best = None;
        let longest = prints.iter().map(|print| print.ids().len()).max()?;
        for shape @ (count, reads_high) in SHAPES.into_iter().filter(|shape| shape.0 <= longest) {
            let scan_cost = LOOKUP_COST * (count * (1 + usize::from(reads_high))) as f32;
            let rates = &rates[usize::from(reads_high)];
            for offsets in offsets_to_try(rates, count) {
                if scan_cost >= to_beat {
                    break;
                }
                let mut placed = place(&nibbles, rates, &offsets[..count]);
                if let ([only], true) = (&placed[..], reads_high) {
                    placed = split_by_high_nibble(only, sets.get(prints[0].ids()[only.shift]));
                }
                let cost = scan_cost + HIT_COST * hit_rate(&placed, shape);
                if cost < to_beat {
                    (to_beat, best) = (cost, Some((shape, offsets, placed)));
                }
            }
        }
        let (shape, offsets, placed) = best?;
        let mut teddy = Teddy {
            shape,
            offsets,
            tables: [[[0; 16]; 2]; 4],
            buckets: Default::default(),
            cost: to_beat,
        };
        for (bucket, members) in buckets(&placed).enumerate() {
            for member in members {
                teddy.add(bucket, member, Check::new(&prints[member.print], sets));
            }
        }
        Some(teddy)
    }

    fn add(&mut self, bucket: usize, placed: &Placed, check: Check) {
        for ([lows, highs], nibbles) in self.tables.iter_mut().zip(placed.nibbles) {
            for nibble in 0..16 {
                lows[nibble] |= ((nibbles.low >> nibble & 1) as u8) << bucket;
                highs[nibble] |= ((nibbles.high >> nibble & 1) as u8) << bucket;
            }
        }
        self.buckets[bucket].push((check, placed.shift));
    }

    pub(super) fn slack(&self) -> usize {
        self.buckets.iter().flatten().map(|&(_, shift)| shift).max().unwrap_or(0)
    }

    /// The first hit in `start..end` whose fingerprint may begin at `start` or later.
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
        let probes: [(usize, [Vector; 2]); N] = std::array::from_fn(|i| {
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

/// One fingerprint has its own rarest positions. Many share a spacing, where 2 and 3 pass over the
/// first bytes of wider characters.
fn offsets_to_try(rates: &[Vec<f32>], count: usize) -> Vec<[usize; 4]> {
    let [only] = rates else { return vec![[0, 1, 2, 3], [0, 2, 4, 6], [0, 1, 3, 4]] };
    let mut offsets: [usize; 4] = rarest_positions(only);
    let first = (0..count).fold(0, |first, i| if offsets[i] < offsets[first] { i } else { first });
    offsets.swap(0, first);
    vec![offsets.map(|offset| offset.saturating_sub(offsets[0]))]
}

/// Slides each fingerprint to where the offsets see its rarest part, and puts like next to like.
fn place(prints: &[Vec<Nibbles>], rates: &[Vec<f32>], offsets: &[usize]) -> Vec<Placed> {
    let placed = |print: usize| {
        let rate = |shift: usize| -> f32 {
            offsets.iter().filter_map(|o| rates[print].get(shift + o)).product()
        };
        let shift = (0..rates[print].len())
            .fold(0, |best, shift| if rate(shift) < rate(best) { shift } else { best });
        let under = |i: usize| prints[print].get(shift + offsets.get(i)?).copied();
        Placed { print, shift, nibbles: std::array::from_fn(|i| under(i).unwrap_or(Nibbles::ANY)) }
    };
    let key = |print: usize| {
        let likeness =
            placed(print).nibbles.iter().fold(0, |key, set| key * 17 + set.low.trailing_zeros());
        likeness << 8 | print as u32
    };
    let mut order: Vec<u32> = (0..prints.len()).map(key).collect();
    order.sort_unstable();
    order.iter().map(|key| placed(*key as usize & 0xFF)).collect()
}

/// Gives each high nibble of a lone fingerprint's first set a bucket, which makes that set exact.
fn split_by_high_nibble(only: &Placed, set: ByteSet) -> Vec<Placed> {
    let row = |row: u8| {
        let mut members = ByteSet::default();
        set.bytes().filter(|byte| byte / 16 % 8 == row).for_each(|byte| members.insert(byte));
        let mut nibbles = only.nibbles;
        nibbles[0] = Nibbles::of(members);
        if set.has_ascii() {
            nibbles[0].wide_rate = 0.0;
        }
        Placed { nibbles, ..*only }
    };
    (0..8).map(row).collect()
}

fn buckets(placed: &[Placed]) -> impl Iterator<Item = &[Placed]> {
    (0..8).map(|bucket| &placed[bucket * placed.len() / 8..(bucket + 1) * placed.len() / 8])
}

fn hit_rate(placed: &[Placed], (count, reads_high): (usize, bool)) -> f32 {
    let bucket_rate = |members: &[Placed]| -> f32 {
        let union = |i: usize| {
            members.iter().fold(Nibbles::default(), |all, member| all.union(member.nibbles[i]))
        };
        (0..count).map(|i| union(i).rate(reads_high)).product()
    };
    // Real text is less random than the rates assume.
    buckets(placed).map(bucket_rate).sum::<f32>() * count as f32
}
