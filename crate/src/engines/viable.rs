//! Tells a backtracker which branches cannot get past the next character, so that it need not try them.
//!
//! In `.*?(?:\n|$)`, most characters then take two steps and not seven.

use crate::charset::ascii_words;
use crate::input::Look;
use crate::nfa::{Assertion, Nfa, State, StateId};
use alloc::vec::Vec;

/// Each pass can see into one more level of loops.
const PASSES: usize = 3;
const MAX_STATES: usize = 1 << 16;

/// For each state of a forward NFA, the ASCII characters before which it may lead to a match.
#[derive(Default)]
pub struct Viable(Vec<[u32; 4]>);

impl Viable {
    /// Every set begins as all of ASCII and only shrinks, so any number of passes is sound.
    pub fn of(nfa: &Nfa) -> Viable {
        let count = if nfa.state_count() > MAX_STATES { 0 } else { nfa.state_count() };
        let mut sets = vec![u128::MAX; count];
        for id in (0..PASSES).flat_map(|_| 0..count) {
            let of = |next: StateId| sets[next as usize];
            sets[id] = match nfa.state(id as StateId) {
                State::Step { test, .. } => nfa.ascii_accepted_by(test),
                State::Split { first, second, .. } => of(first) | of(second),
                State::Count { again, next, .. } => of(again) | of(next),
                State::Union { branches, count } => {
                    nfa.branches(branches, count).iter().fold(0, |all, &branch| all | of(branch))
                }
                State::Look { look: Assertion::Look(Look::TextEnd), .. } => 0,
                State::Look { next, .. }
                | State::Around { next, .. }
                | State::Save { next, .. }
                | State::Condition { next, .. } => of(next),
                State::BackReference { .. } | State::Enter { .. } | State::Match { .. } => {
                    u128::MAX
                }
            };
        }
        Viable(sets.iter().copied().map(ascii_words).collect())
    }

    /// Whether `state` is worth trying where `next` is the next byte of the haystack.
    #[inline(always)]
    pub fn allows(&self, state: StateId, next: Option<&u8>) -> bool {
        let word = next.and_then(|&byte| self.0.get(state as usize)?.get(usize::from(byte / 32)));
        word.zip(next).is_none_or(|(word, byte)| word >> (byte % 32) & 1 != 0)
    }
}
