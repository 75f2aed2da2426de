//! The states of a lazy DFA: a table, and the key that says which NFA threads each row stands for.
//!
//! A transition that depends on a look-around is conditional. It stays pending for good, and the
//! look-around's result at the position leads to a twin of the state that assumes that result. So a
//! look-around is decided only where it matters, and the hot loops know nothing of it.

use crate::base::interner::Interner;
use crate::base::sort::sort;
use crate::dfa::accelerator::Accelerator;
use crate::dfa::table::{Entry, Row, Table};
use crate::nfa::{Alphabet, Nfa, Symbol};
use crate::search::Oracle;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// Short of [`Entry::MAX_ROW`], since one transition may add several rows past the limit.
const MAX_ROW_BYTES: usize = 12 << 20;
/// A state pays for itself over about this many bytes of haystack.
const BYTES_PER_USEFUL_STATE: u64 = 10;

/// On a word of a key: the rest is twice the number of a look-around, plus one if it holds.
const ASSUMED: u32 = 1 << 30;
/// Each twin takes a step of the whole NFA to build. Past this many at one position, all the
/// look-arounds are decided at once.
const MAX_ASSUMED_IN_TURN: usize = 8;

/// Finding an accelerator means computing a whole row, which only small states and rows are worth.
const MAX_ACCELERATED_THREADS: usize = 32;
const MAX_ACCELERATED_SYMBOLS: u32 = 160;
/// Between matches, a loop that more bytes leave ends too soon to pay.
const MAX_IDLE_EXITS: u32 = 4;

/// A table that grows a state at a time, and is cleared when it is full.
pub struct States {
    table: Table,
    /// Numbered as the table's states are.
    keys: Interner,
    conditions: Vec<Condition>,
    /// The note that numbers a transition's condition from 1, if the NFA has look-arounds.
    condition_note: Option<u32>,
    limit: usize,
    /// Bytes of haystack searched since the table was last cleared.
    progress: u64,
}

#[derive(Clone, Copy)]
struct Condition {
    look_around: u32,
    /// The twin for each result, once it was needed.
    twins: [Option<Row>; 2],
}

/// The parts of a state's key.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// The [`crate::input::Side`] that the DFA has just passed, and any flags of its own.
    pub header: u32,
    /// NFA states, with any flags of the DFA's own.
    pub threads: &'a [u32],
    /// What a twin assumes, in ascending order.
    pub assumptions: &'a [u32],
}

impl Key<'_> {
    /// What the state assumes of a look-around.
    pub fn holds(&self, look_around: u32) -> Option<bool> {
        let wanted = assumption(look_around, false);
        let index = self.assumptions.binary_search_by_key(&wanted, |word| word & !1).ok()?;
        Some(self.assumptions[index] & 1 != 0)
    }
}

fn assumption(look_around: u32, holds: bool) -> u32 {
    ASSUMED | look_around << 1 | u32::from(holds)
}

impl States {
    /// `notes` is how many the DFA keeps for each transition, and `limit` is in bytes.
    pub fn new(nfa: &Nfa, notes: u32, limit: usize) -> States {
        let condition_note = (!nfa.sub_nfas_used.is_empty()).then_some(notes);
        States {
            table: Table::new(nfa.alphabet().count(), notes + u32::from(condition_note.is_some())),
            keys: Interner::default(),
            conditions: Vec::new(),
            condition_note,
            limit,
            progress: 0,
        }
    }

    /// The row of the state with this key, added if it is new.
    pub fn intern(&mut self, key: &[u32]) -> Row {
        let known = self.keys.count();
        match self.keys.intern(key) {
            state if state < known => self.table.row(state),
            _ => self.table.add_row(),
        }
    }

    /// What [`States::intern`] was given.
    pub fn key(&self, row: Row) -> &[u32] {
        self.keys.get(self.table.state(row))
    }

    /// The same, taken apart.
    #[inline]
    pub fn parts(&self, row: Row) -> Key<'_> {
        let key = self.key(row);
        let assumed = key[1..].iter().rev().take_while(|&&word| word & ASSUMED != 0).count();
        let (threads, assumptions) = key[1..].split_at(key.len() - 1 - assumed);
        Key { header: key[0], threads, assumptions }
    }

    /// Notes that the states have served for this many more bytes.
    #[inline(always)]
    pub fn note_progress(&mut self, bytes: usize) {
        self.progress += bytes as u64;
    }

    /// The memory of the rows and their keys.
    pub fn bytes_held(&self) -> usize {
        self.table.bytes_used() + self.keys.bytes_used()
    }

    /// `besides` counts what the DFA keeps for these states elsewhere.
    pub fn is_full(&self, besides: usize) -> bool {
        let rows = self.table.bytes_used();
        let rest = self.keys.bytes_used() + size_of_val(&self.conditions[..]) + besides;
        rows > MAX_ROW_BYTES || rows + rest > self.limit
    }

    /// Whether the keys take more than this many bytes, and their states were hardly used.
    pub fn thrashes_past(&self, bytes: usize) -> bool {
        self.keys.bytes_used() > bytes
            && self.progress < u64::from(self.keys.count()) * BYTES_PER_USEFUL_STATE
    }

    /// About how many threads a state has.
    pub fn mean_threads(&self) -> usize {
        self.keys.words().len() / self.keys.count().max(1) as usize
    }

    /// Forgets every state. Returns whether the cache thrashes: it filled up with states that were
    /// hardly used.
    pub fn clear(&mut self) -> bool {
        let thrashes = self.thrashes_past(0);
        self.progress = 0;
        self.table.clear();
        self.keys.clear();
        self.conditions.clear();
        thrashes
    }

    /// Makes a transition depend on a look-around.
    pub fn set_condition(&mut self, row: Row, symbol: Symbol, look_around: u32) {
        self.conditions.push(Condition { look_around, twins: [None; 2] });
        let note = self.condition_note.expect("the NFA has a look-around");
        self.table.set_note(row, symbol, note, self.conditions.len() as u32);
    }

    /// The look-around that a transition depends on.
    pub fn condition(&self, row: Row, symbol: Symbol) -> Option<u32> {
        Some(self.conditions[self.condition_index(row, symbol)?].look_around)
    }

    /// Whether a transition has yet to be computed. A conditional one has been, though it is pending.
    pub fn is_unknown(&self, row: Row, symbol: Symbol) -> bool {
        self.entry(row, symbol).has(Entry::PENDING) && self.condition_index(row, symbol).is_none()
    }

    #[inline(always)]
    fn condition_index(&self, row: Row, symbol: Symbol) -> Option<usize> {
        (self.table.note(row, symbol, self.condition_note?) as usize).checked_sub(1)
    }

    /// The twin to go on in at `at`, if the transition is conditional.
    #[inline(never)]
    pub fn decide(
        &mut self,
        nfa: &Nfa,
        oracle: &mut dyn Oracle,
        (row, symbol): (Row, Symbol),
        at: usize,
    ) -> Option<Row> {
        let index = self.condition_index(row, symbol)?;
        let Condition { look_around, twins } = self.conditions[index];
        let holds = oracle.holds(look_around, at);
        if let Some(twin) = twins[usize::from(holds)] {
            return Some(twin);
        }
        let (mut key, assumed) = (self.key(row).to_vec(), self.parts(row).assumptions.len());
        let first_assumption = key.len() - assumed;
        if assumed >= MAX_ASSUMED_IN_TURN {
            key.truncate(first_assumption);
            key.extend(
                nfa.sub_nfas_used.iter().map(|&each| assumption(each, oracle.holds(each, at))),
            );
            return Some(self.intern(&key));
        }
        key.push(assumption(look_around, holds));
        sort(&mut key[first_assumption..]);
        let twin = self.intern(&key);
        self.conditions[index].twins[usize::from(holds)] = Some(twin);
        Some(twin)
    }

    /// Whether `entry`, just computed, is a loop of a state that may yet be accelerated.
    pub fn is_new_loop(&self, row: Row, entry: Entry) -> bool {
        entry.next() == row
            && !entry.has(Entry::STOP)
            && !self.is_examined(row)
            && self.symbols() <= MAX_ACCELERATED_SYMBOLS
            && self.key(row).len() <= MAX_ACCELERATED_THREADS
    }

    /// Accelerates the transitions of a complete row that do just what the one on `symbol` does.
    /// Returns whether that was worth it.
    pub fn accelerate(&mut self, alphabet: &Alphabet, row: Row, symbol: Symbol) -> bool {
        let entry = self.entry(row, symbol);
        let loops: Vec<bool> =
            (0..self.symbols()).map(|other| self.are_alike(row, symbol, other)).collect();
        let accelerator = Accelerator::new(alphabet, &loops).filter(|it| {
            !self.parts(row).threads.is_empty() || it.ascii_exit_count() <= MAX_IDLE_EXITS
        });
        let pays = accelerator.is_some();
        self.set_accelerator(row, accelerator);
        for (_, symbol) in alphabet.ascii().filter(|&(_, symbol)| pays && loops[symbol as usize]) {
            self.set_entry(row, symbol, Entry::new(row, entry.flags() | Entry::LOOP));
        }
        pays
    }
}

impl Deref for States {
    type Target = Table;

    #[inline(always)]
    fn deref(&self) -> &Table {
        &self.table
    }
}

impl DerefMut for States {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Table {
        &mut self.table
    }
}
