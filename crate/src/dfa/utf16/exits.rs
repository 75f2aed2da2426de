//! Finds the states that only one character leaves, through which a walk can skip with `indexOf`.
//!
//! `"[^"]*"` has one, and so has the start of `Mozilla/\d+`. `.*` has none, since four characters end a line.

use super::Utf16Dfa;
use super::step::{Automata, Outcome, State, TransitionFlags};
use crate::nfa::Symbol;

impl Utf16Dfa {
    /// The one ASCII character on which a state of threads does anything but stay.
    pub(super) fn only_exit(&mut self, automata: Automata, state: u32) -> Option<u8> {
        self.exits.resize(self.state_count() as usize, None);
        let exit = self.exits[state as usize].unwrap_or_else(|| self.find_exit(automata, state));
        self.exits[state as usize] = Some(exit);
        exit
    }

    fn find_exit(&mut self, automata: Automata, state: u32) -> Option<u8> {
        let mut exit = None;
        // The last two symbols are for invalid bytes and for the edge.
        for symbol in 0..self.alphabet.count() - 2 {
            if !self.stays(automata, state, symbol)
                && exit.replace(self.only_char(symbol)?).is_some()
            {
                return None;
            }
        }
        exit
    }

    fn stays(&mut self, automata: Automata, state: u32, symbol: Symbol) -> bool {
        let Utf16Dfa { step, steppers, lists, alphabet, .. } = self;
        let (key, sample) = (self.keys.get(state), alphabet.sample(symbol));
        let state = State::of(key);
        let Outcome::Moves { flags, .. } = step.take(automata, steppers, lists, state, sample)
        else {
            return false;
        };
        !flags.contains(TransitionFlags::LOGGED)
            && step.threads == state.threads
            && self.context_after(automata, state, symbol, flags) == key[2]
    }

    fn only_char(&self, symbol: Symbol) -> Option<u8> {
        let mut members = self.alphabet.ascii().filter(|&(_, other)| other == symbol);
        let (char, _) = members.next()?;
        let (_, lacks_wide) = self.alphabet.all_wide(|other| other != symbol);
        (members.next().is_none() && lacks_wide).then_some(char)
    }
}
