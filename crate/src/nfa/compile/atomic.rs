//! Compiles an atomic group for the linear engines, by putting a guard on each choice inside it.
//!
//! The group keeps the first path that reaches its end. So a branch is open only where no preferred branch
//! can reach that end, which is a negative look-ahead (Berglund and others, "On the semantics of atomic
//! subgroups in practical regular expressions"). `(?>ab|a)` becomes `ab|(?!ab)a`, and `x++` becomes `x+(?!x)`.
//! In `"[^"]*+"` no guard is needed, since the two ways begin with different characters.

use super::sub_nfas::{MAX_FACTS_FOR_FIRST_SETS, address};
use super::{Compiler, STATES_PER_SUB_NFA};
use crate::charset::Class;
use crate::input::Direction;
use crate::nfa::sub_nfa::{MAX_FACTS, Role, SubNfa};
use crate::nfa::{Assertion, FirstSet, Nfa, State, StateId};
use crate::search::Shortcuts;
use crate::syntax::{Around, Tree};
use alloc::vec::Vec;

/// Looking further for the units that a branch can begin with would make compiling quadratic.
const MAX_VISITS: usize = 200;
/// Looking for those units costs as much as a state, for this many ranges merged or states compared.
const STEPS_PER_STATE: usize = 512;
const NOT_AHEAD: Around = Around { behind: false, negated: true, left_to_right: false };

/// The states of one atomic group, before it has guards.
struct Group<'a> {
    body: &'a Tree,
    first: StateId,
    /// The state after it.
    exit: StateId,
    /// For each of its states, whether that leads to the exit at any position.
    is_sure: Vec<bool>,
}

impl Group<'_> {
    fn is_sure(&self, id: StateId) -> bool {
        id.checked_sub(self.first).map_or(id == self.exit, |index| self.is_sure[index as usize])
    }
}

/// What closes the branches after one that can reach the exit.
#[derive(Clone, Copy)]
enum Guard {
    Needless,
    /// It always can.
    Closed,
    /// It can wherever the next unit has this fact.
    Char(u8),
    /// It can where this sub-NFA matches.
    Ahead(u32),
}

/// The units that the paths from a state can consume first.
struct FirstUnits {
    class: Class,
    /// Any of them is enough to reach the exit.
    are_enough: bool,
}

impl Compiler<'_> {
    #[inline(never)]
    pub(super) fn atomic(&mut self, body: &Tree, exit: StateId) -> StateId {
        let first = self.nfa.state_count() as StateId;
        // No guard can be put on a counter's choice.
        let outside = self.counting;
        self.counting = outside.in_sub_nfa();
        self.unfinished.push(exit);
        let entry = self.tree(body, exit);
        self.counting = outside;
        self.unfinished.pop();
        self.guard_choices(body, first, exit);
        entry
    }

    #[inline(never)]
    fn guard_choices(&mut self, body: &Tree, first: StateId, exit: StateId) {
        let (group, end) = (self.group(body, first, exit), self.nfa.state_count());
        self.is_guarded.resize(end, false);
        let mut choices = Vec::new();
        for id in first..end as StateId {
            let branches = match self.nfa.state(id) {
                _ if self.is_guarded[id as usize] => continue,
                State::Split { first, second, .. } => vec![first, second],
                State::Union { branches, count } => self.nfa.branches(branches, count).to_vec(),
                _ => continue,
            };
            let guards = self.guards(&group, &branches);
            if guards.iter().any(|guard| !matches!(guard, Guard::Needless)) {
                choices.push((id, branches, guards));
            }
        }
        for (id, branches, guards) in choices {
            self.add_guards(id, &branches, &guards);
        }
        // An outer group need not guard them again: only one of their branches can reach this exit.
        self.is_guarded.truncate(first as usize);
        self.is_guarded.resize(self.nfa.state_count(), true);
    }

    fn group<'t>(&self, body: &'t Tree, first: StateId, exit: StateId) -> Group<'t> {
        let ids = first..self.nfa.state_count() as StateId;
        let mut group = Group { body, first, exit, is_sure: vec![false; ids.len()] };
        // Most edges lead to earlier states. Missing one that is sure costs only speed.
        for id in ids.clone().chain(ids) {
            let (state, mut is_sure) = (self.nfa.state(id), false);
            if matches!(state, State::Split { .. } | State::Union { .. } | State::Save { .. }) {
                self.nfa.each_target(state, &mut |next| is_sure |= group.is_sure(next));
            }
            group.is_sure[(id - first) as usize] = is_sure;
        }
        group
    }

    /// One for each branch but the last.
    fn guards(&mut self, group: &Group, branches: &[StateId]) -> Vec<Guard> {
        let mut guards = vec![Guard::Closed; branches.len().saturating_sub(1)];
        let last_open = branches.iter().position(|&it| group.is_sure(it)).unwrap_or(guards.len());
        let mut later = Some(Class::default());
        for index in (0..last_open).rev() {
            later = later.and_then(|later| {
                let next = self.first_units(group, branches[index + 1], true)?.class;
                self.charge(later.ranges().len())?;
                Some(later.union(&next))
            });
            guards[index] = self.guard(group, branches[index], later.as_ref());
        }
        guards
    }

    /// Takes some steps of work off the size limit, which so bounds the time to compile too.
    fn charge(&mut self, steps: usize) -> Option<()> {
        let left = &mut self.sub_nfas.states_left;
        *left = left.saturating_sub(steps / STEPS_PER_STATE);
        (*left > 0).then_some(())
    }

    /// `later` has the units with which the later branches can go on, if those are known.
    #[inline(never)]
    fn guard(&mut self, group: &Group, branch: StateId, later: Option<&Class>) -> Guard {
        // The pattern will be refused.
        if self.sub_nfas.states_left == 0 {
            return Guard::Needless;
        }
        let may_simplify = self.config.shortcuts.has(Shortcuts::CHAR_AROUNDS);
        let first = self.first_units(group, branch, false).filter(|_| may_simplify);
        if first
            .as_ref()
            .zip(later)
            .is_some_and(|(first, later)| first.class.intersect(later).is_empty())
        {
            return Guard::Needless;
        }
        self.nfa.has_guards = true;
        // A fact is read from the next character, whether or not that lies past the fence.
        let is_fenced = self.config.is_fenced && self.is_main;
        if let Some(FirstUnits { class, are_enough: true }) = first.as_ref().filter(|_| !is_fenced)
            && let Some(fact) = self.sub_nfas.add_fact(class.clone(), MAX_FACTS)
        {
            return Guard::Char(fact);
        }
        // The copies of a repeat share their guards.
        let [low, high] = address(group.body);
        let index = self.sub_nfas.addresses.intern(&[
            low,
            high,
            branch - group.first,
            self.nfa.direction as u32,
        ]);
        if index as usize == self.sub_nfas.list.len() {
            let first_set =
                first.and_then(|it| self.sub_nfas.add_fact(it.class, MAX_FACTS_FOR_FIRST_SETS));
            let forward = Some(self.paths_to_exit(group, branch));
            let role = Role::Guard { is_fenced };
            self.sub_nfas.list.push(SubNfa { first_set, forward, ..SubNfa::new(role, 0) });
        }
        Guard::Ahead(index)
    }

    /// `None` if a path may consume nothing, or that is not known. `passes_exit` says to look at what
    /// follows the group too.
    fn first_units(
        &mut self,
        group: &Group,
        from: StateId,
        passes_exit: bool,
    ) -> Option<FirstUnits> {
        let mut first = FirstUnits { class: Class::default(), are_enough: true };
        let (mut reached, mut tests, mut done) = (vec![from], Vec::new(), 0);
        while let Some(&id) = reached.get(done) {
            done += 1;
            if done % 32 == 0 {
                self.charge(32 * reached.len())?;
            }
            if self.unfinished.contains(&id)
                || (id == group.exit && !passes_exit)
                || reached.len() > MAX_VISITS
            {
                return None;
            }
            match self.nfa.state(id) {
                State::Step { test, next } => {
                    if !tests.contains(&test) {
                        tests.push(test);
                    }
                    first.are_enough &= group.is_sure(next);
                }
                State::Match { .. } | State::BackReference { .. } | State::Count { .. } => {
                    return None;
                }
                state => {
                    first.are_enough &= matches!(
                        state,
                        State::Split { .. } | State::Union { .. } | State::Save { .. }
                    );
                    self.nfa.each_target(state, &mut |next| {
                        if reached.len() <= MAX_VISITS && !reached.contains(&next) {
                            reached.push(next);
                        }
                    });
                }
            }
        }
        let mut steps = 0;
        for test in tests {
            first.class = first.class.union(&self.nfa.class_of(test));
            steps += first.class.ranges().len();
        }
        self.charge(steps).map(|()| first)
    }

    /// The automaton that matches where a path from `from` reaches the exit.
    #[inline(never)]
    fn paths_to_exit(&mut self, group: &Group, from: StateId) -> Nfa {
        let mut copy =
            Nfa { direction: Direction::Forward, matches_empty: true, ..self.nfa.without_states() };
        // A sure state may still have a group to close, but nothing follows that could refer to it.
        let (mut originals, mut ids) = (vec![group.exit], vec![0; group.is_sure.len()]);
        let mut id_of = |original: StateId, originals: &mut Vec<StateId>| {
            if group.is_sure(original) {
                return 0;
            }
            let id = &mut ids[(original - group.first) as usize];
            if *id == 0 {
                *id = originals.len() as StateId;
                originals.push(original);
            }
            *id
        };
        copy.states.push(State::Match { pattern: 0 });
        copy.start = id_of(from, &mut originals);
        while let Some(&original) = originals.get(copy.states.len()) {
            let state = self.nfa.state(original);
            let state = copy.adopt(&self.nfa, state, &mut |next| id_of(next, &mut originals));
            copy.states.push(state);
        }
        let cost = STATES_PER_SUB_NFA
            + copy.states.len()
            + (group.is_sure.len() + copy.classes.len()) / 16;
        self.sub_nfas.states_left = self.sub_nfas.states_left.saturating_sub(cost);
        copy.pattern_count = 1;
        copy.finish_copy();
        copy
    }

    /// Turns the choice `id` into one whose later branches lie behind the guards of the earlier ones.
    fn add_guards(&mut self, id: StateId, branches: &[StateId], guards: &[Guard]) {
        let mut open = vec![branches[guards.len()]];
        for (&branch, &guard) in branches.iter().zip(guards).rev() {
            match guard {
                Guard::Needless => {}
                Guard::Closed => open.clear(),
                Guard::Char(_) | Guard::Ahead(_) => {
                    open.reverse();
                    let next = self.union(&open);
                    open = vec![self.guard_state(guard, next)];
                }
            }
            open.push(branch);
        }
        let (branches, count) = (self.nfa.branches.len() as u32, open.len() as u32);
        self.nfa.branches.extend(open.iter().rev());
        self.nfa.states[id as usize] = State::Union { branches, count };
    }

    fn guard_state(&mut self, guard: Guard, next: StateId) -> StateId {
        let (fact, state) = match guard {
            Guard::Ahead(index) => {
                let fact = self.sub_nfas.list[index as usize].first_set;
                self.nfa.sub_nfas_used.push(index);
                (
                    fact,
                    State::Around {
                        index,
                        next,
                        first_set: fact.map(|fact| FirstSet { fact, around: NOT_AHEAD }),
                    },
                )
            }
            Guard::Char(fact) => (
                Some(fact),
                State::Look { look: Assertion::CharAround { fact, around: NOT_AHEAD }, next },
            ),
            Guard::Needless | Guard::Closed => return next,
        };
        fact.into_iter().for_each(|fact| self.use_around_fact(fact, NOT_AHEAD));
        self.push(state)
    }
}
