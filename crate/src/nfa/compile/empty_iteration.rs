//! Builds the empty-iteration checks of ECMAScript and PCRE2 into the NFA.
//!
//! An optional iteration that consumes nothing fails in ECMAScript, and ends the loop in PCRE2. So
//! a thread needs one more bit: whether it has consumed since the iteration began (Barrière and
//! Pit-Claudel, "Linear matching of JavaScript regular expressions", PLDI 2024). The bit goes into
//! the state. Each state that an iteration reaches before it consumes gets a twin, and twins lead
//! only to twins until a unit is consumed. The engines need to know nothing of this.

use super::Compiler;
use crate::nfa::{State, StateId};
use alloc::vec::Vec;

const NO_TWIN: StateId = StateId::MAX;

/// The twins of the iteration being compiled.
#[derive(Default)]
pub(super) struct Twins {
    /// By state. Between iterations only the states that are their own twins have an entry.
    of: Vec<StateId>,
    /// The states that have got a twin, in order.
    originals: Vec<StateId>,
}

impl Compiler<'_> {
    /// The entry to an iteration that runs from `begin` to `end`, and fails if it consumes nothing.
    pub(super) fn fail_if_empty(&mut self, begin: StateId, end: StateId) -> StateId {
        let fail = self.union(&[]);
        let entry = self.divert_if_empty(begin, end, fail);
        // Every path from here consumes, so an outer iteration needs no twins of it. That keeps
        // the size linear however deep loops nest.
        self.twins.of.resize(self.nfa.state_count(), NO_TWIN);
        self.twins.of[entry as usize] = entry;
        entry
    }

    /// The entry to an iteration that runs from `begin` to `end`, but to `if_empty` if it consumes
    /// nothing.
    pub(super) fn divert_if_empty(
        &mut self,
        begin: StateId,
        end: StateId,
        if_empty: StateId,
    ) -> StateId {
        self.twins.of.resize(self.nfa.state_count(), NO_TWIN);
        let twin_of_end = core::mem::replace(&mut self.twins.of[end as usize], if_empty);
        let entry = self.twin(begin);
        let mut done = 0;
        while let Some(&original) = self.twins.originals.get(done) {
            self.lead_to_twins(self.twins.of[original as usize]);
            done += 1;
        }
        self.twins.originals.iter().for_each(|&id| self.twins.of[id as usize] = NO_TWIN);
        self.twins.originals.clear();
        self.twins.of[end as usize] = twin_of_end;
        entry
    }

    /// Turns each edge of the twin `id` that consumes nothing to the twin of its target.
    fn lead_to_twins(&mut self, id: StateId) {
        let mut state = self.nfa.state(id);
        match &mut state {
            State::Split { first, second, chain } => {
                (*first, *second, *chain) = (self.twin(*first), self.twin(*second), 0);
            }
            State::Count { again, next, .. } => {
                (*again, *next) = (self.twin(*again), self.twin(*next));
            }
            State::Union { branches, count } => {
                let first = core::mem::replace(branches, self.nfa.branches.len() as u32);
                for branch in first..first + *count {
                    let twin = self.twin(self.nfa.branches[branch as usize]);
                    self.nfa.branches.push(twin);
                }
            }
            State::Look { next, .. }
            | State::Around { next, .. }
            | State::Save { next, .. }
            | State::Condition { next, .. }
            | State::Enter { if_empty: next, .. }
            | State::BackReference { if_empty: next, .. } => *next = self.twin(*next),
            State::Step { .. } | State::Match { .. } => {}
        }
        self.nfa.states[id as usize] = state;
    }

    /// A new twin is a plain copy, whose edges [`Compiler::lead_to_twins`] turns later.
    fn twin(&mut self, id: StateId) -> StateId {
        let state = self.nfa.state(id);
        if self.twins.of[id as usize] == NO_TWIN {
            if matches!(state, State::Step { .. }) {
                return id;
            }
            self.twins.of[id as usize] = self.nfa.state_count() as StateId;
            self.twins.originals.push(id);
            self.nfa.states.push(state);
            self.nfa.looks_behind.push(self.nfa.looks_behind(id));
        }
        self.twins.of[id as usize]
    }
}
