//! One Thompson NFA for one or many patterns.
//!
//! It steps on whole characters, so `\w{100}` is 100 states. Only a pattern that can match inside
//! a character, or names hundreds of them, steps on bytes, with its classes spelt out as UTF-8.

mod alphabet;
mod backward;
mod compile;
mod copy;
mod describe;
mod edits;
mod spell_out;
mod stepper;
mod sub_nfa;

pub use alphabet::{Alphabet, Pages, Sample, Symbol};
pub use backward::BackStepper;
pub use compile::{
    BYTES_PER_STATE, Config, Counting, Refusal, prefers_to_consume, states_written_out,
};
pub use edits::{Editable, Edits, separators};
pub use spell_out::{MAX_DISTANCE, MAX_TEXTS, spell_out_in_part};
pub use stepper::{Reached, Stepper};
pub use sub_nfa::{Role, SubNfa};

use crate::charset::{Class, MAX_CHAR, ascii_bits, ascii_words};
use crate::input::{Direction, Haystack, Look, Side};
use crate::search::UNSET;
use crate::syntax::{Around, BackReference, Condition};
use crate::unicode::Words;
use alloc::{boxed::Box, vec::Vec};
use core::cell::OnceCell;

/// The index of a state in its [`Nfa`].
pub type StateId = u32;

/// A unit that no state accepts: an invalid byte, or the edge of the haystack.
pub const NO_UNIT: u32 = u32::MAX;

/// How many repeats with counters may lie within each other. Any further inside are written out.
pub const MAX_COUNTERS: usize = 4;

/// What one step consumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A whole character, however many bytes encode it.
    Char,
    /// One byte, which may be part of a character.
    Byte,
}

impl Unit {
    /// The highest value that such a unit can have.
    pub fn greatest(self) -> u32 {
        if self == Unit::Char { MAX_CHAR } else { 0xFF }
    }
}

/// A node of the automaton, with the edges that leave it.
#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Consumes one unit that passes `test`.
    Step {
        /// Which units it accepts.
        test: Test,
        /// The state after the unit.
        next: StateId,
    },
    /// Goes two ways without consuming.
    Split {
        /// The preferred way.
        first: StateId,
        /// The way to take if the first finds no match.
        second: StateId,
        /// Zero, or a number shared by the splits of one `x{0,n}` with a one-unit `x`. Among those,
        /// a greater id has more repeats left.
        chain: u32,
    },
    /// Prefers the earlier of `count` branches. With none, it fails.
    Union {
        /// Where its branches begin, for [`Nfa::branches`].
        branches: u32,
        /// How many branches it has.
        count: u32,
    },
    /// The head of a loop with a counter. Only the counting PikeVM and the budgeted backtracker pass it.
    Count {
        /// Which of a thread's counters has the iterations begun. It is zero outside the loop.
        counter: u8,
        /// The most iterations.
        limit: u32,
        /// Another iteration is preferred to leaving.
        greedy: bool,
        /// Where an iteration begins.
        again: StateId,
        /// The state after the loop.
        next: StateId,
    },
    /// Goes on if an assertion such as `^` or `\b` holds.
    Look {
        /// What must hold.
        look: Assertion,
        /// The state after the assertion.
        next: StateId,
    },
    /// Goes on if a look-around of more than one unit holds.
    Around {
        /// The index of its [`SubNfa`].
        index: u32,
        /// The state after the look-around.
        next: StateId,
        /// Decides it without a search wherever the nearest unit rules a match out.
        first_set: Option<FirstSet>,
    },
    /// Notes the position where a group starts or ends.
    Save {
        /// The slot to write. With [`RESET`], the slot is unset instead.
        slot: u32,
        /// The state after the save.
        next: StateId,
    },
    /// Consumes the text that a group matched. Only in an NFA that backtracks.
    BackReference {
        /// Its index in [`Nfa::back_references`].
        index: u32,
        /// The state after the text.
        next: StateId,
        /// The state to go on at if the text is empty, which may end a loop.
        if_empty: StateId,
    },
    /// Consumes a match of an atomic group or of a called one. Only in an NFA that backtracks.
    Enter {
        /// The index of its [`SubNfa`].
        index: u32,
        /// The state after the match.
        next: StateId,
        /// The state to go on at if the match is empty, which may end a loop.
        if_empty: StateId,
    },
    /// Goes on if the path so far meets a condition. Only in an NFA that backtracks.
    Condition {
        /// What must hold.
        condition: Condition,
        /// The state after it.
        next: StateId,
    },
    /// The end of a pattern.
    Match {
        /// The index of the pattern.
        pattern: u32,
    },
}

/// A flag on the slot of a [`State::Save`]: ECMAScript unsets groups as a loop goes round.
pub const RESET: u32 = 1 << 31;

/// Does to `slots` what a [`State::Save`] with the slot `save` does at the position `at`.
#[inline(always)]
pub fn apply_save(slots: &mut [u32], save: u32, at: usize) {
    slots[(save & !RESET) as usize] = if save & RESET == 0 { at as u32 } else { UNSET };
}

/// What the two neighbours of a position decide.
#[derive(Clone, Copy, Debug)]
pub enum Assertion {
    /// A built-in assertion, such as `^` or `\b`.
    Look(Look),
    /// A look-around of one unit, such as `(?<![a-z])`.
    CharAround {
        /// The bit of a [`Side`] that is set where the unit is in its class.
        fact: u8,
        /// Which side it reads, and whether it is negated.
        around: Around,
    },
}

impl Assertion {
    /// Whether it holds at a position with these neighbours.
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

/// The units that a step accepts: one unit, or one of the NFA's classes. [`Nfa::accepts`] applies
/// it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test(u32);

impl Test {
    const CLASS: u32 = 1 << 31;

    /// The unit, if the test is not a class.
    pub fn only_unit(self) -> Option<u32> {
        self.class_index().is_none().then_some(self.0)
    }

    fn class_index(self) -> Option<usize> {
        (self.0 & Test::CLASS != 0).then_some((self.0 & !Test::CLASS) as usize)
    }
}

/// The units that a look-around can meet first, as a fact of a [`Side`]. `(?=foo)` fails at once
/// before anything but an `f`.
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

#[derive(Clone)]
struct UnitClass {
    ascii: [u32; 4],
    all: Class,
}

impl UnitClass {
    fn new(all: Class) -> UnitClass {
        UnitClass { ascii: ascii_words(ascii_bits(all.ranges())), all }
    }
}

/// The automaton that every engine runs, or builds its tables from. The match state of pattern `p`
/// has the id `p`.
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
    around_facts_read: [u32; 2],
    /// The indexes of the sub-NFAs that its states name, ascending.
    pub sub_nfas_used: Vec<u32>,
    /// What each [`State::BackReference`] refers to.
    pub back_references: Vec<BackReference>,
    /// For an NFA that backtracks, the first state of each pattern.
    pub pattern_starts: Vec<StateId>,
    /// A path may come back to a state without consuming anything.
    pub has_empty_loop: bool,
    /// Some choice in an atomic group depends on the text ahead.
    pub has_guards: bool,
    /// Which repeats have a [`State::Count`] and are not written out, if any has.
    pub counting: Option<Counting>,
    /// The way that it reads. Only the NFA of a look-behind goes backward.
    pub direction: Direction,
    /// Whether some pattern may match the empty text.
    pub matches_empty: bool,
    /// Where a match of any pattern begins. An unanchored search enters it at every position.
    pub start: StateId,
    /// How many patterns it has, and so how many match states.
    pub pattern_count: u32,
    /// Whether it steps on characters or bytes.
    pub unit: Unit,
    /// The facts of a [`Side`] that any assertion reads.
    pub facts: u32,
    /// The byte that ends a line for `^` and `$`.
    pub line_terminator: u8,
    /// The word characters of its assertions.
    pub words: Words,
}

impl Nfa {
    /// The state with this id, which must be less than [`Nfa::state_count`].
    #[inline(always)]
    pub fn state(&self, id: StateId) -> State {
        self.states[id as usize]
    }

    /// The columns of its DFAs, worked out when first asked for.
    #[inline(always)]
    pub fn alphabet(&self) -> &Alphabet {
        self.alphabet.get_or_init(|| Box::new(Alphabet::shared_by(&[self])))
    }

    /// Whether its alphabet is smaller than `limit`. That is built only if the answer is in doubt.
    pub fn has_fewer_symbols_than(&self, limit: u32) -> bool {
        let cuts = self.state_count()
            + self.classes.iter().map(|class| class.all.ranges().len()).sum::<usize>();
        cuts < limit as usize / 4 || self.alphabet().count() < limit
    }

    /// Whether what stands before a position can matter to a thread in this state.
    pub fn looks_behind(&self, id: StateId) -> bool {
        self.looks_behind[id as usize]
    }

    /// One more than the greatest id of a state.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The targets of a [`State::Union`], in order of preference.
    #[inline(always)]
    pub fn branches(&self, first: u32, count: u32) -> &[StateId] {
        &self.branches[first as usize..][..count as usize]
    }

    /// Whether `unit` passes `test`. [`NO_UNIT`] passes none.
    #[inline(always)]
    pub fn accepts(&self, test: Test, unit: u32) -> bool {
        let Some(index) = test.class_index() else { return test.0 == unit };
        let class = &self.classes[index];
        match class.ascii.get(unit as usize / 32) {
            Some(word) => word >> (unit % 32) & 1 != 0,
            None => class.all.contains(unit),
        }
    }

    /// A bit for each ASCII unit that passes `test`.
    pub fn ascii_accepted_by(&self, test: Test) -> u128 {
        let unit = [(test.0, test.0)];
        ascii_bits(test.class_index().map_or(&unit, |index| self.classes[index].all.ranges()))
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
    #[inline(always)]
    pub fn next_unit(&self, haystack: &Haystack, at: usize, limit: usize) -> (u32, usize) {
        match haystack.bytes().get(at) {
            Some(&byte @ ..0x80) if at < limit && self.direction == Direction::Forward => {
                (byte.into(), at + 1)
            }
            _ => self.decode_next_unit(haystack, at, limit),
        }
    }

    #[inline(never)]
    fn decode_next_unit(&self, haystack: &Haystack, at: usize, limit: usize) -> (u32, usize) {
        let unit = match self.unit {
            Unit::Byte => self.direction.next_byte(haystack, at, limit),
            Unit::Char => self.direction.next_char(haystack, at, limit),
        };
        unit.unwrap_or((
            NO_UNIT,
            if self.direction == Direction::Forward { at + 1 } else { at.saturating_sub(1) },
        ))
    }

    /// What its assertions can know of the neighbours before and after `at`.
    pub fn sides(&self, haystack: &Haystack, at: usize) -> (Side, Side) {
        let (mut before, mut after) =
            haystack.sides(at, self.facts, self.line_terminator, self.words);
        if !self.around_classes.is_empty() {
            let behind = match self.unit {
                Unit::Byte => Direction::Backward.next_byte(haystack, at, 0),
                Unit::Char => haystack.char_before(at),
            };
            before.0 |= self.around_facts(behind.map_or(NO_UNIT, |(unit, _)| unit));
            after.0 |= self.around_facts(self.unit_at(haystack, at, haystack.bytes().len()).0);
        }
        (before, after)
    }

    /// Notes that an assertion reads `fact`. `test` is asked for its class, if it is new to this NFA.
    fn use_around_fact(&mut self, fact: u8, around: Around, test: impl FnOnce(&mut Nfa) -> Test) {
        self.around_facts_read[usize::from(!around.behind)] |= 1 << fact;
        if self.facts >> fact & 1 == 0 {
            let test = test(self);
            self.around_classes.push((1 << fact, test));
            self.facts |= 1 << fact;
        }
    }

    /// The facts of one-character look-arounds that hold for `unit`.
    fn around_facts(&self, unit: u32) -> u32 {
        self.around_classes
            .iter()
            .filter(|&&(_, test)| self.accepts(test, unit))
            .fold(0, |all, (fact, _)| all | fact)
    }
}
