//! One Thompson NFA for one or many patterns.
//!
//! It steps on whole characters, so `\w{100}` is 100 states. Only a pattern that can match inside
//! a character, or names hundreds of them, steps on bytes, with its classes spelt out as UTF-8.

mod alphabet;
mod backward;
mod compile;
mod describe;
mod stepper;

pub use alphabet::{Alphabet, Pages, Symbol};
pub use backward::BackStepper;
pub use compile::{Config, Refusal, SubNfa};
pub use stepper::{Reached, Stepper};

use crate::charset::{Class, MAX_CHAR};
use crate::input::{Direction, Haystack, Look, Side};
use crate::search::UNSET;
use crate::syntax::{Around, BackReference};
use crate::unicode::Words;
use alloc::{boxed::Box, vec::Vec};
use core::cell::OnceCell;

pub type StateId = u32;

/// A unit that no state accepts: an invalid byte, or the edge of the haystack.
pub const NO_UNIT: u32 = u32::MAX;

/// What one step consumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

impl Unit {
    pub fn greatest(self) -> u32 {
        if self == Unit::Char { MAX_CHAR } else { 0xFF }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Consumes one unit that passes `test`.
    Step {
        test: Test,
        next: StateId,
    },
    /// Prefers `first`. The splits of one `x{0,n}` with a one-unit `x` share a nonzero `chain`, in
    /// which a greater id has more repeats left.
    Split {
        first: StateId,
        second: StateId,
        chain: u32,
    },
    /// Prefers the earlier of `count` branches. With none, it fails.
    Union {
        branches: u32,
        count: u32,
    },
    Look {
        look: Assertion,
        next: StateId,
    },
    /// Goes on if the look-around with this body holds.
    Around {
        index: u32,
        next: StateId,
        /// Decides it wherever the body cannot match the nearest unit.
        first_set: Option<FirstSet>,
    },
    /// With [`RESET`], unsets the slot.
    Save {
        slot: u32,
        next: StateId,
    },
    /// Only in an NFA that backtracks. After an empty text it goes on at `if_empty`.
    BackReference {
        index: u32,
        next: StateId,
        if_empty: StateId,
    },
    /// Only in an NFA that backtracks. Goes on past the first match of the atomic group with this
    /// body, and at `if_empty` if that match is empty.
    Atomic {
        index: u32,
        next: StateId,
        if_empty: StateId,
    },
    /// Only in an NFA that backtracks.
    Keep {
        next: StateId,
    },
    Match {
        pattern: u32,
    },
}

/// On the slot of a [`State::Save`].
pub const RESET: u32 = 1 << 31;

#[inline(always)]
pub fn apply_save(slots: &mut [u32], save: u32, at: usize) {
    slots[(save & !RESET) as usize] = if save & RESET == 0 { at as u32 } else { UNSET };
}

/// What the two neighbours of a position decide.
#[derive(Clone, Copy, Debug)]
pub enum Assertion {
    Look(Look),
    /// A look-around of one unit, whose test is this fact of a [`Side`].
    CharAround {
        fact: u8,
        around: Around,
    },
}

impl Assertion {
    #[inline]
    pub fn holds(self, before: Side, after: Side) -> bool {
        match self {
            Assertion::Look(look) => look.holds(before, after),
            Assertion::CharAround { fact, around } => {
                (if around.behind { before } else { after }).is(1 << fact) != around.negated
            }
        }
    }
}

/// One unit, or with [`Test::CLASS`] the index of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test(u32);

impl Test {
    const CLASS: u32 = 1 << 31;

    pub fn only_unit(self) -> Option<u32> {
        self.class_index().is_none().then_some(self.0)
    }

    fn class_index(self) -> Option<usize> {
        (self.0 & Test::CLASS != 0).then_some((self.0 & !Test::CLASS) as usize)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FirstSet {
    fact: u8,
    around: Around,
}

impl FirstSet {
    /// Whether the look-around holds between these sides, if they tell.
    #[inline(always)]
    fn decide(self, (before, after): (Side, Side)) -> Option<bool> {
        let FirstSet { fact, around } = self;
        let char_around =
            Assertion::CharAround { fact, around: Around { negated: false, ..around } };
        (!char_around.holds(before, after)).then_some(around.negated)
    }
}

struct UnitClass {
    ascii: [u32; 4],
    all: Class,
}

/// The match state of pattern `p` has the id `p`.
pub struct Nfa {
    states: Vec<State>,
    branches: Vec<StateId>,
    classes: Vec<UnitClass>,
    chain_count: u32,
    /// For each state, whether an assertion on the unit behind may come before the next is consumed.
    looks_behind: Vec<bool>,
    alphabet: OnceCell<Box<Alphabet>>,
    /// The facts that one-character look-arounds define, each with its test.
    around_classes: Vec<(u32, Test)>,
    /// Which of those are read before a position, and after it. Any other would only split states.
    peeked_facts: [u32; 2],
    /// The sub-NFAs that its states name.
    pub bodies_used: Vec<u32>,
    pub back_references: Vec<BackReference>,
    /// For an NFA that backtracks, the first state of each pattern.
    pub pattern_starts: Vec<StateId>,
    /// A path may come back to a state without consuming anything.
    pub has_empty_loop: bool,
    pub direction: Direction,
    pub matches_empty: bool,
    pub start: StateId,
    pub pattern_count: u32,
    pub unit: Unit,
    /// The facts of a [`Side`] that any assertion reads.
    pub facts: u32,
    pub line_terminator: u8,
    /// The word characters of its assertions.
    pub words: Words,
}

impl Nfa {
    #[inline(always)]
    pub fn state(&self, id: StateId) -> State {
        self.states[id as usize]
    }

    #[inline(always)]
    pub fn alphabet(&self) -> &Alphabet {
        self.alphabet.get_or_init(|| Box::new(Alphabet::new(self)))
    }

    /// Builds the alphabet only if the NFA is large enough for it to be in doubt.
    pub fn has_fewer_symbols_than(&self, limit: u32) -> bool {
        let cuts = self.state_count()
            + self.classes.iter().map(|class| class.all.ranges().len()).sum::<usize>();
        cuts < limit as usize / 4 || self.alphabet().count() < limit
    }

    /// Whether what stands before a position can matter to a thread in this state.
    pub fn looks_behind(&self, id: StateId) -> bool {
        self.looks_behind[id as usize]
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    #[inline(always)]
    pub fn branches(&self, first: u32, count: u32) -> &[StateId] {
        &self.branches[first as usize..][..count as usize]
    }

    #[inline(always)]
    pub fn accepts(&self, test: Test, unit: u32) -> bool {
        let Some(index) = test.class_index() else { return test.0 == unit };
        let class = &self.classes[index];
        match class.ascii.get(unit as usize / 32) {
            Some(word) => word >> (unit % 32) & 1 != 0,
            None => class.all.contains(unit),
        }
    }

    /// The unit at `at` and its width, or [`NO_UNIT`] from `end` on.
    #[inline]
    pub fn unit_at(&self, haystack: &Haystack, at: usize, end: usize) -> (u32, usize) {
        match self.unit {
            _ if at >= end => (NO_UNIT, 1),
            Unit::Byte => (u32::from(haystack.bytes()[at]), 1),
            Unit::Char => haystack.char_at(at).unwrap_or((NO_UNIT, 1)),
        }
    }

    /// The unit that is met next in the NFA's direction and the position past it, short of `limit`.
    #[inline]
    pub fn next_unit(&self, haystack: &Haystack, at: usize, limit: usize) -> (u32, usize) {
        let unit = match self.unit {
            Unit::Byte => self.direction.next_byte(haystack, at, limit),
            Unit::Char => self.direction.next_char(haystack, at, limit),
        };
        unit.unwrap_or((
            NO_UNIT,
            if self.direction == Direction::Forward { at + 1 } else { at.saturating_sub(1) },
        ))
    }

    pub fn sides(&self, haystack: &Haystack, at: usize) -> (Side, Side) {
        let (mut before, mut after) =
            haystack.sides(at, self.facts, self.line_terminator, self.words);
        if !self.around_classes.is_empty() {
            let behind = match self.unit {
                Unit::Byte => Direction::Backward.next_byte(haystack, at, 0),
                Unit::Char => haystack.char_before(at),
            };
            before.0 |= self.peeked(behind.map_or(NO_UNIT, |(unit, _)| unit));
            after.0 |= self.peeked(self.unit_at(haystack, at, haystack.bytes().len()).0);
        }
        (before, after)
    }

    /// The facts of one-character look-arounds that hold for `unit`.
    fn peeked(&self, unit: u32) -> u32 {
        self.around_classes
            .iter()
            .filter(|&&(_, test)| self.accepts(test, unit))
            .fold(0, |all, (fact, _)| all | fact)
    }
}
