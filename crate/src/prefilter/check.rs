//! Compares a whole literal at a position that a scan has picked out by a few of its bytes.

use crate::analysis::literals::{Literal, Sets};
use crate::base::simd::Vector;
use crate::input::Haystack;

/// A whole literal as one vector comparison, on the bits that each of its sets agrees on.
#[derive(Clone, Copy)]
pub(super) struct Check {
    pub(super) mask: [u8; 16],
    pub(super) value: [u8; 16],
}

impl Check {
    pub(super) fn new(literal: &Literal, sets: &Sets) -> Check {
        let mut check = Check { mask: [0; 16], value: [0; 16] };
        for (i, &id) in literal.ids().iter().enumerate() {
            let (all, any) =
                sets.get(id).bytes().fold((0xFF, 0), |(all, any), b| (all & b, any | b));
            (check.mask[i], check.value[i]) = (!(all ^ any), all);
        }
        check
    }

    #[inline(always)]
    pub(super) fn passes(&self, haystack: &Haystack, at: usize) -> bool {
        let Some(bytes) = haystack.padded().get(at..).and_then(<[u8]>::first_chunk) else {
            return false;
        };
        let bytes = Vector::from_bytes(bytes) & Vector::from_bytes(&self.mask);
        bytes.equals(Vector::from_bytes(&self.value)).high_bits() == 0xFFFF
    }
}
