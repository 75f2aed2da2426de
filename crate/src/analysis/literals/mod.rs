//! Finds literals of which every match contains one, so that a prefilter can skip to them.
//!
//! `\w+@example` has one: `@example`. `cat|dog` has two, and `\w+\s\w+` has none that is rare.
//! A literal may stand anywhere in the pattern, as in regex-automata's "reverse inner" search.

mod extract;
mod literal;

pub use extract::{RequiredLiterals, Stretch};
pub use literal::{Literal, MAX_LEN, SetId, Sets, rarest_positions};

use crate::input::utf8;

/// What stands for the text in the bytes that are scanned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// The text itself.
    Utf8,
    /// One byte for each UTF-16 code unit: the last of the unit's UTF-8. Only hits mean anything.
    LastBytes,
}

impl Encoding {
    fn spell(self, c: u32) -> ([u8; 4], usize) {
        let last_byte = |unit: u32| utf8::encode(unit)[utf8::width(unit) - 1];
        match (self, c.checked_sub(0x1_0000)) {
            (Encoding::Utf8, _) => (utf8::encode(c), utf8::width(c)),
            (Encoding::LastBytes, None) => ([last_byte(c), 0, 0, 0], 1),
            (Encoding::LastBytes, Some(beyond)) => {
                ([last_byte(0xD800 + (beyond >> 10)), last_byte(c), 0, 0], 2)
            }
        }
    }
}
