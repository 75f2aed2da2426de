//! How a long input is copied into Wasm's memory. ts/core/engine-feeds.ts follows this, and `linrex/inspect`
//! prints it.
//!
//! Copying a string can take longer than searching it, so as little as possible is copied.

use super::program::Program;
use crate::analysis::{RequiredChar, RequiredChars, one_of_few};
use crate::input::utf8::SURROGATES;
use crate::search::Shortcuts;
use crate::syntax::{Kind, Uses};
use alloc::vec::Vec;

/// Some hosts' `indexOf` may compare this many characters at each position.
const MAX_PLAIN_CHARS: usize = 32;

/// The ways to copy an input. Each copies more whenever the search asks for it.
pub enum Transfer<'a> {
    /// In large chunks, from where the search begins.
    Chunks,
    /// In small chunks, since every match begins at the start.
    Prefix,
    /// Only the end, since every match lies within this many bytes of it.
    Suffix(u32),
    /// From each place where `indexOf` finds this character in a string. If what precedes it in a match has
    /// no bound, that only rules out a string which lacks it.
    SkipTo(RequiredChar<'a>),
    /// Nothing of a string, in which `indexOf` finds the whole pattern sooner than text beyond ASCII
    /// can be copied. It looks for the rest of the pattern from this character on, if there is one.
    IndexOf(Option<RequiredChar<'a>>),
}

impl<'a> Transfer<'a> {
    /// The cheapest for `program`, whose matches contain the `required` characters.
    pub fn choose(program: &Program, required: &RequiredChars<'a>) -> Transfer<'a> {
        let properties = &program.properties;
        let may_skip = program.uses(Shortcuts::LITERALS) && !program.backtracks;
        let is_beyond_ascii = |chars: &[u32]| chars.iter().any(|&c| c > 0xFF);
        match (properties.max_bytes, required.best_for_skipping()) {
            _ if properties.anchored_start => Transfer::Prefix,
            // The search must begin where it was told to.
            _ if properties.uses.contains(Uses::SEARCH_START) => Transfer::Chunks,
            // Such bounds are too large to narrow anything down.
            _ if program.has_counters() => Transfer::Chunks,
            (Some(bytes), _) if properties.anchored_end => Transfer::Suffix(bytes),
            (_, rare) if program.plain_string().is_some_and(is_beyond_ascii) => {
                Transfer::IndexOf(rare)
            }
            (_, Some(rare)) if may_skip => Transfer::SkipTo(rare),
            _ => Transfer::Chunks,
        }
    }
}

impl Program {
    /// A few characters of which every match has one, for `indexOf` to look for. It is empty if there are no such.
    pub fn rare_chars(&self) -> Vec<RequiredChar<'_>> {
        let may_skip = self.uses(Shortcuts::LITERALS) && !self.backtracks && self.searches_utf16();
        may_skip.then(|| one_of_few(self.literal_trees())).flatten().unwrap_or_default()
    }

    /// The characters of a pattern that JavaScript's `indexOf` can find, since it is one short string.
    pub fn plain_string(&self) -> Option<&[u32]> {
        let ([tree], None) = (&self.trees[..], self.config.max_edits) else { return None };
        let Kind::Literal(chars) = tree.kind() else { return None };
        // Half of a pair would be found inside a whole one.
        let is_plain =
            chars.len() <= MAX_PLAIN_CHARS && !chars.iter().any(|c| SURROGATES.contains(c));
        (is_plain && self.slot_count == 0 && self.uses(Shortcuts::LITERALS)).then_some(chars)
    }
}
