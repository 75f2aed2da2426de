//! Builds the states of the anchored DFA that resolves groups.
//!
//! A state's key is the side behind the position, then its threads in order of preference. Each
//! transition has a record of where every thread came from and which slots it saved on the way.
//! The one-pass and the tagged run are two ways of using those records.

use super::detours::Detour;
use super::forward::symbol_behind;
use super::table::{Entry, Row, Table};
use super::tagged::History;
use crate::base::interner::Interner;
use crate::input::{Haystack, Side};
use crate::nfa::{Nfa, RESET, Reached, Stepper, Symbol};
use crate::search::{GaveUp, Preference};

impl Entry {
    /// More than one thread goes on, or one saves more than [`INLINE_SAVES`] holds.
    pub(super) const FORKS: u32 = 1 << 1;
    /// A thread saves a slot or changes its place in the list.
    pub(super) const MOVES: u32 = 1 << 2;
    /// The one thread saves more than two slots.
    pub(super) const SAVES_MANY: u32 = 1 << 3;
}

/// The note with the place of a transition's record: the matching pattern, then a [`Link`] for
/// the match, then one for each thread that goes on.
pub(super) const RECORD: u32 = 0;
/// The note with the slots that the only thread saves, a byte each, padded with [`NO_SLOT`].
pub(super) const INLINE_SAVES: u32 = 1;
/// In `(a?)(a?)…` each thread saves the slots of all before it, which grows with the square.
const MAX_SAVES: usize = 1 << 14;
const END: u32 = u32::MAX;
pub(super) const NO_SLOT: u8 = 0xFF;

/// The thread that another came from, and the place of the list of slots saved in between.
pub(super) struct Link {
    pub(super) source: usize,
    pub(super) saves: u32,
}

pub struct CaptureDfa {
    pub(super) table: Table,
    /// Records, and lists of slots that end with [`END`]. The empty list has place 0.
    pub(super) lists: Interner,
    pub(super) history: History,
    /// One for each of the table's loops.
    pub(super) detours: Vec<Detour>,
    /// The one-pass run writes here, where [`NO_SLOT`] is a slot too.
    pub(super) scratch_slots: [u32; 256],
    preference: Preference,
    skips_loops: bool,
    starts: Vec<Option<Row>>,
    stepper: Stepper,
    key: Vec<u32>,
    record: Vec<u32>,
}

impl CaptureDfa {
    pub fn new(
        nfa: &Nfa,
        preference: Preference,
        skips_loops: bool,
        cache_limit: usize,
    ) -> Box<CaptureDfa> {
        let symbols = nfa.alphabet().count();
        let mut lists = Interner::default();
        lists.place(&[END]);
        Box::new(CaptureDfa {
            table: Table::new(symbols, 2, cache_limit),
            lists,
            history: History::new(cache_limit),
            detours: Vec::new(),
            scratch_slots: [0; 256],
            preference,
            skips_loops,
            starts: vec![None; symbols as usize],
            stepper: Stepper::default(),
            key: Vec::new(),
            record: Vec::new(),
        })
    }

    #[inline(always)]
    pub(super) fn start(&mut self, nfa: &Nfa, haystack: &Haystack, at: usize) -> Row {
        let alphabet = nfa.alphabet();
        let behind = symbol_behind(nfa, haystack, at);
        *self.starts[behind as usize].get_or_insert_with(|| {
            self.table.row(&[alphabet.sample(behind).as_before.0, nfa.start])
        })
    }

    /// The link of a thread that goes on, or for `None` of the one that matches.
    #[inline(always)]
    pub(super) fn link(&self, record: u32, thread: Option<usize>) -> Link {
        let link =
            &self.lists.words()[record as usize + thread.map_or(1, |thread| 3 + thread * 2)..][..2];
        Link { source: link[0] as usize, saves: link[1] }
    }

    #[inline(always)]
    pub(super) fn pattern(&self, record: u32) -> u32 {
        self.lists.words()[record as usize]
    }

    /// The slots that a [`Link`] saves.
    #[inline(always)]
    pub(super) fn saves(&self, place: u32) -> impl Iterator<Item = u32> {
        self.lists.words()[place as usize..].iter().copied().take_while(|&save| save != END)
    }

    pub(super) fn is_full(&self) -> bool {
        self.table.is_full(self.lists.bytes_used())
    }

    /// Forgets every record, and every state but that of `row`. Returns its new row, or `None` if
    /// the table thrashes.
    #[cold]
    pub(super) fn clear(&mut self, row: Row) -> Option<Row> {
        let key = self.table.key(row).to_vec();
        let thrashes = self.table.clear();
        self.starts.fill(None);
        self.detours.clear();
        self.lists.clear();
        self.lists.place(&[END]);
        (!thrashes).then(|| self.table.row(&key))
    }

    /// Computes a pending transition.
    #[cold]
    pub(super) fn compute(&mut self, nfa: &Nfa, row: Row, symbol: Symbol) -> Result<(), GaveUp> {
        self.fill(nfa, row, symbol)?;
        let entry = self.table.entry(row, symbol);
        if self.skips_loops && !entry.has(Entry::MOVES) && self.table.is_new_loop(row, entry) {
            (0..self.table.symbols()).try_for_each(|other| self.fill(nfa, row, other))?;
            self.table.examine_loop(nfa.alphabet(), row, symbol, false);
            if self.detours.len() < self.table.loops.len() {
                let detour = self.find_detour(nfa, row, symbol).unwrap_or(Detour::NONE);
                self.detours.push(detour);
            }
        }
        Ok(())
    }

    pub(super) fn fill(&mut self, nfa: &Nfa, row: Row, symbol: Symbol) -> Result<(), GaveUp> {
        let CaptureDfa { table, lists, stepper, key, record, .. } = self;
        if table.entry(row, symbol) != Entry(Entry::STOP | Entry::PENDING) {
            return Ok(());
        }
        let (parts, sample) = (table.parts(row), nfa.alphabet().sample(symbol));
        stepper.begin(nfa, (Side(parts.header), sample.as_after), sample.unit);
        let (mut flags, mut inline_saves, mut saves_left) = (0, [NO_SLOT; 4], MAX_SAVES);
        key.clear();
        key.push(0);
        record.clear();
        record.extend([0; 3]);
        'threads: for (source, &thread) in (0..).zip(parts.threads) {
            stepper.enter(thread);
            while let Some(reached) = stepper.next(nfa, &mut |body| parts.holds(body)) {
                let saves = stepper.saves();
                saves_left = saves_left.checked_sub(saves.len()).ok_or(GaveUp)?;
                match reached {
                    Reached::Thread { next, .. } => {
                        let fits =
                            saves.len() <= 4 && saves.iter().all(|&slot| slot < NO_SLOT.into());
                        let moves = source as usize != key.len() - 1 || !saves.is_empty();
                        flags |= if key.len() > 1 || !fits { Entry::FORKS } else { 0 };
                        flags |= if moves { Entry::MOVES } else { 0 };
                        flags |= if saves.len() > 2 { Entry::SAVES_MANY } else { 0 };
                        inline_saves.iter_mut().zip(saves).for_each(|(to, &slot)| *to = slot as u8);
                        key.push(next);
                        record.extend([source, place_saves(lists, saves)]);
                    }
                    Reached::Match { .. } if flags & Entry::MATCH != 0 => {}
                    Reached::Match { pattern } => {
                        flags |= Entry::MATCH;
                        record[..3].copy_from_slice(&[pattern, source, place_saves(lists, saves)]);
                        if self.preference == Preference::First {
                            break 'threads;
                        }
                    }
                }
            }
        }
        if let Some(body) = stepper.needs {
            table.ask(row, symbol, body);
            return Ok(());
        }
        if key[1..].iter().any(|&thread| nfa.looks_behind(thread)) {
            key[0] = sample.as_before.0;
        }
        let entry =
            Entry::new(table.row(key), flags | if key.len() == 1 { Entry::STOP } else { 0 });
        table.set_entry(row, symbol, entry);
        table.set_note(row, symbol, RECORD, lists.place(record));
        table.set_note(row, symbol, INLINE_SAVES, u32::from_le_bytes(inline_saves));
        Ok(())
    }
}

/// Of two saves of one slot, only the last is kept, so that the order does not matter to a reader.
fn place_saves(lists: &mut Interner, saves: &[u32]) -> u32 {
    let mut list = saves.to_vec();
    if saves.iter().any(|save| save & RESET != 0) {
        let mut is_seen =
            vec![false; saves.iter().fold(0, |max, save| max.max(save & !RESET)) as usize + 1];
        list.reverse();
        list.retain(|save| !std::mem::replace(&mut is_seen[(save & !RESET) as usize], true));
    }
    list.push(END);
    lists.place(&list)
}
