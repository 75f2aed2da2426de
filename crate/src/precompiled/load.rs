//! Loads a precompiled pattern from bytes that may be anything.

use super::envelope::{self, Invalid};
use super::{Layout, MAX_LEN, MAX_PATTERNS, hint, traits};
use crate::base::stored::Reader;
use crate::dfa::full::Dfa;
use crate::dfa::{MAX_SYMBOLS, Sweeper};
use crate::nfa::Alphabet;
use crate::prefilter::Prefilter;

pub struct Precompiled {
    traits: u32,
    /// The bytes in every match, if that is always the same.
    pub(super) fixed_len: Option<usize>,
    pub(super) alphabet: Alphabet,
    pub(super) forward: Dfa,
    pub(super) reverse: Option<Dfa>,
    hints: u32,
    pub(super) prefilter: Option<Box<Prefilter>>,
    /// Made when it is first needed.
    pub(super) sweeper: Option<Box<Sweeper>>,
    /// No match has fewer characters.
    pub min_chars: usize,
    /// An ASCII character that every match has.
    pub required: Option<u32>,
}

impl Precompiled {
    pub fn load(data: &[u8]) -> Result<Box<Precompiled>, Invalid> {
        let from = &mut Reader::new(envelope::open(data)?);
        let loaded = Precompiled::read(from);
        if !from.has_failed() {
            return Ok(loaded);
        }
        // The runtime has no code for freeing a program. Its binding replaces the whole instance.
        if crate::IS_RUNTIME {
            std::mem::forget(loaded);
        }
        Err(Invalid::Malformed)
    }

    #[inline(always)]
    fn read(from: &mut Reader) -> Box<Precompiled> {
        let traits = from.below(traits::ALL + 1);
        let layout = if traits & traits::SPARSE != 0 { Layout::Sparse } else { Layout::Dense };
        let pattern_count = from.below(MAX_PATTERNS + 1);
        let fixed_len = from.up_to(MAX_LEN).checked_sub(1);
        let alphabet = Alphabet::read(from, MAX_SYMBOLS);
        let forward = Dfa::read(from, alphabet.count(), layout, 2, pattern_count);
        let has_reverse = traits & traits::HAS_REVERSE != 0;
        let reverse = has_reverse.then(|| Dfa::read(from, alphabet.count(), layout, 1, 0));
        let (min_chars, required) = (from.up_to(MAX_LEN), from.below(0x81).checked_sub(1));
        let hints = from.below(u32::MAX);
        let prefilter = (hints & hint::PREFILTER != 0).then(|| Prefilter::read(from));
        let can_be_exact = prefilter.is_some() && fixed_len > Some(0);
        from.require(hints & hint::EXACT == 0 || can_be_exact);
        from.require(hints & hint::CHAINS == 0 || layout == Layout::Dense);
        from.require(hints & hint::FROM_END == 0 || has_reverse);
        from.require(hints > hint::ALL || from.bytes_left() == 0);
        let sweeper = None;
        Box::new(Precompiled {
            traits,
            fixed_len,
            alphabet,
            forward,
            reverse,
            hints,
            prefilter,
            sweeper,
            min_chars,
            required,
        })
    }

    #[inline(always)]
    pub(super) fn has_hint(&self, kind: u32) -> bool {
        self.hints & kind != 0
    }

    #[inline(always)]
    pub(super) fn keeps_chars_whole(&self) -> bool {
        self.traits & traits::WHOLE_CHARS != 0
    }

    pub fn takes_only_bytes(&self) -> bool {
        self.traits & traits::BYTES_ONLY != 0
    }

    pub fn splits_pairs(&self) -> bool {
        self.traits & traits::SPLITS_PAIRS != 0
    }
}
