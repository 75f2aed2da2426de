//! One Thompson NFA for one or many patterns.
//!
//! It steps on whole characters, so `\w{100}` is 100 states. Only a pattern that can match inside
//! a character steps on bytes, with its classes spelt out as UTF-8.

mod alphabet;
mod backward;
mod compile;
mod stepper;
mod trie;
mod utf8_ranges;

pub use alphabet::{Alphabet, Pages, Symbol};
pub use backward::BackStepper;
pub use compile::{Config, TooBig};
pub use stepper::{Reached, Stepper};
pub use utf8_ranges::utf8_ranges;

use crate::haystack::Haystack;
use crate::syntax::{Class, Look, Side};
use std::cell::OnceCell;

pub type StateId = u32;

/// A unit that no state accepts: an invalid byte, or the edge of the haystack.
pub const NO_UNIT: u32 = u32::MAX;

/// What one step consumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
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
        look: Look,
        next: StateId,
    },
    Save {
        slot: u32,
        next: StateId,
    },
    Match {
        pattern: u32,
    },
}

/// One unit, or with [`Test::CLASS`] the index of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test(u32);

impl Test {
    const CLASS: u32 = 1 << 31;

    fn class_index(self) -> Option<usize> {
        (self.0 & Test::CLASS != 0).then_some((self.0 & !Test::CLASS) as usize)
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
    /// For each state, whether an assertion may be asked before the next unit is consumed.
    asserts: Vec<bool>,
    alphabet: OnceCell<Box<Alphabet>>,
    pub matches_empty: bool,
    pub start: StateId,
    pub pattern_count: u32,
    pub unit: Unit,
    /// The facts of a [`Side`] that any assertion reads.
    pub facts: u8,
    pub line_terminator: u8,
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

    /// Whether what stands before a position can matter to a thread in this state.
    pub fn looks_behind(&self, id: StateId) -> bool {
        self.asserts[id as usize]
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

    pub fn sides(&self, haystack: &Haystack, at: usize) -> (Side, Side) {
        haystack.sides(at, self.facts, self.line_terminator)
    }
}
