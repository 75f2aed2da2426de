//! Compares the text at a position with what a group matched.

use crate::input::{Direction, Haystack};
use crate::search::UNSET;
use crate::syntax::BackReference;
use crate::unicode::{Folding, diacritics};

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
    let BackReference { folding, ignores_diacritics, .. } = *reference;
    let decodes = folding != Folding::None || ignores_diacritics;
    // Bytes that are no character, or only part of one, are compared as bytes.
    let next_char = |at, limit| decodes.then(|| direction.next_char(haystack, at, limit))?;
    let next = |at: usize, limit: usize| match next_char(at, limit) {
        Some((c, past)) if ignores_diacritics => Some((diacritics::base_of(c), past)),
        Some(next) => Some(next),
        None => direction
            .next_byte(haystack, at, limit)
            .map(|(byte, at)| (if byte < 0x80 { byte } else { !byte }, at)),
    };
    let is_mark = |&(c, _): &(u32, usize)| ignores_diacritics && diacritics::is_mark(c);
    let (mut compared, began) = (0, at);
    loop {
        let (expected, actual) = (next(from, to), next(at, limit));
        // Marks belong to the character on their left.
        let takes_marks =
            if direction == Direction::Forward { at != began } else { expected.is_some() };
        match (expected, actual) {
            (Some(mark), _) if is_mark(&mark) => from = mark.1,
            (_, Some(mark)) if is_mark(&mark) && takes_marks => at = mark.1,
            (None, _) => return (Some(at), compared),
            (Some(one), Some(other)) if folding.equates(one.0, other.0) => {
                (from, at) = (one.1, other.1)
            }
            _ => return (None, compared),
        }
        compared += 1;
    }
}
