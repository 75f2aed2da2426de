//! Searches for a pattern that is one plain literal, with no automaton at all.

use super::fingerprint::{Check, Fingerprint, MAX_LEN, Sets};
use super::pair::Pair;
use crate::haystack::Haystack;
use crate::syntax::{Kind, Tree};
use crate::utf8;

/// Comparing a longer literal at every near miss could cost more than the DFA.
const MAX_BYTES: u32 = 64;

pub struct Exact {
    head: Pair,
    tail: Vec<Check>,
    pub len: usize,
}

impl Exact {
    pub fn new(trees: &[Tree]) -> Option<Exact> {
        let [tree] = trees else { return None };
        let Kind::Literal(chars) = tree.kind() else { return None };
        // The bytes of a surrogate are a character only in a string.
        if tree.properties().min_bytes > MAX_BYTES
            || chars.iter().any(|c| utf8::SURROGATES.contains(c))
        {
            return None;
        }
        let bytes: Vec<u8> =
            chars.iter().flat_map(|&c| utf8::encode(c).into_iter().take(utf8::width(c))).collect();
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
            len: bytes.len(),
        })
    }

    /// Where the first occurrence within `start..end` begins.
    #[inline]
    pub fn find(&self, haystack: &Haystack, mut start: usize, end: usize) -> Option<usize> {
        let past_last_start = (end + 1).checked_sub(self.len)?;
        loop {
            let hit = self.head.find(haystack, start, past_last_start)?;
            if (1..).zip(&self.tail).all(|(i, check)| check.passes(haystack, hit + i * MAX_LEN)) {
                return Some(hit);
            }
            start = hit + 1;
        }
    }
}
