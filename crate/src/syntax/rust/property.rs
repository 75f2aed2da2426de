//! Unicode properties: `\pL`, `\p{Greek}`, `\P{sc=Greek}`, `\p{sc!=Greek}`.

use super::{Class, ErrorKind, Flags, Parser};
use crate::unicode::{self, LookupError, Set};

impl Parser<'_> {
    /// Reads what follows `\p` or, when `negated`, `\P`.
    pub(super) fn property(&mut self, negated: bool) -> Result<Class, ErrorKind> {
        let text = self.property_text().ok_or(ErrorKind::UnclosedProperty)?;
        if !self.flags().has(Flags::UNICODE) {
            return Err(ErrorKind::PropertyNeedsUnicode);
        }
        let (set, unequal) = look_up(&text).map_err(|error| match error {
            LookupError::UnknownProperty => ErrorKind::UnknownProperty,
            LookupError::UnknownValue => ErrorKind::UnknownPropertyValue,
        })?;
        if set == unicode::SURROGATE {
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

/// The set that `text` names, and whether it does so with `!=`.
fn look_up(text: &[u8]) -> Result<(Set, bool), LookupError> {
    let Some(sign) = text.iter().position(|byte| matches!(byte, b'=' | b':')) else {
        return Ok((unicode::by_name(text)?, false));
    };
    let (property, value) = (&text[..sign], &text[sign + 1..]);
    match text[..=sign].strip_suffix(b"!=") {
        Some(property) => Ok((unicode::by_value(property, value)?, true)),
        None => Ok((unicode::by_value(property, value)?, false)),
    }
}
