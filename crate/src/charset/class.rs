//! Sets of code points or bytes, as sorted intervals.

use crate::base::sort::sort;
use alloc::rc::Rc;
use alloc::vec::Vec;

/// The greatest code point.
pub const MAX_CHAR: u32 = 0x10_FFFF;

// The regions of a Venn diagram of two classes.
const ONLY_OURS: u8 = 1 << 0b01;
const ONLY_THEIRS: u8 = 1 << 0b10;
const BOTH: u8 = 1 << 0b11;

/// Inclusive intervals: ascending, and neither overlapping nor adjacent.
///
/// Surrogates are ordinary members, since a JavaScript string may hold a lone one.
/// A clone shares its intervals, so a thousand `\w` cost as much as one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class(Rc<[(u32, u32)]>);

impl Class {
    /// The union of `ranges`, which may come in any order.
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Class {
        sort(&mut ranges);
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Class(ranges.into())
    }

    /// The class of one member.
    #[inline(never)]
    pub fn of(only: u32) -> Class {
        Class::from_canonical(vec![(only, only)])
    }

    /// Takes `ranges` that are already ascending and apart.
    #[inline(never)]
    pub(crate) fn from_canonical(ranges: Vec<(u32, u32)>) -> Class {
        debug_assert!(ranges.is_sorted_by(|a, b| a.1 + 1 < b.0));
        Class(ranges.into())
    }

    /// The intervals, each as its first and last member.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `member` is one.
    pub fn contains(&self, member: u32) -> bool {
        let index = self.0.partition_point(|&(_, last)| last < member);
        self.0.get(index).is_some_and(|&(first, _)| first <= member)
    }

    /// The intervals that have a member in `first..=last`.
    pub fn overlapping(&self, first: u32, last: u32) -> &[(u32, u32)] {
        let rest = &self.0[self.0.partition_point(|range| range.1 < first)..];
        &rest[..rest.partition_point(|range| range.0 <= last)]
    }

    /// Whether all of `first..=last` are members.
    pub fn covers(&self, first: u32, last: u32) -> bool {
        matches!(self.overlapping(first, last), [range] if range.0 <= first && last <= range.1)
    }

    /// Whether a clone holds the same intervals, so that this one costs no memory.
    pub(crate) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// The least and the greatest member.
    pub fn bounds(&self) -> Option<(u32, u32)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// Everything in `0..=max` that is not a member.
    pub fn negate(&self, max: u32) -> Class {
        let mut gaps = Vec::with_capacity(self.0.len() + 1);
        let mut next = 0;
        for &(first, last) in self.0.iter().take_while(|range| range.0 <= max) {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        if next <= max {
            gaps.push((next, max));
        }
        Class(gaps.into())
    }

    /// The members of either.
    #[inline(never)]
    pub fn union(&self, other: &Class) -> Class {
        if other.is_empty() || Rc::ptr_eq(&self.0, &other.0) {
            return self.clone();
        }
        if self.is_empty() {
            return other.clone();
        }
        self.combine(other, ONLY_OURS | ONLY_THEIRS | BOTH)
    }

    /// The members of both.
    pub fn intersect(&self, other: &Class) -> Class {
        self.combine(other, BOTH)
    }

    /// The members that `other` lacks.
    pub fn subtract(&self, other: &Class) -> Class {
        self.combine(other, ONLY_OURS)
    }

    /// The members of exactly one.
    pub fn symmetric_difference(&self, other: &Class) -> Class {
        self.combine(other, ONLY_OURS | ONLY_THEIRS)
    }

    /// Sweeps over the edges of both classes, and keeps the `regions` between them.
    fn combine(&self, other: &Class, regions: u8) -> Class {
        let mut ranges = Vec::with_capacity(self.0.len() + other.0.len());
        // How many edges are behind us: an odd number means that we are inside.
        let (mut ours, mut theirs) = (0, 0);
        let mut open = None;
        loop {
            let (our_edge, their_edge) = (self.edge(ours), other.edge(theirs));
            let at = our_edge.min(their_edge);
            // Once one class has ended, the rest of the other is copied or dropped whole.
            // That makes `[\w.-]` a few steps and a copy.
            if our_edge.max(their_edge) == u32::MAX && (ours | theirs) & 1 == 0 {
                if regions & ONLY_OURS != 0 {
                    ranges.extend_from_slice(&self.0[ours / 2..]);
                }
                if regions & ONLY_THEIRS != 0 {
                    ranges.extend_from_slice(&other.0[theirs / 2..]);
                }
                return Class(ranges.into());
            }
            ours += usize::from(our_edge == at);
            theirs += usize::from(their_edge == at);
            if regions >> (ours % 2 + theirs % 2 * 2) & 1 != 0 {
                open = open.or(Some(at));
            } else if let Some(first) = open.take() {
                ranges.push((first, at - 1));
            }
        }
    }

    /// Where membership changes for the `index`th time, or `u32::MAX` if it never does.
    fn edge(&self, index: usize) -> u32 {
        let range = self.0.get(index / 2);
        range.map_or(u32::MAX, |&(first, last)| if index & 1 == 0 { first } else { last + 1 })
    }
}

/// A bit for each ASCII character in ascending `ranges`.
pub fn ascii_bits(ranges: &[(u32, u32)]) -> u128 {
    let ascii = ranges.iter().take_while(|range| range.0 < 128);
    ascii.fold(0, |bits, &(first, last)| {
        bits | u128::MAX << first & u128::MAX >> (127 - last.min(127))
    })
}

/// The same bits, in words that are quicker to test.
pub fn ascii_words(bits: u128) -> [u32; 4] {
    [0, 32, 64, 96].map(|shift| (bits >> shift) as u32)
}
