//! Compiles a repeat to a loop with a counter, where writing it out would not fit the size limit.
//!
//! `(?:[a-c]{1,2000}-){1,3000}` written out has twelve million states. With a counter for the outer
//! repeat it has eight thousand, and each thread knows which copy it is in. Only optional iterations
//! are counted, so `(?:a{2000}){3000}` stays too big: its shortest match is as large as its automaton.

use super::Compiler;
use crate::nfa::{MAX_COUNTERS, State, StateId};
use crate::syntax::{Kind, Repeat, RepeatRule, Tree};

/// Which repeats get a counter, at some point in a tree.
#[derive(Clone, Copy)]
pub struct Counting {
    /// Those with more optional iterations than this do.
    above: u32,
    /// How many counters enclose the point.
    depth: u8,
    backtracks: bool,
}

impl Counting {
    pub(super) const NEVER: Counting = Counting { above: u32::MAX, depth: 0, backtracks: false };

    /// At the root of a tree, for the repeats with more optional iterations than `above`.
    pub(super) fn new(above: u32, backtracks: bool) -> Counting {
        Counting { above, depth: 0, backtracks }
    }

    /// The optional iterations of `repeat`, if they are counted.
    pub fn limit_of(self, repeat: Repeat) -> Option<u32> {
        // The backtracker stops Thompson's empty loops by a mark on each state, which copies would share.
        let is_possible = usize::from(self.depth) < MAX_COUNTERS
            && !(self.backtracks && repeat.rule == RepeatRule::Thompson);
        Some(repeat.max? - repeat.min).filter(|&optional| optional > self.above && is_possible)
    }

    /// The same for the children of a node.
    pub fn inside(self, kind: &Kind) -> Counting {
        match *kind {
            Kind::Repeat(repeat, _) if self.limit_of(repeat).is_some() => self.deeper(),
            Kind::Around(..) | Kind::Atomic(_) => self.in_sub_nfa(),
            _ => self,
        }
    }

    /// Unless the pattern backtracks, a look-around has no engine but the DFA, which cannot count.
    pub(super) fn in_sub_nfa(self) -> Counting {
        if self.backtracks { Counting { depth: 0, ..self } } else { Counting::NEVER }
    }

    fn deeper(self) -> Counting {
        Counting { depth: self.depth + 1, ..self }
    }
}

impl Compiler<'_> {
    /// The required iterations written out, and then one copy of the body for up to `limit` more.
    #[inline(never)]
    pub(super) fn counted_repeat(
        &mut self,
        (repeat, limit): (Repeat, u32),
        body: &Tree,
        next: StateId,
    ) -> StateId {
        let outside = self.counting;
        let (counter, greedy) = (outside.depth, repeat.greedy);
        let count = |again, limit| State::Count { counter, limit, greedy, again, next };
        self.counting = outside.deeper();
        self.nfa.counting = Some(Counting { depth: 0, ..outside });
        let head = self.push(count(next, limit));
        let mut again = self.iteration(repeat, body, head);
        if body.properties().min_bytes == 0 {
            if repeat.rule == RepeatRule::Ecmascript {
                again = self.fail_if_empty(again, head);
            } else if !self.config.backtracks && prefers_to_consume(body) {
                // Every further iteration would be empty too, or do what this one preferred to do.
                let exit = self.push(count(next, 0));
                again = self.divert_if_empty(again, head, exit);
            }
        }
        self.nfa.states[head as usize] = count(again, limit);
        let entry = (0..repeat.min).fold(head, |next, _| self.iteration(repeat, body, next));
        self.counting = outside;
        entry
    }
}

/// Whether `tree` matches the empty text only as its last resort. `a*b?` does, and `a*?` and `|a` do not.
pub fn prefers_to_consume(tree: &Tree) -> bool {
    let consumes = |tree: &Tree| tree.properties().min_bytes > 0;
    match tree.kind() {
        _ if consumes(tree) => true,
        Kind::Repeat(Repeat { greedy: false, .. }, _) => false,
        // How such an empty loop ends depends on the path by which it was entered.
        Kind::Repeat(Repeat { max: None, rule: RepeatRule::Thompson, .. }, body) => consumes(body),
        Kind::Alternate(branches) if !branches.iter().rev().skip(1).all(consumes) => false,
        Kind::Around(..) => true,
        _ => tree.children().iter().all(prefers_to_consume),
    }
}
