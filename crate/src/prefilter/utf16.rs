//! Leaves out of a string the stretches that no match can touch, before they are transcoded.
//!
//! In Russian or Chinese, transcoding takes several times as long as the scan for a literal. So
//! each code unit is first cut down to one byte, those are scanned, and only the text around a hit
//! is kept. That needs a bound on the length of a match: `Холмс` has one, `Холмс\w*` has none.

use super::Prefilter;
use crate::analysis::literals::{Encoding, MAX_LEN};
use crate::analysis::max_code_units;
use crate::base::simd::Vector;
use crate::input::{Haystack, Text, TooLarge};
use crate::nfa::Unit;
use crate::search::Meter;
use crate::syntax::Tree;
use alloc::boxed::Box;

const MAX_MATCH_BYTES: u32 = 256;
/// Kept at both ends of a chunk, so that the bounds of a search never fall in a gap.
const EDGE_UNITS: usize = 48;
/// A gap costs as much as transcoding this many units.
const MIN_GAP_UNITS: usize = 96;
/// A hit costs as much as transcoding this many units.
const UNITS_PER_HIT: usize = 160;

/// A prefilter that runs on a string before it is transcoded.
pub struct Utf16Prefilter {
    prefilter: Box<Prefilter>,
    /// A match, and the characters next to it, lie within this many units of a hit. That covers
    /// too a literal that begins before a hit, which the scan from there on does not report.
    reach: usize,
    last_bytes: Haystack,
}

impl Utf16Prefilter {
    /// For patterns that look at nothing but their match and the character on each side of it.
    pub fn new(trees: &[Tree]) -> Option<Box<Utf16Prefilter>> {
        let most_units = trees.iter().try_fold(0, |most, tree| {
            let max_bytes = tree.properties().max_bytes.filter(|&max| max <= MAX_MATCH_BYTES)?;
            Some(max_code_units(tree).min(max_bytes).max(most))
        })?;
        Some(Box::new(Utf16Prefilter {
            prefilter: Prefilter::new(trees, Encoding::LastBytes, Unit::Byte)?,
            reach: most_units as usize + 2 + MAX_LEN,
            last_bytes: Haystack::new(&[], false),
        }))
    }

    /// Appends a chunk with gaps. The program finds the same matches as in the whole of it.
    pub fn append(&mut self, text: &mut Text, units: &[u16]) -> Result<(), TooLarge> {
        self.last_bytes.clear(false);
        keep_last_bytes(units, self.last_bytes.room(units.len()).map_err(|_| TooLarge)?);
        self.last_bytes.grow(units.len());
        // A match may cross into the next chunk, so the edges count as hits.
        let edge = self.reach.max(EDGE_UNITS);
        // This is part of copying the string, and not of a search.
        let unmetered = Meter::default();
        let (mut kept, mut from, mut hits) = (0..edge, 0, 0);
        while kept.end < units.len() {
            let candidate = self.prefilter.find(&self.last_bytes, from..units.len(), &unmetered);
            let hit = candidate.map(|candidate| candidate.hit);
            let next = match hit {
                Some(hit) if hit + edge < units.len() && hits <= 8 + hit / UNITS_PER_HIT => {
                    hit.saturating_sub(self.reach)..hit + self.reach
                }
                Some(hit) => hit.saturating_sub(edge)..units.len(),
                None => units.len() - edge..units.len(),
            };
            if next.start > kept.end + MIN_GAP_UNITS {
                text.append_utf16(&units[kept.clone()])?;
                text.append_gap(next.start - kept.end)?;
                kept.start = next.start;
            }
            kept.end = kept.end.max(next.end);
            from = hit.map_or(from, |hit| hit + 1);
            hits += 1;
        }
        text.append_utf16(&units[kept.start..]).map(drop)
    }
}

#[inline(never)]
fn keep_last_bytes(units: &[u16], out: &mut [u8]) {
    let [low_bits, mark, sign] = [0x3F, 0x80, 0xFF80].map(|bits| Vector::splat16(bits).opaque());
    // A unit beyond ASCII is at least its own last byte. Narrowing is signed, hence the bias.
    let biased = |units: Vector| units.min16(units & low_bits | mark).wrapping_add16(sign);
    let unbias = Vector::splat(0x80).opaque();
    let (chunks, rest) = units.as_chunks::<32>();
    for (from, to) in chunks.iter().zip(out.as_chunks_mut::<32>().0) {
        for half in [0, 16] {
            // SAFETY: both arrays have 16 items from `half` on.
            unsafe {
                let [a, b] =
                    [half, half + 8].map(|at| biased(Vector::read(from.as_ptr().add(at).cast())));
                a.narrow16(b).wrapping_add(unbias).write(to.as_mut_ptr().add(half));
            }
        }
    }
    for (&unit, to) in rest.iter().zip(&mut out[chunks.len() * 32..]) {
        *to = unit.min(unit & 0x3F | 0x80) as u8;
    }
}
