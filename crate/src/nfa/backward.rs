//! Moves a set of states backward over one unit, along the NFA's own edges.
//!
//! No reversed NFA is compiled, so what is learnt backward names the states that run forward.

use super::{Nfa, State, StateId};
use crate::base::sort::sort;
use crate::input::Side;
use alloc::vec::Vec;

/// The edges of an NFA, indexed by their targets, with the scratch space for one step.
pub struct BackStepper {
    /// The states with an edge to state `s` are `sources[starts[s]..starts[s + 1]]`.
    starts: Vec<u32>,
    sources: Vec<StateId>,
    visited: Vec<bool>,
    queue: Vec<StateId>,
}

impl BackStepper {
    /// Indexes the edges of `nfa`, in time and memory linear in its size.
    pub fn new(nfa: &Nfa) -> BackStepper {
        let mut starts = vec![0; nfa.state_count() + 1];
        each_edge(nfa, &mut |_, to| starts[to as usize] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sources = vec![0; total as usize];
        each_edge(nfa, &mut |from, to| {
            starts[to as usize] -= 1;
            sources[starts[to as usize] as usize] = from;
        });
        BackStepper { starts, sources, visited: vec![false; nfa.state_count()], queue: Vec::new() }
    }

    /// The edges that the last step looked at.
    pub fn last_visits(&self) -> u64 {
        let edges = |&id: &StateId| self.starts[id as usize + 1] - self.starts[id as usize];
        self.queue.iter().map(|id| u64::from(edges(id))).sum()
    }

    /// Appends to `earlier`, in ascending order, the states that reach one of `states` by
    /// consuming `unit`. Returns whether the start state reaches one without consuming.
    /// `sides` describes the position after `unit`.
    pub fn step(
        &mut self,
        nfa: &Nfa,
        states: &[StateId],
        sides: (Side, Side),
        unit: u32,
        holds: &mut dyn FnMut(u32) -> bool,
        earlier: &mut Vec<StateId>,
    ) -> bool {
        let already = earlier.len();
        self.queue.clear();
        self.queue.extend_from_slice(states);
        states.iter().for_each(|&id| self.visited[id as usize] = true);
        let mut done = 0;
        while let Some(&id) = self.queue.get(done) {
            done += 1;
            let edges = self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize;
            for &source in &self.sources[edges] {
                match nfa.state(source) {
                    State::Step { test, .. } if nfa.accepts(test, unit) => earlier.push(source),
                    State::Step { .. } => {}
                    State::Look { look, .. } if !look.holds(sides.0, sides.1) => {}
                    State::Around { index, .. } if !holds(index) => {}
                    _ if core::mem::replace(&mut self.visited[source as usize], true) => {}
                    _ => self.queue.push(source),
                }
            }
        }
        let reaches_start = self.visited[nfa.start as usize];
        self.queue.iter().for_each(|&id| self.visited[id as usize] = false);
        sort(&mut earlier[already..]);
        reaches_start
    }
}

fn each_edge(nfa: &Nfa, edge: &mut dyn FnMut(StateId, StateId)) {
    for from in 0..nfa.state_count() as StateId {
        nfa.each_target(nfa.state(from), &mut |to| edge(from, to));
    }
}
