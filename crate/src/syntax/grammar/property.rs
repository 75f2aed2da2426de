//! Unicode properties: `\pL`, `\p{Greek}`, `\P{sc=Greek}`, `\p{sc!=Greek}`, `\p{^Greek}`.

use super::{Dialect, ErrorKind, Flags, Parser};
use crate::charset::Class;
use crate::unicode::{self, LookupError, Set};

impl Parser<'_> {
    /// Reads what follows `\p` or, when `negated`, `\P`.
    pub(super) fn property(&mut self, negated: bool) -> Result<Class, ErrorKind> {
        let text = self.property_text().ok_or(ErrorKind::UnclosedProperty)?;
        if !self.flags().has(Flags::UNICODE) {
            return Err(ErrorKind::PropertyNeedsUnicode);
        }
        let (set, unequal) = look_up(&text, self.dialect).map_err(|error| match error {
            LookupError::UnknownProperty => ErrorKind::UnknownProperty,
            LookupError::UnknownValue => ErrorKind::UnknownPropertyValue,
        })?;
        if set == unicode::SURROGATE && self.dialect == Dialect::Rust {
            return Err(ErrorKind::InvalidCodePoint);
        }
        Ok(set.variant(self.flags().has(Flags::CASELESS), negated != unequal))
    }

    fn property_text(&mut self) -> Option<Vec<u8>> {
        if self.eat_token("{") {
            return self.text_to_brace();
        }
        let start = self.cursor.offset();
        self.cursor.next()?;
        Some(self.cursor.since(start).to_vec())
    }
}

/// The set that `text` names, and whether it negates that.
fn look_up(text: &[u8], dialect: Dialect) -> Result<(Set, bool), LookupError> {
    match (text, dialect) {
        (_, Dialect::Rust) => by_name_or_value(text),
        ([b'^', rest @ ..], _) => Ok((without_negation(rest, dialect)?, true)),
        _ => Ok((without_negation(text, dialect)?, false)),
    }
}

fn without_negation(text: &[u8], dialect: Dialect) -> Result<Set, LookupError> {
    match (text, dialect) {
        // Go has categories and scripts alone.
        (_, Dialect::Re2) => unicode::by_value(b"gc", text)
            .or_else(|_| unicode::by_value(b"sc", text))
            .or(Err(LookupError::UnknownProperty)),
        ([b'L' | b'l', b'&'], _) => unicode::by_name(b"lc"),
        _ => match by_name_or_value(text)? {
            (set, false) => Ok(set),
            (_, true) => Err(LookupError::UnknownProperty),
        },
    }
}

/// Also tells whether the value follows `!=`.
fn by_name_or_value(text: &[u8]) -> Result<(Set, bool), LookupError> {
    let Some(sign) = text.iter().position(|byte| matches!(byte, b'=' | b':')) else {
        return Ok((unicode::by_name(text)?, false));
    };
    let (property, value) = (&text[..sign], &text[sign + 1..]);
    match text[..=sign].strip_suffix(b"!=") {
        Some(property) => Ok((unicode::by_value(property, value)?, true)),
        None => Ok((unicode::by_value(property, value)?, false)),
    }
}
