//! Fingerprints: short runs of byte sets, which stand for literals, caseless or not, and classes.
//!
//! `(?i)ab\d` is `[Aa][Bb][0-9]`: one fingerprint, where a list of literals would have forty.

use crate::base::interner::Interner;
use crate::base::simd::Vector;
use crate::charset::byte_set::{ByteSet, rate};
use crate::input::Haystack;

/// A byte, or from 256 on the number of a set in [`Sets`].
pub type SetId = u32;

pub const MAX_LEN: usize = 16;

#[derive(Default)]
pub struct Sets {
    ids: Interner,
    sets: Vec<(ByteSet, f32)>,
}

impl Sets {
    pub fn id(&mut self, set: ByteSet) -> SetId {
        let mut bytes = set.bytes();
        if let (Some(only), None) = (bytes.next(), bytes.next()) {
            return only.into();
        }
        let index = self.ids.intern(&set.0);
        if index as usize == self.sets.len() {
            self.sets.push((set, set.rate()));
        }
        index + 256
    }

    pub fn get(&self, id: SetId) -> ByteSet {
        let mut single = ByteSet::default();
        single.insert(id as u8);
        id.checked_sub(256).map_or(single, |index| self.sets[index as usize].0)
    }

    pub fn rate(&self, id: SetId) -> f32 {
        id.checked_sub(256).map_or_else(|| rate(id as u8), |index| self.sets[index as usize].1)
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Fingerprint {
    ids: [SetId; MAX_LEN],
    len: usize,
    /// What follows in the pattern does not follow the fingerprint directly.
    pub is_closed: bool,
}

impl Fingerprint {
    pub fn ids(&self) -> &[SetId] {
        &self.ids[..self.len]
    }

    pub fn push(&mut self, id: SetId) {
        if !self.is_closed {
            self.ids[self.len] = id;
            self.len += 1;
            self.is_closed = self.len == MAX_LEN;
        }
    }

    /// How often it would occur, if bytes were independent.
    pub fn rate(&self, sets: &Sets) -> f32 {
        self.ids().iter().map(|&id| sets.rate(id)).product()
    }

    /// How often a scan for its three rarest sets would stop.
    pub fn scan_rate(&self, sets: &Sets) -> f32 {
        let mut rarest = [1.0f32; 3];
        for mut rate in self.ids().iter().map(|&id| sets.rate(id)) {
            for kept in &mut rarest {
                (*kept, rate) = (kept.min(rate), kept.max(rate));
            }
        }
        rarest.iter().product()
    }
}

/// The positions of the `N` least of `rates`, least first; position 0 where there are too few.
/// Neighbours count as more common than they are, since `c` predicts `k`.
pub fn rarest_positions<const N: usize>(rates: &[f32]) -> [usize; N] {
    let mut rates = rates.to_vec();
    std::array::from_fn(|_| {
        let best =
            (0..rates.len()).fold(0, |best, i| if rates[i] < rates[best] { i } else { best });
        rates[best.saturating_sub(1)..]
            .iter_mut()
            .take(2 + best.min(1))
            .for_each(|rate| *rate *= 2.0);
        rates[best] = f32::INFINITY;
        best
    })
}

/// A whole fingerprint as one vector comparison, on the bits that each of its sets agrees on.
#[derive(Clone, Copy)]
pub struct Check {
    pub mask: [u8; 16],
    pub value: [u8; 16],
}

impl Check {
    pub fn new(print: &Fingerprint, sets: &Sets) -> Check {
        let mut check = Check { mask: [0; 16], value: [0; 16] };
        for (i, &id) in print.ids().iter().enumerate() {
            let (all, any) =
                sets.get(id).bytes().fold((0xFF, 0), |(all, any), b| (all & b, any | b));
            (check.mask[i], check.value[i]) = (!(all ^ any), all);
        }
        check
    }

    #[inline(always)]
    pub fn passes(&self, haystack: &Haystack, at: usize) -> bool {
        let Some(bytes) = haystack.padded().get(at..).and_then(<[u8]>::first_chunk) else {
            return false;
        };
        let bytes = Vector::from_bytes(bytes) & Vector::from_bytes(&self.mask);
        bytes.equals(Vector::from_bytes(&self.value)).high_bits() == 0xFFFF
    }
}
