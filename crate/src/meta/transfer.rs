//! How a long input is copied into Wasm's memory. ts/core/engine-feeds.ts follows this, and `linrex/inspect`
//! prints it.
//!
//! Copying a string can take longer than searching it, so as little as possible is copied.

use super::program::Program;
use crate::analysis::{RequiredChar, RequiredChars};
use crate::search::Shortcuts;

/// The ways to copy an input. Each copies more whenever the search asks for it.
pub enum Transfer<'a> {
    /// In large chunks, from where the search begins.
    Chunks,
    /// In small chunks, since every match begins at the start.
    Prefix,
    /// Only the end, since every match lies within this many bytes of it.
    Suffix(u32),
    /// From each place where `indexOf` finds this character in a string.
    SkipTo(RequiredChar<'a>),
}

impl<'a> Transfer<'a> {
    /// The cheapest for `program`, whose matches contain the `required` characters.
    pub fn choose(program: &Program, required: &RequiredChars<'a>) -> Transfer<'a> {
        let properties = &program.properties;
        let may_skip = program.uses(Shortcuts::LITERALS) && !program.backtracks;
        match (properties.max_bytes, required.best_for_skipping()) {
            _ if properties.anchored_start => Transfer::Prefix,
            (Some(bytes), _) if properties.anchored_end => Transfer::Suffix(bytes),
            (_, Some(rare)) if may_skip => Transfer::SkipTo(rare),
            _ => Transfer::Chunks,
        }
    }
}
