//! Line search, a block of whole lines at a time, in three parts. `finder` finds matches in the
//! whole block, and only then the lines around them. `block` decides which lines to report,
//! and a [`Sink`] takes them.
//!
//! All that passes from one block to the next is a [`Carry`] and some lines of context, so the
//! reports are the same wherever a source is cut.

mod block;
mod facts;
mod finder;
mod split;

pub use block::search_block;
pub use facts::{sees_lines, spells_nul};
pub use split::count_lines;

use crate::search::Match;
use core::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// The program's own, if it was compiled to match within lines. Otherwise matches cross lines,
    /// and a source must be one block.
    pub terminator: u8,
    pub invert: bool,
    pub before: usize,
    pub after: usize,
    pub binary: Binary,
    /// The most bytes in a line, without its terminator.
    pub line_limit: usize,
    pub wants_spans: bool,
    /// The block is searched apart from the one that follows, which may need its last lines as context.
    pub reports_tail: bool,
}

/// What to do about NUL. Its first occurrence is reported, unless it is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Ignore,
    Text,
    /// Stop before the line that holds it.
    Quit,
    /// Take each for a line terminator.
    Convert,
}

#[derive(Clone, Copy, Debug)]
pub struct Carry {
    /// How many bytes at the start of the block were searched before, and are there as context.
    pub kept: usize,
    pub matches_left: usize,
    /// How many more lines are context of the last match.
    pub after_left: usize,
    pub above: Above,
    pub is_binary: bool,
}

/// What precedes the first line that may yet be reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Above {
    /// No line has been reported.
    Nothing,
    Reported,
    Gap,
}

/// Offsets are those of the block.
pub trait Sink {
    /// `lines` is one line with its terminator, or all that a match across lines touches.
    fn matched(&mut self, block: &[u8], lines: Range<usize>, count: usize, spans: &[Match]);
    fn context(&mut self, block: &[u8], line: Range<usize>, spans: &[Match]);
    /// Lines are left out between two groups of context.
    fn gap(&mut self);
    fn binary(&mut self, offset: usize);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockEnd {
    pub status: Status,
    /// How far the block was searched. The next block begins with the [`Carry::kept`] bytes before this.
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    NeedsMore,
    /// The rest of the source does not matter.
    Finished,
    /// The line at [`BlockEnd::end`] is at fault, here and below.
    LineTooLong,
    OutOfSteps,
}
