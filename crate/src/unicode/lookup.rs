//! Finds sets by name. Matching is loose: `Is_Greek`, `greek` and `G R E E K` are one name.

use super::Set;
use super::tables::names::{
    AGE, BINARY, GENERAL_CATEGORY, GRAPHEME_BREAK, SCRIPT, SCRIPT_EXTENSIONS, SENTENCE_BREAK,
    WORD_BREAK,
};

/// The names of consecutive sets: a comma between aliases, and a space after each set.
pub struct Values {
    pub first: u32,
    pub names: &'static [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookupError {
    UnknownProperty,
    UnknownValue,
}

/// A binary property, general category or script, as in `\p{Greek}`.
pub fn by_name(name: &[u8]) -> Result<Set, LookupError> {
    let name = loosen(name);
    [&GENERAL_CATEGORY, &BINARY, &SCRIPT]
        .iter()
        .find_map(|values| values.find(&name))
        .ok_or(LookupError::UnknownProperty)
}

/// One value of a property, as in `\p{Script=Greek}`.
pub fn by_value(property: &[u8], value: &[u8]) -> Result<Set, LookupError> {
    const PROPERTIES: &[u8] = b"generalcategory,gc script,sc scriptextensions,scx age \
        graphemeclusterbreak,gcb sentencebreak,sb wordbreak,wb ";
    let values = [
        &GENERAL_CATEGORY,
        &SCRIPT,
        &SCRIPT_EXTENSIONS,
        &AGE,
        &GRAPHEME_BREAK,
        &SENTENCE_BREAK,
        &WORD_BREAK,
    ];
    let index = position(PROPERTIES, &loosen(property)).ok_or(LookupError::UnknownProperty)?;
    values[index as usize].find(&loosen(value)).ok_or(LookupError::UnknownValue)
}

impl Values {
    fn find(&self, name: &[u8]) -> Option<Set> {
        position(self.names, name).map(|index| Set(self.first + index))
    }
}

fn position(names: &[u8], name: &[u8]) -> Option<u32> {
    let (mut index, mut start) = (0, 0);
    for (end, &byte) in names.iter().enumerate() {
        if matches!(byte, b',' | b' ') {
            if names[start..end] == *name {
                return Some(index);
            }
            index += u32::from(byte == b' ');
            start = end + 1;
        }
    }
    None
}

/// Rule LM3 of UAX #44. Like the `regex` crate, it also ignores whatever is not ASCII.
fn loosen(name: &[u8]) -> Vec<u8> {
    let mut loose = Vec::with_capacity(name.len());
    for byte in name {
        if byte.is_ascii() && !matches!(byte, b' ' | b'_' | b'-') {
            loose.push(byte.to_ascii_lowercase());
        }
    }
    // `isc` is the property ISO_Comment, not the category C.
    if matches!(name, [b'i' | b'I', b's' | b'S', ..]) && loose != b"isc" {
        loose.drain(..2);
    }
    loose
}
