//! Finds groups that lie a fixed distance from the ends of a match, and so need no second pass.
//!
//! That holds for `"([^"]*)"`, and fails for `(\w+)=(\w+)`.

use crate::search::Match;
use crate::syntax::{Kind, Tree};
use alloc::vec::Vec;

/// A position in a match, in bytes.
#[derive(Clone, Copy)]
enum Offset {
    AfterStart(u32),
    BeforeEnd(u32),
}

/// The groups of one tree, all of which take part in every match of it.
pub struct GroupOffsets {
    /// The slot that the first offset is for.
    pub first_slot: usize,
    offsets: Vec<Offset>,
}

impl GroupOffsets {
    /// `None` unless every group of `tree` has a fixed place.
    pub fn of(tree: &Tree) -> Option<GroupOffsets> {
        let first_group = tree.properties().groups.map_or(1, |(first, _)| first);
        let mut groups =
            GroupOffsets { first_slot: 2 * (first_group as usize - 1), offsets: Vec::new() };
        groups.add(tree, Some(Offset::AfterStart(0)), Some(Offset::BeforeEnd(0)))?;
        Some(groups)
    }

    /// Adds the groups of a tree that lies from `start` to `end`, as far as those are known.
    fn add(&mut self, tree: &Tree, start: Option<Offset>, end: Option<Offset>) -> Option<()> {
        match tree.kind() {
            _ if tree.properties().groups.is_none() => Some(()),
            // `(a){0}` leaves a gap in the numbers.
            Kind::Group(index, body)
                if 2 * (*index as usize - 1) == self.first_slot + self.offsets.len() =>
            {
                self.offsets.extend([start?, end?]);
                self.add(body, start, end)
            }
            Kind::Concat(parts) => {
                let mut edges = vec![start; parts.len() + 1];
                for (index, part) in parts.iter().enumerate() {
                    edges[index + 1] = moved(edges[index], part, 1);
                }
                edges[parts.len()] = edges[parts.len()].or(end);
                for (index, part) in parts.iter().enumerate().rev() {
                    edges[index] = edges[index].or(moved(edges[index + 1], part, -1));
                }
                parts
                    .iter()
                    .zip(edges.windows(2))
                    .try_for_each(|(part, ends)| self.add(part, ends[0], ends[1]))
            }
            _ => None,
        }
    }

    /// Writes the slots from [`GroupOffsets::first_slot`] on to the start of `slots`, and returns them.
    #[inline(always)]
    pub fn write<'a>(&self, found: Match, slots: &'a mut [u32]) -> &'a [u32] {
        let slots = &mut slots[..self.offsets.len()];
        for (slot, &offset) in slots.iter_mut().zip(&self.offsets) {
            *slot = match offset {
                Offset::AfterStart(bytes) => found.start as u32 + bytes,
                Offset::BeforeEnd(bytes) => found.end as u32 - bytes,
            };
        }
        slots
    }
}

/// The position on the other side of `part`, forward for a `sign` of 1, if its length is fixed.
fn moved(from: Option<Offset>, part: &Tree, sign: i32) -> Option<Offset> {
    let properties = part.properties();
    let len = properties.max_bytes.filter(|&max| max == properties.min_bytes)?;
    let step = i32::try_from(len).ok()? * sign;
    Some(match from? {
        Offset::AfterStart(bytes) => Offset::AfterStart(bytes.checked_add_signed(step)?),
        Offset::BeforeEnd(bytes) => Offset::BeforeEnd(bytes.checked_add_signed(-step)?),
    })
}
