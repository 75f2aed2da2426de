//! Repeats: `*`, `+?`, `{2,5}`, and PCRE2's possessive `*+`.

use super::{ErrorKind, Flags, Has, Parser, Style, re2};
use crate::syntax::{Dialect, Repeat, RepeatRule};
use crate::unicode;

/// The least count and the greatest.
type Counts = (u32, Option<u32>);

impl Parser<'_> {
    /// Reads the `?` or `+` that may follow the repeat at `start`, and applies the repeat.
    pub(super) fn repeat(
        &mut self,
        min: u32,
        max: Option<u32>,
        start: usize,
    ) -> Result<(), ErrorKind> {
        if self.has(Has::STACKED_REPEATS) {
            let lazy = self.cursor.eat("?");
            return self.apply_repeat(min, max, lazy);
        }
        if self.after_repeat == Some(start) {
            return Err(ErrorKind::StackedRepeat);
        }
        if self.eat_suffix("?") {
            self.apply_repeat(min, max, true)?;
        } else if self.has(Has::POSSESSIVE_REPEATS) && self.eat_suffix("+") {
            self.builder.repeat(Repeat { min, max, greedy: true, rule: self.repeat_rule() })?;
            if self.builder.in_around() {
                self.suspect(ErrorKind::AtomicNeedsLimit, 0);
            }
            self.repeat_as_perl();
            self.builder.make_atomic()?;
        } else {
            self.apply_repeat(min, max, false)?;
        }
        if let Some(most) = self.features.max_copies
            && max.unwrap_or(min) > 1
            && self.builder.last().map_or(0, re2::copies) > most
        {
            return Err(ErrorKind::CountTooLarge);
        }
        self.skip_ignored();
        self.after_repeat = Some(self.cursor.offset());
        Ok(())
    }

    #[inline(never)]
    pub(super) fn apply_repeat(
        &mut self,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    ) -> Result<(), ErrorKind> {
        let greedy = lazy == self.flags().contains(Flags::SWAP_GREED);
        self.builder.repeat(Repeat { min, max, greedy, rule: self.repeat_rule() })
    }

    /// A back-reference or an atomic group can see an empty last iteration, as in `^(a?)*\1$`. So
    /// the repeats of a pattern with one follow Perl's rule, whatever the dialect's is.
    pub(super) fn repeat_as_perl(&mut self) {
        self.needs_second_reading |= self.features.repeat_rule != RepeatRule::Perl;
    }

    fn repeat_rule(&self) -> RepeatRule {
        if self.all_groups.is_some() { RepeatRule::Perl } else { self.features.repeat_rule }
    }

    /// Reads on from the `{` at `start`.
    #[inline(never)]
    pub(super) fn brace(&mut self, start: usize) -> Result<(), ErrorKind> {
        let counts = if self.features.counts == Style::Rust {
            Some(self.rust_counts()?)
        } else {
            self.plain_counts()?
        };
        match counts {
            Some((min, max)) => self.repeat(min, max, start),
            None => self.builder.push_char(b'{'.into()),
        }
    }

    /// Reads what follows `{`, or reads nothing where that brace is an ordinary character.
    pub(super) fn plain_counts(&mut self) -> Result<Option<Counts>, ErrorKind> {
        let before = self.cursor;
        let min = self.padded_bound();
        let has_comma = self.cursor.eat(",");
        let max = if has_comma { self.padded_bound() } else { min };
        let is_basic = self.options.dialect == Dialect::PosixBasic;
        let is_closed = self.cursor.eat(if is_basic { "\\}" } else { "}" });
        let is_enough = match self.features.counts {
            Style::Pcre2 => min.or(max).is_some(),
            Style::Posix => min.is_some() || has_comma,
            Style::Go | Style::Rust => min.is_some(),
        };
        if is_closed && is_enough {
            let min = min.unwrap_or(0);
            if min.max(max.unwrap_or(0)) > self.features.max_count {
                return Err(ErrorKind::CountTooLarge);
            }
            return in_order(min, max).map(Some);
        }
        // Even the extended syntax takes `{}` and `{1,2,` for attempts at a count.
        if is_basic || (self.features.counts == Style::Posix && (is_closed || self.cursor.eat(",")))
        {
            return Err(if is_basic {
                ErrorKind::InvalidBasicCount
            } else {
                ErrorKind::InvalidCount
            });
        }
        self.cursor = before;
        Ok(None)
    }

    /// Reads a decimal number, of which any that is too large is `u32::MAX`.
    #[inline(never)]
    pub(super) fn bound(&mut self) -> Option<u32> {
        self.number(10).map(|number| u32::try_from(number).unwrap_or(u32::MAX))
    }

    #[inline(never)]
    fn padded_bound(&mut self) -> Option<u32> {
        // In Go, `a{01}` is plain text: whatever follows this zero is out of place.
        if self.features.counts == Style::Go && self.cursor.eat("0") {
            return Some(0);
        }
        self.skip_blanks();
        let bound = self.bound();
        self.skip_blanks();
        bound
    }

    #[inline(never)]
    fn eat_suffix(&mut self, text: &str) -> bool {
        let before = self.cursor;
        self.skip_ignored();
        let found = self.cursor.eat(text);
        if !found {
            self.cursor = before;
        }
        found
    }

    fn rust_counts(&mut self) -> Result<Counts, ErrorKind> {
        let min = self.rust_count()?;
        let max = if !self.eat_token(",") {
            Some(min)
        } else {
            self.skip_ignored();
            if self.cursor.peek() == Some(b'}') { None } else { Some(self.rust_count()?) }
        };
        if !self.eat_token("}") {
            return Err(ErrorKind::InvalidCount);
        }
        let counts = in_order(min, max)?;
        // Under `x`, `a{2} ?` is lazy, although `a+ ?` is a repeat of a repeat.
        self.skip_ignored();
        Ok(counts)
    }

    /// White space may surround a count even without the flag `x`.
    fn rust_count(&mut self) -> Result<u32, ErrorKind> {
        while self.cursor.eat_if(unicode::is_space) {}
        let count = self.number(10).ok_or(ErrorKind::InvalidCount)?;
        let count = u32::try_from(count).map_err(|_| ErrorKind::CountTooLarge)?;
        while self.cursor.eat_if(unicode::is_space) {}
        Ok(count)
    }
}

fn in_order(min: u32, max: Option<u32>) -> Result<Counts, ErrorKind> {
    if max.is_some_and(|max| max < min) { Err(ErrorKind::ReversedCount) } else { Ok((min, max)) }
}
