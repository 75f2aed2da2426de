//! The ASCII classes: `[[:alpha:]]` and its kin, and `\d`, `\s` and `\w` without Unicode.

use crate::charset::Class;

/// The first and last byte of each interval in turn.
#[derive(Clone, Copy)]
pub struct AsciiSet(&'static [u8]);

pub const DIGIT: AsciiSet = AsciiSet(b"09");
pub const SPACE: AsciiSet = AsciiSet(b"\t\r  ");
/// Go leaves out the vertical tab.
pub const RE2_SPACE: AsciiSet = AsciiSet(b"\t\n\x0C\r  ");
pub const WORD: AsciiSet = AsciiSet(b"09AZ__az");

pub static NAMED: [(&str, AsciiSet); 14] = [
    ("alnum", AsciiSet(b"09AZaz")),
    ("alpha", AsciiSet(b"AZaz")),
    ("ascii", AsciiSet(b"\0\x7F")),
    ("blank", AsciiSet(b"\t\t  ")),
    ("cntrl", AsciiSet(b"\0\x1F\x7F\x7F")),
    ("digit", DIGIT),
    ("graph", AsciiSet(b"!~")),
    ("lower", AsciiSet(b"az")),
    ("print", AsciiSet(b" ~")),
    ("punct", AsciiSet(b"!/:@[`{~")),
    ("space", SPACE),
    ("upper", AsciiSet(b"AZ")),
    ("word", WORD),
    ("xdigit", AsciiSet(b"09AFaf")),
];

/// Where `name` is in [`NAMED`].
#[inline(never)]
pub fn position(name: &[u8]) -> Option<usize> {
    NAMED.iter().position(|(known, _)| known.as_bytes() == name)
}

impl AsciiSet {
    #[inline(never)]
    pub fn class(self) -> Class {
        let (pairs, _) = self.0.as_chunks();
        Class::from_canonical(pairs.iter().map(|&[a, z]| (a.into(), z.into())).collect())
    }
}
