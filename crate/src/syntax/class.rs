//! Sets of code points or bytes, as sorted intervals.

use std::rc::Rc;

/// The greatest code point.
pub const MAX_CHAR: u32 = 0x10_FFFF;

/// Inclusive intervals: ascending, and neither overlapping nor adjacent.
///
/// Surrogates are ordinary members, since a JavaScript string may hold a lone one.
/// A clone shares its intervals, so a thousand `\w` cost as much as one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class(Rc<[(u32, u32)]>);

impl Class {
    /// The union of `ranges`, which may come in any order.
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Class {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Class(ranges.into())
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, member: u32) -> bool {
        let index = self.0.partition_point(|&(_, last)| last < member);
        self.0.get(index).is_some_and(|&(first, _)| first <= member)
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

    pub fn union(&self, other: &Class) -> Class {
        Class::new([self.ranges(), other.ranges()].concat())
    }

    pub fn intersect(&self, other: &Class) -> Class {
        let mut shared = Vec::new();
        let (mut ours, mut theirs) = (self.ranges(), other.ranges());
        while let (Some(a), Some(b)) = (ours.first(), theirs.first()) {
            let (first, last) = (a.0.max(b.0), a.1.min(b.1));
            if first <= last {
                shared.push((first, last));
            }
            if a.1 < b.1 {
                ours = &ours[1..];
            } else {
                theirs = &theirs[1..];
            }
        }
        Class(shared.into())
    }

    pub fn subtract(&self, other: &Class) -> Class {
        self.intersect(&other.negate(MAX_CHAR))
    }

    pub fn symmetric_difference(&self, other: &Class) -> Class {
        self.union(other).subtract(&self.intersect(other))
    }
}
