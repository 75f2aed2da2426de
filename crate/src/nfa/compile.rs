//! Builds the NFA from trees, back to front: each node is given the state that follows it.
//!
//! This is Thompson's construction ("Regular expression search algorithm", 1968), with the order of
//! a split's edges as the preference between them.

mod atomic;
mod counters;
mod empty_iteration;
mod size;
mod sub_nfas;
mod trie;

pub use counters::{Counting, prefers_to_consume};
pub use size::states_written_out;

use super::spell_out::{Unspelt, spell_out};
use super::{Assertion, FirstSet, Nfa, RESET, State, StateId, SubNfa, Test, Unit};
use crate::base::interner::Interner;
use crate::base::sort::sort_distinct;
use crate::charset::Class;
use crate::input::{Direction, Look, Side, utf8, utf8_ranges};
use crate::search::Shortcuts;
use crate::syntax::{Around, ErrorKind, Kind, Question, Repeat, RepeatRule, Tree, Uses};
use crate::unicode::Words;
use alloc::vec::Vec;
use core::cell::OnceCell;
use empty_iteration::Twins;
use sub_nfas::{Compiled, SubNfas};

/// What a state costs, with the scratch memory that the engines keep for it.
pub const BYTES_PER_STATE: usize = 48;
/// What a sub-NFA's own automata cost before they have any states, in states.
const STATES_PER_SUB_NFA: usize = 100;

/// How to compile.
pub struct Config {
    /// What one step consumes.
    pub unit: Unit,
    /// A haystack may be a string, in which surrogates are characters.
    pub sees_strings: bool,
    /// The byte that ends a line.
    pub line_terminator: u8,
    /// The word characters of `\b` and its kin.
    pub words: Words,
    /// How many bytes the states may take.
    pub size_limit: usize,
    /// A repeat with more optional iterations gets a counter, even if it would fit written out.
    pub max_copies: u32,
    /// The optimisations that may be used.
    pub shortcuts: Shortcuts,
    /// The NFA is for the budgeted backtracker alone.
    pub backtracks: bool,
    /// The first slot of the [`crate::syntax::Mark`]s.
    pub mark_slot: u32,
    /// How many units after the start of the search every match begins, if `\G` can tell.
    pub distance: Option<u32>,
    /// Atomic groups see no text past the oracle's fence.
    pub is_fenced: bool,
}

/// Why a pattern is not compiled.
#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    /// The index of the pattern.
    pub pattern: usize,
    /// What is wrong with it.
    pub kind: ErrorKind,
    /// The group to blame, or else 0.
    pub group: u32,
}

impl Refusal {
    /// One that blames no group.
    pub fn new(pattern: usize, kind: ErrorKind) -> Refusal {
        Refusal { pattern, kind, group: 0 }
    }
}

struct Compiler<'a> {
    nfa: Nfa,
    config: &'a Config,
    counting: Counting,
    twins: Twins,
    /// It is not that of a sub-NFA.
    is_main: bool,
    /// The heads of the loops, and the exits of the atomic groups, around what is being compiled.
    unfinished: Vec<StateId>,
    /// For the first states, whether each lies in an atomic group that has its guards.
    is_guarded: Vec<bool>,
    sub_nfas: &'a mut SubNfas,
    class_ids: Interner,
    /// Classes by the address of their intervals, so that `\w{1000}` hashes `\w` once.
    recent_classes: [Option<(Class, Test)>; 64],
}

impl Nfa {
    /// The NFA, and the sub-NFAs that it and they refer to.
    #[inline(never)]
    pub fn new(trees: &[Tree], config: &Config) -> Result<(Nfa, Vec<SubNfa>), Refusal> {
        let max_states = config.size_limit / BYTES_PER_STATE;
        let (counting, too_big) = size::choose_counting(trees, config);
        let mut sub_nfas = SubNfas::new(counting, trees, config);
        for (pattern, tree) in trees.iter().enumerate() {
            if too_big == Some(pattern) {
                return Err(Refusal::new(pattern, ErrorKind::TooBig));
            }
            sub_nfas.add_those_of(tree, pattern, config)?;
        }
        let nfa = build(trees, (Direction::Forward, counting, true), &mut sub_nfas, config);
        if sub_nfas.states_left == 0 {
            return Err(Refusal::new(0, ErrorKind::TooBig));
        }
        let asks_distance = sub_nfas.uses.contains(Uses::SEARCH_START) && config.distance.is_some();
        if config.backtracks || !(sub_nfas.uses.contains(Uses::REFERENCE) || asks_distance) {
            return Ok((nfa, sub_nfas.list));
        }
        let kind = if sub_nfas.uses.contains(Uses::REFERENCE) {
            ErrorKind::ReferenceNeedsLimit
        } else {
            ErrorKind::SearchStart
        };
        spell_out((&nfa, &sub_nfas.list), sub_nfas.around_classes, config.distance, max_states)
            .map_err(|Unspelt(group)| Refusal { pattern: 0, kind, group })
    }
}

fn build(
    trees: &[Tree],
    (direction, counting, is_main): (Direction, Counting, bool),
    sub_nfas: &mut SubNfas,
    config: &Config,
) -> Nfa {
    let nfa = Nfa {
        states: Vec::with_capacity(32),
        branches: Vec::new(),
        classes: Vec::new(),
        chain_count: 0,
        looks_behind: Vec::with_capacity(32),
        alphabet: OnceCell::new(),
        around_classes: Vec::new(),
        around_facts_read: [0; 2],
        sub_nfas_used: Vec::new(),
        back_references: Vec::new(),
        pattern_starts: Vec::new(),
        has_empty_loop: false,
        has_guards: false,
        counting: None,
        direction,
        matches_empty: trees.iter().any(|tree| tree.properties().min_bytes == 0),
        start: 0,
        pattern_count: trees.len() as u32,
        unit: config.unit,
        facts: trees.iter().fold(0, |facts, tree| facts | tree.properties().looks.facts()),
        line_terminator: config.line_terminator,
        words: config.words,
    };
    let (twins, class_ids) = (Twins::default(), Interner::default());
    let mut compiler = Compiler {
        nfa,
        config,
        counting,
        twins,
        is_main,
        unfinished: Vec::new(),
        is_guarded: Vec::new(),
        sub_nfas,
        class_ids,
        recent_classes: [const { None }; 64],
    };
    for pattern in 0..trees.len() as u32 {
        compiler.push(State::Match { pattern });
    }
    if config.backtracks {
        let mut starts = Vec::new();
        for (pattern, tree) in (0..).zip(trees) {
            if is_main {
                compiler.sub_nfas.pattern = pattern;
            }
            starts.push(compiler.tree(tree, pattern));
        }
        compiler.nfa.start = compiler.union(&starts);
        compiler.nfa.pattern_starts = starts;
    } else {
        compiler.nfa.start = compiler.alternation(trees, &|pattern| pattern as StateId);
    }
    sort_distinct(&mut compiler.nfa.sub_nfas_used);
    compiler.nfa
}

/// The rule by which an iteration must be checked for being empty, if it must.
fn empty_check(repeat: Repeat, body: &Tree) -> Option<RepeatRule> {
    let is_checked = match repeat.rule {
        RepeatRule::Thompson => false,
        RepeatRule::Perl => repeat.max.is_none(),
        RepeatRule::Ecmascript => true,
    };
    (is_checked && body.properties().min_bytes == 0).then_some(repeat.rule)
}

fn slots_of(tree: &Tree) -> core::ops::Range<u32> {
    tree.properties().groups.map_or(0..0, |(first, last)| first * 2 - 2..last * 2)
}

impl Compiler<'_> {
    fn push(&mut self, state: State) -> StateId {
        let inherits = |id: &StateId| self.nfa.looks_behind(*id);
        let looks_behind = match state {
            State::Step { .. }
            | State::Match { .. }
            | State::BackReference { .. }
            | State::Enter { .. }
            | State::Condition { .. } => false,
            State::Split { first, second, .. } => inherits(&first) || inherits(&second),
            State::Union { branches, count } => {
                self.nfa.branches(branches, count).iter().any(inherits)
            }
            State::Around { first_set: Some(first_set), .. } if first_set.around.behind => true,
            State::Look { look: Assertion::Look(Look::TextEnd | Look::LineEnd), next }
            | State::Look {
                look: Assertion::CharAround { around: Around { behind: false, .. }, .. },
                next,
            }
            | State::Around { next, .. }
            | State::Save { next, .. } => inherits(&next),
            State::Look { .. } | State::Count { .. } => true,
        };
        self.push_known(state, looks_behind)
    }

    #[inline(always)]
    fn push_known(&mut self, state: State, looks_behind: bool) -> StateId {
        self.nfa.looks_behind.push(looks_behind);
        self.nfa.states.push(state);
        self.nfa.states.len() as StateId - 1
    }

    fn step(&mut self, test: Test, next: StateId) -> StateId {
        self.push_known(State::Step { test, next }, false)
    }

    fn steps(&mut self, tests: &[Test], next: StateId) -> StateId {
        self.chain(tests, next, |compiler, &test, next| compiler.step(test, next))
    }

    fn union(&mut self, choices: &[StateId]) -> StateId {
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

    fn sequence(&mut self, parts: &[Tree], next: StateId) -> StateId {
        self.chain(parts, next, Self::tree)
    }

    /// Compiles `items` so that they are met in the NFA's direction.
    fn chain<T>(
        &mut self,
        items: &[T],
        mut next: StateId,
        compile: impl Fn(&mut Self, &T, StateId) -> StateId,
    ) -> StateId {
        for index in 0..items.len() {
            let (last_first, _) = self.nfa.direction.order(items.len() - 1 - index, index);
            next = compile(self, &items[last_first], next);
        }
        next
    }

    fn tree(&mut self, tree: &Tree, next: StateId) -> StateId {
        match tree.kind() {
            Kind::Empty | Kind::Define(..) => next,
            Kind::Around(around, body) => self.sub_nfa(Some(*around), body, next),
            Kind::Atomic(body) if self.config.backtracks => self.sub_nfa(None, body, next),
            Kind::Atomic(body) => self.atomic(body, next),
            Kind::Call(group) => {
                let index = self.sub_nfas.subroutine(*group);
                self.push(State::Enter { index, next, if_empty: next })
            }
            Kind::Mark(mark) => {
                let slot = self.config.mark_slot + mark.slot() as u32;
                let next = self.push(State::Save { slot: slot + 1, next });
                self.push(State::Save { slot, next })
            }
            &Kind::Condition(condition) => {
                let is_far = !self.config.backtracks && self.config.distance.is_none();
                match condition.question {
                    Question::SearchStart if is_far => self.union(&[]),
                    _ => self.push(State::Condition { condition, next }),
                }
            }
            Kind::BackReference(reference) => {
                self.nfa.back_references.push(reference.clone());
                self.push(State::BackReference {
                    index: self.nfa.back_references.len() as u32 - 1,
                    next,
                    if_empty: next,
                })
            }
            Kind::Literal(chars) => self.literal(chars, next),
            Kind::Class(class) | Kind::Bytes(class) => match self.single_test(tree) {
                Some(test) => self.step(test, next),
                None => self.utf8_class(class, next),
            },
            Kind::Look(look) => self.push(State::Look { look: Assertion::Look(*look), next }),
            Kind::Repeat(repeat, body) => match self.counting.limit_of(*repeat) {
                Some(limit) => self.counted_repeat((*repeat, limit), body, next),
                None => self.repeat(*repeat, body, next),
            },
            Kind::Group(Tree::FIRST_HIDDEN_GROUP.., body)
                if !self.sub_nfas.uses.contains(Uses::REFERENCE) =>
            {
                self.tree(body, next)
            }
            Kind::Group(index, body) => {
                let (opens, closes) = self.nfa.direction.order(index * 2 - 2, index * 2 - 1);
                let close = self.push(State::Save { slot: closes, next });
                let inside = self.tree(body, close);
                self.push(State::Save { slot: opens, next: inside })
            }
            Kind::Concat(parts) => self.sequence(parts, next),
            Kind::Alternate(branches) => self.alternation(branches, &|_| next),
        }
    }

    #[inline(never)]
    fn sub_nfa(&mut self, around: Option<Around>, body: &Tree, mut next: StateId) -> StateId {
        match (self.sub_nfas.find(body, around.is_some(), self.config), around) {
            (Compiled::CharAround { fact }, Some(around)) => {
                self.use_around_fact(fact, around);
                self.push(State::Look { look: Assertion::CharAround { fact, around }, next })
            }
            (Compiled::CharAround { .. }, None) => unreachable!("an atomic group has a sub-NFA"),
            (Compiled::SubNfa { index }, _) => {
                // The first slot inside notes where the sub-NFA was used, for its groups to be found.
                if self.sub_nfas.list[index as usize].groups.is_some() && !self.config.backtracks {
                    next = self.push(State::Save { slot: slots_of(body).start, next });
                }
                self.nfa.sub_nfas_used.push(index);
                if around.is_none() {
                    return self.push(State::Enter { index, next, if_empty: next });
                }
                let first_set = self.sub_nfas.list[index as usize].first_set.zip(around).map(
                    |(fact, around)| {
                        self.use_around_fact(fact, around);
                        FirstSet { fact, around }
                    },
                );
                self.push(State::Around { index, next, first_set })
            }
        }
    }

    fn use_around_fact(&mut self, fact: u8, around: Around) {
        let class =
            self.sub_nfas.around_classes[usize::from(fact) - Side::BUILT_IN_FACTS as usize].clone();
        let test = self.class_test(&class);
        self.nfa.use_around_fact(fact, around, |_| test);
    }

    fn literal(&mut self, chars: &[u32], next: StateId) -> StateId {
        let mut tests = Vec::new();
        self.literal_tests(chars, &mut tests);
        self.steps(&tests, next)
    }

    fn literal_tests(&mut self, chars: &[u32], tests: &mut Vec<Test>) {
        if self.nfa.unit == Unit::Char {
            return tests.extend(chars.iter().map(|&c| Test(c)));
        }
        for &c in chars {
            // Only strings hold lone surrogates, and a pattern that names one steps on characters there.
            if utf8::SURROGATES.contains(&c) {
                tests.push(self.class_test(&Class::default()));
            } else {
                utf8::bytes(c).for_each(|byte| tests.push(Test(byte.into())));
            }
        }
    }

    /// The test for a tree that consumes exactly one unit.
    fn single_test(&mut self, tree: &Tree) -> Option<Test> {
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
            self.nfa.add_class(class);
        }
        let test = Test(index | Test::CLASS);
        self.recent_classes[place] = Some((class.clone(), test));
        test
    }

    /// Spells a class as byte sequences, which share their prefixes.
    #[inline(never)]
    fn utf8_class(&mut self, class: &Class, next: StateId) -> StateId {
        let surrogates = Class::new(vec![(*utf8::SURROGATES.start(), *utf8::SURROGATES.end())]);
        let valid = self.utf8_sequences(&class.subtract(&surrogates), next);
        let lone = class.intersect(&surrogates);
        if lone.is_empty() || !self.config.sees_strings {
            return valid;
        }
        // The bytes of a surrogate count only in a haystack that takes them for a character.
        self.nfa.facts |= Side::UNICODE_WORD | Side::BROKEN;
        let around =
            Around { behind: self.nfa.direction == Direction::Backward, ..Around::ahead(true) };
        let look = Assertion::CharAround { fact: Side::BROKEN.ilog2() as u8, around };
        let next = self.utf8_sequences(&lone, next);
        let guarded = self.push(State::Look { look, next });
        self.union(&[valid, guarded])
    }

    fn utf8_sequences(&mut self, class: &Class, next: StateId) -> StateId {
        let (mut tests, mut paths) = (Vec::new(), Vec::new());
        for &range in class.ranges() {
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
                paths.push(trie::Path { tests: first..tests.len(), next });
            });
        }
        self.trie(&tests, &paths, self.first_trie_depth())
    }

    /// The shapes are those of the `regex` crate, since they decide what an empty iteration
    /// captures.
    fn repeat(&mut self, repeat: Repeat, body: &Tree, next: StateId) -> StateId {
        let split = |again: StateId, chain: u32| match repeat.greedy {
            true => State::Split { first: again, second: next, chain },
            false => State::Split { first: next, second: again, chain },
        };
        let check = empty_check(repeat, body);
        let only_test = self.single_test(body);
        let iteration = |compiler: &mut Self, next: StateId| match only_test {
            Some(test) => compiler.step(test, next),
            None => compiler.iteration(repeat, body, next),
        };
        let optional_iteration = |compiler: &mut Self, end: StateId| {
            let begin = iteration(compiler, end);
            match check {
                Some(RepeatRule::Ecmascript) => compiler.fail_if_empty(begin, end),
                Some(_) => compiler.divert_if_empty(begin, end, next),
                None => begin,
            }
        };
        let mut required = repeat.min;
        let mut entry = next;
        if let Some(max) = repeat.max {
            let is_chain = max - repeat.min > 1
                && only_test.is_some()
                && self.config.shortcuts.has(Shortcuts::SUBSUME);
            self.nfa.chain_count += u32::from(is_chain);
            let chain = if is_chain { self.nfa.chain_count } else { 0 };
            for _ in repeat.min..max {
                let again = optional_iteration(self, entry);
                entry = self.push(split(again, chain));
            }
        } else {
            let after_body = self.push(split(next, 0));
            // The body is not compiled yet, and may begin with an assertion.
            self.nfa.looks_behind[after_body as usize] |=
                !matches!(body.kind(), Kind::Class(_) | Kind::Literal(_));
            self.unfinished.push(after_body);
            let again = optional_iteration(self, after_body);
            self.unfinished.pop();
            self.nfa.states[after_body as usize] = split(again, 0);
            let is_empty_loop = body.properties().min_bytes == 0 && check.is_none();
            self.nfa.has_empty_loop |= is_empty_loop;
            entry = match repeat.min {
                // Entering by the loop's own split would forbid a first, empty iteration.
                0 if is_empty_loop => self.push(split(again, 0)),
                // In ECMAScript a required iteration may be empty, so the loop cannot stand for one.
                1.. if check != Some(RepeatRule::Ecmascript) => {
                    required -= 1;
                    again
                }
                _ => after_body,
            };
        }
        (0..required).fold(entry, |next, _| iteration(self, next))
    }

    /// One copy of a repeat's body, after the resets of its groups that ECMAScript asks for.
    fn iteration(&mut self, repeat: Repeat, body: &Tree, next: StateId) -> StateId {
        let begin = self.tree(body, next);
        let slots = slots_of(body);
        // Groups that every iteration sets need no reset, unless a back-reference can see them first.
        let sets_all = body.properties().static_groups == Some(slots.len() as u32 / 2)
            && !self.sub_nfas.uses.contains(Uses::REFERENCE);
        if repeat.rule != RepeatRule::Ecmascript || repeat.max == Some(1) || sets_all {
            return begin;
        }
        slots.fold(begin, |next, slot| self.push(State::Save { slot: slot | RESET, next }))
    }
}
