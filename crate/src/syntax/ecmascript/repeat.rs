//! Repeats: `*`, `+?`, `{2,5}`. Unlike in other dialects, a repeat cannot be repeated.

use super::{Cursor, ErrorKind, Flags, Parser, number};
use crate::syntax::{Repeat, RepeatRule};

/// No haystack is longer, and every optional iteration consumes, so a greater bound is no bound.
const MAX_ITERATIONS: u32 = 1 << 30;

impl Parser<'_> {
    /// Reads the `?` that may follow a repeat, and applies the repeat.
    pub(super) fn repeat(&mut self, min: u32, max: Option<u32>) -> Result<(), ErrorKind> {
        let greedy = self.cursor.eat("?") == self.has(Flags::SWAP_GREED);
        self.builder.repeat(Repeat { min, max, greedy, rule: RepeatRule::Ecmascript })?;
        self.builder.forbid_repeat();
        Ok(())
    }

    /// Reads what follows `{`.
    pub(super) fn counted_repeat(&mut self) -> Result<(), ErrorKind> {
        let mut ahead = self.cursor;
        let counts = counts(&mut ahead);
        if counts.is_none() && !self.is_strict {
            return self.builder.push_char(b'{'.into());
        }
        self.cursor = ahead;
        let (min, max) = counts.ok_or(ErrorKind::InvalidCount)?;
        if max.is_some_and(|max| max < min) {
            return Err(ErrorKind::ReversedCount);
        }
        self.repeat(min, max.filter(|&max| max - min < MAX_ITERATIONS))
    }
}

fn counts(cursor: &mut Cursor) -> Option<(u32, Option<u32>)> {
    let min = number(cursor, 10)?;
    let max = if cursor.eat(",") { number(cursor, 10) } else { Some(min) };
    cursor.eat("}").then_some((min, max))
}
