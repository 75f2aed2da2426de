//! What the binding asks of a search, and the replies that the engine and the runtime give alike.

use super::Shared;
use crate::input::{Bounds, Text};
use crate::meta::{Behind, Cursor, Progress};

/// The low bits of a mode say what is asked, and so what each result is.
#[cfg_attr(not(feature = "engine"), allow(dead_code))]
pub(super) mod question {
    pub const MASK: u32 = 7;
    /// No results: the count is 0 or 1.
    pub const EXISTS: u32 = 0;
    /// The least end of any match.
    pub const EARLIEST: u32 = 1;
    /// No results, only their count.
    pub const COUNT: u32 = 2;
    /// Start and end.
    pub const SPANS: u32 = 3;
    /// Start, end and pattern.
    pub const MATCHES: u32 = 4;
    /// Start, end, pattern, the first slot that is set, a number of slots, and those slots.
    pub const CAPTURES: u32 = 5;
    /// The index of a pattern that matches. The text must not be partial.
    pub const PATTERNS: u32 = 6;
}
const ANCHORED: u32 = 1 << 3;
/// The text stops short of `end`, or of what assertions may read past it.
const PARTIAL: u32 = 1 << 4;
const TOUCHING: u32 = 1 << 5;
/// The highest bits hold what the last reply said is behind the cursor.
const BEHIND_SHIFT: u32 = 6;

/// Matches are found and written this many at a time, which keeps them in the processor's cache.
pub(super) const MATCHES_AT_ONCE: usize = 1024;

#[inline(always)]
pub(super) fn cursor_of(text: &Text, mode: u32, start: usize, end: usize) -> Cursor {
    let is_partial = mode & PARTIAL != 0;
    let len = text.haystack().bytes().len();
    let end = if end < text.units() { text.to_bytes(end) } else { len };
    let end = if is_partial { end.min(len - Cursor::MARGIN) } else { end };
    let bounds = Bounds { start: text.to_bytes(start), end, anchored: mode & ANCHORED != 0 };
    let behind = [Behind::Nothing, Behind::Match, Behind::EmptyMatch, Behind::Gap]
        [(mode >> BEHIND_SHIFT) as usize % 4];
    Cursor { bounds, behind, is_partial, allows_touching: mode & TOUCHING != 0 }
}

impl Shared {
    #[inline(always)]
    pub(super) fn publish_cursor(&mut self, text: &Text, cursor: &Cursor, progress: Progress) {
        self.reply.progress = progress as u32;
        self.reply.start = text.to_units(cursor.bounds.start) as u32;
        self.reply.behind = cursor.behind as u32;
    }
}
