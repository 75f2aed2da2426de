//! A stretch of a haystack with its case folded, so that a caseless search compares plain bytes.

use crate::base::simd::Vector;
use crate::input::{Haystack, utf8};
use crate::unicode::Folding;
use alloc::vec::Vec;
use core::ops::Range;

/// The copy, and how its offsets correspond to the haystack's. The default maps each to itself.
#[derive(Default)]
pub(super) struct Folded {
    /// A word of padding follows the text.
    pub(super) bytes: Vec<u8>,
    /// Offsets that correspond, first the haystack's: the start, and the end of each character whose width
    /// changes, as that of the Kelvin sign does.
    anchors: Vec<[usize; 2]>,
}

impl Folded {
    pub(super) fn fill(&mut self, folding: Folding, haystack: &Haystack, span: Range<usize>) {
        self.bytes.clear();
        self.anchors.clear();
        self.anchors.push([span.start, 0]);
        let text = &haystack.bytes()[span.clone()];
        append_folded(folding, text, &mut self.bytes, &mut |from, to| {
            self.anchors.push([span.start + from, to])
        });
        self.bytes.extend([0; 8]);
    }

    /// From inside a character it leads inside the folded one, or to its end.
    #[inline(always)]
    pub(super) fn offset_in_copy(&self, at: usize) -> usize {
        if self.anchors.is_empty() { at } else { self.convert(at, 0) }
    }

    #[inline(always)]
    pub(super) fn offset_in_haystack(&self, at: usize) -> usize {
        if self.anchors.is_empty() { at } else { self.convert(at, 1) }
    }

    #[inline(never)]
    fn convert(&self, at: usize, from: usize) -> usize {
        let next = self.anchors.partition_point(|anchor| anchor[from] <= at);
        let (last, to) = (self.anchors[next - 1], 1 - from);
        let limit = self.anchors.get(next).map_or(usize::MAX, |anchor| anchor[to]);
        limit.min(at - last[from] + last[to])
    }
}

/// Appends `text` with one spelling for all cases of each character. After one whose width changes,
/// `note_change` is told the offsets in `text` and in `out`.
#[inline(never)]
pub(super) fn append_folded(
    folding: Folding,
    text: &[u8],
    out: &mut Vec<u8>,
    note_change: &mut dyn FnMut(usize, usize),
) {
    let first = out.len();
    if !folding.goes_beyond_ascii() || text.is_ascii() {
        out.extend_from_slice(text);
    } else {
        let mut at = 0;
        while let Some(&byte) = text.get(at) {
            let Some((c, width @ 2..)) = utf8::decode(&text[at..]) else {
                out.push(byte);
                at += 1;
                continue;
            };
            let folded = folding.canonical(c);
            // A copy of fixed length is a single store.
            out.extend_from_slice(&utf8::encode(folded));
            out.truncate(out.len() - 4 + utf8::width(folded));
            at += width;
            if utf8::width(folded) != width {
                note_change(at, out.len());
            }
        }
    }
    // The rules agree on ASCII, but not on which case stands for both.
    if folding != Folding::None {
        let (sixteens, rest) = out[first..].as_chunks_mut::<16>();
        for sixteen in sixteens {
            let bytes = Vector::from_bytes(sixteen);
            let from_a = bytes.wrapping_add(Vector::splat(b'A'.wrapping_neg()));
            let lower = bytes | from_a.less_unsigned(Vector::splat(26)) & Vector::splat(0x20);
            // SAFETY: the array has 16 bytes.
            unsafe { lower.write(sixteen.as_mut_ptr()) };
        }
        rest.make_ascii_lowercase();
    }
}
