//! The lazy DFA for short searches of strings. It is built here, and JavaScript walks it over their UTF-16.
//!
//! Programs make millions of searches that each read a few characters, and for those the cost is in
//! getting started: copying, choosing engines, and a pass each for the end, the start and the groups.
//! So this one table does all of it in one pass. It is a tagged DFA in which a new thread begins at each
//! position, and it has the rows of the look-aheads too. The walk is in ts/binding/walk.ts.
//!
//! What it cannot do is a transition that gives way to the other engines. `^(\w+)\1` gives way
//! on `ab`, where it reaches its back-reference, and still rules out `-`.
//!
//! There are three kinds of row:
//!
//! | Kind | Its columns are | Its notes are |
//! | --- | --- | --- |
//! | Start | The symbol behind the position | |
//! | Threads | The next symbol | A record of where each thread came from, or see [`Entry::ASKS`] |
//! | Question | 0 if the look-ahead's pattern does not match, and 1 if it does | |

mod step;

pub use step::{Automata, NEW_THREAD};

use super::table::{Entry, Row, Table};
use crate::base::interner::Interner;
use crate::nfa::{Alphabet, Nfa, Stepper, Symbol};
use crate::search::Meter;
use alloc::vec::Vec;
use step::{Step, assumption};

/// A table that is full gives way on what it has not seen. The other engines cope better with that.
const MAX_BYTES: usize = 1 << 20;
/// Rows that are wider than this fill the table too soon.
const MAX_SYMBOLS: u32 = 256;

/// In a key: a new thread begins at every position.
const RESTARTS: u32 = 1 << 31;
/// The one note on a transition.
const NOTE: u32 = 0;

/// The first word of a key. The second is the automaton: a sub-NFA, or after those the pattern's own.
/// The third is the side behind the position, with [`RESTARTS`].
mod kind {
    pub const START: u32 = 0;
    /// The number of assumptions follows, then those, and then the threads.
    pub const THREADS: u32 = 1;
    /// As for the row that asks, and then the look-ahead's number.
    pub const QUESTION: u32 = 2;
}

/// All that a walk reads. A row is the index of its first cell.
#[derive(Clone, Copy)]
pub struct Utf16Table<'a> {
    /// An [`Entry`] for each symbol of each row. The first row starts a search that is not anchored.
    pub cells: &'a [u32],
    /// How far past its entry the note on a transition lies.
    pub to_note: u32,
    /// The row that starts an anchored search.
    pub anchored_starts: u32,
    /// The records that notes point to, and their lists of slots.
    pub lists: &'a [u32],
    /// Gives the symbols of characters.
    pub alphabet: &'a Alphabet,
    /// The symbol behind a start can matter.
    pub looks_behind: bool,
    /// For each look-ahead with groups, the outer first: its pattern, its first slot, and the row that starts it.
    pub groups_ahead: &'a [[u32; 3]],
}

/// The table, and what is needed to add to it.
pub struct Utf16Dfa {
    table: Table,
    /// Numbered as the table's states are.
    keys: Interner,
    /// Records and lists of slots, as [`super::CaptureDfa`] has them.
    lists: Interner,
    /// It serves the look-aheads too, so that a transition can often decide one by its own symbol.
    alphabet: Alphabet,
    /// One for each automaton.
    steppers: Vec<Stepper>,
    limit: usize,
    /// A look-ahead begins with an assertion, so every state must know the side behind it.
    keeps_sides: bool,
    looks_behind: bool,
    groups_ahead: Vec<[u32; 3]>,
    step: Step,
}

impl Utf16Dfa {
    /// `None` if the patterns tell too many characters apart. With `is_anchored` every match begins at
    /// the start of the string. `limit` is in bytes.
    pub fn new(automata: Automata, is_anchored: bool, limit: usize) -> Option<Utf16Dfa> {
        let Automata { nfa, sub_nfas } = automata;
        let mut nfas: Vec<&Nfa> = (0..automata.main()).filter_map(|it| automata.get(it)).collect();
        let keeps_sides = nfas.iter().any(|nfa| nfa.looks_behind(nfa.start));
        nfas.push(nfa);
        let alphabet = Alphabet::shared_by(&nfas);
        if alphabet.count() > MAX_SYMBOLS {
            return None;
        }
        let mut dfa = Utf16Dfa {
            table: Table::new(alphabet.count(), 1),
            keys: Interner::default(),
            lists: Step::lists(),
            alphabet,
            steppers: (0..=sub_nfas.len()).map(|_| Stepper::default()).collect(),
            limit: limit.min(MAX_BYTES),
            keeps_sides,
            looks_behind: keeps_sides || nfa.looks_behind(nfa.start),
            groups_ahead: Vec::new(),
            step: Step::default(),
        };
        // The first two rows start a search that is not anchored, and one that is. The last word
        // only keeps them apart.
        dfa.intern(&[kind::START, automata.main(), if is_anchored { 0 } else { RESTARTS }, 0]);
        dfa.starts_of(automata.main());
        for (index, sub_nfa) in (0..automata.main()).zip(sub_nfas).rev() {
            if let Some((first, _)) = sub_nfa.groups.filter(|_| automata.get(index).is_some()) {
                let starts = dfa.starts_of(index).cell();
                dfa.groups_ahead.push([sub_nfa.pattern, first * 2 - 2, starts]);
            }
        }
        Some(dfa)
    }

    /// The table as it now stands.
    pub fn table(&self) -> Utf16Table<'_> {
        Utf16Table {
            cells: self.table.cells(),
            to_note: self.table.note_column(NOTE),
            anchored_starts: self.table.row(1).cell(),
            lists: self.lists.words(),
            alphabet: &self.alphabet,
            looks_behind: self.looks_behind,
            groups_ahead: &self.groups_ahead,
        }
    }

    /// The row that leads to the first state of an anchored run.
    fn starts_of(&mut self, automaton: u32) -> Row {
        self.intern(&[kind::START, automaton, 0])
    }

    fn intern(&mut self, key: &[u32]) -> Row {
        let known = self.keys.count();
        match self.keys.intern(key) {
            state if state < known => self.table.row(state),
            _ => self.table.add_row(),
        }
    }

    /// Computes the unknown transition in a cell. Unless `may_restart`, searches that are not anchored give way there.
    pub fn fill(&mut self, (automata, meter): (Automata, &Meter), cell: u32, may_restart: bool) {
        let (row, symbol) = self.table.locate(cell);
        let mut key = core::mem::take(&mut self.step.key);
        key.clear();
        key.extend(self.keys.get(self.table.state(row)));
        let bytes = self.table.bytes_used() + self.keys.bytes_used() + self.lists.bytes_used();
        let (entry, note) = match key[0] {
            _ if bytes > self.limit => (Entry::GIVING_WAY, 0),
            _ if key[2] & RESTARTS != 0 && !may_restart => (Entry::GIVING_WAY, 0),
            kind::START => (self.first_state(automata, &key, symbol), 0),
            kind::QUESTION => (self.twin(automata, &mut key, symbol == 1), 0),
            _ => self.next_state(automata, &mut key, symbol),
        };
        self.step.key = key;
        self.steppers.iter_mut().for_each(|stepper| meter.visit(stepper.take_visits()));
        self.table.set_entry(row, symbol, entry);
        self.table.set_note(row, symbol, NOTE, note);
    }

    fn first_state(&mut self, automata: Automata, key: &[u32], behind: Symbol) -> Entry {
        let (nfa, restarts) = (automata.with_rows(key[1]), key[2]);
        let needs_side = self.keeps_sides || nfa.looks_behind(nfa.start);
        let side = if needs_side { self.alphabet.sample(behind).as_before.0 } else { 0 };
        let key = [kind::THREADS, key[1], side | restarts, 0, nfa.start];
        Entry::new(self.intern(&key[..if restarts == 0 { 5 } else { 4 }]), 0)
    }

    /// The state that asked a question, assuming the answer.
    fn twin(&mut self, automata: Automata, key: &mut Vec<u32>, matches: bool) -> Entry {
        let index = key.pop().expect("a question names its look-ahead");
        key[0] = kind::THREADS;
        key[3] += 1;
        key.insert(4, assumption(index, matches != automata.is_negated(index)));
        Entry::new(self.intern(key), 0)
    }

    /// A transition of a row of threads, and its note.
    fn next_state(
        &mut self,
        automata: Automata,
        key: &mut Vec<u32>,
        symbol: Symbol,
    ) -> (Entry, u32) {
        let Utf16Dfa { step, steppers, lists, alphabet, .. } = self;
        let (automaton, sample) = (key[1], alphabet.sample(symbol));
        let restarts = key[2] & RESTARTS != 0;
        let (assumptions, threads) = key[4..].split_at(key[3] as usize);
        let state =
            step::State { automaton, behind: key[2] & !RESTARTS, assumptions, threads, restarts };
        match step.take(automata, steppers, lists, state, sample) {
            step::Outcome::GivesWay => (Entry::GIVING_WAY, 0),
            step::Outcome::Asks(index) => {
                key[0] = kind::QUESTION;
                key.push(index);
                let starts = self.starts_of(index).cell();
                (Entry::new(self.intern(key), Entry::PENDING | Entry::ASKS), starts)
            }
            step::Outcome::Moves { flags, record } => {
                let nfa = automata.with_rows(automaton);
                let restarts = restarts && flags & Entry::MATCH == 0 && symbol != alphabet.edge();
                if step.threads.is_empty() && !restarts {
                    return (Entry::new(self.table.row(0), flags | Entry::STOP), record);
                }
                let mut all = step.threads.iter().chain(restarts.then_some(&nfa.start));
                let needs_side = self.keeps_sides || all.any(|&thread| nfa.looks_behind(thread));
                let side = if needs_side { sample.as_before.0 } else { 0 };
                key.truncate(2);
                key.extend([side | if restarts { RESTARTS } else { 0 }, 0]);
                key.extend(&step.threads);
                (Entry::new(self.intern(key), flags), record)
            }
        }
    }
}
