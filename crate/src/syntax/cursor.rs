//! A position in a pattern. Syntax is all ASCII, so grammars peek at bytes and take characters.

use super::{Error, ErrorKind};
use crate::input::utf8;

/// Always at a character boundary of valid WTF-8. Copy it to look further ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pattern: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(pattern: &'a [u8]) -> Result<Cursor<'a>, Error> {
        let start = Cursor { pattern, rest: pattern };
        if !pattern.is_ascii() {
            let mut check = start;
            while check.next().is_some() {}
            if check.peek().is_some() {
                return Err(ErrorKind::InvalidEncoding.at(check.offset()..check.offset() + 1));
            }
        }
        Ok(start)
    }

    pub fn offset(&self) -> usize {
        self.pattern.len() - self.rest.len()
    }

    /// Returns to an offset that it has passed.
    pub fn go_back_to(&mut self, offset: usize) {
        self.rest = &self.pattern[offset..];
    }

    /// The first byte of the next character.
    pub fn peek(&self) -> Option<u8> {
        self.rest.first().copied()
    }

    pub fn next(&mut self) -> Option<u32> {
        let (c, width) = utf8::decode(self.rest)?;
        self.rest = &self.rest[width..];
        Some(c)
    }

    /// Steps over `text` if it comes next.
    #[inline(never)]
    pub fn eat(&mut self, text: &str) -> bool {
        // The texts are so short that a call of `memcmp` would take longer.
        let (text, rest) = (text.as_bytes(), self.rest);
        let is_next = text.len() <= rest.len() && text.iter().zip(rest).all(|(a, b)| a == b);
        if is_next {
            self.rest = &rest[text.len()..];
        }
        is_next
    }

    /// Steps over one digit if it comes next, and gives its value.
    #[inline(never)]
    pub fn eat_digit(&mut self, radix: u32) -> Option<u32> {
        let digit = char::from(self.peek()?).to_digit(radix)?;
        self.rest = &self.rest[1..];
        Some(digit)
    }

    /// Appends at `most` so many digits to `number`, which stops growing at `u32::MAX`.
    #[inline(never)]
    pub fn more_digits(&mut self, number: u32, radix: u32, most: usize) -> u32 {
        let digits = (0..most).map_while(|_| self.eat_digit(radix));
        digits.fold(number, |number, digit| number.saturating_mul(radix).saturating_add(digit))
    }

    /// Steps over the next character if it passes `test`.
    #[inline(never)]
    pub fn eat_if(&mut self, test: fn(u32) -> bool) -> bool {
        let mut ahead = *self;
        let passes = ahead.next().is_some_and(test);
        if passes {
            *self = ahead;
        }
        passes
    }

    /// Steps over any ASCII letters and digits, and gives them.
    pub fn eat_alphanumerics(&mut self) -> &'a [u8] {
        let length = self.rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        text
    }

    /// Steps past the next `delimiter`, which is ASCII, or else to the end and gives false.
    #[inline(never)]
    pub fn skip_past(&mut self, delimiter: u8) -> bool {
        let found = self.rest.iter().position(|&byte| byte == delimiter);
        self.rest = found.map_or(&[], |index| &self.rest[index + 1..]);
        found.is_some()
    }

    /// Steps over the likes of `:name:]`, where `sign` comes next, and gives the name.
    /// Stays put if there is no such end, or if one of `stops` comes first.
    #[inline(never)]
    pub fn eat_enclosed(&mut self, sign: u8, stops: &[&[u8]]) -> Option<&'a [u8]> {
        let inside = self.rest.get(1..)?;
        for length in 0..inside.len() {
            let (name, after) = inside.split_at(length);
            if let Some(rest) = after.strip_prefix(&[sign, b']']) {
                self.rest = rest;
                return Some(name);
            }
            if stops.iter().any(|stop| after.starts_with(stop)) {
                break;
            }
        }
        None
    }

    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.pattern[start..self.offset()]
    }

    /// An error in what has been read from `start` on.
    pub fn error(&self, kind: ErrorKind, start: usize) -> Error {
        kind.at(start..self.offset())
    }

    /// An error in the next character.
    #[inline(never)]
    pub fn error_ahead(&self, kind: ErrorKind) -> Error {
        let mut ahead = *self;
        ahead.next();
        ahead.error(kind, self.offset())
    }
}
