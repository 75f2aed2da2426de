//! Compiles programs that match within some edits.
//!
//! The program that a caller holds under `max_edits` is never searched itself. It stands for one
//! [`Program::level`] for each number of edits, and says what holds for the matches of them all.

use super::config::Config;
use super::program::Program;
use crate::analysis::up_to_piece;
use crate::charset::{Class, MAX_CHAR};
use crate::nfa::{BYTES_PER_STATE, Editable, Edits, Refusal};
use crate::search::Shortcuts;
use crate::syntax::{ErrorKind, Tree};
use crate::unicode::diacritics;
use alloc::boxed::Box;

impl Program {
    /// The exact program, made to stand for its levels. The last is compiled now, since it may be too big.
    #[inline(never)]
    pub(super) fn with_levels(mut self, count: u32) -> Result<Program, Refusal> {
        let refusal = |tree: &Tree| match tree.properties() {
            of if of.backtracks || !of.uses.is_empty() => Some(ErrorKind::EditsWithBacktracking),
            of if !of.utf8 || !self.config.syntax.line_terminator.is_ascii() => {
                Some(ErrorKind::EditsWithBytes)
            }
            _ => None,
        };
        for (pattern, tree) in self.trees.iter().enumerate() {
            refusal(tree).map_or(Ok(()), |kind| Err(Refusal::new(pattern, kind)))?;
        }
        let too_big = Refusal::new(self.trees.len().saturating_sub(1), ErrorKind::TooBigForEdits);
        let last = self.level(Edits { count, at_start: false }).ok_or(too_big)?;
        (self.properties, self.pieces) = (last.properties, last.pieces.clone());
        self.last_level = Some(Box::new(last));
        Ok(self)
    }

    /// The program that takes any stretch within `edits`, with no regard to how many it needs. Once the
    /// last level has fitted the size limit, so does any other.
    pub(super) fn level(&self, edits: Edits) -> Option<Program> {
        let Program { trees, group_names, config, .. } = self;
        // Branches that share a prefix would share its edits, and so lose their order of preference.
        let lacking = if edits.count == 0 { Shortcuts::empty() } else { Shortcuts::TRIE };
        let own = Config { shortcuts: config.shortcuts - lacking, ..config.clone() };
        let exact = Program::from_trees(trees.clone(), group_names.clone(), own);
        let mut level = exact.ok().filter(|it| !it.has_counters())?;
        if edits.count == 0 {
            return Some(level);
        }
        let options = &config.syntax;
        let marks = if options.ignore_diacritics { diacritics::marks() } else { Class::default() };
        let characters = options.line_breaks().union(&marks).negate(MAX_CHAR);
        let pieces = trees.iter().map(|tree| up_to_piece(tree, edits.count, &characters, &marks));
        level.pieces = pieces.collect();
        let max_states =
            if edits.at_start { usize::MAX } else { options.size_limit / BYTES_PER_STATE };
        level.nfa.allow_edits(edits, &Editable { characters, marks }, max_states)?;

        let of = &mut level.properties;
        of.min_chars = of.min_chars.saturating_sub(edits.count);
        of.min_bytes = of.min_chars;
        let max_bytes = of.max_bytes.filter(|_| !options.ignore_diacritics);
        of.max_bytes = max_bytes.and_then(|bytes| bytes.checked_add(4 * edits.count));
        level.nfa.matches_empty = of.min_chars == 0;
        Some(level)
    }

    /// The program that tells whether there is a match: this one, or its last level.
    pub fn into_last_level(mut self) -> Program {
        self.last_level.take().map_or(self, |last| *last)
    }

    /// Whether its matches are those of its `trees`, with no edits.
    pub fn is_exact(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The trees in which to look for literals, since every match begins with a match of one.
    pub fn literal_trees(&self) -> &[Tree] {
        if self.is_exact() { &self.trees } else { &self.pieces }
    }
}
