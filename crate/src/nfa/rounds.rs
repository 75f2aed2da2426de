//! Builds ECMAScript's rule that an optional round of a repeat must consume something into the NFA.
//!
//! The rule needs one bit a thread: whether it has consumed since a round last began (Barrière and
//! Pit-Claudel). So each state that can be reached with the bit clear gets a twin. A twin leads
//! only to twins until a unit is consumed, and the twin of a round's end fails. The engines need to
//! know nothing of this.

use super::compile::Compiler;
use super::{State, StateId};

const NO_TWIN: StateId = StateId::MAX;

/// Both kinds of mark are unions of one branch.
#[derive(Default)]
pub(super) struct Rounds {
    pub(super) begins: Vec<StateId>,
    pub(super) ends: Vec<StateId>,
}

impl Compiler<'_> {
    pub(super) fn jump(&mut self, next: StateId) -> StateId {
        self.nfa.branches.push(next);
        self.push(State::Union { branches: self.nfa.branches.len() as u32 - 1, count: 1 })
    }

    pub(super) fn forbid_empty_rounds(&mut self) {
        let Rounds { begins, ends } = std::mem::take(&mut self.rounds);
        if begins.is_empty() {
            return;
        }
        let mut twins = vec![NO_TWIN; self.nfa.state_count()];
        let fail = self.union(&[]);
        ends.iter().for_each(|&end| twins[end as usize] = fail);
        // Past its beginning the bit is clear, whatever it was before.
        begins.iter().for_each(|&begin| twins[begin as usize] = begin);
        let mut unfinished = Vec::new();
        for begin in begins {
            let State::Union { branches, .. } = self.nfa.state(begin) else { continue };
            let inside = self.nfa.branches[branches as usize];
            self.nfa.branches[branches as usize] = self.twin(inside, &mut twins, &mut unfinished);
        }
        while let Some(id) = unfinished.pop() {
            let mut state = self.nfa.state(id);
            match &mut state {
                State::Split { first, second, chain } => {
                    *first = self.twin(*first, &mut twins, &mut unfinished);
                    *second = self.twin(*second, &mut twins, &mut unfinished);
                    *chain = 0;
                }
                State::Union { branches, count } => {
                    let first = std::mem::replace(branches, self.nfa.branches.len() as u32);
                    for branch in first..first + *count {
                        let twin = self.twin(
                            self.nfa.branches[branch as usize],
                            &mut twins,
                            &mut unfinished,
                        );
                        self.nfa.branches.push(twin);
                    }
                }
                State::Look { next, .. }
                | State::Body { next, .. }
                | State::Save { next, .. }
                | State::Keep { next }
                | State::BackReference { if_empty: next, .. } => {
                    *next = self.twin(*next, &mut twins, &mut unfinished)
                }
                State::Step { .. } | State::Match { .. } => {}
            }
            self.nfa.states[id as usize] = state;
        }
    }

    /// A new twin is a copy, whose edges are yet to be led to twins.
    fn twin(
        &mut self,
        id: StateId,
        twins: &mut [StateId],
        unfinished: &mut Vec<StateId>,
    ) -> StateId {
        let state = self.nfa.state(id);
        if matches!(state, State::Step { .. } | State::Match { .. }) {
            return id;
        }
        if twins[id as usize] == NO_TWIN {
            twins[id as usize] = self.nfa.state_count() as StateId;
            unfinished.push(twins[id as usize]);
            self.nfa.states.push(state);
            self.nfa.looks_behind.push(self.nfa.looks_behind(id));
        }
        twins[id as usize]
    }
}
