//! Loads a precompiled pattern from bytes that may be anything.

use super::envelope::{self, Invalid};
use super::search::{Dfas, Precompiled};
use super::{MAX_LEN, MAX_PATTERNS, hint, traits};
use crate::base::stored::Reader;
use crate::dfa::MAX_SYMBOLS;
use crate::dfa::full::{FullDfa, Layout};
use crate::meta::{Engine, Route, Strategy};
use crate::nfa::{Alphabet, Unit};
use crate::prefilter::Prefilter;
use alloc::boxed::Box;

impl Precompiled {
    /// Checks and loads what [`super::precompile`] wrote.
    pub fn load(data: &[u8]) -> Result<Box<Precompiled>, Invalid> {
        let from = &mut Reader::new(envelope::open(data)?);
        let loaded = Precompiled::read(from);
        if from.has_failed() { Err(Invalid::Malformed) } else { Ok(loaded) }
    }

    #[inline(always)]
    fn read(from: &mut Reader) -> Box<Precompiled> {
        let traits = from.below(traits::ALL + 1);
        let is = |kind: u32| traits & kind != 0;
        let layout = if is(traits::SPARSE) { Layout::Sparse } else { Layout::Dense };
        let unit = if is(traits::WHOLE_CHARS) { Unit::Char } else { Unit::Byte };
        let pattern_count = from.below(MAX_PATTERNS + 1);
        let fixed_len = from.up_to(MAX_LEN).checked_sub(1);
        let alphabet = Alphabet::read(from, MAX_SYMBOLS);
        let forward = FullDfa::read(from, alphabet.count(), layout, 2, pattern_count);
        let reverse =
            is(traits::HAS_REVERSE).then(|| FullDfa::read(from, alphabet.count(), layout, 1, 0));
        // The least length and the required character only make searches quicker.
        from.up_to(MAX_LEN);
        from.below(0x81);

        let hints = from.below(u32::MAX);
        let has = |kind: u32| hints & kind != 0;
        let prefilter = has(hint::PREFILTER).then(|| Prefilter::read(from, unit));
        from.require(!has(hint::EXACT) || (prefilter.is_some() && fixed_len > Some(0)));
        from.require(!has(hint::CHAINS) || layout == Layout::Dense);
        from.require(!has(hint::FROM_END) || reverse.is_some());
        from.require(hints > hint::ALL || from.bytes_left() == 0);
        let substring =
            || prefilter.as_ref().filter(|_| has(hint::EXACT))?.to_substring(fixed_len?);
        let route = match substring() {
            Some(substring) => Route::Substring(substring),
            None if has(hint::FROM_END) => Route::ReverseAnchored,
            None if has(hint::CHAINS) => Route::Interleaved,
            None => Route::Forward,
        };
        Box::new(Precompiled {
            // The DFA of an anchored pattern stops by itself.
            strategy: Strategy {
                route,
                engine: Engine::Dfa,
                prefilter,
                unit,
                is_anchored: false,
                fixed_len,
            },
            dfas: Dfas {
                alphabet,
                forward,
                reverse,
                can_interleave: has(hint::CHAINS),
                interleaver: None,
            },
            takes_only_bytes: is(traits::BYTES_ONLY),
            splits_pairs: is(traits::SPLITS_PAIRS),
        })
    }
}
