//! Compiles what is inside each look-around to an NFA of its own. For the backtracker, so it does with
//! each atomic group, and each group that is called.
//!
//! A look-around of one character, such as `(?<![a-z])`, needs none. It becomes a fact about the
//! sides of a position, like `\b`, and costs a DFA nothing.

use super::{BYTES_PER_STATE, Config, Counting, Refusal, build};
use crate::analysis::first_set;
use crate::base::interner::Interner;
use crate::charset::Class;
use crate::input::Direction;
use crate::nfa::sub_nfa::{MAX_FACTS, add_fact};
use crate::nfa::{Nfa, Role, SubNfa, Unit};
use crate::search::Shortcuts;
use crate::syntax::{Around, ErrorKind, Kind, Tree, Uses};
use alloc::vec::Vec;

/// First sets leave most facts to the look-arounds that need nothing else.
pub(super) const MAX_FACTS_FOR_FIRST_SETS: usize = 8;
/// Deciding a look-around recurses into those within it, with large frames. The error names
/// this number.
const MAX_DEPTH: u32 = 100;

/// A sub-NFA comes after all those within it, unless it is a subroutine.
pub(super) struct SubNfas {
    counting: Counting,
    /// What all the patterns use.
    pub(super) uses: Uses,
    /// The pattern that is being compiled, where they are compiled one by one.
    pub(super) pattern: u32,
    /// How many more states the guards of atomic groups may take.
    pub(super) states_left: usize,
    pub(super) list: Vec<SubNfa>,
    /// What tells each one apart, under its index. For most, that is the address of their tree.
    pub(super) addresses: Interner,
    pub(super) around_classes: Vec<Class>,
}

pub(super) enum Compiled {
    CharAround { fact: u8 },
    SubNfa { index: u32 },
}

impl SubNfas {
    /// `counting` is that of the main NFA.
    pub(super) fn new(counting: Counting, trees: &[Tree], config: &Config) -> SubNfas {
        SubNfas {
            counting: counting.in_sub_nfa(),
            uses: trees.iter().fold(Uses::empty(), |all, tree| all | tree.properties().uses),
            pattern: 0,
            states_left: 1 + config.size_limit / BYTES_PER_STATE,
            list: Vec::new(),
            addresses: Interner::default(),
            around_classes: Vec::new(),
        }
    }

    pub(super) fn add_those_of(
        &mut self,
        tree: &Tree,
        pattern: usize,
        config: &Config,
    ) -> Result<(), Refusal> {
        self.pattern = pattern as u32;
        if !tree.properties().has_arounds && tree.properties().uses.is_empty() {
            return Ok(());
        }
        // A subroutine may call itself, so all get their numbers first.
        for part in tree.children() {
            if let Kind::Define(group, _) = part.kind() {
                self.subroutine(*group);
                self.list.push(SubNfa::new(Role::Subroutine(*group), self.pattern));
            }
        }
        self.add_those_in(tree, Direction::Forward, 0, config)
            .map_err(|kind| Refusal::new(pattern, kind))
    }

    /// The index of the sub-NFA that the calls of `group` run.
    pub(super) fn subroutine(&mut self, group: u32) -> u32 {
        self.addresses.intern(&[self.pattern, group, 0])
    }

    fn add_those_in(
        &mut self,
        tree: &Tree,
        direction: Direction,
        depth: u32,
        config: &Config,
    ) -> Result<(), ErrorKind> {
        let (around, body) = match tree.kind() {
            Kind::Around(around, body) => (Some(*around), body),
            Kind::Atomic(body) => (None, body),
            Kind::Define(group, body) => {
                self.add_those_in(body, direction, depth, config)?;
                self.add_subroutine(*group, body, config);
                return Ok(());
            }
            _ => {
                return tree
                    .children()
                    .iter()
                    .try_for_each(|it| self.add_those_in(it, direction, depth, config));
            }
        };
        if depth == MAX_DEPTH {
            return Err(ErrorKind::AroundsTooDeep);
        }
        let direction = around.map_or(direction, Around::direction);
        self.add_those_in(body, direction, depth + 1, config)?;
        if around.is_some() || config.backtracks {
            self.add(around, body, direction, config);
        }
        Ok(())
    }

    #[inline(never)]
    fn add_subroutine(&mut self, group: u32, body: &Tree, config: &Config) {
        let index = self.subroutine(group) as usize;
        self.list[index].directed = Some(self.build(body, Direction::Forward, config));
    }

    fn build(&mut self, body: &Tree, direction: Direction, config: &Config) -> Nfa {
        build(core::slice::from_ref(body), (direction, self.counting, false), self, config)
    }

    #[inline(never)]
    fn add(&mut self, around: Option<Around>, body: &Tree, direction: Direction, config: &Config) {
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
        let mut nfa = |direction| self.build(body, direction, config);
        let forward = (!config.backtracks).then(|| nfa(Direction::Forward));
        let directed = (config.backtracks || groups.is_some()).then(|| nfa(direction));
        self.addresses.intern(&address(body));
        self.list.push(SubNfa {
            role: around.map_or(Role::Atomic, Role::Around),
            pattern: self.pattern,
            max_chars: body.max_chars(),
            groups,
            first_set,
            forward,
            directed,
        });
    }

    pub(super) fn add_fact(&mut self, class: Class, most: usize) -> Option<u8> {
        add_fact(&mut self.around_classes, class, most)
    }

    pub(super) fn find(&mut self, body: &Tree, is_around: bool, config: &Config) -> Compiled {
        let class = one_unit(body, config).filter(|_| is_around);
        match class.and_then(|class| self.add_fact(class, 0)) {
            Some(fact) => Compiled::CharAround { fact },
            None => Compiled::SubNfa { index: self.addresses.intern(&address(body)) },
        }
    }
}

pub(super) fn address(tree: &Tree) -> [u32; 2] {
    let address = core::ptr::from_ref(tree) as usize as u64;
    [address as u32, (address >> 32) as u32]
}

/// The units that `tree` matches, if it consumes exactly one.
fn one_unit(tree: &Tree, config: &Config) -> Option<Class> {
    let is_one = config.unit == Unit::Char || tree.properties().max_bytes == Some(1);
    tree.as_class().filter(|_| is_one && config.shortcuts.has(Shortcuts::CHAR_AROUNDS))
}
