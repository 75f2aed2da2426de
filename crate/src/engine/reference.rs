//! The reference matcher: a plain backtracker on the tree, which every other engine must agree with.
//!
//! It takes exponential time and deep recursion, so it is for tests and short haystacks.
//! Its one subtle rule stops empty loops: a path never makes the same choice twice at one position.

use crate::haystack::{Bounds, Haystack, Match, UNSET};
use crate::syntax::{Kind, Repeat, Tree};

pub struct Reference<'a> {
    pub trees: &'a [Tree],
    pub haystack: &'a Haystack,
    pub slot_count: usize,
    pub line_terminator: u8,
    /// A match may begin inside a character.
    pub bytes: bool,
    pub longest: bool,
    /// The nodes that one search may visit.
    pub step_limit: u64,
}

#[derive(Debug)]
pub struct OutOfSteps;

/// What is left to match after a node. It returns whether to stop looking.
type Then<'t, 'a> = &'t mut dyn FnMut(&mut Path<'a>, usize) -> bool;

/// A choice in the pattern as if its counted repeats were written out, at a position.
#[derive(PartialEq)]
struct Choice {
    node: *const Tree,
    copies: Vec<u32>,
    round: u32,
    at: usize,
}

struct Path<'a> {
    matcher: &'a Reference<'a>,
    end: usize,
    slots: Vec<u32>,
    /// Which copy of its body each enclosing repeat is in.
    copies: Vec<u32>,
    choices: Vec<Choice>,
    steps: u64,
}

impl Reference<'_> {
    /// The leftmost match and its slots.
    pub fn find(&self, bounds: Bounds) -> Result<Option<(Match, Vec<u32>)>, OutOfSteps> {
        let mut path = Path {
            matcher: self,
            end: bounds.end,
            slots: vec![UNSET; self.slot_count],
            copies: Vec::new(),
            choices: Vec::new(),
            steps: 0,
        };
        let last_start = if bounds.anchored { bounds.start } else { bounds.end };
        for start in bounds.start..=last_start {
            if !self.bytes && self.haystack.floor_boundary(start) != start {
                continue;
            }
            let mut best: Option<(Match, Vec<u32>)> = None;
            (0..).zip(self.trees).any(|(pattern, tree)| {
                path.node(tree, start, &mut |path, end| {
                    if best.as_ref().is_none_or(|(best, _)| end > best.end) {
                        best = Some((Match { start, end, pattern }, path.slots.clone()));
                    }
                    !self.longest
                })
            });
            if path.steps > self.step_limit {
                return Err(OutOfSteps);
            }
            if best.is_some() {
                return Ok(best);
            }
        }
        Ok(None)
    }
}

impl<'a> Path<'a> {
    fn node(&mut self, tree: &Tree, at: usize, then: Then<'_, 'a>) -> bool {
        self.steps += 1;
        if self.steps > self.matcher.step_limit {
            return true;
        }
        let (haystack, end) = (self.matcher.haystack, self.end);
        let after_char = |at: usize, accepts: &dyn Fn(u32) -> bool| {
            let (c, width) = haystack.char_at(at)?;
            (accepts(c) && at + width <= end).then_some(at + width)
        };
        match tree.kind() {
            Kind::Empty => then(self, at),
            Kind::Literal(chars) => chars
                .iter()
                .try_fold(at, |at, &expected| after_char(at, &|c| c == expected))
                .is_some_and(|at| then(self, at)),
            Kind::Class(class) => {
                after_char(at, &|c| class.contains(c)).is_some_and(|at| then(self, at))
            }
            Kind::Bytes(class) => {
                at < end && class.contains(haystack.bytes()[at].into()) && then(self, at + 1)
            }
            Kind::Look(look) => {
                let (before, after) = haystack.sides(at, u8::MAX, self.matcher.line_terminator);
                look.holds(before, after) && then(self, at)
            }
            Kind::Group(index, body) => {
                let slot = *index as usize * 2 - 2;
                self.save(slot, at, &mut |path, at| {
                    path.node(body, at, &mut |path, at| path.save(slot + 1, at, then))
                })
            }
            Kind::Concat(parts) => self.sequence(parts, at, then),
            Kind::Alternate(branches) => self.choose(tree, 0, at, &mut |path, at| {
                branches.iter().any(|branch| path.node(branch, at, then))
            }),
            Kind::Repeat(repeat, body) => self.repeat(tree, *repeat, body, 0, at, then),
        }
    }

    fn sequence(&mut self, parts: &[Tree], at: usize, then: Then<'_, 'a>) -> bool {
        match parts {
            [] => then(self, at),
            [first, rest @ ..] => {
                self.node(first, at, &mut |path, at| path.sequence(rest, at, then))
            }
        }
    }

    fn save(&mut self, slot: usize, at: usize, then: Then<'_, 'a>) -> bool {
        let old = std::mem::replace(&mut self.slots[slot], at as u32);
        let stop = then(self, at);
        self.slots[slot] = old;
        stop
    }

    fn choose(&mut self, node: &Tree, round: u32, at: usize, then: Then<'_, 'a>) -> bool {
        let choice = Choice { node, copies: self.copies.clone(), round, at };
        if self.choices.iter().rev().take_while(|made| made.at == at).any(|made| *made == choice) {
            return false;
        }
        self.choices.push(choice);
        let stop = then(self, at);
        self.choices.pop();
        stop
    }

    /// Goes on with a repeat whose body has matched `done` times.
    fn repeat(
        &mut self,
        node: &Tree,
        repeat: Repeat,
        body: &Tree,
        done: u32,
        at: usize,
        then: Then<'_, 'a>,
    ) -> bool {
        // `x{3,}` is written out as `xxx+`, whose last copy serves every further round.
        let copy_count = repeat.max.unwrap_or(repeat.min).max(1);
        let again = |path: &mut Path<'a>, then: Then<'_, 'a>| {
            path.copies.push(done.min(copy_count - 1));
            let stop = path.node(body, at, &mut |path, at| {
                let copy = path.copies.pop();
                let stop = path.repeat(node, repeat, body, done + 1, at, then);
                path.copies.extend(copy);
                stop
            });
            path.copies.pop();
            stop
        };
        if done < repeat.min {
            return again(self, then);
        }
        if Some(done) == repeat.max {
            return then(self, at);
        }
        // `x*` is one choice, but where `x` can be empty it is the two of `(?:x+)?`.
        let one_choice = repeat.max.is_none() && body.properties().min_bytes > 0;
        let round = if one_choice { 0 } else { done.min(copy_count) };
        self.choose(node, round, at, &mut |path, at| match repeat.greedy {
            true => again(path, then) || then(path, at),
            false => then(path, at) || again(path, then),
        })
    }
}
