//! Lets a DFA's transition depend on look-arounds.
//!
//! Such a transition stays pending for good, and names a question. Its answer at the position leads
//! to a twin of the state that assumes it, and whose transition may ask about the next. So a
//! look-around is decided only where it matters, and the hot loops know nothing of it.

use super::table::{Entry, Row, Table};
use crate::nfa::{Nfa, Oracle, Symbol};

/// On a word of a key, after the threads and in order: twice the number of a body, plus one if it holds.
const ASSUMED: u32 = 1 << 30;

/// Each twin takes a step of the whole NFA to build. Past this many at one position, all the
/// look-arounds are decided at once.
const MAX_ASKED_IN_TURN: usize = 8;

pub struct Question {
    body: u32,
    /// The row for each answer, once it was needed.
    twins: [Option<Row>; 2],
}

/// The parts of a state's key.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub header: u32,
    pub threads: &'a [u32],
    pub assumptions: &'a [u32],
}

impl Key<'_> {
    pub fn holds(&self, body: u32) -> Option<bool> {
        let index = self.assumptions.binary_search_by_key(&(ASSUMED | body << 1), |word| word & !1);
        Some(self.assumptions[index.ok()?] & 1 != 0)
    }
}

impl Table {
    #[inline]
    pub fn parts(&self, row: Row) -> Key<'_> {
        let key = self.key(row);
        let assumed = key[1..].iter().rev().take_while(|&&word| word & ASSUMED != 0).count();
        let (threads, assumptions) = key[1..].split_at(key.len() - 1 - assumed);
        Key { header: key[0], threads, assumptions }
    }

    pub fn ask(&mut self, row: Row, symbol: Symbol, body: u32) -> Entry {
        self.questions.push(Question { body, twins: [None; 2] });
        let entry = Entry::new(Row(self.questions.len() as u32), Entry::STOP | Entry::PENDING);
        self.set_entry(row, symbol, entry);
        entry
    }

    /// The look-around that a pending transition waits for, if it has been computed.
    pub fn asked(&self, pending: Entry) -> Option<u32> {
        Some(self.questions[(pending.next().0 as usize).checked_sub(1)?].body)
    }

    /// The state to go on in at `at`, if the pending transition of `row` has a question.
    #[inline(never)]
    pub fn answer(
        &mut self,
        nfa: &Nfa,
        row: Row,
        pending: Entry,
        oracle: &mut dyn Oracle,
        at: usize,
    ) -> Option<Row> {
        let index = (pending.next().0 as usize).checked_sub(1)?;
        let Question { body, twins } = self.questions[index];
        let holds = oracle.holds(body, at);
        if let Some(twin) = twins[usize::from(holds)] {
            return Some(twin);
        }
        let assume = |body: u32, holds: bool| ASSUMED | body << 1 | u32::from(holds);
        let (mut key, assumed) = (self.key(row).to_vec(), self.parts(row).assumptions.len());
        let first_assumption = key.len() - assumed;
        if assumed >= MAX_ASKED_IN_TURN {
            key.truncate(first_assumption);
            key.extend(nfa.bodies_used.iter().map(|&body| assume(body, oracle.holds(body, at))));
            return Some(self.row(&key));
        }
        key.push(assume(body, holds));
        key[first_assumption..].sort_unstable();
        let twin = self.row(&key);
        self.questions[index].twins[usize::from(holds)] = Some(twin);
        Some(twin)
    }
}
