//! Decides look-arounds in linear time, whatever their length and nesting.
//!
//! Each is first tried just where the search needs it: `foo(?!bar)` reads three bytes after each `foo`.
//! Once that has cost as much as the haystack is long, as `(?=.*x)` soon does, one scan fills in a
//! bit for every position: forward for a look-behind, backward for a look-ahead (after Barrière and
//! Pit-Claudel, "Linear Matching of JavaScript Regular Expressions"). A pattern that begins with
//! that look-around then skips from one of those bits to the next.

use crate::dfa::{Dfa, ForwardConfig, ForwardDfa, ReverseDfa};
use crate::input::{Bounds, Haystack};
use crate::nfa::{Nfa, Role, SubNfa, Unit};
use crate::search::{Goal, Halt, Meter, NO_PAUSE, Oracle, Outcome, Search};
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// What one try costs apart from the bytes that it reads, in bytes.
const BYTES_PER_TRY: u64 = 12;
/// So many tries come before a table, however short the haystack is.
const FREE_TRIES: u64 = 8;
/// What the alphabet and the first states of a DFA cost.
const VISITS_TO_BUILD: u64 = 256;
const MIN_CACHE_BYTES: usize = 64 << 10;

/// What has been built and learnt for each look-around of a program.
pub struct LookAroundCache {
    each: Vec<PerLookAround>,
    /// Where the text ends for the guards that are fenced.
    pub fence: usize,
}

struct PerLookAround {
    cache_limit: usize,
    defers_table: bool,
    forward: Option<Box<ForwardDfa>>,
    reverse: Option<Box<ReverseDfa>>,
    /// The version of the haystack that the next two are about.
    version: u64,
    /// What tries have cost, in bytes.
    spent: u64,
    /// Whether the look-around's pattern matches next to each position. Empty until it is worth filling.
    table: Vec<u32>,
}

/// Decides the look-arounds of one program on one haystack.
pub struct LookAroundOracle<'a> {
    sub_nfas: &'a [SubNfa],
    caches: &'a mut [PerLookAround],
    haystack: &'a Haystack,
    meter: &'a Meter,
    fence: usize,
}

impl LookAroundCache {
    /// An empty cache. The look-arounds share `cache_limit`.
    pub fn new(sub_nfas: &[SubNfa], defers_table: bool, cache_limit: usize) -> LookAroundCache {
        let cache_limit =
            (cache_limit / sub_nfas.len().max(1)).max(cache_limit.min(MIN_CACHE_BYTES));
        let cache = |_| PerLookAround {
            cache_limit,
            defers_table,
            forward: None,
            reverse: None,
            version: 0,
            spent: 0,
            table: Vec::new(),
        };
        LookAroundCache { each: sub_nfas.iter().map(cache).collect(), fence: 0 }
    }

    /// Drops the tables.
    pub fn forget_text(&mut self) {
        self.each.iter_mut().for_each(|cache| cache.table.clear());
    }

    /// `sub_nfas` are those that the cache was made for.
    #[inline(always)]
    pub fn oracle<'a>(
        &'a mut self,
        sub_nfas: &'a [SubNfa],
        haystack: &'a Haystack,
        meter: &'a Meter,
    ) -> LookAroundOracle<'a> {
        LookAroundOracle { sub_nfas, caches: &mut self.each, haystack, meter, fence: self.fence }
    }
}

impl Oracle for LookAroundOracle<'_> {
    fn holds(&mut self, index: u32, at: usize) -> bool {
        let LookAroundOracle { sub_nfas, haystack, meter, fence, .. } = *self;
        let sub_nfa = &sub_nfas[index as usize];
        let (Some(around), Some(nfa)) = (sub_nfa.around(), &sub_nfa.forward) else {
            unreachable!("only the backtracker meets other sub-NFAs")
        };
        // A pattern may ask thousands of questions at one position.
        meter.read(1);
        if meter.must_stop() {
            return false;
        }
        // Those within a look-around have lower numbers.
        let (caches, rest) = self.caches.split_at_mut(index as usize);
        let (cache, oracle) =
            (&mut rest[0], &mut LookAroundOracle { sub_nfas, caches, haystack, meter, fence });
        let mut bounds = haystack.whole();
        if sub_nfa.role == (Role::Guard { is_fenced: true }) {
            bounds.end =
                if nfa.unit == Unit::Char { haystack.floor_boundary(fence) } else { fence };
        }
        let search =
            &mut Search { haystack, bounds, goal: Goal::Exists, is_partial: false, meter, oracle };
        if cache.version == 0 {
            meter.visit(VISITS_TO_BUILD);
        }
        if cache.version != haystack.version() {
            // Texts that follow each other are alike, as the blocks of a file are.
            let head_start = if cache.table.is_empty() { 0 } else { bounds.end - bounds.end / 16 };
            (cache.version, cache.spent) = (haystack.version(), head_start as u64);
            cache.table.clear();
        }
        let table_pays = cache.spent > bounds.end as u64 + FREE_TRIES * BYTES_PER_TRY;
        if cache.table.is_empty() && (table_pays || !cache.defers_table) {
            cache.fill_table(nfa, around.behind, search);
        }
        let (matches, distance) = match cache.table.get(at / 32) {
            Some(word) => (word >> (at % 32) & 1 != 0, bounds.end),
            None => {
                let before = meter.bytes_read();
                let matches = cache.try_at(nfa, around.behind, search, at);
                let read = meter.bytes_read() - before;
                cache.spent += read + BYTES_PER_TRY;
                (matches, read as usize)
            }
        };
        meter.note_reach(if around.behind { at.saturating_sub(distance) } else { at + distance });
        matches != around.negated
    }

    fn next_run(&mut self, index: u32, span: Range<usize>) -> Option<Range<usize>> {
        let (cache, meter) = (&self.caches[index as usize], self.meter);
        let around = self.sub_nfas[index as usize].around()?;
        let (first, last) = (span.start / 32, meter.slice_end(span.start, span.end) / 32);
        let words =
            cache.table.get(first..=last).filter(|_| cache.version == self.haystack.version())?;
        let holding = |word: u32| if around.negated { !word } else { word };
        let (mut passed, mut bits) = (0, holding(words[0]) & u32::MAX << (span.start % 32));
        while bits == 0 && passed + 1 < words.len() {
            passed += 1;
            bits = holding(words[passed]);
        }
        meter.read(passed);
        meter.note_reach(if around.behind { 0 } else { self.haystack.bytes().len() });
        let start = 32 * (first + passed) + bits.trailing_zeros() as usize;
        Some(start..start + bits.wrapping_shr(bits.trailing_zeros()).trailing_ones() as usize)
    }
}

impl PerLookAround {
    /// Whether the look-around's pattern matches next to `at`.
    fn try_at(&mut self, nfa: &Nfa, behind: bool, search: &mut Search, at: usize) -> bool {
        if behind {
            let mut matches = false;
            search.bounds.end = at;
            self.reverse(nfa, false).each_start(nfa, search, |_| {
                matches = true;
                false
            });
            return matches;
        }
        search.bounds = Bounds { start: at, anchored: true, ..search.bounds };
        // The DFA is given no pause, and gives up only if the search must stop.
        let halt = self.forward(nfa).find(nfa, search, NO_PAUSE);
        matches!(halt, Ok(Halt::Done(Outcome { found: Some(_), .. })))
    }

    #[inline(never)]
    fn fill_table(&mut self, nfa: &Nfa, behind: bool, search: &mut Search) {
        let mut table = core::mem::take(&mut self.table);
        let (words, meter) = (search.bounds.end / 32 + 1, search.meter);
        table.reserve_exact(words);
        // For a long text, even zeroing takes many milliseconds.
        while table.len() < words {
            if meter.must_stop() {
                return;
            }
            let end = meter.slice_end(table.len(), words);
            meter.read(end - table.len());
            table.resize(end, 0);
        }
        let mut mark = |at: usize| {
            table[at / 32] |= 1 << (at % 32);
            true
        };
        if behind {
            let end = self.forward(nfa).each_end(nfa, search, NO_PAUSE, &mut |at, _| mark(at));
            debug_assert!(matches!(end, Ok(None)) || search.meter.has_stopped());
        } else {
            self.reverse(nfa, true).each_start(nfa, search, mark);
        }
        self.table = table;
    }

    fn forward(&mut self, nfa: &Nfa) -> &mut ForwardDfa {
        let config = ForwardConfig {
            preference: None,
            tracks_start: false,
            accelerates: true,
            chains: false,
            never_gives_up: true,
            cache_limit: self.cache_limit,
        };
        self.forward.get_or_insert_with(|| ForwardDfa::new(nfa, config))
    }

    fn reverse(&mut self, nfa: &Nfa, restarts: bool) -> &mut ReverseDfa {
        self.reverse.get_or_insert_with(|| ReverseDfa::new(nfa, restarts, self.cache_limit))
    }
}
