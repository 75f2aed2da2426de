//! Lets an NFA match within `k` edits, by making `k + 1` layers of it (Wu and Manber, "Fast text
//! searching allowing errors", 1992). An edit leads from one layer to the next:
//!
//! | Edit | For a step that wants `x` | Goes on |
//! | --- | --- | --- |
//! | Insertion | Consumes any character | At the same step |
//! | Replacement | Consumes any character | After the step |
//! | Deletion | Consumes nothing | After the step |
//! | Swap | Consumes what a following step wants, and then `x` | After that step |
//!
//! The result is an ordinary NFA. Assertions are never edited, and no swap crosses one.

use super::{Assertion, Nfa, State, StateId, Test};
use crate::base::interner::Interner;
use crate::charset::{Class, MAX_CHAR};
use crate::input::Look;
use alloc::vec::Vec;
use core::cell::OnceCell;

const FAIL: State = State::Union { branches: 0, count: 0 };

/// Which edits an NFA allows.
#[derive(Clone, Copy)]
pub struct Edits {
    /// How many, at most.
    pub count: u32,
    /// A match may begin with a character that is inserted or replaced. Any text then keeps threads
    /// alive, so that a DFA never falls idle for a prefilter to skip. Only anchored searches need
    /// this: `hello` finds `jello` as `ello` too.
    pub at_start: bool,
}

/// The characters that edits work on.
pub struct Editable {
    /// What may be inserted, or stand for another character.
    pub characters: Class,
    /// These go along with the character before them, and take no edits of their own.
    pub marks: Class,
}

/// Spaces, punctuation and symbols, roughly. At the edge of a match they are more likely its
/// neighbours than typos, so `hello` takes all of `hellx` but leaves the comma of `hell,`.
pub fn separators() -> Class {
    let ascii_and_latin = [(0, 0x2F), (0x3A, 0x40), (0x5B, 0x60), (0x7B, 0xBF)];
    let others = [(0x2000, 0x2BFF), (0x3000, 0x3004), (0x3008, 0x3020), (0x1_F000, 0x1_FAFF)];
    Class::from_canonical([ascii_and_latin, others].concat())
}

/// What a thread has just done. Any value below these is the [`Test`] of a step that it has passed
/// over, and owes to a swap.
mod after {
    /// It has consumed nothing and passed no assertion, and must not begin with an edited character.
    pub const NOTHING: u32 = u32::MAX;
    /// It has passed a step.
    pub const STEP: u32 = u32::MAX - 1;
    /// It has passed an assertion. An insertion must not part that from the next, as in `^(?!#)`.
    pub const ASSERTION: u32 = u32::MAX - 2;
}

/// A state of the original, a layer, and one of [`after`].
type Key = [u32; 3];

struct Layers<'a> {
    original: &'a Nfa,
    last_layer: u32,
    letters: Test,
    separators: Test,
    marks: Option<Test>,
    keys: Interner,
    /// The state for each key.
    ids: Vec<StateId>,
    states: Vec<State>,
    branches: Vec<StateId>,
}

impl Nfa {
    /// Makes the layers, unless they take more than `max_states`. The NFA must step on characters, and
    /// have neither counters nor anything that backtracks.
    #[inline(never)]
    pub fn allow_edits(&mut self, edits: Edits, on: &Editable, max_states: usize) -> Option<()> {
        let letters = self.test_for(on.characters.intersect(&separators().negate(MAX_CHAR)));
        let separators = self.test_for(on.characters.intersect(&separators()));
        let marks = (!on.marks.is_empty()).then(|| self.test_for(on.marks.clone()));
        let mut layers = Layers {
            original: self,
            last_layer: edits.count,
            letters,
            separators,
            marks,
            keys: Interner::default(),
            ids: Vec::new(),
            // All layers share the match states.
            states: self.states[..self.pattern_count as usize].to_vec(),
            branches: Vec::new(),
        };
        let at_first = if edits.at_start { after::ASSERTION } else { after::NOTHING };
        let start = layers.id([self.start, 0, at_first]);
        let mut done = 0;
        while let Some(&id) = layers.ids.get(done) {
            let key = layers.keys.get(done as u32);
            layers.states[id as usize] = layers.state([key[0], key[1], key[2]]);
            if layers.states.len() + layers.branches.len() / 4 > max_states {
                return None;
            }
            done += 1;
        }
        (self.states, self.branches, self.start) = (layers.states, layers.branches, start);
        // Through a deletion, any state may lead to an assertion.
        self.looks_behind = vec![self.facts != 0; self.states.len()];
        self.alphabet = OnceCell::new();
        Some(())
    }

    fn test_for(&mut self, class: Class) -> Test {
        let known = self.classes.iter().position(|known| known.all == class);
        known.map_or_else(|| self.add_class(&class), |index| Test(index as u32 | Test::CLASS))
    }
}

impl Layers<'_> {
    /// The state for `key`, which is filled in later if it is new.
    #[inline(never)]
    fn id(&mut self, key @ [original, _, after]: Key) -> StateId {
        if original < self.original.pattern_count && after >= after::ASSERTION {
            return original;
        }
        let index = self.keys.intern(&key) as usize;
        if index == self.ids.len() {
            let id = self.push(FAIL);
            self.ids.push(id);
        }
        self.ids[index]
    }

    fn state(&mut self, key @ [id, layer, after]: Key) -> State {
        let owes_step = after < after::ASSERTION;
        let mut state = self.original.state(id);
        match &mut state {
            State::Step { test, next } => return self.step(key, *test, *next),
            State::Split { first, second, chain } => {
                (*first, *second) =
                    (self.id([*first, layer, after]), self.id([*second, layer, after]));
                *chain = 0;
            }
            State::Union { branches, count } => {
                let choices = self.original.branches(*branches, *count).iter();
                let choices: Vec<_> = choices.map(|&it| self.id([it, layer, after])).collect();
                return self.union(&choices);
            }
            State::Save { next, .. } => *next = self.id([*next, layer, after]),
            State::Look { next, .. } | State::Around { next, .. } if !owes_step => {
                *next = self.id([*next, layer, after::ASSERTION]);
                let may_insert =
                    after == after::STEP || (after == after::ASSERTION && is_end(state));
                if may_insert && layer < self.last_layer {
                    let (exact, inserted) =
                        (self.push(state), self.id([id, layer + 1, after::STEP]));
                    let [letter, separator] = self.any_character(inserted);
                    return self.union(&[exact, letter, separator]);
                }
            }
            _ => return FAIL,
        }
        state
    }

    fn step(&mut self, [id, layer, after]: Key, test: Test, next: StateId) -> State {
        let is_mark = Some(test) == self.marks;
        if is_mark && after != after::STEP && after != after::ASSERTION {
            return FAIL;
        }
        let onward = self.id([next, layer, after::STEP]);
        if after < after::ASSERTION {
            let owed = self.push(State::Step { test: Test(after), next: onward });
            return State::Step { test, next: self.past_marks(owed) };
        }
        let exact = State::Step { test, next: onward };
        // No string passes an empty class, and so none is an edit away.
        let is_empty =
            test.class_index().is_some_and(|it| self.original.classes[it].all.is_empty());
        if layer == self.last_layer || is_mark || is_empty {
            return exact;
        }
        let (exact, swapped) = (self.push(exact), self.id([next, layer + 1, test.0]));
        if after == after::NOTHING {
            let deleted = self.id([next, layer + 1, after::NOTHING]);
            return self.union(&[exact, swapped, deleted]);
        }
        let [again, skipped] = [id, next].map(|it| self.id([it, layer + 1, after::STEP]));
        let inserted_or_replaced =
            self.push(State::Split { first: again, second: skipped, chain: 0 });
        let [letter, separator] = self.any_character(inserted_or_replaced);
        self.union(&[exact, swapped, letter, skipped, separator])
    }

    /// A step for a letter, and one for a separator.
    fn any_character(&mut self, next: StateId) -> [StateId; 2] {
        let next = self.past_marks(next);
        [self.letters, self.separators].map(|test| self.push(State::Step { test, next }))
    }

    fn past_marks(&mut self, next: StateId) -> StateId {
        let Some(test) = self.marks else { return next };
        let mark = self.states.len() as StateId;
        self.push(State::Step { test, next: mark + 1 });
        self.push(State::Split { first: mark, second: next, chain: 0 })
    }

    #[inline(never)]
    fn union(&mut self, choices: &[StateId]) -> State {
        let branches = self.branches.len() as u32;
        self.branches.extend_from_slice(choices);
        State::Union { branches, count: choices.len() as u32 }
    }

    #[inline(never)]
    fn push(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.states.len() as StateId - 1
    }
}

/// Whether it asserts the end of a text, line or word. An insertion may part that from its start, as in `^$`.
fn is_end(state: State) -> bool {
    use Look::*;
    let State::Look { look: Assertion::Look(look), .. } = state else { return false };
    matches!(
        look,
        TextEnd
            | LineEnd
            | CrlfLineEnd
            | AsciiWordEndHalf
            | UnicodeWordEndHalf
            | LenientWordEndHalf
    )
}
