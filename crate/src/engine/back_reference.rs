//! Compares the text at a position with what a group matched.

use crate::haystack::{Direction, Haystack, UNSET};
use crate::syntax::{BackReference, Folding};
use crate::unicode;

/// Where a second copy of the group's text ends, going from `at` toward `limit`.
pub fn match_again(
    reference: &BackReference,
    slots: &[u32],
    haystack: &Haystack,
    (mut at, limit): (usize, usize),
    direction: Direction,
) -> Option<usize> {
    let mut spans = reference.groups.iter().map(|&group| &slots[group as usize * 2 - 2..][..2]);
    let Some(&[start, end]) = spans.find(|span| span[0] != UNSET) else {
        return reference.empty_if_unset.then_some(at);
    };
    let (mut from, to) = direction.order(start as usize, end as usize);
    // Bytes that are no character, or only part of one, are compared as bytes.
    let next = |at: usize, limit: usize| {
        let as_char =
            direction.next_char(haystack, at, limit).filter(|_| reference.folding != Folding::None);
        as_char.or_else(|| {
            direction
                .next_byte(haystack, at, limit)
                .map(|(byte, at)| (if byte < 0x80 { byte } else { !byte }, at))
        })
    };
    while let Some((expected, after)) = next(from, to) {
        let (actual, next_at) = next(at, limit)?;
        if !unicode::same_ignoring_case(expected, actual, reference.folding) {
            return None;
        }
        (from, at) = (after, next_at);
    }
    Some(at)
}
