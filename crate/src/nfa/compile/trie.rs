//! Compiles an alternation so that its branches share their common prefixes.
//!
//! `cat|dog|cow` becomes `c(?:at|ow)|dog`: `cow` may pass `dog`, as no text starts both ways.
//! In `cat|.x|cow` it may not pass `.x`, which is preferred to it.

use super::Compiler;
use crate::input::Direction;
use crate::nfa::{StateId, Test};
use crate::search::Shortcuts;
use crate::syntax::{Kind, Tree};
use alloc::vec::Vec;
use core::ops::Range;

/// Forks below this depth are not merged, which bounds the recursion.
const MAX_DEPTH: u32 = 32;
/// A branch passes at most this many others, which keeps compiling linear.
const MAX_PASSED: usize = 256;

/// A branch: the tests that it begins with, and the state after them.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) tests: Range<usize>,
    pub(super) next: StateId,
}

impl Path {
    fn after(&self, skipped: usize) -> Path {
        Path { tests: self.tests.start + skipped..self.tests.end, next: self.next }
    }
}

impl Compiler<'_> {
    /// `next` gives the state that follows each branch.
    pub(super) fn alternation(
        &mut self,
        branches: &[Tree],
        next: &dyn Fn(usize) -> StateId,
    ) -> StateId {
        let (mut tests, mut paths) = (Vec::new(), Vec::with_capacity(branches.len()));
        for (index, branch) in branches.iter().enumerate() {
            let first = tests.len();
            let rest = self.leading_tests(branch, &mut tests);
            paths.push(Path { tests: first..tests.len(), next: self.sequence(rest, next(index)) });
        }
        self.trie(&tests, &paths, self.first_trie_depth())
    }

    /// Backward, the tests that a path begins with are the last that it meets.
    pub(super) fn first_trie_depth(&self) -> u32 {
        let shares =
            self.config.shortcuts.has(Shortcuts::TRIE) && self.nfa.direction == Direction::Forward;
        if shares { 0 } else { MAX_DEPTH }
    }

    /// Adds the tests that `branch` begins with, and returns the rest of it.
    fn leading_tests<'t>(&mut self, branch: &'t Tree, tests: &mut Vec<Test>) -> &'t [Tree] {
        let mut parts = match branch.kind() {
            Kind::Concat(parts) => parts,
            _ => core::slice::from_ref(branch),
        };
        while let [part, rest @ ..] = parts
            && self.nfa.direction == Direction::Forward
        {
            if let Kind::Literal(chars) = part.kind() {
                self.literal_tests(chars, tests);
            } else if let Some(test) = self.single_test(part) {
                tests.push(test);
            } else {
                break;
            }
            parts = rest;
        }
        parts
    }

    pub(super) fn trie(&mut self, tests: &[Test], paths: &[Path], depth: u32) -> StateId {
        let of = |path: &Path| &tests[path.tests.clone()];
        if let [only] = paths {
            return self.steps(of(only), only.next);
        }
        if depth == MAX_DEPTH {
            let choices: Vec<_> = paths.iter().map(|p| self.steps(of(p), p.next)).collect();
            return self.union(&choices);
        }
        let mut choices = Vec::new();
        for (_, mut group) in self.group_by_first_test(tests, paths) {
            let leader = of(&group[0]);
            let shared = group[1..].iter().fold(leader.len(), |shared, path| {
                leader[..shared].iter().zip(of(path)).take_while(|(a, b)| a == b).count()
            });
            group.iter_mut().for_each(|path| *path = path.after(shared));
            let fork = self.trie(tests, &group, depth + 1);
            choices.push(self.steps(&leader[..shared], fork));
        }
        self.union(&choices)
    }

    fn group_by_first_test(
        &self,
        tests: &[Test],
        paths: &[Path],
    ) -> Vec<(Option<Test>, Vec<Path>)> {
        let mut groups: Vec<(Option<Test>, Vec<Path>)> = Vec::new();
        for path in paths {
            let first = tests[path.tests.clone()].first().copied();
            let home = first.and_then(|test| {
                let blocks = |other: Option<Test>| other.is_none_or(|o| self.may_overlap(o, test));
                let mut earlier = groups.iter_mut().rev().take(MAX_PASSED);
                earlier.find(|group| blocks(group.0)).filter(|group| group.0 == first)
            });
            match home {
                Some((_, members)) => members.push(path.clone()),
                None => groups.push((first, vec![path.clone()])),
            }
        }
        groups
    }

    fn may_overlap(&self, a: Test, b: Test) -> bool {
        let ranges = |index: usize| self.nfa.classes[index].all.ranges();
        match (a.class_index(), b.class_index()) {
            (None, _) => self.nfa.accepts(b, a.0),
            (_, None) => self.nfa.accepts(a, b.0),
            // Large classes are not worth comparing.
            (Some(a), Some(b)) => {
                ranges(a).len() * ranges(b).len() > 16
                    || ranges(a).iter().any(|a| ranges(b).iter().any(|b| a.0 <= b.1 && b.0 <= a.1))
            }
        }
    }
}
