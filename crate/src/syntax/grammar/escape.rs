//! What can follow a backslash: a character, a class or an assertion.

use super::{Atom, ErrorKind, Flags, Has, Parser, Style};
use crate::charset::MAX_CHAR;
use crate::input::{Look, utf8};
use crate::syntax::ascii::{self, AsciiSet};
use crate::unicode::{self, Words};

impl Parser<'_> {
    /// Reads what follows `\`. On an error, the cursor is past the text to blame.
    pub(super) fn escape(&mut self, in_brackets: bool) -> Result<Atom, ErrorKind> {
        let c = self.cursor.next().ok_or(ErrorKind::TrailingBackslash)?;
        let letter = u8::try_from(c).unwrap_or(0x80);
        match self.features.escapes {
            Style::Pcre2 => self.perl_escape(c, letter, in_brackets),
            Style::Go => self.re2_escape(letter, in_brackets),
            _ => self.rust_escape(letter, in_brackets),
        }
    }

    /// The escapes on which the dialects agree, unless one has already taken `letter`.
    pub(super) fn common_escape(&mut self, letter: u8) -> Result<Atom, ErrorKind> {
        let (negated, words) = (letter.is_ascii_uppercase(), self.options.dialect.words());
        Ok(match letter {
            b'a' => Atom::Char(0x07),
            b't' => Atom::Char(0x09),
            b'n' => Atom::Char(0x0A),
            b'v' => Atom::Char(0x0B),
            b'f' => Atom::Char(0x0C),
            b'r' => Atom::Char(0x0D),

            b'd' | b'D' => self.perl_class(unicode::DIGIT, ascii::DIGIT, negated),
            b's' | b'S' => self.perl_class(self.features.space, ascii::SPACE, negated),
            b'w' | b'W' => self.perl_class(words.set(), ascii::WORD, negated),
            b'p' | b'P' => Atom::Class(self.property(negated)?),

            b'A' => Atom::Look(Look::TextStart),
            b'z' => Atom::Look(Look::TextEnd),
            b'b' => self.word_look(Look::UnicodeBoundary, Look::AsciiBoundary),
            b'B' if words == Words::Unicode => {
                self.word_look(Look::UnicodeNotBoundary, Look::AsciiNotBoundary)
            }
            b'B' => self.word_look(Look::LenientNotBoundary, Look::AsciiNotBoundary),

            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | 0x80.. => {
                return Err(ErrorKind::UnknownEscape);
            }
            _ => Atom::Char(letter.into()),
        })
    }

    fn rust_escape(&mut self, letter: u8, in_brackets: bool) -> Result<Atom, ErrorKind> {
        match letter {
            b'x' => self.rust_hex(2),
            b'u' => self.rust_hex(4),
            b'U' => self.rust_hex(8),
            b'0'..=b'7' if self.options.octal => Ok(self.octal(letter)),
            b'0'..=b'9' => Err(self.refuse_digits(letter, in_brackets)),
            b'k' if !in_brackets && self.cursor.eat("<") => {
                self.cursor.skip_past(b'>');
                Err(ErrorKind::BackReference)
            }
            b'b' => self.boundary(),
            b'<' => Ok(self.word_look(Look::UnicodeWordStart, Look::AsciiWordStart)),
            b'>' => Ok(self.word_look(Look::UnicodeWordEnd, Look::AsciiWordEnd)),
            _ => self.common_escape(letter),
        }
    }

    /// Reads exactly `digits` digits, or any number of them in braces.
    fn rust_hex(&mut self, digits: u32) -> Result<Atom, ErrorKind> {
        if self.eat_token("{") {
            return self.braced_code(16);
        }
        let c = self.fixed_hex(digits)?;
        // Only the spelling `\xFF` can be a byte: `\x{FF}` is always `ÿ`.
        if digits > 2 || c < 0x80 || self.flags().contains(Flags::UNICODE) {
            Ok(Atom::Char(c))
        } else if self.flags().matches_bytes() {
            Ok(Atom::Byte(c))
        } else {
            Err(ErrorKind::ByteNeedsBytes)
        }
    }

    pub(super) fn fixed_hex(&mut self, digits: u32) -> Result<u32, ErrorKind> {
        let code = (0..digits).try_fold(0, |code, _| {
            self.skip_within_token();
            Some(code * 16 + u64::from(self.cursor.eat_digit(16)?))
        });
        self.checked_code(code)
    }

    /// Reads a number and the brace that closes it.
    pub(super) fn braced_code(&mut self, radix: u32) -> Result<Atom, ErrorKind> {
        self.skip_blanks();
        let code = self.number(radix);
        self.skip_blanks();
        let code = code.filter(|_| self.cursor.eat("}"));
        self.checked_code(code).map(|code| self.coded(code))
    }

    #[inline(never)]
    fn checked_code(&mut self, code: Option<u64>) -> Result<u32, ErrorKind> {
        let Some(code) = code else {
            self.cursor.next();
            return Err(ErrorKind::InvalidHex);
        };
        let c = u32::try_from(code).unwrap_or(u32::MAX);
        let is_barred = utf8::SURROGATES.contains(&c) && !self.has(Has::SURROGATE_ESCAPES);
        if c > MAX_CHAR || is_barred { Err(ErrorKind::InvalidCodePoint) } else { Ok(c) }
    }

    /// What a number names. Outside Rust's syntax it is a byte wherever it can be.
    #[inline(never)]
    pub(super) fn coded(&self, code: u32) -> Atom {
        let is_byte = matches!(code, 0x80..=0xFF) && self.flags().matches_bytes();
        if is_byte && self.has(Has::BYTEWISE_TEXT) { Atom::Byte(code) } else { Atom::Char(code) }
    }

    #[inline(never)]
    pub(super) fn octal(&mut self, first_digit: u8) -> Atom {
        let code = self.cursor.more_digits((first_digit - b'0').into(), 8, 2);
        self.coded(code)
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

    /// These are never folded: they hold every case of their members, or PCRE2 leaves them alone.
    #[inline(never)]
    fn perl_class(&self, unicode: unicode::Set, ascii: AsciiSet, negated: bool) -> Atom {
        Atom::Class(match (self.class_flags().contains(Flags::UNICODE), negated) {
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
            return self.common_escape(b'b');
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

    #[inline(never)]
    pub(super) fn word_look(&self, unicode: Look, ascii: Look) -> Atom {
        Atom::Look(self.word_assertion(unicode, ascii))
    }

    pub(super) fn word_assertion(&self, unicode: Look, ascii: Look) -> Look {
        if self.class_flags().contains(Flags::UNICODE) { unicode } else { ascii }
    }
}
