//! Builds the states of the anchored DFA that resolves groups.
//!
//! A state's key is the side behind the position, then its threads in order of preference. Each
//! transition has a record of where every thread came from and which slots it saved on the way.
//! The one-pass and the tagged run are two ways of using those records.

mod one_pass;
mod pair_accelerator;
mod slots;
mod tagged;

use super::lazy::States;
use super::table::{Entry, Row};
use crate::base::interner::Interner;
use crate::input::{Haystack, Side};
use crate::nfa::{Nfa, RESET, Reached, Stepper, Symbol};
use crate::search::{GaveUp, Meter, Preference};
use alloc::{boxed::Box, vec::Vec};
use pair_accelerator::PairAccelerator;
use tagged::History;

/// The note with the place of a transition's record: the matching pattern, then a [`Link`] for
/// the match, then one for each thread that goes on.
const RECORD: u32 = 0;
/// The note with the slots that the only thread saves, a byte each, padded with [`NO_SLOT`].
const INLINE_SAVES: u32 = 1;
/// In `(a?)(a?)…` each thread saves the slots of all before it, which grows with the square.
const MAX_SAVES: usize = 1 << 14;
/// Ends a list of slots.
pub(super) const END: u32 = u32::MAX;
const NO_SLOT: u8 = 0xFF;

/// The thread that another came from, and the place of the list of slots saved in between.
struct Link {
    source: usize,
    saves: u32,
}

/// The lazy DFA that finds the groups of a match whose start is known.
pub struct CaptureDfa {
    pub(super) states: States,
    /// Records, and lists of slots that end with [`END`]. The empty list has place 0.
    lists: Interner,
    history: History,
    /// One for each of the table's accelerators.
    pairs: Vec<PairAccelerator>,
    /// The one-pass run writes here, where [`NO_SLOT`] is a slot too.
    scratch_slots: [u32; 256],
    preference: Preference,
    accelerates: bool,
    starts: Vec<Option<Row>>,
    stepper: Stepper,
    key: Vec<u32>,
    record: Vec<u32>,
}

impl CaptureDfa {
    /// A DFA with no states yet.
    pub fn new(
        nfa: &Nfa,
        preference: Preference,
        accelerates: bool,
        cache_limit: usize,
    ) -> Box<CaptureDfa> {
        let symbols = nfa.alphabet().count();
        let mut lists = Interner::default();
        lists.place(&[END]);
        Box::new(CaptureDfa {
            states: States::new(nfa, 2, cache_limit),
            lists,
            history: History::new(cache_limit),
            pairs: Vec::new(),
            scratch_slots: [0; 256],
            preference,
            accelerates,
            starts: vec![None; symbols as usize],
            stepper: Stepper::default(),
            key: Vec::new(),
            record: Vec::new(),
        })
    }

    /// The memory of its states.
    pub fn bytes_used(&self) -> usize {
        self.states.bytes_held() + self.lists.bytes_used()
    }

    #[inline(always)]
    fn start(&mut self, nfa: &Nfa, haystack: &Haystack, at: usize) -> Row {
        let alphabet = nfa.alphabet();
        let behind = if nfa.looks_behind(nfa.start) { alphabet.before(haystack, at).0 } else { 0 };
        *self.starts[behind as usize].get_or_insert_with(|| {
            self.states.intern(&[alphabet.sample(behind).as_before.0, nfa.start])
        })
    }

    /// The link of a thread that goes on, or for `None` of the one that matches.
    #[inline(always)]
    fn link(&self, record: u32, thread: Option<usize>) -> Link {
        let link =
            &self.lists.words()[record as usize + thread.map_or(1, |thread| 3 + thread * 2)..][..2];
        Link { source: link[0] as usize, saves: link[1] }
    }

    #[inline(always)]
    fn pattern(&self, record: u32) -> u32 {
        self.lists.words()[record as usize]
    }

    /// The slots that a [`Link`] saves.
    #[inline(always)]
    fn saves(&self, place: u32) -> impl Iterator<Item = u32> {
        self.lists.words()[place as usize..].iter().copied().take_while(|&save| save != END)
    }

    pub(super) fn is_full(&self) -> bool {
        self.states.is_full(self.lists.bytes_used())
    }

    /// Forgets every record, and every state but that of `row`. Returns its new row, or `None` if
    /// the table thrashes.
    #[cold]
    fn clear(&mut self, row: Row) -> Option<Row> {
        let key = self.states.key(row).to_vec();
        let thrashes = self.states.clear();
        self.starts.fill(None);
        self.pairs.clear();
        self.lists.clear();
        self.lists.place(&[END]);
        (!thrashes).then(|| self.states.intern(&key))
    }

    /// Computes a pending transition.
    #[cold]
    pub(super) fn compute(
        &mut self,
        nfa: &Nfa,
        meter: &Meter,
        row: Row,
        symbol: Symbol,
    ) -> Result<(), GaveUp> {
        self.fill(nfa, meter, row, symbol)?;
        let entry = self.states.entry(row, symbol);
        if self.accelerates && !entry.has(Entry::MOVES) && self.states.is_new_loop(row, entry) {
            (0..self.states.symbols()).try_for_each(|other| self.fill(nfa, meter, row, other))?;
            if self.states.accelerate(nfa.alphabet(), row, symbol) {
                let pair = self.find_pair(nfa, meter, row, symbol);
                self.pairs.push(pair.unwrap_or(PairAccelerator::NONE));
            }
        }
        Ok(())
    }

    fn fill(&mut self, nfa: &Nfa, meter: &Meter, row: Row, symbol: Symbol) -> Result<(), GaveUp> {
        let CaptureDfa { states, lists, stepper, key, record, .. } = self;
        if !states.is_unknown(row, symbol) {
            return Ok(());
        }
        if meter.must_stop() {
            return Err(GaveUp);
        }
        let (parts, sample) = (states.parts(row), nfa.alphabet().sample(symbol));
        stepper.begin(nfa, (Side(parts.header), sample.as_after), sample.unit);
        let (mut flags, mut inline_saves, mut saves_left) = (0, [NO_SLOT; 4], MAX_SAVES);
        key.clear();
        key.push(0);
        record.clear();
        record.extend([0; 3]);
        'threads: for (source, &thread) in (0..).zip(parts.threads) {
            stepper.enter(thread);
            while let Some(reached) = stepper.next(nfa, &mut |around| parts.holds(around)) {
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
        meter.visit(stepper.take_visits());
        if let Some(look_around) = stepper.needs {
            states.set_condition(row, symbol, look_around);
            return Ok(());
        }
        if key[1..].iter().any(|&thread| nfa.looks_behind(thread)) {
            key[0] = sample.as_before.0;
        }
        let entry =
            Entry::new(states.intern(key), flags | if key.len() == 1 { Entry::STOP } else { 0 });
        states.set_entry(row, symbol, entry);
        states.set_note(row, symbol, RECORD, lists.place(record));
        states.set_note(row, symbol, INLINE_SAVES, u32::from_le_bytes(inline_saves));
        Ok(())
    }
}

/// Of two saves of one slot, only the last is kept, so that the order does not matter to a reader.
pub(super) fn place_saves(lists: &mut Interner, saves: &[u32]) -> u32 {
    if saves.is_empty() {
        return 0;
    }
    let mut list = saves.to_vec();
    if saves.iter().any(|save| save & RESET != 0) {
        let mut is_seen =
            vec![false; saves.iter().fold(0, |max, save| max.max(save & !RESET)) as usize + 1];
        list.reverse();
        list.retain(|save| !core::mem::replace(&mut is_seen[(save & !RESET) as usize], true));
    }
    list.push(END);
    lists.place(&list)
}
