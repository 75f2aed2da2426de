//! Builds the NFA from trees, back to front: each node is given the state that follows it.

use super::{Nfa, State, StateId, Test, Unit, UnitClass, utf8_ranges};
use crate::interner::Interner;
use crate::shortcuts::Shortcuts;
use crate::syntax::{Class, Kind, Look, LookSet, Repeat, Tree};
use crate::utf8;
use std::cell::OnceCell;

/// What a state costs, with the scratch memory that the engines keep for it.
const BYTES_PER_STATE: usize = 48;

pub struct Config {
    pub unit: Unit,
    pub line_terminator: u8,
    pub size_limit: usize,
    pub shortcuts: Shortcuts,
}

/// The NFA would pass the size limit at this pattern.
#[derive(Debug)]
pub struct TooBig {
    pub pattern: usize,
}

pub(super) struct Compiler {
    pub(super) nfa: Nfa,
    pub(super) shortcuts: Shortcuts,
    class_ids: Interner,
    /// Classes by the address of their intervals, so that `\w{1000}` hashes `\w` once.
    recent_classes: [Option<(Class, Test)>; 64],
}

impl Nfa {
    pub fn new(trees: &[Tree], config: &Config) -> Result<Nfa, TooBig> {
        let mut states = 0;
        for (pattern, tree) in trees.iter().enumerate() {
            states = most_states(tree, config.unit).saturating_add(states).saturating_add(1);
            if states > config.size_limit / BYTES_PER_STATE {
                return Err(TooBig { pattern });
            }
        }
        let nfa = Nfa {
            states: Vec::with_capacity(states + 1),
            branches: Vec::new(),
            classes: Vec::new(),
            chain_count: 0,
            asserts: Vec::with_capacity(states + 1),
            alphabet: OnceCell::new(),
            matches_empty: trees.iter().any(|tree| tree.properties().min_bytes == 0),
            start: 0,
            pattern_count: trees.len() as u32,
            unit: config.unit,
            facts: trees.iter().fold(0, |facts, tree| facts | tree.properties().looks.facts()),
            line_terminator: config.line_terminator,
        };
        let mut compiler = Compiler {
            nfa,
            shortcuts: config.shortcuts,
            class_ids: Interner::default(),
            recent_classes: [const { None }; 64],
        };
        for pattern in 0..trees.len() as u32 {
            compiler.push(State::Match { pattern });
        }
        compiler.nfa.start = compiler.alternation(trees, &|pattern| pattern as StateId);
        Ok(compiler.nfa)
    }
}

/// A bound on the states of `tree`, found without building any.
fn most_states(tree: &Tree, unit: Unit) -> usize {
    let sum = |trees: &[Tree], start: usize| {
        trees.iter().fold(start, |sum, tree| sum.saturating_add(most_states(tree, unit)))
    };
    match tree.kind() {
        Kind::Literal(_) if unit == Unit::Byte => tree.properties().min_bytes as usize,
        Kind::Literal(chars) => chars.len(),
        Kind::Class(class) if unit == Unit::Byte => 1 + class.ranges().len() * 6,
        Kind::Empty | Kind::Class(_) | Kind::Bytes(_) | Kind::Look(_) => 1,
        Kind::Around(..) | Kind::BackReference(_) | Kind::Atomic(_) | Kind::Keep => usize::MAX,
        Kind::Group(_, body) => most_states(body, unit).saturating_add(2),
        Kind::Concat(parts) => sum(parts, 0),
        Kind::Alternate(branches) => sum(branches, branches.len()),
        Kind::Repeat(Repeat { min, max, .. }, body) => {
            let copies = max.unwrap_or(*min).max(1) as usize;
            let splits = max.map_or(2, |max| max - min) as usize;
            most_states(body, unit).saturating_mul(copies).saturating_add(splits)
        }
    }
}

impl Compiler {
    pub(super) fn push(&mut self, state: State) -> StateId {
        let asserts = |id: &StateId| self.nfa.looks_behind(*id);
        let asserts = match state {
            State::Step { .. } | State::Match { .. } => false,
            State::Split { first, second, .. } => asserts(&first) || asserts(&second),
            State::Union { branches, count } => {
                self.nfa.branches(branches, count).iter().any(asserts)
            }
            State::Look { look: Look::TextEnd | Look::LineEnd, next }
            | State::Save { next, .. } => asserts(&next),
            State::Look { .. } => true,
        };
        self.nfa.asserts.push(asserts);
        self.nfa.states.push(state);
        self.nfa.states.len() as StateId - 1
    }

    pub(super) fn steps(&mut self, tests: &[Test], next: StateId) -> StateId {
        tests.iter().rfold(next, |next, &test| self.push(State::Step { test, next }))
    }

    pub(super) fn union(&mut self, choices: &[StateId]) -> StateId {
        match *choices {
            [only] => only,
            [first, second] => self.push(State::Split { first, second, chain: 0 }),
            _ => {
                let branches = self.nfa.branches.len() as u32;
                self.nfa.branches.extend_from_slice(choices);
                self.push(State::Union { branches, count: choices.len() as u32 })
            }
        }
    }

    pub(super) fn sequence(&mut self, parts: &[Tree], next: StateId) -> StateId {
        parts.iter().rfold(next, |next, part| self.tree(part, next))
    }

    fn tree(&mut self, tree: &Tree, next: StateId) -> StateId {
        match tree.kind() {
            Kind::Empty => next,
            Kind::Around(..) | Kind::BackReference(_) | Kind::Atomic(_) | Kind::Keep => {
                self.union(&[])
            }
            Kind::Literal(chars) => self.literal(chars, next),
            Kind::Class(class) | Kind::Bytes(class) => match self.single_test(tree) {
                Some(test) => self.push(State::Step { test, next }),
                None => self.utf8_class(class, next),
            },
            Kind::Look(look) => self.push(State::Look { look: *look, next }),
            Kind::Repeat(repeat, body) => self.repeat(*repeat, body, next),
            Kind::Group(index, body) => {
                let close = self.push(State::Save { slot: index * 2 - 1, next });
                let inside = self.tree(body, close);
                self.push(State::Save { slot: index * 2 - 2, next: inside })
            }
            Kind::Concat(parts) => self.sequence(parts, next),
            Kind::Alternate(branches) => self.alternation(branches, &|_| next),
        }
    }

    fn literal(&mut self, chars: &[u32], next: StateId) -> StateId {
        let mut tests = Vec::with_capacity(chars.len());
        self.literal_tests(chars, &mut tests);
        self.steps(&tests, next)
    }

    pub(super) fn literal_tests(&mut self, chars: &[u32], tests: &mut Vec<Test>) {
        for &c in chars {
            match self.nfa.unit {
                Unit::Char => tests.push(Test(c)),
                // Only strings hold lone surrogates, and they are searched by character.
                Unit::Byte if utf8::SURROGATES.contains(&c) => {
                    tests.push(self.class_test(&Class::default()));
                }
                Unit::Byte => {
                    let bytes = &utf8::encode(c)[..utf8::width(c)];
                    tests.extend(bytes.iter().map(|&byte| Test(byte.into())));
                }
            }
        }
    }

    /// The test for a tree that consumes exactly one unit.
    pub(super) fn single_test(&mut self, tree: &Tree) -> Option<Test> {
        let one_unit = self.nfa.unit == Unit::Char || tree.properties().max_bytes == Some(1);
        match tree.kind() {
            Kind::Literal(chars) if one_unit && chars.len() == 1 => Some(Test(chars[0])),
            Kind::Class(class) | Kind::Bytes(class) if one_unit => Some(self.class_test(class)),
            _ => None,
        }
    }

    fn class_test(&mut self, class: &Class) -> Test {
        let address = class.ranges().as_ptr();
        let place = ((address as usize as u32).wrapping_mul(0x9E37_79B9) >> 26) as usize;
        if let Some((recent, test)) = &self.recent_classes[place]
            && recent.ranges().as_ptr() == address
        {
            return *test;
        }
        let words: Vec<u32> = class.ranges().iter().flat_map(|&(a, b)| [a, b]).collect();
        let index = self.class_ids.intern(&words);
        if index as usize == self.nfa.classes.len() {
            let mut ascii = 0u128;
            for &(first, last) in class.ranges().iter().take_while(|range| range.0 < 128) {
                ascii |= u128::MAX << first & u128::MAX >> (127 - last.min(127));
            }
            let ascii = [0, 32, 64, 96].map(|shift| (ascii >> shift) as u32);
            self.nfa.classes.push(UnitClass { ascii, all: class.clone() });
        }
        let test = Test(index | Test::CLASS);
        self.recent_classes[place] = Some((class.clone(), test));
        test
    }

    /// Spells a class as byte sequences, which share their prefixes.
    #[inline(never)]
    fn utf8_class(&mut self, class: &Class, next: StateId) -> StateId {
        let surrogates = Class::new(vec![(*utf8::SURROGATES.start(), *utf8::SURROGATES.end())]);
        let (mut tests, mut paths) = (Vec::new(), Vec::new());
        for &range in class.subtract(&surrogates).ranges() {
            utf8_ranges(range, &mut |bytes| {
                let first = tests.len();
                for &(low, high) in bytes {
                    let class = Class::new(vec![(low.into(), high.into())]);
                    tests.push(if low == high {
                        Test(low.into())
                    } else {
                        self.class_test(&class)
                    });
                }
                paths.push(super::trie::Path { tests: first..tests.len(), next });
            });
        }
        self.trie(&tests, &paths, 0)
    }

    /// The shapes are those of the `regex` crate, since they decide what an empty iteration
    /// captures.
    fn repeat(&mut self, repeat: Repeat, body: &Tree, next: StateId) -> StateId {
        let split = |again: StateId, chain: u32| match repeat.greedy {
            true => State::Split { first: again, second: next, chain },
            false => State::Split { first: next, second: again, chain },
        };
        let mut required = repeat.min;
        let mut entry = next;
        if let Some(max) = repeat.max {
            let chain = if max - repeat.min > 1 { self.chain_for(body) } else { 0 };
            for _ in repeat.min..max {
                let again = self.tree(body, entry);
                entry = self.push(split(again, chain));
            }
        } else {
            let after_body = self.push(split(next, 0));
            self.nfa.asserts[after_body as usize] |= body.properties().looks != LookSet::EMPTY;
            let again = self.tree(body, after_body);
            self.nfa.states[after_body as usize] = split(again, 0);
            entry = match repeat.min {
                0 if body.properties().min_bytes > 0 => after_body,
                // Entering by the loop's own split would forbid a first, empty iteration.
                0 => self.push(split(again, 0)),
                _ => again,
            };
            required = required.saturating_sub(1);
        }
        (0..required).fold(entry, |next, _| self.tree(body, next))
    }

    fn chain_for(&mut self, body: &Tree) -> u32 {
        if !self.shortcuts.has(Shortcuts::SUBSUME) || self.single_test(body).is_none() {
            return 0;
        }
        self.nfa.chain_count += 1;
        self.nfa.chain_count
    }
}
