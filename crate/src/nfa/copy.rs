//! Walks the edges of an NFA, and copies states from one NFA to another.

use super::{Nfa, State, StateId, Test, UnitClass};
use crate::base::sort::sort_distinct;
use crate::charset::Class;
use alloc::vec::Vec;
use core::cell::OnceCell;

impl Nfa {
    /// Shows `visit` each state to which an edge of `state` leads.
    pub(super) fn each_target(&self, mut state: State, visit: &mut dyn FnMut(StateId)) {
        match state {
            State::Union { branches, count } => {
                self.branches(branches, count).iter().for_each(|&id| visit(id))
            }
            _ => state.edges().into_iter().flatten().for_each(|&mut id| visit(id)),
        }
    }

    /// An NFA with the same units, classes and facts. [`Nfa::finish_copy`] ends the filling of it.
    pub(super) fn without_states(&self) -> Nfa {
        Nfa {
            states: Vec::new(),
            branches: Vec::new(),
            looks_behind: Vec::new(),
            start: 0,
            classes: self.classes.clone(),
            around_classes: self.around_classes.clone(),
            back_references: self.back_references.clone(),
            alphabet: OnceCell::new(),
            sub_nfas_used: Vec::new(),
            pattern_starts: Vec::new(),
            ..*self
        }
    }

    /// A state of `original` for this NFA, in which `id_of` gives the ids of its targets.
    pub(super) fn adopt(
        &mut self,
        original: &Nfa,
        mut state: State,
        id_of: &mut dyn FnMut(StateId) -> StateId,
    ) -> State {
        match &mut state {
            State::Union { branches, count } => {
                let targets = original.branches(*branches, *count);
                *branches = self.branches.len() as u32;
                self.branches.extend(targets.iter().map(|&id| id_of(id)));
            }
            // The order of the ids, on which a chain rests, is lost.
            State::Split { chain, .. } => *chain = 0,
            _ => {}
        }
        state.edges().into_iter().flatten().for_each(|id| *id = id_of(*id));
        state
    }

    pub(super) fn finish_copy(&mut self) {
        let used = |state: &State| {
            if let State::Around { index, .. } = *state { Some(index) } else { None }
        };
        self.sub_nfas_used = self.states.iter().filter_map(used).collect();
        sort_distinct(&mut self.sub_nfas_used);
        self.looks_behind = vec![self.facts != 0; self.states.len()];
    }

    /// The test for a class that is not there yet.
    pub(super) fn add_class(&mut self, class: &Class) -> Test {
        self.classes.push(UnitClass::new(class.clone()));
        Test((self.classes.len() as u32 - 1) | Test::CLASS)
    }
}

impl State {
    /// Its targets, apart from those of a union.
    pub(super) fn edges(&mut self) -> [Option<&mut StateId>; 2] {
        match self {
            State::Step { next, .. }
            | State::Look { next, .. }
            | State::Around { next, .. }
            | State::Save { next, .. }
            | State::Condition { next, .. } => [Some(next), None],
            State::Split { first: one, second: other, .. }
            | State::Count { again: one, next: other, .. }
            | State::BackReference { next: one, if_empty: other, .. }
            | State::Enter { next: one, if_empty: other, .. } => [Some(one), Some(other)],
            State::Union { .. } | State::Match { .. } => [None, None],
        }
    }
}
