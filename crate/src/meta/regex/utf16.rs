//! Short searches of strings, which skip the strategy and run on [`Utf16Dfa`] alone.

use super::Regex;
use crate::dfa::{Automata, Transition, Utf16Dfa};
use crate::meta::cache::Utf16Cache;
use crate::meta::program::Program;
use crate::nfa::{Nfa, SubNfa, Symbol, Unit, spell_out_in_part};
use crate::search::{Preference, Shortcuts};
use crate::syntax::Uses;
use alloc::{boxed::Box, vec::Vec};

impl Regex {
    /// The DFA for short searches, if it can have one. Its states last until [`Regex::clear_cache`].
    pub fn utf16_dfa(&mut self) -> Option<&Utf16Dfa> {
        let cached = self.cache.engines.utf16.get_or_insert_with(|| self.program.utf16_cache());
        Some(&cached.as_ref()?.dfa)
    }

    /// Computes a transition of [`Regex::utf16_dfa`].
    pub fn utf16_transition(&mut self, state: u32, symbol: Symbol) -> Transition {
        // The DFA would have the product of the parts' states.
        let may_restart = !self.is_split();
        let Some(Some(cached)) = &mut self.cache.engines.utf16 else {
            panic!("it has no such DFA")
        };
        let automata = self.program.automata(&cached.spelt_out);
        cached.dfa.transition((automata, &self.meter), (state, symbol), may_restart)
    }

    pub(super) fn prepare_utf16(&mut self) {
        self.cache.engines.utf16 = Some(self.program.utf16_cache());
    }
}

impl Program {
    /// Whether [`Regex::utf16_dfa`] is of use. It finds leftmost-first matches, and needs one NFA
    /// that is exactly all of the patterns, and steps on characters.
    pub fn searches_utf16(&self) -> bool {
        self.uses(Shortcuts::UTF16_DFA)
            && self.config.preference == Preference::First
            && self.config.max_edits.is_none()
            && self.string_list.is_none()
            && self.nfa.unit == Unit::Char
            && !self.has_linear_part()
            && !self.has_counters()
            && !self.properties.uses.intersects(Uses::AFTER_ENGINES)
    }

    #[cold]
    fn utf16_cache(&self) -> Option<Box<Utf16Cache>> {
        if !self.searches_utf16() {
            return None;
        }
        let spells_out = self.backtracks && self.uses(Shortcuts::SPELL_OUT);
        let spelt_out = spells_out.then(|| spell_out_in_part(&self.nfa, &self.sub_nfas)).flatten();
        let (is_anchored, limit) = (self.properties.anchored_start, self.config.cache_limit);
        let dfa = Utf16Dfa::new(
            self.automata(&spelt_out),
            is_anchored,
            self.uses(Shortcuts::ACCELERATE),
            limit,
        )?;
        Some(Box::new(Utf16Cache { dfa, spelt_out }))
    }

    fn automata<'a>(&'a self, spelt_out: &'a Option<(Nfa, Vec<SubNfa>)>) -> Automata<'a> {
        match spelt_out {
            Some((nfa, sub_nfas)) => Automata { nfa, sub_nfas },
            None => Automata { nfa: &self.nfa, sub_nfas: &self.sub_nfas },
        }
    }
}
