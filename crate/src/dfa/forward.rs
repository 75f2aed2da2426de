//! Builds the states of the forward DFA.
//!
//! A state's key is a header, then its threads in order of preference. The threads have just
//! consumed a unit; their assertions are decided by the next transition, which knows both sides.
//!
//! Threads that began earlier come first. A search remembers where the oldest began, so when one
//! of those matches, as in `\w+`, no backward scan is needed.

use super::table::{Entry, Row, Table};
use super::winners::Winners;
use crate::base::interner::Interner;
use crate::input::{Haystack, Side};
use crate::nfa::{Nfa, Oracle, Reached, Stepper, Symbol};
use crate::search::{GaveUp, Preference};

/// In a header, above the side behind the position: a new thread begins at every position.
pub(super) const RESTARTS: u32 = 1 << 31;
/// On a thread: it began later than the one before it, or than the remembered start.
pub(super) const YOUNGER: u32 = 1 << 31;
const NO_ROW: Row = Row(u32::MAX);

impl Entry {
    /// The match did not begin at the remembered start.
    pub(super) const UNSURE: u32 = 1 << 1;
    /// The match is empty.
    pub(super) const EMPTY: u32 = 1 << 2;
    /// After this unit no match is under way.
    pub(super) const IDLE: u32 = 1 << 3;
    /// The oldest threads now begin at this unit: remember it.
    pub(super) const FRESH: u32 = 1 << 5;
}

#[derive(Clone, Copy)]
pub struct ForwardConfig {
    /// `None` keeps every thread, to tell which patterns match.
    pub preference: Option<Preference>,
    pub tracks_start: bool,
    pub skips_loops: bool,
    /// A transition that ends a search leads on into the next one, for the sweep.
    pub chains: bool,
    /// It clears its table as often as need be, and never gives up.
    pub is_patient: bool,
    pub cache_limit: usize,
}

pub struct Forward {
    pub(super) table: Table,
    config: ForwardConfig,
    /// The first row after each symbol: unanchored, then anchored.
    starts: Vec<[Row; 2]>,
    winners: Winners,
    /// What transitions report if every thread is kept. Each has its list's number as a note.
    pub(super) pattern_lists: Interner,
    pub(super) stepper: Stepper,
    key: Vec<u32>,
    /// The patterns that match in the transition being built.
    matched: Vec<u32>,
}

impl Forward {
    pub fn new(nfa: &Nfa, config: ForwardConfig) -> Forward {
        let symbols = nfa.alphabet().count();
        let notes = u32::from(config.preference.is_none());
        let mut dfa = Forward {
            table: Table::new(symbols, notes, config.cache_limit),
            config,
            starts: vec![[NO_ROW; 2]; symbols as usize],
            winners: Winners::default(),
            pattern_lists: Interner::default(),
            stepper: Stepper::default(),
            key: Vec::new(),
            matched: Vec::new(),
        };
        dfa.idle(nfa, Side(0));
        dfa
    }

    #[inline(always)]
    pub(super) fn start(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        at: usize,
        anchored: bool,
    ) -> Row {
        let behind = symbol_behind(nfa, haystack, at);
        self.known_start(behind, anchored).unwrap_or_else(|| self.add_start(nfa, behind, anchored))
    }

    #[inline(always)]
    pub(super) fn known_start(&self, behind: Symbol, anchored: bool) -> Option<Row> {
        let row = self.starts[behind as usize][usize::from(anchored)];
        (row != NO_ROW).then_some(row)
    }

    #[cold]
    pub(super) fn add_start(&mut self, nfa: &Nfa, behind: Symbol, anchored: bool) -> Row {
        let side = nfa.alphabet().sample(behind).as_before;
        let row =
            if anchored { self.table.row(&[side.0, nfa.start]) } else { self.idle(nfa, side) };
        self.starts[behind as usize][usize::from(anchored)] = row;
        row
    }

    /// The key of the row that [`Forward::start`] gives.
    #[cfg(feature = "tools")]
    pub(super) fn start_key(nfa: &Nfa, behind: Symbol, anchored: bool) -> Vec<u32> {
        let side = nfa.alphabet().sample(behind).as_before;
        let side = if nfa.looks_behind(nfa.start) { side.0 } else { 0 };
        if anchored { vec![side, nfa.start] } else { vec![RESTARTS | side] }
    }

    /// The state in which no match is under way.
    fn idle(&mut self, nfa: &Nfa, behind: Side) -> Row {
        let behind = if nfa.looks_behind(nfa.start) { behind.0 } else { 0 };
        self.table.row(&[RESTARTS | behind])
    }

    pub(super) fn is_idle(&self, row: Row) -> bool {
        let key = self.table.parts(row);
        key.header & RESTARTS != 0 && key.threads.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.table.is_full(self.winners.bytes_used() + self.pattern_lists.bytes_used())
    }

    /// The pattern that a matching transition reports.
    #[inline(always)]
    pub(super) fn pattern(&self, nfa: &Nfa, row: Row, symbol: Symbol) -> u32 {
        if nfa.pattern_count > 1 { self.winners.get(self.table.locate(row, symbol)) } else { 0 }
    }

    /// The row in which to try a pending transition again at `at`.
    #[inline]
    pub(super) fn resolve(
        &mut self,
        nfa: &Nfa,
        row: Row,
        symbol: Symbol,
        oracle: &mut dyn Oracle,
        at: usize,
    ) -> Result<Row, GaveUp> {
        let answered = self.table.answer(nfa, row, self.table.entry(row, symbol), oracle, at);
        answered.map_or_else(|| self.compute(nfa, row, symbol), Ok)
    }

    /// Computes a pending transition. If the table is full it is cleared first, and then the row
    /// that is returned for the same state is the only valid one.
    #[cold]
    pub(super) fn compute(
        &mut self,
        nfa: &Nfa,
        mut row: Row,
        symbol: Symbol,
    ) -> Result<Row, GaveUp> {
        if self.is_full() {
            let key = self.table.key(row).to_vec();
            let thrashes = self.table.clear();
            self.starts.fill([NO_ROW; 2]);
            self.winners.clear();
            self.pattern_lists.clear();
            self.idle(nfa, Side(0));
            if thrashes && !self.config.is_patient {
                return Err(GaveUp);
            }
            row = self.table.row(&key);
        }
        let entry = self.fill(nfa, row, symbol);
        // Where searches chain, the sweep crosses the text between matches.
        let is_idle = entry.has(Entry::IDLE);
        let is_plain = !(entry.has(Entry::FRESH | Entry::EMPTY) || (is_idle && self.config.chains));
        if self.config.skips_loops && is_plain && self.table.is_new_loop(row, entry) {
            for other in 0..self.table.symbols() {
                self.fill(nfa, row, other);
            }
            // A skip reports one transition for all that it passes.
            if entry.has(Entry::MATCH) && self.winners.varies(self.table.locate(row, 0).0) {
                self.table.rule_out_loop(row);
            } else {
                self.table.examine_loop(nfa.alphabet(), row, symbol, is_idle);
            }
        }
        Ok(row)
    }

    /// The transition, computed if need be.
    pub(super) fn fill(&mut self, nfa: &Nfa, row: Row, symbol: Symbol) -> Entry {
        let known = self.table.entry(row, symbol);
        if !known.has(Entry::PENDING) || self.table.asked(known).is_some() {
            return known;
        }
        let header = self.table.key(row)[0];
        let (behind, sample) = (Side(header & !RESTARTS), nfa.alphabet().sample(symbol));
        // What new threads do is the idle state's transition, so a large pattern's start is
        // walked once for each symbol and not once for each state.
        let from_idle = (header & RESTARTS != 0 && !self.is_idle(row)).then(|| {
            let behind = if nfa.looks_behind(nfa.start) { behind.0 } else { 0 };
            let key = [&[RESTARTS | behind], self.table.parts(row).assumptions].concat();
            let idle = self.table.row(&key);
            (idle, self.fill(nfa, idle, symbol))
        });

        self.stepper.begin(nfa, (behind, sample.as_after), sample.unit);
        let mut flags = self.advance_threads(nfa, row);
        let keeps_all = self.config.preference.is_none();
        if let Some(body) = self.stepper.needs {
            return self.table.ask(row, symbol, body);
        }
        if let Some((idle, entry)) = from_idle.filter(|_| keeps_all || self.matched.is_empty()) {
            if entry.has(Entry::PENDING)
                && let Some(body) = self.table.asked(entry)
            {
                return self.table.ask(row, symbol, body);
            }
            flags |= self.add_new_threads(nfa, idle, symbol, entry);
        }
        let restarts = header & RESTARTS != 0 && (keeps_all || self.matched.is_empty());
        if flags & (Entry::MATCH | Entry::EMPTY) == Entry::MATCH && !self.config.tracks_start {
            flags |= Entry::UNSURE;
        }
        self.note_patterns(nfa, row, symbol);

        let entry = match (self.key.len() > 1, restarts) {
            (true, _) => Entry::new(self.row_of_key(nfa, sample.as_before, restarts), flags),
            (false, true) => Entry::new(self.idle(nfa, sample.as_before), flags | Entry::IDLE),
            (false, false) if !self.config.chains => {
                Entry::new(self.table.row(&[0]), flags | Entry::STOP)
            }
            (false, false) => {
                let idle = self.idle(nfa, behind);
                let next_search = self.fill(nfa, idle, symbol);
                Entry(next_search.0 & !Entry::IDLE | flags | Entry::STOP)
            }
        };
        self.table.set_entry(row, symbol, entry);
        entry
    }

    /// Steps the threads of `row` into `key`, and the patterns that match into `matched`.
    fn advance_threads(&mut self, nfa: &Nfa, row: Row) -> u32 {
        let is_idle = self.is_idle(row);
        let Forward { table, stepper, key, matched, config, .. } = self;
        let parts = table.parts(row);
        let threads = if is_idle { &[nfa.start] } else { parts.threads };
        let (mut flags, mut mark, mut is_oldest) = (0, 0, true);
        key.clear();
        key.push(0);
        matched.clear();
        'threads: for &thread in threads {
            if thread & YOUNGER != 0 {
                if !matched.is_empty() {
                    break;
                }
                (mark, is_oldest) = (YOUNGER, false);
            }
            stepper.enter(thread & !YOUNGER);
            while let Some(reached) = stepper.next(nfa, &mut |body| parts.holds(body)) {
                match reached {
                    Reached::Thread { next, .. } => key.push(next | std::mem::take(&mut mark)),
                    Reached::Match { pattern } => {
                        matched.push(pattern);
                        flags |= Entry::MATCH | if is_oldest { 0 } else { Entry::UNSURE };
                        if config.preference == Some(Preference::First) {
                            break 'threads;
                        }
                    }
                }
            }
        }
        if is_idle && !matched.is_empty() {
            flags |= Entry::EMPTY;
        }
        if is_idle && key.len() > 1 {
            flags |= Entry::FRESH;
        }
        flags
    }

    /// Appends the threads that begin at this unit, given the idle state's transition on it.
    fn add_new_threads(&mut self, nfa: &Nfa, idle: Row, symbol: Symbol, entry: Entry) -> u32 {
        let survivors = &self.key[1..];
        let are_oldest = survivors.is_empty();
        // Leftmost-longest must tell every start from the next; leftmost-first only the oldest.
        let needs_mark = match self.config.preference {
            Some(Preference::Longest) => true,
            _ => self.config.tracks_start && survivors.iter().all(|thread| thread & YOUNGER == 0),
        };
        let mut mark = if needs_mark && !are_oldest { YOUNGER } else { 0 };
        for &thread in &self.table.key(entry.next())[1..] {
            if self.stepper.claim(thread) {
                self.key.push(thread | std::mem::take(&mut mark));
            }
        }
        if entry.has(Entry::MATCH) && self.config.preference.is_none() {
            self.matched.extend(self.pattern_lists.get(self.table.note(idle, symbol, 0)));
        } else if entry.has(Entry::MATCH) {
            self.matched.push(self.pattern(nfa, idle, symbol));
        }
        entry.0 & (Entry::MATCH | Entry::EMPTY | if are_oldest { Entry::FRESH } else { 0 })
    }

    fn note_patterns(&mut self, nfa: &Nfa, row: Row, symbol: Symbol) {
        if self.config.preference.is_none() {
            let list = self.pattern_lists.intern(&self.matched);
            self.table.set_note(row, symbol, 0, list);
        } else if let Some(&first) = self.matched.first().filter(|_| nfa.pattern_count > 1) {
            self.winners.set(self.table.locate(row, symbol), self.table.symbols(), first);
        }
    }

    fn row_of_key(&mut self, nfa: &Nfa, behind: Side, restarts: bool) -> Row {
        let threads = &mut self.key[1..];
        if self.config.preference.is_none() {
            threads.sort_unstable();
        }
        // A search that chains begins the next one with this state's side.
        let needs_side = ((restarts || self.config.chains) && nfa.looks_behind(nfa.start))
            || threads.iter().any(|thread| nfa.looks_behind(thread & !YOUNGER));
        self.key[0] = if needs_side { behind.0 } else { 0 } | if restarts { RESTARTS } else { 0 };
        self.table.row(&self.key)
    }
}

/// The symbol that picks the start row. Where no assertion can see it, any will do.
#[inline(always)]
pub(super) fn symbol_behind(nfa: &Nfa, haystack: &Haystack, at: usize) -> Symbol {
    if nfa.looks_behind(nfa.start) { nfa.alphabet().before(haystack, at).0 } else { 0 }
}
