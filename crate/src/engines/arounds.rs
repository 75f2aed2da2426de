//! Decides look-arounds in linear time, whatever their length and nesting.
//!
//! Each is first tried just where it is asked: `foo(?!bar)` reads three bytes after each `foo`.
//! Once that has cost as much as the haystack is long, as `(?=.*x)` soon does, one scan fills in a
//! bit for every position: forward for a look-behind, backward for a look-ahead (after Barrière and
//! Pit-Claudel).

use crate::dfa::{Forward, ForwardConfig, Reverse};
use crate::input::{Bounds, Haystack};
use crate::nfa::{Body, Nfa, Oracle};
use crate::search::{Goal, Halt};

/// What asking costs apart from the bytes that are read, in bytes.
const BYTES_PER_QUESTION: usize = 12;
const MIN_CACHE_BYTES: usize = 64 << 10;

/// What is known and built for each body.
pub struct Arounds {
    caches: Vec<Cache>,
    /// The bytes read so far.
    pub steps: u64,
}

struct Cache {
    cache_limit: usize,
    defers_table: bool,
    forward: Option<Box<Forward>>,
    reverse: Option<Box<Reverse>>,
    /// The haystack that the next two speak of.
    version: u64,
    work: usize,
    /// Whether the body matches next to each position. Empty until it is worth filling.
    table: Vec<u32>,
}

/// The look-arounds of one program on one haystack.
pub struct Decider<'a> {
    bodies: &'a [Body],
    caches: &'a mut [Cache],
    haystack: &'a Haystack,
    steps: &'a mut u64,
}

impl Arounds {
    /// The bodies share `cache_limit`.
    pub fn new(bodies: &[Body], defers_table: bool, cache_limit: usize) -> Arounds {
        let cache_limit = (cache_limit / bodies.len().max(1)).max(cache_limit.min(MIN_CACHE_BYTES));
        let cache = |_| Cache {
            cache_limit,
            defers_table,
            forward: None,
            reverse: None,
            version: 0,
            work: 0,
            table: Vec::new(),
        };
        Arounds { caches: bodies.iter().map(cache).collect(), steps: 0 }
    }

    #[inline(always)]
    pub fn on<'a>(&'a mut self, bodies: &'a [Body], haystack: &'a Haystack) -> Decider<'a> {
        Decider { bodies, caches: &mut self.caches, haystack, steps: &mut self.steps }
    }
}

impl Oracle for Decider<'_> {
    fn holds(&mut self, index: u32, at: usize) -> bool {
        let Body { around: Some(around), forward: Some(nfa), .. } = &self.bodies[index as usize]
        else {
            unreachable!("only the backtracker meets other bodies")
        };
        let (caches, rest) = self.caches.split_at_mut(index as usize);
        let (cache, haystack) = (&mut rest[0], self.haystack);
        let inner = &mut Decider { bodies: self.bodies, caches, haystack, steps: self.steps };
        if cache.version != haystack.version() {
            (cache.version, cache.work) = (haystack.version(), 0);
            cache.table.clear();
        }
        let len = haystack.bytes().len();
        if cache.table.is_empty()
            && (cache.work > len + 8 * BYTES_PER_QUESTION || !cache.defers_table)
        {
            cache.fill_table(nfa, around.behind, haystack, inner);
            *inner.steps += len as u64;
        }
        let matches = match cache.table.get(at / 32) {
            Some(word) => word >> (at % 32) & 1 != 0,
            None => {
                let (matches, reached) = cache.try_at(nfa, around.behind, haystack, inner, at);
                cache.work += reached.abs_diff(at) + BYTES_PER_QUESTION;
                *inner.steps += reached.abs_diff(at) as u64;
                matches
            }
        };
        matches != around.negated
    }
}

impl Cache {
    /// Whether the body matches next to `at`, and how far that took it.
    fn try_at(
        &mut self,
        nfa: &Nfa,
        behind: bool,
        haystack: &Haystack,
        inner: &mut Decider,
        at: usize,
    ) -> (bool, usize) {
        if behind {
            let mut matches = false;
            let reached =
                self.reverse(nfa, false).each_start(nfa, haystack, inner, (0, at), |_| {
                    matches = true;
                    false
                });
            return (matches, reached);
        }
        let bounds = Bounds { start: at, anchored: true, ..haystack.whole() };
        match self.forward(nfa).scan(nfa, haystack, inner, &bounds, Goal::Any, usize::MAX) {
            Ok(Halt::Done(scan)) => (scan.found.is_some(), scan.stopped_at),
            _ => unreachable!("a patient DFA with no pause runs to the end"),
        }
    }

    #[inline(never)]
    fn fill_table(&mut self, nfa: &Nfa, behind: bool, haystack: &Haystack, inner: &mut Decider) {
        let (mut table, len) = (std::mem::take(&mut self.table), haystack.bytes().len());
        table.resize(len / 32 + 1, 0);
        let mut mark = |at: usize| {
            table[at / 32] |= 1 << (at % 32);
            true
        };
        if behind {
            let scan = self.forward(nfa).each_end(
                nfa,
                haystack,
                inner,
                haystack.whole(),
                usize::MAX,
                &mut |at, _| mark(at),
            );
            debug_assert!(matches!(scan, Ok(None)));
        } else {
            self.reverse(nfa, true).each_start(nfa, haystack, inner, (0, len), mark);
        }
        self.table = table;
    }

    fn forward(&mut self, nfa: &Nfa) -> &mut Forward {
        let config = ForwardConfig {
            preference: None,
            tracks_start: false,
            skips_loops: true,
            chains: false,
            is_patient: true,
            cache_limit: self.cache_limit,
        };
        self.forward.get_or_insert_with(|| Box::new(Forward::new(nfa, config)))
    }

    fn reverse(&mut self, nfa: &Nfa, restarts: bool) -> &mut Reverse {
        self.reverse.get_or_insert_with(|| Box::new(Reverse::new(nfa, restarts, self.cache_limit)))
    }
}
