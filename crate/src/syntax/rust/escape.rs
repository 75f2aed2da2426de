//! What can follow a backslash: a character, a class or an assertion.

use super::{Atom, ErrorKind, Flags, Look, Parser};
use crate::syntax::MAX_CHAR;
use crate::syntax::ascii::{self, AsciiSet};
use crate::{unicode, utf8};

impl Parser<'_> {
    /// Reads what follows `\`. On an error, the cursor is past the text to blame.
    pub(super) fn escape(&mut self, in_brackets: bool) -> Result<Atom, ErrorKind> {
        let c = self.cursor.next().ok_or(ErrorKind::TrailingBackslash)?;
        let letter = u8::try_from(c).map_err(|_| ErrorKind::UnknownEscape)?;
        let negated = letter.is_ascii_uppercase();
        Ok(match letter {
            b'a' => Atom::Char(0x07),
            b't' => Atom::Char(0x09),
            b'n' => Atom::Char(0x0A),
            b'v' => Atom::Char(0x0B),
            b'f' => Atom::Char(0x0C),
            b'r' => Atom::Char(0x0D),
            b'x' => self.hex(2)?,
            b'u' => self.hex(4)?,
            b'U' => self.hex(8)?,
            b'0'..=b'7' if self.options.octal => self.octal(letter),
            b'0'..=b'9' => return Err(self.refuse_digits(letter, in_brackets)),
            b'k' if !in_brackets && self.cursor.eat("<") => {
                self.cursor.skip_past(b'>');
                return Err(ErrorKind::BackReference);
            }

            b'd' | b'D' => self.perl_class(unicode::DIGIT, ascii::DIGIT, negated),
            b's' | b'S' => self.perl_class(unicode::SPACE, ascii::SPACE, negated),
            b'w' | b'W' => self.perl_class(unicode::WORD, ascii::WORD, negated),
            b'p' | b'P' => Atom::Class(self.property(negated)?),

            b'A' => Atom::Look(Look::TextStart),
            b'z' => Atom::Look(Look::TextEnd),
            b'b' => self.boundary()?,
            b'B' => self.word_look(Look::UnicodeNotBoundary, Look::AsciiNotBoundary),
            b'<' => self.word_look(Look::UnicodeWordStart, Look::AsciiWordStart),
            b'>' => self.word_look(Look::UnicodeWordEnd, Look::AsciiWordEnd),

            b'A'..=b'Z' | b'a'..=b'z' | 0x80.. => return Err(ErrorKind::UnknownEscape),
            _ => Atom::Char(c),
        })
    }

    /// Reads exactly `digits` digits, or any number of them in braces.
    fn hex(&mut self, digits: u32) -> Result<Atom, ErrorKind> {
        let braced = self.eat_token("{");
        let value = if braced {
            self.number(16).filter(|_| self.cursor.eat("}"))
        } else {
            (0..digits).try_fold(0, |value, _| {
                self.skip_ignored();
                Some(value * 16 + u64::from(self.cursor.eat_digit(16)?))
            })
        };
        let Some(value) = value else {
            self.cursor.next();
            return Err(ErrorKind::InvalidHex);
        };
        let c = u32::try_from(value).unwrap_or(u32::MAX);
        if c > MAX_CHAR || utf8::SURROGATES.contains(&c) {
            return Err(ErrorKind::InvalidCodePoint);
        }
        // Only the spelling `\xFF` can be a byte: `\x{FF}` is always `ÿ`.
        if braced || digits > 2 || c < 0x80 || self.flags().has(Flags::UNICODE) {
            Ok(Atom::Char(c))
        } else if self.flags().matches_bytes() {
            Ok(Atom::Byte(c))
        } else {
            Err(ErrorKind::ByteNeedsBytes)
        }
    }

    fn octal(&mut self, first_digit: u8) -> Atom {
        let rest = (0..2).map_while(|_| self.cursor.eat_digit(8));
        Atom::Char(rest.fold(u32::from(first_digit - b'0'), |value, digit| value * 8 + digit))
    }

    /// Works out what the author of `\1` or `\033` had in mind.
    fn refuse_digits(&mut self, first_digit: u8, in_brackets: bool) -> ErrorKind {
        while self.cursor.eat_digit(10).is_some() {}
        match (first_digit, in_brackets) {
            (b'1'..=b'9', false) => ErrorKind::BackReference,
            (b'0'..=b'7', _) => ErrorKind::OctalEscape,
            _ => ErrorKind::UnknownEscape,
        }
    }

    /// These classes hold every case of their members, so they need no folding.
    fn perl_class(&self, unicode: unicode::Set, ascii: AsciiSet, negated: bool) -> Atom {
        Atom::Class(match (self.flags().has(Flags::UNICODE), negated) {
            (true, _) => unicode.variant(false, negated),
            (false, true) => self.flags().negate(&ascii.class()),
            (false, false) => ascii.class(),
        })
    }

    /// Reads the name in `\b{start}`, but leaves the repeat in `\b{2}`.
    fn boundary(&mut self) -> Result<Atom, ErrorKind> {
        let plain = self.cursor;
        let is_named = self.cursor.eat("{") && {
            self.skip_ignored();
            self.cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic())
        };
        if !is_named {
            self.cursor = plain;
            return Ok(self.word_look(Look::UnicodeBoundary, Look::AsciiBoundary));
        }
        let (unicode, ascii) = match self.text_to_brace().as_deref() {
            Some(b"start") => (Look::UnicodeWordStart, Look::AsciiWordStart),
            Some(b"end") => (Look::UnicodeWordEnd, Look::AsciiWordEnd),
            Some(b"start-half") => (Look::UnicodeWordStartHalf, Look::AsciiWordStartHalf),
            Some(b"end-half") => (Look::UnicodeWordEndHalf, Look::AsciiWordEndHalf),
            _ => return Err(ErrorKind::UnknownBoundary),
        };
        Ok(self.word_look(unicode, ascii))
    }

    fn word_look(&self, unicode: Look, ascii: Look) -> Atom {
        Atom::Look(if self.flags().has(Flags::UNICODE) { unicode } else { ascii })
    }
}
