//! Finds the edges of lines.

use memchr::{memchr, memchr_iter, memrchr};

/// The terminators in `bytes`.
#[inline(never)]
pub fn count_lines(bytes: &[u8], terminator: u8) -> usize {
    memchr_iter(terminator, bytes).count()
}

#[inline(never)]
pub(super) fn find(bytes: &[u8], byte: u8, from: usize) -> Option<usize> {
    memchr(byte, &bytes[from..]).map(|offset| from + offset)
}

/// The end of the line that holds `at`, past its terminator.
pub(super) fn line_end(bytes: &[u8], terminator: u8, at: usize) -> usize {
    find(bytes, terminator, at).map_or(bytes.len(), |found| found + 1)
}

/// The start of the line that holds `at`. A line starts at `floor`.
#[inline(never)]
pub(super) fn line_start(bytes: &[u8], terminator: u8, floor: usize, at: usize) -> usize {
    memrchr(terminator, &bytes[floor..at]).map_or(floor, |offset| floor + offset + 1)
}

/// The start of the first line from `at` on that has more than `limit` bytes.
pub(super) fn first_long_line(
    bytes: &[u8],
    terminator: u8,
    mut at: usize,
    limit: usize,
) -> Option<usize> {
    while bytes.len() - at > limit {
        let next = line_start(bytes, terminator, at, at + limit + 1);
        if next == at {
            return Some(at);
        }
        at = next;
    }
    None
}
