//! The reference matcher: a plain backtracker on the tree, which every other engine must agree with.
//!
//! It takes exponential time and deep recursion, so it is for tests and short haystacks.
//! Its one subtle rule stops the empty loops of [`RepeatRule::Thompson`]: a path never makes the
//! same choice twice at one position.

use super::back_reference::match_again;
use crate::input::{Bounds, Direction, Haystack};
use crate::search::{Match, OutOfSteps, UNSET};
use crate::syntax::{Condition, Kind, Mark, Question, Repeat, RepeatRule, Tree};
use crate::unicode::Words;
use alloc::vec::Vec;

/// Patterns and a haystack to match them in.
pub struct Reference<'a> {
    /// The patterns as they were parsed, the preferred one first.
    pub trees: &'a [Tree],
    /// The text to search.
    pub haystack: &'a Haystack,
    /// Two for each group of the pattern with most.
    pub slot_count: usize,
    /// The byte that ends a line.
    pub line_terminator: u8,
    /// The word characters of `\b` and its kin.
    pub words: Words,
    /// A match may begin inside a character.
    pub bytes: bool,
    /// The longest of the leftmost matches wins, and not the preferred one.
    pub longest: bool,
    /// The nodes that one search may visit.
    pub step_limit: u64,
}

/// What is left to match after a node. It returns whether to stop looking.
type Then<'t, 'a> = &'t mut dyn FnMut(&mut Path<'a>, usize) -> bool;

/// A choice in the pattern as if its counted repeats and calls were written out, at a position.
#[derive(PartialEq)]
struct Choice {
    node: *const Tree,
    copies: Vec<usize>,
    iteration: u32,
    at: usize,
}

struct Path<'a> {
    matcher: &'a Reference<'a>,
    direction: Direction,
    /// Where the text that may be consumed ends, in that direction.
    limit: usize,
    /// The whole pattern, which has what its calls run.
    pattern: &'a Tree,
    search_start: usize,
    /// The group of the innermost call that is under way.
    called: Option<u32>,
    /// After those of the groups come those of the marks.
    slots: Vec<u32>,
    /// Which copy of its body each enclosing repeat is in. For a call it is the address of its node.
    copies: Vec<usize>,
    choices: Vec<Choice>,
    steps: u64,
}

impl Reference<'_> {
    /// The leftmost match and its slots.
    pub fn find(&self, bounds: Bounds) -> Result<Option<(Match, Vec<u32>)>, OutOfSteps> {
        let (mut start, mut steps) = (bounds.start, 0);
        while start <= if bounds.anchored { bounds.start } else { bounds.end } {
            let is_boundary = self.bytes || self.haystack.floor_boundary(start) == start;
            let best = if is_boundary { self.best_at(start, bounds, &mut steps) } else { None };
            if steps > self.step_limit {
                return Err(OutOfSteps);
            }
            let Some((found, mut slots)) = best else {
                start += 1;
                continue;
            };
            let marks = slots.split_off(self.slot_count);
            match (marks[Mark::Skip.slot()], marks[Mark::Keep.slot()]) {
                (UNSET, UNSET) => return Ok(Some((found, slots))),
                (UNSET, kept) => return Ok(Some((Match { start: kept as usize, ..found }, slots))),
                _ => start = found.end.max(start + 1),
            }
        }
        Ok(None)
    }

    fn best_at(&self, start: usize, bounds: Bounds, steps: &mut u64) -> Option<(Match, Vec<u32>)> {
        let mut best: Option<(Match, Vec<u32>)> = None;
        (0..).zip(self.trees).any(|(pattern, tree)| {
            let mut path = Path {
                matcher: self,
                direction: Direction::Forward,
                limit: bounds.end,
                pattern: tree,
                search_start: bounds.start,
                called: None,
                slots: vec![UNSET; self.slot_count + Mark::SLOTS],
                copies: Vec::new(),
                choices: Vec::new(),
                steps: *steps,
            };
            let stops = path.node(tree, start, &mut |path, end| {
                if best.as_ref().is_none_or(|(best, _)| end > best.end) {
                    best = Some((Match { start, end, pattern }, path.slots.clone()));
                }
                !self.longest
            });
            *steps = path.steps;
            stops
        });
        best
    }
}

impl<'a> Path<'a> {
    fn node(&mut self, tree: &Tree, at: usize, then: Then<'_, 'a>) -> bool {
        self.steps += 1;
        if self.steps > self.matcher.step_limit {
            return true;
        }
        let (haystack, direction, limit) = (self.matcher.haystack, self.direction, self.limit);
        let past_char = |at: usize, accepts: &dyn Fn(u32) -> bool| {
            direction.next_char(haystack, at, limit).filter(|&(c, _)| accepts(c)).map(|(_, at)| at)
        };
        let next = match tree.kind() {
            Kind::Empty | Kind::Define(..) => Some(at),
            Kind::Literal(chars) => {
                let past = |at, &expected: &u32| past_char(at, &|c| c == expected);
                match direction {
                    Direction::Forward => chars.iter().try_fold(at, past),
                    Direction::Backward => chars.iter().try_rfold(at, past),
                }
            }
            Kind::Class(class) => past_char(at, &|c| class.contains(c)),
            Kind::Bytes(class) => direction
                .next_byte(haystack, at, limit)
                .filter(|&(byte, _)| class.contains(byte))
                .map(|(_, at)| at),
            Kind::Look(look) => {
                let (before, after) =
                    haystack.sides(at, u32::MAX, self.matcher.line_terminator, self.matcher.words);
                look.holds(before, after).then_some(at)
            }
            Kind::BackReference(reference) => {
                match_again(reference, &self.slots, haystack, (at, limit), direction).0
            }
            Kind::Group(index, body) => {
                let slot = *index as usize * 2 - 2;
                return self.node(body, at, &mut |path, reached| {
                    let span = [at.min(reached) as u32, at.max(reached) as u32];
                    path.with_slots(slot, &span, reached, then)
                });
            }
            Kind::Mark(mark) => {
                return self.with_slots(
                    self.matcher.slot_count + mark.slot(),
                    &[at as u32],
                    at,
                    then,
                );
            }
            &Kind::Condition(Condition { question, number, negated }) => {
                let answer = match question {
                    Question::GroupIsSet => self.slots[number as usize * 2 - 2] != UNSET,
                    Question::InCallOf => self.called == Some(number),
                    Question::InAnyCall => self.called.is_some(),
                    Question::SearchStart => at == self.search_start,
                };
                (answer != negated).then_some(at)
            }
            Kind::Call(group) => return self.call(tree, *group, at, then),
            Kind::Concat(parts) => return self.sequence(parts, at, then),
            Kind::Alternate(branches) => {
                return self.choose(tree, 0, at, &mut |path, at| {
                    branches.iter().any(|branch| path.node(branch, at, then))
                });
            }
            Kind::Repeat(repeat, body) => return self.repeat(tree, *repeat, body, 0, at, then),
            Kind::Atomic(body) => {
                let first = self.first_match(body, at, direction, limit, None);
                return first.is_some_and(|(at, slots)| self.with_slots(0, &slots, at, then));
            }
            Kind::Around(around, body) => {
                let limit = if around.behind { 0 } else { haystack.bytes().len() };
                let first = if around.left_to_right {
                    (0..=at).find_map(|start| {
                        self.first_match(body, start, Direction::Forward, at, Some(at))
                    })
                } else {
                    self.first_match(body, at, around.direction(), limit, None)
                };
                match first {
                    Some((_, slots)) if !around.negated => {
                        return self.with_slots(0, &slots, at, then);
                    }
                    first => (first.is_none() && around.negated).then_some(at),
                }
            }
        };
        next.is_some_and(|at| then(self, at))
    }

    fn call(&mut self, site: &Tree, group: u32, at: usize, then: Then<'_, 'a>) -> bool {
        let body = self.pattern.definition_of(group).expect("the parser defines what is called");
        let (groups, caller) =
            (self.slots[..self.matcher.slot_count].to_vec(), self.called.replace(group));
        let copy = core::ptr::from_ref(site).addr();
        self.copies.push(copy);
        let stop = self.node(body, at, &mut |path, at| {
            path.called = caller;
            path.copies.pop();
            let stop = path.with_slots(0, &groups, at, then);
            path.called = Some(group);
            path.copies.push(copy);
            stop
        });
        self.copies.pop();
        self.called = caller;
        stop
    }

    fn sequence(&mut self, parts: &[Tree], at: usize, then: Then<'_, 'a>) -> bool {
        let split = if self.direction == Direction::Forward {
            parts.split_first()
        } else {
            parts.split_last()
        };
        match split {
            None => then(self, at),
            Some((part, rest)) => {
                self.node(part, at, &mut |path, at| path.sequence(rest, at, then))
            }
        }
    }

    /// Where the first match of `body` on its own ends, and the slots that it leaves. With `end`,
    /// only a match that ends there counts.
    fn first_match(
        &mut self,
        body: &Tree,
        at: usize,
        direction: Direction,
        limit: usize,
        end: Option<usize>,
    ) -> Option<(usize, Vec<u32>)> {
        let slots = self.slots.clone();
        let mut inner =
            Path { direction, limit, slots, copies: Vec::new(), choices: Vec::new(), ..*self };
        let mut first = None;
        inner.node(body, at, &mut |path, at| {
            first = end.is_none_or(|end| at == end).then(|| (at, path.slots.clone()));
            first.is_some()
        });
        self.steps = inner.steps;
        first
    }

    fn with_slots(&mut self, first: usize, offsets: &[u32], at: usize, then: Then<'_, 'a>) -> bool {
        let old = self.slots.clone();
        self.slots[first..][..offsets.len()].copy_from_slice(offsets);
        let stop = then(self, at);
        self.slots = old;
        stop
    }

    fn choose(&mut self, node: &Tree, iteration: u32, at: usize, then: Then<'_, 'a>) -> bool {
        let choice = Choice { node, copies: self.copies.clone(), iteration, at };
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
        if repeat.rule != RepeatRule::Thompson {
            return self.checked_repeat(repeat, body, done, at, then);
        }
        // `x{3,}` is written out as `xxx+`, whose last copy serves every further iteration.
        let copy_count = repeat.max.unwrap_or(repeat.min).max(1);
        let again = |path: &mut Path<'a>, then: Then<'_, 'a>| {
            path.copies.push(done.min(copy_count - 1) as usize);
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
        let iteration = if one_choice { 0 } else { done.min(copy_count) };
        self.choose(node, iteration, at, &mut |path, at| match repeat.greedy {
            true => again(path, then) || then(path, at),
            false => then(path, at) || again(path, then),
        })
    }

    /// ECMAScript and PCRE2 stop empty loops by their own rules, so no two iterations share choices.
    fn checked_repeat(
        &mut self,
        repeat: Repeat,
        body: &Tree,
        done: u32,
        at: usize,
        then: Then<'_, 'a>,
    ) -> bool {
        let is_ecmascript = repeat.rule == RepeatRule::Ecmascript;
        let (first, last) = body.properties().groups.filter(|_| is_ecmascript).unwrap_or((1, 0));
        let unset = vec![UNSET; 2 * (last + 1 - first) as usize];
        let again = |path: &mut Path<'a>, then: Then<'_, 'a>| {
            let outer_choices = core::mem::take(&mut path.choices);
            let stop = path.with_slots(first as usize * 2 - 2, &unset, at, &mut |path, at| {
                path.node(body, at, &mut |path, reached| match repeat.rule {
                    RepeatRule::Ecmascript if reached == at && done >= repeat.min => false,
                    RepeatRule::Perl
                        if reached == at && repeat.max.is_none() && done + 1 >= repeat.min =>
                    {
                        then(path, at)
                    }
                    _ => path.checked_repeat(repeat, body, done + 1, reached, then),
                })
            });
            path.choices = outer_choices;
            stop
        };
        match repeat.greedy {
            _ if done < repeat.min => again(self, then),
            _ if Some(done) == repeat.max => then(self, at),
            true => again(self, then) || then(self, at),
            false => then(self, at) || again(self, then),
        }
    }
}
