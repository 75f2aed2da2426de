//! Finds all matches in linear time, where one search after another would be quadratic.
//!
//! On `AAAA…`, each search for `.*[^A-Z]|[A-Z]` reads to the end before it settles for one `A`.
//! So scan backward once, and record which states can still reach a match from each position.
//! A forward walk that keeps only such threads never reads past its match (after Frisch and
//! Cardelli, "Greedy Regular Expression Matching").
//! Only the edges of blocks are kept, and a block is scanned again when it is reached.

use super::bit_parallel::BitNfa;
use crate::base::interner::Interner;
use crate::input::Side;
use crate::nfa::{BackStepper, Nfa, Reached, StateId, Stepper, Symbol, Unit, apply_save};
use crate::search::{Match, Oracle, Preference, Search, UNSET};
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// What is known of a position is twice the number of a list, plus this if a match begins there.
/// The list has the position's live set, the side behind it, and its context.
const BEGINS: u32 = 1;
const NONE: u32 = u32::MAX;
const MAX_BLOCK: usize = 1 << 15;
const MAX_SET_BYTES: usize = 1 << 22;

/// The engine's scratch space, and what its last backward scan found.
///
/// A set's key is the side after its position, then the states that consume the unit there and go
/// on to a match: a sorted list, or the words of a [`BitNfa`]'s set. The end of the bounds has the empty set.
pub struct Liveness {
    /// `None` if only a match at the end of the bounds counts, for [`Liveness::find_groups`].
    preference: Option<Preference>,
    /// The version of the haystack that [`Liveness::find`] last scanned backward, and the bounds.
    prepared: Option<(u64, Range<usize>)>,
    /// Block edges from the end backward, each with its set in `edge_sets`.
    edges: Vec<(usize, u32)>,
    edge_sets: Interner,
    /// What is known of each position of one block, and where that block begins.
    known_from: usize,
    known: Vec<u32>,
    sets: Interner,
    /// Lists of what is known, and contexts: a symbol and which look-arounds hold after it.
    facts: Interner,
    thread_lists: Interner,
    backward: Memo,
    forward: Memo,
    back: Back,
    stepper: Stepper,
    list: Vec<u32>,
}

/// What steps the sets backward, which decides how they are written.
enum Back {
    Lists(BackStepper),
    Bits(Box<BitNfa>),
}

impl Back {
    fn contains(&self, set: &[u32], state: StateId) -> bool {
        match self {
            Back::Lists(_) => set.binary_search(&state).is_ok(),
            Back::Bits(bits) => bits.contains(set, state),
        }
    }
}

/// Remembers the latest answer in each of a few places, which makes both walks lazy DFAs.
struct Memo([([u32; 2], [u32; 2]); Memo::PLACES]);

impl Memo {
    const PLACES: usize = 256;

    fn new() -> Memo {
        Memo([([NONE; 2], [0; 2]); Memo::PLACES])
    }

    #[inline(always)]
    fn place(&mut self, [a, b]: [u32; 2]) -> &mut ([u32; 2], [u32; 2]) {
        let hash = a.wrapping_mul(31).wrapping_add(b ^ b >> 5);
        &mut self.0[hash as usize % Memo::PLACES]
    }

    fn clear(&mut self) {
        self.0.fill(([NONE; 2], [0; 2]));
    }
}

impl Liveness {
    /// With no preference, it serves only for groups. With `bits`, it steps those.
    pub fn new(
        nfa: &Nfa,
        preference: Option<Preference>,
        bits: Option<Box<BitNfa>>,
    ) -> Box<Liveness> {
        let mut liveness = Box::new(Liveness {
            preference,
            prepared: None,
            edges: Vec::new(),
            edge_sets: Interner::default(),
            known_from: 0,
            known: Vec::new(),
            sets: Interner::default(),
            facts: Interner::default(),
            thread_lists: Interner::default(),
            backward: Memo::new(),
            forward: Memo::new(),
            back: bits.map_or_else(|| Back::Lists(BackStepper::new(nfa)), Back::Bits),
            stepper: Stepper::default(),
            list: Vec::new(),
        });
        liveness.forget_threads(nfa);
        liveness
    }

    /// Whether the last backward scan serves this search too.
    #[inline(always)]
    pub fn is_prepared_for(&self, Search { haystack, bounds, .. }: &Search) -> bool {
        self.prepared.as_ref().is_some_and(|(version, span)| {
            *version == haystack.version() && span.start <= bounds.start && span.end == bounds.end
        })
    }

    /// Makes the next search scan backward again. The steps that it remembers depend on look-arounds.
    pub fn forget_text(&mut self) {
        self.prepared = None;
        self.backward.clear();
        self.forward.clear();
    }

    /// Scans backward over the bounds. Here and below, `None` also says that the search must stop.
    fn prepare(&mut self, nfa: &Nfa, search: &mut Search) -> Option<()> {
        let (alphabet, haystack, bounds) = (nfa.alphabet(), search.haystack, search.bounds);
        self.prepared = None;
        // The square root balances the sets kept for edges against those of one block.
        let block_len = (bounds.end - bounds.start).isqrt().clamp(256, MAX_BLOCK);
        let ahead = alphabet.sample(alphabet.at(haystack, bounds.end).0).as_after;
        self.edge_sets.clear();
        self.edges.clear();
        let (mut last, must_end) = (vec![ahead.0], self.preference.is_none());
        match &mut self.back {
            Back::Lists(_) => last.extend((0..nfa.pattern_count).filter(|_| must_end)),
            Back::Bits(bits) => last.extend_from_slice(bits.last_set(nfa, must_end)),
        }
        self.edges.push((bounds.end, self.edge_sets.intern(&last)));
        loop {
            let block = self.edges.len() - 1;
            let low = self.edges[block].0.saturating_sub(block_len).max(bounds.start);
            let low = haystack.floor_boundary(low).max(bounds.start);
            self.edges.push((low, 0));
            let set = self.scan_block(nfa, search, block)?;
            self.edges[block + 1].1 = self.edge_sets.intern(self.sets.get(set));
            if low == bounds.start {
                return Some(());
            }
        }
    }

    /// Describes every position of a block, both edges included. Returns the set at the lower.
    #[inline(never)]
    fn scan_block(&mut self, nfa: &Nfa, search: &mut Search, block: usize) -> Option<u32> {
        if search.meter.must_stop() {
            return None;
        }
        if self.sets.bytes_used() + self.facts.bytes_used() > MAX_SET_BYTES {
            self.facts.clear();
            self.sets.clear();
            self.backward.clear();
            self.forward.clear();
        }
        let (alphabet, haystack) = (nfa.alphabet(), search.haystack);
        let ((mut at, edge_set), (low, _)) = (self.edges[block], self.edges[block + 1]);
        let mut set = self.sets.intern(self.edge_sets.get(edge_set));
        search.meter.read(at - low);
        self.known_from = low;
        self.known.clear();
        self.known.resize(at - low + 1, 0);
        loop {
            let (symbol, width) = alphabet.before(haystack, at);
            let context = if nfa.sub_nfas_used.is_empty() {
                symbol
            } else if search.meter.has_stopped() {
                return None;
            } else {
                self.context(nfa, symbol, search.oracle, at)
            };
            let [earlier, known] = match *self.backward.place([set, context]) {
                (key, answer) if key == [set, context] => answer,
                _ if search.meter.must_stop() => return None,
                _ => self.step_back(nfa, search, [set, context], (symbol, at)),
            };
            self.known[at - low] = known;
            if at == low {
                return Some(set);
            }
            (set, at) = (earlier, at - width);
        }
    }

    #[inline(never)]
    fn context(&mut self, nfa: &Nfa, symbol: Symbol, oracle: &mut dyn Oracle, at: usize) -> u32 {
        self.list.clear();
        self.list.extend([NONE, symbol]);
        self.list.extend(nfa.sub_nfas_used.iter().filter(|&&around| oracle.holds(around, at)));
        self.facts.intern(&self.list)
    }

    /// The set one unit earlier, and what is known of the position that has `set`.
    #[cold]
    fn step_back(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        [set, context]: [u32; 2],
        (symbol, at): (Symbol, usize),
    ) -> [u32; 2] {
        let (key, sample) = (self.sets.get(set), nfa.alphabet().sample(symbol));
        let (sides, may_end) = ((sample.as_before, Side(key[0])), self.preference.is_some());
        self.list.clear();
        self.list.push(sample.as_after.0);
        let (begins, visits) = match &mut self.back {
            Back::Lists(stepper) => {
                let matches = (0..nfa.pattern_count).filter(|_| may_end);
                let live: Vec<u32> = matches.chain(key[1..].iter().copied()).collect();
                let holds = &mut |look_around| search.oracle.holds(look_around, at);
                let begins = stepper.step(nfa, &live, sides, sample.unit, holds, &mut self.list);
                (begins, stepper.last_visits())
            }
            Back::Bits(bits) => {
                let (live, step) = ((&key[1..], may_end), ((at, sides), symbol));
                (bits.step_back(nfa, live, step, search, &mut self.list), bits.cost() as u64)
            }
        };
        search.meter.visit(visits);
        let told_apart = if nfa.sub_nfas_used.is_empty() { 0 } else { context };
        let known =
            self.facts.intern(&[set, sample.as_before.0, told_apart]) * 2 + u32::from(begins);
        let answer = [self.sets.intern(&self.list), known];
        *self.backward.place([set, context]) = ([set, context], answer);
        answer
    }

    #[inline(always)]
    fn known_at(&mut self, nfa: &Nfa, search: &mut Search, at: usize) -> Option<u32> {
        loop {
            if let Some(&known) = self.known.get(at.wrapping_sub(self.known_from)) {
                return Some(known);
            }
            let block = self.edges[1..].partition_point(|&(low, _)| low > at);
            self.scan_block(nfa, search, block)?;
        }
    }

    /// The next match. The backward scan is made first, unless an earlier one serves.
    #[inline(always)]
    pub fn find(&mut self, nfa: &Nfa, search: &mut Search) -> Option<Match> {
        let Search { haystack, bounds, .. } = *search;
        if !self.is_prepared_for(search) {
            self.prepare(nfa, search)?;
            self.prepared = Some((haystack.version(), bounds.start..bounds.end));
        }
        self.find_prepared(nfa, search)
    }

    /// If its scan serves this search already, appends the matches up to the first empty one, and moves
    /// the search past them. Returns the last.
    #[inline(never)]
    pub fn find_many(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Option<Match> {
        let is_plain =
            !search.is_partial && !search.bounds.anchored && !search.goal.takes_any_match();
        let (before, serves) = (found.len(), is_plain && self.is_prepared_for(search));
        while serves
            && found.len() < limit
            && !search.meter.has_stopped()
            && let Some(next) = self.find_prepared(nfa, search).filter(|it| it.start < it.end)
        {
            found.push(next);
            search.bounds.start = next.end;
        }
        found[before..].last().copied()
    }

    #[inline(always)]
    fn find_prepared(&mut self, nfa: &Nfa, search: &mut Search) -> Option<Match> {
        let Search { haystack, bounds, meter, .. } = *search;
        let mut start = bounds.start;
        while self.known_at(nfa, search, start)? & BEGINS == 0 {
            if bounds.anchored || start == bounds.end {
                return None;
            }
            meter.read(1);
            start += 1;
        }
        let (mut at, mut threads) = (start, 0);
        loop {
            let known = self.known_at(nfa, search, at)?;
            let [next, pattern] = match *self.forward.place([threads, known]) {
                (key, answer) if key == [threads, known] => answer,
                _ if meter.must_stop() => return None,
                _ => self.step_forward(nfa, search, [threads, known], at),
            };
            if next == NONE {
                return Some(Match { start, end: at, pattern });
            }
            // A thread went on, so the unit is a valid one.
            let first = haystack.bytes()[at];
            let width = if first < 0x80 || nfa.unit == Unit::Byte {
                1
            } else {
                first.leading_ones() as usize
            };
            meter.read(width);
            (threads, at) = (next, at + width);
        }
    }

    /// Fills the slots of a match by following its one path. Unlike the PikeVM's, the cost does not
    /// grow with the number of groups.
    pub fn find_groups(&mut self, nfa: &Nfa, search: &mut Search, slots: &mut [u32]) -> Option<()> {
        let Search { haystack, bounds: span, meter, .. } = *search;
        self.prepare(nfa, search)?;
        slots.fill(UNSET);
        let (mut at, mut state) = (span.start, Some(nfa.start));
        while let Some(from) = state.take() {
            let known = self.known_at(nfa, search, at).filter(|_| !meter.must_stop())?;
            let live = &self.sets.get(self.facts.get(known / 2)[0])[1..];
            let (unit, width) = nfa.unit_at(haystack, at, span.end);
            self.stepper.begin(nfa, nfa.sides(haystack, at), unit);
            self.stepper.enter(from);
            while let Some(reached) =
                self.stepper.next(nfa, &mut |around| Some(search.oracle.holds(around, at)))
            {
                state = match reached {
                    Reached::Thread { via, next } if self.back.contains(live, via) => Some(next),
                    Reached::Match { .. } if at == span.end => None,
                    _ => continue,
                };
                self.stepper.saves().iter().for_each(|&save| apply_save(slots, save, at));
                break;
            }
            meter.read(width);
            meter.visit(self.stepper.take_visits());
            at += width;
        }
        Some(())
    }

    /// The threads that go on, or else [`NONE`] and the pattern that matches here.
    #[cold]
    fn step_forward(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        [threads, known]: [u32; 2],
        at: usize,
    ) -> [u32; 2] {
        let unit = nfa.unit_at(search.haystack, at, search.bounds.end).0;
        let holds = &mut |look_around| Some(search.oracle.holds(look_around, at));
        let facts = self.facts.get(known / 2);
        let set = self.sets.get(facts[0]);
        self.stepper.begin(nfa, (Side(facts[1]), Side(set[0])), unit);
        self.thread_lists.get(threads).iter().rev().for_each(|&thread| self.stepper.enter(thread));
        self.list.clear();
        let mut matched = None;
        while let Some(reached) = self.stepper.next(nfa, holds) {
            match reached {
                Reached::Thread { via, next } if self.back.contains(&set[1..], via) => {
                    self.list.push(next)
                }
                Reached::Thread { .. } => continue,
                Reached::Match { pattern } => matched = matched.or(Some(pattern)),
            }
            if self.preference == Some(Preference::First) {
                break;
            }
        }
        search.meter.visit(self.stepper.take_visits());
        if self.thread_lists.bytes_used() > MAX_SET_BYTES {
            self.forget_threads(nfa);
            return self.answer(matched);
        }
        let answer = self.answer(matched);
        *self.forward.place([threads, known]) = ([threads, known], answer);
        answer
    }

    fn answer(&mut self, matched: Option<u32>) -> [u32; 2] {
        let next = if self.list.is_empty() { NONE } else { self.thread_lists.intern(&self.list) };
        [next, matched.unwrap_or(0)]
    }

    /// Leaves only the list that every walk begins with, as number 0.
    fn forget_threads(&mut self, nfa: &Nfa) {
        self.thread_lists.clear();
        self.thread_lists.intern(&[nfa.start]);
        self.forward.clear();
    }
}
