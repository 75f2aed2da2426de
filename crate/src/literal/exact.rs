//! Searches for a pattern that is one literal, with no automaton at all.
//!
//! Assertions may stand at its ends: `\bfoo\b` and `(?<!-)foo` qualify, and `foo\b-` does not.

use super::fingerprint::{Check, Fingerprint, MAX_LEN, Sets};
use super::pair::Pair;
use crate::haystack::Haystack;
use crate::nfa::{Assertion, Nfa, State, Unit};
use crate::utf8;

/// Comparing a longer literal at every near miss could cost more than the DFA.
const MAX_BYTES: usize = 64;

pub struct Exact {
    pub(super) head: Pair,
    tail: Vec<Check>,
    /// What must hold where the literal begins, and where it ends.
    guards: [Vec<Assertion>; 2],
    pub len: usize,
}

impl Exact {
    pub fn new(nfa: &Nfa) -> Option<Exact> {
        let (mut bytes, mut guards, mut id) = (Vec::new(), [Vec::new(), Vec::new()], nfa.start);
        loop {
            id = match nfa.state(id) {
                State::Save { next, .. } => next,
                State::Look { look, next } => {
                    guards[usize::from(!bytes.is_empty())].push(look);
                    next
                }
                State::Step { test, next } if guards[1].is_empty() && bytes.len() < MAX_BYTES => {
                    // The bytes of a surrogate are a character only in a string.
                    let unit = test.only_unit().filter(|unit| !utf8::SURROGATES.contains(unit))?;
                    match nfa.unit {
                        Unit::Byte => bytes.push(unit as u8),
                        Unit::Char => bytes.extend(&utf8::encode(unit)[..utf8::width(unit)]),
                    }
                    next
                }
                State::Match { pattern: 0 } => break,
                _ => return None,
            };
        }
        let sets = Sets::default();
        let mut prints = bytes.chunks(MAX_LEN).map(|chunk| {
            let mut print = Fingerprint::default();
            chunk.iter().for_each(|&byte| print.push(byte.into()));
            print
        });
        let head = Pair::new(&prints.next()?, &sets);
        Some(Exact {
            head,
            tail: prints.map(|print| Check::new(&print, &sets)).collect(),
            guards,
            len: bytes.len(),
        })
    }

    /// Whether its first fingerprint is all that there is to it.
    pub(super) fn is_one_fingerprint(&self) -> bool {
        self.tail.is_empty() && self.guards.iter().all(Vec::is_empty)
    }

    /// Where the first occurrence within `start..end` begins.
    #[inline]
    pub fn find(
        &self,
        nfa: &Nfa,
        haystack: &Haystack,
        mut start: usize,
        end: usize,
    ) -> Option<usize> {
        let past_last_start = (end + 1).checked_sub(self.len)?;
        let holds = |guards: &[Assertion], at: usize| {
            guards.is_empty() || {
                let alphabet = nfa.alphabet();
                let before = alphabet.sample(alphabet.before(haystack, at).0).as_before;
                let after = alphabet.sample(alphabet.at(haystack, at).0).as_after;
                guards.iter().all(|guard| guard.holds(before, after))
            }
        };
        loop {
            let hit = self.head.find(haystack, start, past_last_start)?;
            if (1..).zip(&self.tail).all(|(i, check)| check.passes(haystack, hit + i * MAX_LEN))
                && holds(&self.guards[0], hit)
                && holds(&self.guards[1], hit + self.len)
            {
                return Some(hit);
            }
            start = hit + 1;
        }
    }
}
