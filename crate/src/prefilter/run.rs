//! Scans for a run of bytes from one set, 64 positions at a time.
//!
//! No single byte of `[a-z]{12}` is rare, but twelve in a row are. One bit for each byte says
//! whether it is in the set, and a few shifts leave the bits where a run begins.

use crate::analysis::literals::{Literal, Sets};
use crate::base::simd::{Vector, add_to_set};
use crate::charset::ByteSet;
use crate::input::Haystack;

const MIN_LEN: usize = 4;
/// Nanoseconds a byte.
const SCAN_COST: f32 = 0.08;

#[derive(Clone, Copy)]
pub(super) struct Run {
    /// Bit `h` of byte `l` is set if the ASCII byte `16h + l` is in the set.
    pub(super) ascii: [u8; 16],
    /// 0x80 if any byte beyond ASCII is in the set, in which case all of them count.
    pub(super) wide: u8,
    /// Each shift lengthens the runs that the bits stand for by as much.
    pub(super) shifts: [u32; 4],
    /// How far into its literal the run begins.
    pub(super) slack: usize,
    pub(super) cost: f32,
}

impl Run {
    /// The scan for the longest run of one set in `literal`.
    pub(super) fn new(literal: &Literal, sets: &Sets) -> Option<Run> {
        let ids = literal.ids();
        let len_from =
            |first: usize| ids[first..].iter().take_while(|&&id| id == ids[first]).count();
        let slack = (0..ids.len()).rev().max_by_key(|&first| len_from(first))?;
        let (len, set): (usize, ByteSet) = (len_from(slack), sets.get(ids[slack]));
        if len < MIN_LEN || !set.has_ascii() {
            return None;
        }
        let mut run = Run { ascii: [0; 16], wide: 0, shifts: [0; 4], slack, cost: SCAN_COST };
        for byte in set.bytes() {
            if byte.is_ascii() { add_to_set(&mut run.ascii, byte) } else { run.wide = 0x80 }
        }
        let mut covered = 1;
        for shift in &mut run.shifts {
            *shift = covered.min(len as u32 - covered);
            covered += *shift;
        }
        // Unless the run is the whole literal, some hits will be false.
        if len < ids.len() {
            run.cost += super::HIT_COST * 4.0 * (0..len).fold(1.0, |rate, _| rate * set.rate());
        }
        Some(run)
    }

    /// The first position in `start..end` where a run may begin.
    #[inline(never)]
    pub(super) fn find(&self, haystack: &Haystack, start: usize, end: usize) -> Option<usize> {
        let end = end.min(haystack.bytes().len());
        let (ascii, wide) = (Vector::from_bytes(&self.ascii), Vector::splat(self.wide));
        let stride = 64 - self.shifts.iter().sum::<u32>() as usize;
        let mut at = start;
        while at < end {
            let outside = |lane: usize| {
                // SAFETY: `at` is inside the haystack, and the load ends at most 64 bytes later.
                let bytes = unsafe { haystack.load(at + lane) };
                bytes.is_outside(ascii).and_not(bytes & wide)
            };
            let inside = !Vector::high_bits_of([outside(0), outside(16), outside(32), outside(48)]);
            let begins = self.shifts.iter().fold(inside, |runs, shift| runs & runs >> shift);
            if begins != 0 {
                return Some(at + begins.trailing_zeros() as usize).filter(|&hit| hit < end);
            }
            at += stride;
        }
        None
    }
}
