//! Builds the states of the forward DFA.
//!
//! A state's key is a header, then its threads in order of preference. The threads have just
//! consumed a unit; their assertions are decided by the next transition, which knows both sides.
//!
//! Threads that began earlier come first. A search remembers where the oldest began, so when one
//! of those matches, as in `\w+`, no backward scan is needed.

use super::states::States;
use crate::base::interner::Interner;
use crate::base::sort::sort;
use crate::dfa::pattern_ids::PatternIds;
use crate::dfa::scan::{Dfa, Walk, charge};
use crate::dfa::table::{Entry, Row, Table};
use crate::input::Side;
use crate::nfa::{Nfa, Reached, StateId, Stepper, Symbol};
use crate::search::{GaveUp, Meter, Oracle, Preference, Search};
use alloc::{boxed::Box, vec::Vec};

/// In a header, above the side behind the position: a new thread begins at every position.
const RESTARTS: u32 = 1 << 31;
/// On a thread: it began later than the one before it, or than the remembered start.
const YOUNGER: u32 = 1 << 31;
/// The note that numbers a transition's list of patterns, if every thread is kept.
const PATTERN_LIST: u32 = 0;

/// What a forward DFA is for.
#[derive(Clone, Copy)]
pub struct ForwardConfig {
    /// `None` keeps every thread, to tell which patterns match.
    pub preference: Option<Preference>,
    /// States tell the oldest threads from the rest, so that most matches know their start.
    pub tracks_start: bool,
    /// States that loop get accelerators.
    pub accelerates: bool,
    /// A transition that ends a search leads on into the next one, for the interleaved run.
    pub chains: bool,
    /// It clears its table as often as need be, even if that thrashes.
    pub never_gives_up: bool,
    /// In bytes.
    pub cache_limit: usize,
}

/// The lazy DFA that finds where matches end, and mostly where they begin.
pub struct ForwardDfa {
    pub(in crate::dfa) states: States,
    config: ForwardConfig,
    /// If it thrashes, it gives up as soon as its keys take this many bytes, and keeps its states.
    pub trial_bytes: usize,
    /// About how many threads its states had when it last gave up.
    pub mean_threads: usize,
    is_set: bool,
    looks_behind: bool,
    /// The first row after each symbol: unanchored, then anchored.
    starts: Vec<[Option<Row>; 2]>,
    pattern_ids: PatternIds,
    pattern_lists: Interner,
    stepper: Stepper,
    /// The key of the state being built.
    key: Vec<u32>,
    /// The patterns that match in the transition being built.
    matched: Vec<u32>,
}

impl Dfa for ForwardDfa {
    type Source = Nfa;

    #[inline(always)]
    fn table(&self) -> Option<&Table> {
        Some(&self.states)
    }

    #[inline(always)]
    fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        self.states.entry(row, symbol)
    }

    #[inline(always)]
    fn is_set(&self) -> bool {
        self.is_set
    }

    #[inline(always)]
    fn pattern(&self, row: Row, symbol: Symbol) -> u32 {
        self.pattern_ids.get(self.states.state(row), symbol)
    }

    #[inline(always)]
    fn looks_behind(&self) -> bool {
        self.looks_behind
    }

    #[inline(always)]
    fn known_start(&self, behind: Symbol, anchored: bool) -> Option<Row> {
        self.starts[behind as usize][usize::from(anchored)]
    }

    #[cold]
    fn add_start(&mut self, nfa: &Nfa, behind: Symbol, anchored: bool) -> Row {
        let row = self.states.intern(&self.start_key(nfa, behind, anchored));
        self.starts[behind as usize][usize::from(anchored)] = Some(row);
        row
    }

    #[inline]
    fn resolve(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        transition: (Row, Symbol),
        at: usize,
    ) -> Result<Row, GaveUp> {
        self.resolve_with(nfa, (search.oracle, search.meter), transition, at)
    }

    fn is_full(&self) -> bool {
        self.states.is_full(self.pattern_ids.bytes_used() + self.pattern_lists.bytes_used())
    }

    #[inline(always)]
    fn note_progress(&mut self, bytes: usize) {
        self.states.note_progress(bytes);
    }
}

impl ForwardDfa {
    /// A DFA with only its idle state, which is the table's first.
    pub fn new(nfa: &Nfa, config: ForwardConfig) -> Box<ForwardDfa> {
        let notes = u32::from(config.preference.is_none());
        let mut dfa = Box::new(ForwardDfa {
            states: States::new(nfa, notes, config.cache_limit),
            config,
            trial_bytes: usize::MAX,
            mean_threads: 0,
            is_set: nfa.pattern_count > 1 && config.preference.is_some(),
            looks_behind: nfa.looks_behind(nfa.start),
            starts: vec![[None; 2]; nfa.alphabet().count() as usize],
            pattern_ids: PatternIds::default(),
            pattern_lists: Interner::default(),
            stepper: Stepper::default(),
            key: Vec::new(),
            matched: Vec::new(),
        });
        dfa.idle(Side(0));
        dfa
    }

    /// The memory of its states.
    pub fn bytes_used(&self) -> usize {
        self.states.bytes_held()
    }

    /// On a DFA that keeps every thread, tells `visit` of each position where patterns match, until
    /// it returns false. It may leave out patterns that it has told of. Returns where it fell idle past
    /// `pause_from`, or `None` at the end.
    pub fn each_end(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        pause_from: usize,
        visit: &mut dyn FnMut(usize, &[u32]) -> bool,
    ) -> Result<Option<usize>, GaveUp> {
        let Search { haystack, bounds, meter, .. } = *search;
        let alphabet = nfa.alphabet();
        let first = self.start(nfa, haystack, bounds.start, bounds.anchored);
        let (mut walk, mut last_list) = (Walk::new(bounds.start, first), None);
        loop {
            let from = walk.at;
            let (end, pauses) = walk.next_stretch(haystack, search.slice_end(from), pause_from);
            let breaks = Entry::STOP | Entry::MATCH | pauses;
            walk.run::<false>(&self.states, alphabet, haystack, end, breaks);
            let Walk { at, row, .. } = walk;
            charge(self, meter, at - from);
            if meter.must_stop() {
                return Err(GaveUp);
            }
            let (symbol, width) = alphabet.at(haystack, at);
            let entry = self.states.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                (walk.row, last_list) = (self.resolve(nfa, search, (row, symbol), at)?, None);
                continue;
            }
            let mut patterns = || match self.states.note(row, symbol, PATTERN_LIST) {
                list if last_list.replace(list) == Some(list) => &[],
                list => self.pattern_lists.get(list),
            };
            let goes_on = !entry.has(Entry::MATCH) || visit(at, patterns());
            if at >= bounds.end || entry.has(Entry::STOP) || !goes_on {
                return Ok(None);
            }
            charge(self, meter, width);
            if at >= pause_from && entry.has(Entry::IDLE) {
                return Ok(Some(at + width));
            }
            (walk.row, walk.at) = (entry.next(), at + width);
        }
    }

    /// Whether it has given up on reaching [`ForwardDfa::trial_bytes`]. It goes on once that is raised.
    pub fn has_failed_trial(&self) -> bool {
        self.states.thrashes_past(self.trial_bytes)
    }

    /// The key of the state in which a search begins.
    pub(in crate::dfa) fn start_key(&self, nfa: &Nfa, behind: Symbol, anchored: bool) -> Vec<u32> {
        let side = self.start_side(nfa.alphabet().sample(behind).as_before);
        if anchored { vec![side, nfa.start] } else { vec![RESTARTS | side] }
    }

    /// The NFA states that a row stands for, and whether a new thread begins there.
    pub(in crate::dfa) fn threads(&self, row: Row) -> (impl Iterator<Item = StateId>, bool) {
        let key = self.states.parts(row);
        (key.threads.iter().map(|thread| thread & !YOUNGER), key.header & RESTARTS != 0)
    }

    /// As [`Dfa::pattern`], for one pattern too.
    pub(in crate::dfa) fn pattern_of(&self, row: Row, symbol: Symbol) -> u32 {
        if self.is_set { self.pattern(row, symbol) } else { 0 }
    }

    /// Where no assertion can see the side behind a start, it would only split states.
    fn start_side(&self, behind: Side) -> u32 {
        if self.looks_behind { behind.0 } else { 0 }
    }

    /// The state in which no match is under way.
    fn idle(&mut self, behind: Side) -> Row {
        self.states.intern(&[RESTARTS | self.start_side(behind)])
    }

    fn is_idle(&self, row: Row) -> bool {
        let key = self.states.parts(row);
        key.header & RESTARTS != 0 && key.threads.is_empty()
    }

    /// [`Dfa::resolve`] with no haystack.
    #[inline]
    pub(in crate::dfa) fn resolve_with(
        &mut self,
        nfa: &Nfa,
        (oracle, meter): (&mut dyn Oracle, &Meter),
        (row, symbol): (Row, Symbol),
        at: usize,
    ) -> Result<Row, GaveUp> {
        if meter.must_stop() {
            return Err(GaveUp);
        }
        let twin = self.states.decide(nfa, oracle, (row, symbol), at);
        twin.map_or_else(|| self.compute(nfa, meter, row, symbol), Ok)
    }

    /// Computes an unknown transition, after clearing the table if it is full. Returns the state's row.
    #[cold]
    fn compute(
        &mut self,
        nfa: &Nfa,
        meter: &Meter,
        mut row: Row,
        symbol: Symbol,
    ) -> Result<Row, GaveUp> {
        if meter.ration_left() == Some(0) && !self.config.never_gives_up {
            return Err(GaveUp);
        }
        if self.has_failed_trial() {
            self.mean_threads = self.states.mean_threads();
            return Err(GaveUp);
        }
        if self.is_full() {
            let key = self.states.key(row).to_vec();
            self.mean_threads = self.states.mean_threads();
            let thrashes = self.states.clear();
            self.starts.fill([None; 2]);
            self.pattern_ids.clear();
            self.pattern_lists.clear();
            self.idle(Side(0));
            if thrashes && !self.config.never_gives_up {
                return Err(GaveUp);
            }
            row = self.states.intern(&key);
        }
        let entry = self.fill(nfa, meter, row, symbol);
        // Where searches chain, the interleaved run crosses the text between matches.
        let is_chained = entry.has(Entry::IDLE) && self.config.chains;
        let is_plain = !entry.has(Entry::FRESH | Entry::EMPTY) && !is_chained;
        if self.config.accelerates && is_plain && self.states.is_new_loop(row, entry) {
            for other in 0..self.states.symbols() {
                self.fill(nfa, meter, row, other);
                if meter.must_stop() {
                    return Err(GaveUp);
                }
            }
            // An accelerator reports one transition for all that it passes.
            if entry.has(Entry::MATCH) && self.pattern_ids.varies(self.states.state(row)) {
                self.states.set_accelerator(row, None);
            } else {
                self.states.accelerate(nfa.alphabet(), row, symbol);
            }
        }
        Ok(row)
    }

    /// The transition, computed if need be.
    pub(in crate::dfa) fn fill(
        &mut self,
        nfa: &Nfa,
        meter: &Meter,
        row: Row,
        symbol: Symbol,
    ) -> Entry {
        if !self.states.is_unknown(row, symbol) {
            return self.states.entry(row, symbol);
        }
        let header = self.states.key(row)[0];
        let (behind, sample) = (Side(header & !RESTARTS), nfa.alphabet().sample(symbol));
        // What new threads do is the idle state's transition, so a large pattern's start is
        // walked once for each symbol and not once for each state.
        let from_idle = (header & RESTARTS != 0 && !self.is_idle(row)).then(|| {
            let header = [RESTARTS | self.start_side(behind)];
            let idle = self.states.intern(&[&header, self.states.parts(row).assumptions].concat());
            (idle, self.fill(nfa, meter, idle, symbol))
        });

        self.stepper.begin(nfa, (behind, sample.as_after), sample.unit);
        let mut flags = self.advance_threads(nfa, row);
        meter.visit(self.stepper.take_visits());
        // Once a pattern has matched, no later start can win.
        let takes_new_threads = self.config.preference.is_none() || self.matched.is_empty();
        let from_idle = from_idle.filter(|_| takes_new_threads);
        let idle_needs = || self.states.condition(from_idle?.0, symbol);
        if let Some(look_around) = self.stepper.needs.or_else(idle_needs) {
            self.states.set_condition(row, symbol, look_around);
            return Entry::UNKNOWN;
        }
        if let Some((idle, entry)) = from_idle {
            flags |= self.add_new_threads(idle, symbol, entry);
        }
        let keeps_all = self.config.preference.is_none();
        let restarts = header & RESTARTS != 0 && (keeps_all || self.matched.is_empty());
        if flags & (Entry::MATCH | Entry::EMPTY) == Entry::MATCH && !self.config.tracks_start {
            flags |= Entry::UNSURE;
        }
        self.note_patterns(row, symbol);

        let entry = match (self.key.len() > 1, restarts) {
            (true, _) => Entry::new(self.row_of_key(nfa, sample.as_before, restarts), flags),
            (false, true) => Entry::new(self.idle(sample.as_before), flags | Entry::IDLE),
            (false, false) if !self.config.chains => {
                Entry::new(self.states.intern(&[0]), flags | Entry::STOP)
            }
            (false, false) => {
                let idle = self.idle(behind);
                let chained = self.fill(nfa, meter, idle, symbol);
                Entry::new(chained.next(), chained.flags() & !Entry::IDLE | flags | Entry::STOP)
            }
        };
        self.states.set_entry(row, symbol, entry);
        entry
    }

    /// Steps the threads of `row` into `key`, and the patterns that match into `matched`.
    fn advance_threads(&mut self, nfa: &Nfa, row: Row) -> u32 {
        let is_idle = self.is_idle(row);
        let ForwardDfa { states, stepper, key, matched, config, .. } = self;
        let parts = states.parts(row);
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
            while let Some(reached) = stepper.next(nfa, &mut |around| parts.holds(around)) {
                match reached {
                    Reached::Thread { next, .. } => key.push(next | core::mem::take(&mut mark)),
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
    fn add_new_threads(&mut self, idle: Row, symbol: Symbol, entry: Entry) -> u32 {
        let survivors = &self.key[1..];
        let are_oldest = survivors.is_empty();
        // Leftmost-longest must tell every start from the next; leftmost-first only the oldest.
        let needs_mark = match self.config.preference {
            Some(Preference::Longest) => true,
            _ => self.config.tracks_start && survivors.iter().all(|thread| thread & YOUNGER == 0),
        };
        let mut mark = if needs_mark && !are_oldest { YOUNGER } else { 0 };
        for &thread in &self.states.key(entry.next())[1..] {
            if self.stepper.claim(thread) {
                self.key.push(thread | core::mem::take(&mut mark));
            }
        }
        if entry.has(Entry::MATCH) && self.config.preference.is_none() {
            self.matched.extend(self.pattern_lists.get(self.states.note(
                idle,
                symbol,
                PATTERN_LIST,
            )));
        } else if entry.has(Entry::MATCH) {
            self.matched.push(self.pattern_of(idle, symbol));
        }
        entry.flags() & (Entry::MATCH | Entry::EMPTY | if are_oldest { Entry::FRESH } else { 0 })
    }

    fn note_patterns(&mut self, row: Row, symbol: Symbol) {
        if self.config.preference.is_none() {
            let list = self.pattern_lists.intern(&self.matched);
            self.states.set_note(row, symbol, PATTERN_LIST, list);
        } else if let Some(&first) = self.matched.first().filter(|_| self.is_set) {
            self.pattern_ids.set(self.states.state(row), symbol, self.states.symbols(), first);
        }
    }

    fn row_of_key(&mut self, nfa: &Nfa, behind: Side, restarts: bool) -> Row {
        let threads = &mut self.key[1..];
        if self.config.preference.is_none() {
            sort(threads);
        }
        // A search that chains begins the next one with this state's side.
        let needs_side = ((restarts || self.config.chains) && self.looks_behind)
            || threads.iter().any(|thread| nfa.looks_behind(thread & !YOUNGER));
        self.key[0] = if needs_side { behind.0 } else { 0 } | if restarts { RESTARTS } else { 0 };
        self.states.intern(&self.key)
    }
}
