//! What can follow a backslash: a character, a class, or outside brackets also an assertion.

use super::{Cursor, ErrorKind, Flags, Parser, number};
use crate::charset::{Class, MAX_CHAR};
use crate::syntax::ascii;
use crate::unicode::{self, LookupError, StringSet};

/// What an escape or a member of a class stands for.
pub enum Atom {
    Char(u32),
    /// Already folded.
    Class(Class),
    /// A class that may have strings as members, as `set.rs` describes.
    Strings(Class),
}

/// `\s`: unlike the property `White_Space`, it has U+FEFF and lacks U+0085.
const SPACE: [(u32, u32); 10] = [
    (0x09, 0x0D),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];

impl Parser<'_> {
    /// Reads on from the backslash at `start`, outside brackets.
    #[inline(never)]
    pub(super) fn atom_escape(&mut self, start: usize) -> Result<(), ErrorKind> {
        let negated = self.cursor.eat("B");
        if negated || self.cursor.eat("b") {
            return self.boundary(negated);
        }
        if let Some(groups) = self.referenced_groups()? {
            return self.push_reference(groups, start);
        }
        match self.escape(false)? {
            Atom::Char(c) => self.builder.push_char(c),
            Atom::Class(class) => self.push_class(class),
            Atom::Strings(members) => self.push_set(members),
        }
    }

    /// Reads what follows a backslash.
    pub(super) fn escape(&mut self, in_class: bool) -> Result<Atom, ErrorKind> {
        let letter = self.cursor.peek().ok_or(ErrorKind::TrailingBackslash)?;
        let class = match letter.to_ascii_lowercase() {
            b'd' => ascii::DIGIT.class(),
            b's' => Class::from_canonical(SPACE.to_vec()),
            b'w' => self.word(),
            b'p' if self.is_strict => return self.property(letter == b'P'),
            _ => return self.character_escape(letter, in_class).map(Atom::Char),
        };
        self.cursor.next();
        Ok(Atom::Class(if letter.is_ascii_uppercase() { class.negate(MAX_CHAR) } else { class }))
    }

    /// `\w`, which under `iu` gains the long s and the Kelvin sign.
    pub(super) fn word(&self) -> Class {
        let word = ascii::WORD.class();
        if self.is_strict { self.builder.flags.fold(word) } else { word }
    }

    fn character_escape(&mut self, letter: u8, in_class: bool) -> Result<u32, ErrorKind> {
        let before = self.cursor;
        let c = self.next_char().ok_or(ErrorKind::TrailingBackslash)?;
        let after = self.cursor;
        let value = match letter {
            b'b' => Some(0x08),
            b't' => Some(0x09),
            b'n' => Some(0x0A),
            b'v' => Some(0x0B),
            b'f' => Some(0x0C),
            b'r' => Some(0x0D),
            b'c' => self.control(in_class),
            b'x' => hex_digits(&mut self.cursor, 2),
            b'u' if self.is_strict => unicode_escape(&mut self.cursor),
            b'u' => hex_digits(&mut self.cursor, 4),
            b'0'..=b'7' if !self.is_strict => Some(self.octal(c - u32::from(b'0'))),
            b'0' => self.cursor.eat_digit(10).is_none().then_some(0),
            _ => self.may_be_escaped(letter, in_class).then_some(c),
        };
        match (value, letter) {
            (Some(value), _) => Ok(value),
            (None, b'x' | b'u' | b'0'..=b'9') if self.is_strict => {
                Err(ErrorKind::InvalidUnicodeEscape)
            }
            (None, _) if self.is_strict || letter == b'k' => Err(ErrorKind::UnknownEscape),
            // In Annex B a broken escape is its letter, except that `\c` keeps its backslash.
            (None, b'c') => {
                self.cursor = before;
                Ok(b'\\'.into())
            }
            (None, _) => {
                self.cursor = after;
                Ok(c)
            }
        }
    }

    fn may_be_escaped(&self, byte: u8, in_class: bool) -> bool {
        if !self.is_strict {
            return byte != b'k' || !self.outline.has_names();
        }
        let in_brackets: &[u8] = if self.has_sets { b"&-!#%,:;<=>@`~" } else { b"-" };
        br"^$\.*+?()[]{}|/".contains(&byte) || (in_class && in_brackets.contains(&byte))
    }

    fn control(&mut self, in_class: bool) -> Option<u32> {
        let byte = self.cursor.peek()?;
        let is_legacy = in_class && !self.is_strict && matches!(byte, b'0'..=b'9' | b'_');
        if byte.is_ascii_alphabetic() || is_legacy { Some(self.cursor.next()? % 32) } else { None }
    }

    /// Up to three digits, as far as they fit a byte.
    fn octal(&mut self, first: u32) -> u32 {
        self.cursor.more_digits(first, 8, if first < 4 { 2 } else { 1 })
    }

    /// Reads `p{...}` or, when `negated`, `P{...}`.
    fn property(&mut self, negated: bool) -> Result<Atom, ErrorKind> {
        self.cursor.next();
        let start = self.cursor.offset() + 1;
        if !self.cursor.eat("{") || !self.cursor.skip_past(b'}') {
            return Err(ErrorKind::InexactProperty);
        }
        let text = self.cursor.since(start);
        let text = &text[..text.len() - 1];
        if let Some(strings) = StringSet::by_exact_name(text) {
            return match (self.has_sets, negated) {
                (false, _) => Err(ErrorKind::StringsNeedSets),
                (true, true) => Err(ErrorKind::NegatedStrings),
                (true, false) => self.members_of(strings).map(Atom::Strings),
            };
        }
        let set = match text.iter().position(|&byte| byte == b'=') {
            Some(sign) => unicode::by_exact_value(&text[..sign], &text[sign + 1..]),
            None => unicode::by_exact_name(text),
        };
        let set = set.map_err(|error| match error {
            LookupError::UnknownProperty => ErrorKind::InexactProperty,
            LookupError::UnknownValue => ErrorKind::UnknownPropertyValue,
        })?;
        let caseless = self.has(Flags::CASELESS);
        // Under `u` negation comes first, so that a caseless `\P{Lu}` has `A`. Under `v` it lacks `a`.
        Ok(Atom::Class(if negated && caseless && !self.has_sets {
            self.builder.flags.fold(set.variant(false, true))
        } else {
            set.variant(caseless, negated)
        }))
    }
}

/// Reads what follows `\u` in the strict grammar, where two escaped surrogates make one character.
pub fn unicode_escape(cursor: &mut Cursor) -> Option<u32> {
    if cursor.eat("{") {
        return number(cursor, 16).filter(|&c| cursor.eat("}") && c <= MAX_CHAR);
    }
    let first = hex_digits(cursor, 4)?;
    let mut ahead = *cursor;
    if (0xD800..0xDC00).contains(&first)
        && ahead.eat("\\u")
        && let Some(second @ 0xDC00..0xE000) = hex_digits(&mut ahead, 4)
    {
        *cursor = ahead;
        return Some(0x1_0000 + ((first & 0x3FF) << 10 | second & 0x3FF));
    }
    Some(first)
}

fn hex_digits(cursor: &mut Cursor, count: u32) -> Option<u32> {
    (0..count).try_fold(0, |value, _| Some(value * 16 + cursor.eat_digit(16)?))
}
