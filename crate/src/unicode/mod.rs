//! Unicode 17: properties by name, and simple case folding.
//!
//! The tables are packed for size. Each set is decoded when first used and then kept for the
//! life of the thread, so all patterns share one copy of `\w`.

mod fold;
mod lookup;
mod sets;
mod strings;

mod tables {
    pub mod categories;
    pub mod folding;
    pub mod names;
    pub mod recipes;
    pub mod strings;
}

pub use fold::{case_variants, fold, folded, legacy_case_variants, legacy_fold};
pub use lookup::{LookupError, by_exact_name, by_exact_value, by_name, by_value};
pub use sets::Set;
pub use strings::StringSet;
pub use tables::names::{
    ALPHABETIC, DIGIT, ID_CONTINUE, ID_START, NUMBER, SPACE, SURROGATE, UPPERCASE, WORD,
};

use crate::charset::Class;

/// Which characters are the same, case aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    None,
    Ascii,
    /// Unicode's simple case folding.
    Simple,
    /// ECMAScript's rule without the `u` flag, which goes by upper case.
    Legacy,
}

thread_local! {
    // Searches ask about word characters, so these skip the general cache.
    static WORD_CLASS: Class = WORD.class();
}

/// The members of `\w`.
pub fn word() -> Class {
    WORD_CLASS.with(Class::clone)
}

/// Whether two characters are equal, or differ only in a way that `folding` ignores.
pub fn same_ignoring_case(a: u32, b: u32, folding: Folding) -> bool {
    a == b
        || match folding {
            Folding::None => false,
            Folding::Ascii => a ^ b == 0x20 && (0x61..=0x7A).contains(&(a | b)),
            Folding::Simple => folded(a) == folded(b),
            Folding::Legacy => legacy_case_variants(a).is_some_and(|cases| cases.contains(b)),
        }
}

pub fn is_word(c: u32) -> bool {
    match u8::try_from(c) {
        Ok(byte @ 0..0x80) => byte.is_ascii_alphanumeric() || byte == b'_',
        _ => WORD_CLASS.with(|word| word.contains(c)),
    }
}

pub fn is_space(c: u32) -> bool {
    if c < 0x80 { matches!(c, 0x09..=0x0D | 0x20) } else { SPACE.contains(c) }
}

pub fn is_uppercase(c: u32) -> bool {
    if c < 0x80 { (c as u8).is_ascii_uppercase() } else { UPPERCASE.contains(c) }
}
