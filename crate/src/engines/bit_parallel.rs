//! Steps all the states of an NFA at once, as the bits of a few words.
//!
//! `[ab]*a[ab]{1000}c` keeps hundreds of threads alive, and has too many sets of them for a DFA. But nearly
//! all of its edges lead to the next state, so one shift moves them all. The edges of a written-out repeat
//! are like that: they span a few distances, or leave by the same exit. This is Glushkov's automaton under
//! Baeza-Yates and Gonnet's Shift-And, with several shifts and a list of exceptions as in Hyperscan's LimEx.
//!
//! A set has no order of preference. So a forward scan tells only where matches end, and the liveness
//! engine, stepping these same sets backward, picks the one that wins.

use crate::base::simd::Vector;
use crate::input::{Direction, Side};
use crate::nfa::{Nfa, State, StateId, Symbol, Unit};
use crate::search::Search;
use alloc::{boxed::Box, vec::Vec};

/// The liveness engine keeps hundreds of sets at a time, which for a larger NFA take too much memory.
const MAX_STATES: usize = 1 << 17;
/// With more edges than this for each state, as `(?:a?){1000}` has, bits would gain nothing.
const MAX_VISITS_PER_STATE: usize = 32;
/// The masks of all symbols have at most this many words.
const MAX_MASK_WORDS: usize = 1 << 21;
/// An exception is merged with one of so many before it.
const RECENT_EXCEPTIONS: usize = 8;
/// A shift takes about as long for this many words as one exception does.
const WORDS_AT_ONCE: usize = 4;
const NO_BIT: u32 = u32::MAX;

/// An NFA without the states that only branch or save.
///
/// Each other state has a bit, in the order of their ids, so that of pattern `p`'s match is `p`. The last
/// bit stands before the start. A set has the states that threads have come to, and have yet to pass.
pub struct BitNfa {
    state_of: Vec<StateId>,
    bit_of: Vec<u32>,
    edges: Edges,
    /// The assertions and look-arounds. It ends with the last word that has any.
    guards: Vec<u32>,
    /// For each symbol that has been met, the states that consume it.
    consumers: Vec<Vec<u32>>,
    /// The states whose edges are about to be followed, and the guards that have been decided.
    moving: Vec<u32>,
    decided: Vec<u32>,
}

struct Edges {
    shifts: Vec<Shift>,
    exceptions: Vec<Exception>,
}

/// Edges that all add `distance` to the number of a bit.
struct Shift {
    distance: isize,
    sources: Vec<u32>,
    targets: Vec<u32>,
}

/// Edges from each of some bits of one word to each of some bits of another: an index and a mask.
#[derive(Clone, Copy)]
struct Exception {
    sources: (usize, u32),
    targets: (usize, u32),
}

/// What a forward scan found.
pub struct Ends {
    /// No match begins before this.
    pub from: usize,
    /// The last end of a match that it came to, with a pattern that matches there.
    pub last: Option<(usize, u32)>,
    /// The last position that it looked at, or `None` if it paused at `from`.
    pub stopped_at: Option<usize>,
}

impl BitNfa {
    /// `None` if a step would cost more than `max_cost`, in which following a state counts as one.
    pub fn new(nfa: &Nfa, max_cost: usize) -> Option<Box<BitNfa>> {
        if nfa.state_count() > MAX_STATES {
            return None;
        }
        let (mut state_of, mut bit_of) = (Vec::new(), vec![NO_BIT; nfa.state_count()]);
        let mut guards = Vec::new();
        for id in 0..nfa.state_count() as StateId {
            match nfa.state(id) {
                State::Split { .. } | State::Union { .. } | State::Save { .. } => continue,
                State::Look { .. } | State::Around { .. } => {
                    guards.resize(state_of.len() / 32 + 1, 0);
                    set(&mut guards, state_of.len());
                }
                _ => {}
            }
            bit_of[id as usize] = state_of.len() as u32;
            state_of.push(id);
        }
        let (words, symbols) = (state_of.len() / 32 + 1, nfa.alphabet().count() as usize);
        if words / WORDS_AT_ONCE > max_cost || words > MAX_MASK_WORDS / symbols {
            return None;
        }
        let edges = Edges::new(&list_edges(nfa, &state_of, &bit_of)?, words);
        let (moving, decided) = (vec![0; words], vec![0; guards.len()]);
        let consumers = vec![Vec::new(); symbols];
        let bits = BitNfa { state_of, bit_of, edges, guards, consumers, moving, decided };
        (bits.cost() <= max_cost).then(|| Box::new(bits))
    }

    /// The work of one step, for the meter.
    pub fn cost(&self) -> usize {
        let Edges { shifts, exceptions } = &self.edges;
        (shifts.len() + 1) * self.words().div_ceil(WORDS_AT_ONCE) + exceptions.len()
    }

    /// The length of a set.
    pub fn words(&self) -> usize {
        self.moving.len()
    }

    /// Whether `state`, which consumes a unit, is in a set.
    pub fn contains(&self, states: &[u32], state: StateId) -> bool {
        has(states, self.bit_of[state as usize] as usize)
    }

    /// Scans until the match that wins must have ended, or until no thread is left past `pause_from`.
    /// If the goal takes any match, it stops at the first end. With `matched`, it marks every pattern that
    /// matches anywhere instead.
    #[inline(never)]
    pub fn scan(
        &mut self,
        nfa: &Nfa,
        search: &mut Search,
        pause_from: usize,
        mut matched: Option<&mut [bool]>,
    ) -> Ends {
        let Search { haystack, bounds, goal, meter, .. } = *search;
        let (alphabet, cost) = (nfa.alphabet(), self.cost() as u64);
        let (mut at, mut from, mut last) = (bounds.start, bounds.start, None);
        let mut behind = alphabet.sample(alphabet.before(haystack, at).0).as_before;
        let states = &mut vec![0; self.words()][..];
        self.moving.fill(0);
        loop {
            // Once a pattern has matched, no later start can win.
            let restarts = last.is_none() && !bounds.anchored;
            if restarts || at == bounds.start {
                set(&mut self.moving, self.state_of.len());
            }
            let (symbol, width) = alphabet.at(haystack, at);
            let sample = alphabet.sample(symbol);
            let position = (at, (behind, sample.as_after));
            self.follow(nfa, Direction::Forward, position, search, states);
            let patterns = &states[..(nfa.pattern_count as usize).div_ceil(32)];
            for (index, &word) in patterns.iter().enumerate() {
                for pattern in bits_of(index, word).take_while(|&p| p < nfa.pattern_count as usize)
                {
                    match &mut matched {
                        Some(matched) => matched[pattern] = true,
                        None => last = Some((at, pattern as u32)),
                    }
                }
            }
            meter.read(width);
            meter.visit(cost);
            let is_alive = self.consume(nfa, symbol, states);
            let is_settled = match last {
                Some(_) => !is_alive || goal.takes_any_match(),
                None => !is_alive && bounds.anchored,
            };
            if meter.must_stop() {
                return Ends { from, last: None, stopped_at: Some(at) };
            }
            if is_settled || at >= bounds.end {
                return Ends { from, last, stopped_at: Some(at) };
            }
            (at, behind) = (at + width, sample.as_before);
            // The alphabet of an ASCII pattern takes any other character a byte at a time.
            if !is_alive && (nfa.unit == Unit::Byte || haystack.ceil_boundary(at) == at) {
                from = at;
                if at > pause_from {
                    return Ends { from, last, stopped_at: None };
                }
            }
        }
    }

    /// As [`crate::nfa::BackStepper::step`], but on sets of bits. With `may_end`, every match state counts
    /// as one of `states`.
    pub fn step_back(
        &mut self,
        nfa: &Nfa,
        (states, may_end): (&[u32], bool),
        (position, symbol): ((usize, (Side, Side)), Symbol),
        search: &mut Search,
        earlier: &mut Vec<u32>,
    ) -> bool {
        self.moving.copy_from_slice(states);
        if may_end {
            self.add_matches(nfa);
        }
        let already = earlier.len();
        earlier.resize(already + self.words(), 0);
        let earlier = &mut earlier[already..];
        self.follow(nfa, Direction::Backward, position, search, earlier);
        let reaches_start = has(earlier, self.state_of.len());
        self.consume(nfa, symbol, earlier);
        earlier.copy_from_slice(&self.moving);
        reaches_start
    }

    /// The set at the end of the bounds: the match states if `must_end`, and else none.
    pub fn last_set(&mut self, nfa: &Nfa, must_end: bool) -> &[u32] {
        self.moving.fill(0);
        if must_end {
            self.add_matches(nfa);
        }
        &self.moving
    }

    fn add_matches(&mut self, nfa: &Nfa) {
        (0..nfa.pattern_count as usize).for_each(|pattern| set(&mut self.moving, pattern));
    }

    /// Sets `reached` to where the edges of `moving` lead, through the guards that hold at a position.
    #[inline(never)]
    fn follow(
        &mut self,
        nfa: &Nfa,
        direction: Direction,
        (at, (before, after)): (usize, (Side, Side)),
        search: &mut Search,
        reached: &mut [u32],
    ) {
        reached.fill(0);
        self.edges.follow(direction, &self.moving, reached);
        if self.guards.is_empty() {
            return;
        }
        self.decided.fill(0);
        loop {
            let mut has_passed = false;
            for (index, (guards, decided)) in self.guards.iter().zip(&mut self.decided).enumerate()
            {
                let fresh = reached[index] & guards & !*decided;
                *decided |= fresh;
                for bit in bits_of(index, fresh) {
                    let holds = match nfa.state(self.state_of[bit]) {
                        State::Look { look, .. } => look.holds(before, after),
                        State::Around { index, .. } => search.oracle.holds(index, at),
                        _ => unreachable!("nothing else is a guard"),
                    };
                    if holds {
                        set(&mut self.moving, bit);
                        has_passed = true;
                    }
                }
            }
            if !has_passed || search.meter.must_stop() {
                return;
            }
            search.meter.visit(self.cost() as u64);
            self.edges.follow(direction, &self.moving, reached);
        }
    }

    /// Sets `moving` to those of `states` that consume `symbol`, and returns whether there are any.
    #[inline(never)]
    fn consume(&mut self, nfa: &Nfa, symbol: Symbol, states: &[u32]) -> bool {
        let mask = &mut self.consumers[symbol as usize];
        if mask.is_empty() {
            let unit = nfa.alphabet().sample(symbol).unit;
            mask.resize(states.len(), 0);
            for (bit, &id) in self.state_of.iter().enumerate() {
                if matches!(nfa.state(id), State::Step { test, .. } if nfa.accepts(test, unit)) {
                    set(mask, bit);
                }
            }
        }
        let ((fours, rest), mut any) = (self.moving.as_chunks_mut(), Vector::splat(0));
        let ((states, last_states), (mask, last_mask)) = (states.as_chunks(), mask.as_chunks());
        for ((moving, states), mask) in fours.iter_mut().zip(states).zip(mask) {
            let kept = Vector::from_words(states) & Vector::from_words(mask);
            kept.write_words(moving);
            any = any | kept;
        }
        for ((moving, states), mask) in rest.iter_mut().zip(last_states).zip(last_mask) {
            *moving = states & mask;
        }
        any.any() || rest.iter().any(|&word| word != 0)
    }
}

/// The edges from bit to bit, by their sources. `None` if they are too many.
fn list_edges(nfa: &Nfa, state_of: &[StateId], bit_of: &[u32]) -> Option<Vec<(usize, usize)>> {
    let mut visits_left = MAX_VISITS_PER_STATE * nfa.state_count();
    let (mut edges, mut pending) = (Vec::new(), Vec::new());
    let mut last_source = vec![NO_BIT; nfa.state_count()];
    for source in 0..=state_of.len() {
        pending.push(match state_of.get(source).map(|&id| nfa.state(id)) {
            None => nfa.start,
            Some(
                State::Step { next, .. } | State::Look { next, .. } | State::Around { next, .. },
            ) => next,
            Some(_) => continue,
        });
        while let Some(id) = pending.pop() {
            visits_left = visits_left.checked_sub(1)?;
            if core::mem::replace(&mut last_source[id as usize], source as u32) == source as u32 {
                continue;
            }
            match nfa.state(id) {
                State::Split { first, second, .. } => pending.extend_from_slice(&[first, second]),
                State::Union { branches, count } => {
                    pending.extend_from_slice(nfa.branches(branches, count))
                }
                State::Save { next, .. } => pending.push(next),
                _ => edges.push((source, bit_of[id as usize] as usize)),
            }
        }
    }
    Some(edges)
}

impl Edges {
    /// A distance gets a shift if that is cheaper than an exception for each of its edges.
    fn new(edges: &[(usize, usize)], words: usize) -> Edges {
        let place = |(source, target): (usize, usize)| 32 * words + target - source;
        let (mut counts, mut shift_of) = (vec![0; 64 * words], vec![NO_BIT; 64 * words]);
        edges.iter().for_each(|&edge| counts[place(edge)] += 1);
        let (mut shifts, mut exceptions) = (Vec::new(), Vec::new());
        for &edge @ (source, target) in edges {
            if counts[place(edge)] <= 2 + words / WORDS_AT_ONCE {
                add_exception(&mut exceptions, edge);
                continue;
            }
            let index = &mut shift_of[place(edge)];
            if *index == NO_BIT {
                *index = shifts.len() as u32;
                let distance = target as isize - source as isize;
                shifts.push(Shift { distance, sources: vec![0; words], targets: vec![0; words] });
            }
            let Shift { sources, targets, .. } = &mut shifts[*index as usize];
            set(sources, source);
            set(targets, target);
        }
        Edges { shifts, exceptions }
    }

    /// Adds to `to` the states that are one edge from those of `from`.
    #[inline(never)]
    fn follow(&self, direction: Direction, from: &[u32], to: &mut [u32]) {
        for Shift { distance, sources, targets } in &self.shifts {
            let (distance, mask) = direction.order((*distance, targets), (-distance, sources)).0;
            // The bits of each word land in two.
            let (words, bits) = (distance >> 5, distance as u32 % 32);
            add_moved(from, (words, bits, 0), mask, to);
            if bits > 0 {
                add_moved(from, (words + 1, 0, 32 - bits), mask, to);
            }
        }
        for &Exception { sources, targets } in &self.exceptions {
            let (tested, added) = direction.order(sources, targets);
            to[added.0] |= if from[tested.0] & tested.1 != 0 { added.1 } else { 0 };
        }
    }
}

/// Moves `from` up by some words, shifts each left and then right, and adds what `mask` lets through.
#[inline(never)]
fn add_moved(from: &[u32], (words, left, right): (isize, u32, u32), mask: &[u32], to: &mut [u32]) {
    let (skipped, first) = ((-words).max(0) as usize, words.max(0) as usize);
    let len = to.len() - first - skipped;
    let (to, last_to) = to[first..][..len].as_chunks_mut();
    let (mask, last_mask) = mask[first..][..len].as_chunks();
    let (from, last_from) = from[skipped..][..len].as_chunks();
    for ((to, mask), from) in to.iter_mut().zip(mask).zip(from) {
        let moved = Vector::from_words(from).shift32(left, right) & Vector::from_words(mask);
        (Vector::from_words(to) | moved).write_words(to);
    }
    for ((to, mask), from) in last_to.iter_mut().zip(last_mask).zip(last_from) {
        *to |= from << left >> right & mask;
    }
}

/// The exits of `x{0,1000}` all have one target, so they become an exception for each word.
fn add_exception(exceptions: &mut Vec<Exception>, (source, target): (usize, usize)) {
    let [sources, targets] = [source, target].map(|bit| (bit / 32, 1 << (bit % 32)));
    for known in exceptions.iter_mut().rev().take(RECENT_EXCEPTIONS) {
        let is_alike = known.sources == sources || known.targets == targets;
        if is_alike && (known.sources.0, known.targets.0) == (sources.0, targets.0) {
            known.sources.1 |= sources.1;
            known.targets.1 |= targets.1;
            return;
        }
    }
    exceptions.push(Exception { sources, targets });
}

fn set(words: &mut [u32], bit: usize) {
    words[bit / 32] |= 1 << (bit % 32);
}

fn has(words: &[u32], bit: usize) -> bool {
    words[bit / 32] >> (bit % 32) & 1 != 0
}

/// The numbers of the bits that are set in the word at `index`.
fn bits_of(index: usize, mut word: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (word != 0).then(|| 32 * index + word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}
