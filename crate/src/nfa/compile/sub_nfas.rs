//! Compiles what is inside each look-around and atomic group to an NFA of its own.
//!
//! A look-around of one character, such as `(?<![a-z])`, needs none. It becomes a fact about the
//! sides of a position, like `\b`, and costs a DFA nothing.

use super::{Config, Counting, Refusal, build};
use crate::analysis::first_set;
use crate::base::interner::Interner;
use crate::charset::Class;
use crate::input::{Direction, Side};
use crate::nfa::{Nfa, Unit};
use crate::search::Shortcuts;
use crate::syntax::{Around, ErrorKind, Kind, Tree};
use alloc::vec::Vec;

/// A side shares a word with two flags of the DFA.
const MAX_FACTS: usize = 30 - Side::BUILT_IN_FACTS as usize;
/// First sets leave most facts to the look-arounds that need nothing else.
const MAX_FACTS_FOR_FIRST_SETS: usize = 8;
/// Deciding a look-around recurses into those within it, with large frames. The error names
/// this number.
const MAX_DEPTH: u32 = 100;

/// What is inside a look-around or an atomic group, compiled.
pub struct SubNfa {
    /// `None` for an atomic group.
    pub around: Option<Around>,
    /// The index of the pattern that it is part of.
    pub pattern: u32,
    /// The most characters in a match, if there is a bound.
    pub max_chars: Option<u32>,
    /// The least and the greatest group inside.
    pub groups: Option<(u32, u32)>,
    /// The fact that holds for the nearest unit wherever it matches.
    pub(in crate::nfa) first_set: Option<u8>,
    /// Runs forward. It tells whether there is a match, and is absent where patterns backtrack.
    pub forward: Option<Nfa>,
    /// Runs in the look-around's own direction, which decides what its groups match.
    pub directed: Option<Nfa>,
}

/// A sub-NFA comes after all those within it.
pub(super) struct SubNfas {
    counting: Counting,
    pub(super) list: Vec<SubNfa>,
    /// The address of each one's tree, under its index.
    addresses: Interner,
    pub(super) around_classes: Vec<Class>,
}

pub(super) enum Compiled {
    CharAround { fact: u8 },
    SubNfa { index: u32 },
}

impl SubNfas {
    /// `counting` is that of the main NFA.
    pub(super) fn new(counting: Counting) -> SubNfas {
        SubNfas {
            counting: counting.in_sub_nfa(),
            list: Vec::new(),
            addresses: Interner::default(),
            around_classes: Vec::new(),
        }
    }

    pub(super) fn add_those_in(
        &mut self,
        tree: &Tree,
        pattern: usize,
        direction: Direction,
        depth: u32,
        config: &Config,
    ) -> Result<(), Refusal> {
        let (around, body) = match tree.kind() {
            Kind::Around(around, body) => (Some(*around), body),
            Kind::Atomic(body) => (None, body),
            Kind::Repeat(_, body) | Kind::Group(_, body) => {
                return self.add_those_in(body, pattern, direction, depth, config);
            }
            Kind::Concat(trees) | Kind::Alternate(trees) => {
                return trees.iter().try_for_each(|tree| {
                    self.add_those_in(tree, pattern, direction, depth, config)
                });
            }
            _ => return Ok(()),
        };
        if depth == MAX_DEPTH {
            return Err(Refusal { pattern, kind: ErrorKind::AroundsTooDeep });
        }
        let direction = around.map_or(direction, Around::direction);
        self.add_those_in(body, pattern, direction, depth + 1, config)?;
        self.add(around, body, pattern, direction, config);
        Ok(())
    }

    #[inline(never)]
    fn add(
        &mut self,
        around: Option<Around>,
        body: &Tree,
        pattern: usize,
        direction: Direction,
        config: &Config,
    ) {
        let class = one_unit(body, config).filter(|_| around.is_some());
        if class.and_then(|class| self.add_fact(class, MAX_FACTS)).is_some() {
            return;
        }
        let first_set = around
            .filter(|_| config.shortcuts.has(Shortcuts::CHAR_AROUNDS) && !config.backtracks)
            .and_then(|around| {
                self.add_fact(
                    first_set(around, body, config.unit == Unit::Char)?,
                    MAX_FACTS_FOR_FIRST_SETS,
                )
            });
        let groups = body
            .properties()
            .groups
            .filter(|_| config.backtracks || around.is_some_and(|around| !around.negated));
        let mut nfa = |direction| {
            build(core::slice::from_ref(body), (direction, self.counting), self, config)
        };
        let forward = (!config.backtracks).then(|| nfa(Direction::Forward));
        let directed = (config.backtracks || groups.is_some()).then(|| nfa(direction));
        self.addresses.intern(&address(body));
        self.list.push(SubNfa {
            around,
            pattern: pattern as u32,
            max_chars: body.max_chars(),
            groups,
            first_set,
            forward,
            directed,
        });
    }

    /// The fact for `class`, which is added unless there are `most` already.
    fn add_fact(&mut self, class: Class, most: usize) -> Option<u8> {
        if self.around_classes.len() < most && !self.around_classes.contains(&class) {
            self.around_classes.push(class.clone());
        }
        self.fact_of(&class)
    }

    fn fact_of(&self, class: &Class) -> Option<u8> {
        let index = self.around_classes.iter().position(|char_around| char_around == class)?;
        Some(Side::BUILT_IN_FACTS as u8 + index as u8)
    }

    pub(super) fn find(&mut self, body: &Tree, is_around: bool, config: &Config) -> Compiled {
        let class = one_unit(body, config).filter(|_| is_around);
        match class.and_then(|class| self.fact_of(&class)) {
            Some(fact) => Compiled::CharAround { fact },
            None => Compiled::SubNfa { index: self.addresses.intern(&address(body)) },
        }
    }
}

fn address(tree: &Tree) -> [u32; 2] {
    let address = core::ptr::from_ref(tree) as usize as u64;
    [address as u32, (address >> 32) as u32]
}

/// The units that `tree` matches, if it consumes exactly one.
fn one_unit(tree: &Tree, config: &Config) -> Option<Class> {
    match tree.kind() {
        _ if !config.shortcuts.has(Shortcuts::CHAR_AROUNDS) => None,
        _ if config.unit == Unit::Byte && tree.properties().max_bytes != Some(1) => None,
        Kind::Literal(chars) if chars.len() == 1 => Some(Class::of(chars[0])),
        Kind::Class(class) | Kind::Bytes(class) => Some(class.clone()),
        _ => None,
    }
}
