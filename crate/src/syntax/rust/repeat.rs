//! Repeats: `*`, `+?`, `{2,5}`.

use super::{ErrorKind, Flags, Parser};
use crate::syntax::Repeat;
use crate::unicode;

impl Parser<'_> {
    /// Reads the `?` that may follow a repeat, and applies the repeat.
    pub(super) fn repeat(&mut self, min: u32, max: Option<u32>) -> Result<(), ErrorKind> {
        let greedy = self.cursor.eat("?") == self.flags().has(Flags::SWAP_GREED);
        self.builder.repeat(Repeat { min, max, greedy, resets: false })
    }

    /// Reads what follows `{`.
    pub(super) fn counted_repeat(&mut self) -> Result<(), ErrorKind> {
        let min = self.count()?;
        let max = if !self.eat_token(",") {
            Some(min)
        } else {
            self.skip_ignored();
            if self.cursor.peek() == Some(b'}') { None } else { Some(self.count()?) }
        };
        if !self.eat_token("}") {
            return Err(ErrorKind::InvalidCount);
        }
        if max.is_some_and(|max| max < min) {
            return Err(ErrorKind::ReversedCount);
        }
        // Under `x`, `a{2} ?` is lazy, although `a+ ?` is a repeat of a repeat.
        self.skip_ignored();
        self.repeat(min, max)
    }

    /// White space may surround a count even without the flag `x`.
    fn count(&mut self) -> Result<u32, ErrorKind> {
        while self.cursor.eat_if(unicode::is_space) {}
        let count = self.number(10).ok_or(ErrorKind::InvalidCount)?;
        let count = u32::try_from(count).map_err(|_| ErrorKind::CountTooLarge)?;
        while self.cursor.eat_if(unicode::is_space) {}
        Ok(count)
    }
}
