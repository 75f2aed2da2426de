//! Compares the text at a position with what a group matched.

use crate::input::{Direction, Haystack};
use crate::search::UNSET;
use crate::syntax::BackReference;
use crate::unicode::Folding;

/// Where a second copy of the group's text ends, going from `at` toward `limit`, and how many
/// units were compared.
pub fn match_again(
    reference: &BackReference,
    slots: &[u32],
    haystack: &Haystack,
    (mut at, limit): (usize, usize),
    direction: Direction,
) -> (Option<usize>, usize) {
    let mut spans = reference.groups.iter().map(|&group| &slots[group as usize * 2 - 2..][..2]);
    let Some(&[start, end]) = spans.find(|span| span[0] != UNSET) else {
        return (reference.empty_if_unset.then_some(at), 0);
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
    let mut compared = 0;
    while let Some((expected, after)) = next(from, to) {
        let is_same = |&(actual, _): &(u32, usize)| reference.folding.equates(expected, actual);
        let Some((_, next_at)) = next(at, limit).filter(is_same) else { return (None, compared) };
        (from, at, compared) = (after, next_at, compared + 1);
    }
    (Some(at), compared)
}
