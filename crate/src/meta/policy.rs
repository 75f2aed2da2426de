//! The rules for giving up on a shortcut. None of them changes which matches are found.
//!
//! Where the best engine depends on the text, a search takes the cheap way and counts its waste. It
//! changes over once that exceeds what the other way costs. Each rule says how long it remembers.
//! Two more such rules are next to what they govern: [`crate::prefilter::Scanner`] for one call, and
//! the tables of [`crate::engines::look_around`] for one text.

use super::program::Program;
use super::split::SplitStrategy;
use crate::dfa::BLOCK_BYTES;
use crate::engines::backtrack::Backtracker;
use crate::search::{Match, Outcome, Search, Shortcuts};
use core::ops::Range;

/// What a regex's searches have learnt.
pub(super) struct Policy {
    pub(super) cold_start: ColdStart,
    pub(super) thrashing: Thrashing,
    pub(super) quadratic_guard: QuadraticGuard,
    pub(super) long_match: LongMatch,
    /// Only for a set that may be split.
    pub(super) splitting: Option<Splitting>,
    /// For the pattern: no match has needed more than the one-pass DFA for its groups.
    pub(super) is_one_pass: bool,
    /// For one iteration of a set that backtracks: the bytes that its linear patterns read for matches
    /// which then lost. In `(A)\1` beside `A+`, each match throws away a scan to the end.
    pub(super) discarded_bytes: u64,
}

impl Policy {
    pub(super) fn new(program: &Program) -> Policy {
        let starts_cold =
            program.uses(Shortcuts::COLD_START) && !program.backtracks && !program.has_counters();
        Policy {
            cold_start: ColdStart { bytes_left: if starts_cold { ColdStart::BYTES } else { 0 } },
            thrashing: Thrashing::default(),
            quadratic_guard: QuadraticGuard {
                counts_failures: program.config.max_edits.or(program.config.distance).is_some(),
                ..QuadraticGuard::default()
            },
            long_match: LongMatch::default(),
            splitting: SplitStrategy::suits(program).then(|| Splitting::new(program)),
            is_one_pass: program.uses(Shortcuts::ONE_PASS),
            discarded_bytes: 0,
        }
    }
}

/// For the pattern: the bounded backtracker searches until that has cost as much as building tables.
pub(super) struct ColdStart {
    bytes_left: usize,
}

impl ColdStart {
    /// Building tables takes about as long as backtracking over this many bytes.
    const BYTES: usize = 512;
    /// What a search costs apart from its bytes, in bytes.
    const BYTES_PER_SEARCH: usize = 16;

    /// Whether the backtracker should take a search of `span` bytes.
    pub(super) fn allows(&self, program: &Program, span: usize) -> bool {
        span + ColdStart::BYTES_PER_SEARCH <= self.bytes_left
            && Backtracker::fits(&program.nfa, span)
    }

    /// Notes a search that was allowed.
    pub(super) fn spend(&mut self, span: usize) {
        self.bytes_left -= span + ColdStart::BYTES_PER_SEARCH;
    }
}

/// For the pattern, for a number of bytes: the forward DFA's cache thrashes, so other engines stand in.
///
/// It outlasts a text because the cache does. A stream of short texts can thrash it as well as one
/// long text can.
#[derive(Default)]
pub(super) struct Thrashing {
    /// The bytes to search before the DFA is given another chance.
    bytes_left: usize,
    /// The bytes that anchored attempts may yet read before they are slower than the PikeVM.
    attempt_credit: i64,
    /// The version of the last haystack on which threads were stepped as bits. The tagged DFA would
    /// thrash on that too.
    pub(super) bits_version: u64,
}

impl Thrashing {
    const MIN_BYTES: usize = 1024;
    const FIRST_CREDIT: i64 = 1024;
    /// Filling a whole cache takes as long as stepping bits over megabytes. So where those may stand
    /// in, the DFA is judged at this size already, and again each time that it has grown by the factor.
    pub(super) const FIRST_TRIAL_BYTES: usize = 1 << 20;
    pub(super) const TRIAL_FACTOR: usize = 4;
    /// Building this many bytes of keys takes as long as stepping bits over one byte of text.
    pub(super) const KEY_BYTES_PER_STEP: usize = 16;

    /// The greatest [`crate::engines::bit_parallel::BitNfa::cost`] that beats the other stand-ins, where
    /// so many threads live.
    pub(super) fn max_bit_cost(threads: usize) -> usize {
        2 * threads + 8
    }

    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.bytes_left > 0
    }

    /// Lets the stand-ins search this many bytes.
    pub(super) fn begin(&mut self, bytes: usize) {
        self.bytes_left = bytes.max(Thrashing::MIN_BYTES);
        self.attempt_credit = Thrashing::FIRST_CREDIT;
    }

    pub(super) fn note_searched(&mut self, bytes: usize) {
        self.bytes_left = self.bytes_left.saturating_sub(bytes + 1);
    }

    pub(super) fn allows_attempt(&self) -> bool {
        self.attempt_credit >= 0
    }

    /// At the one position that an attempt settles, the PikeVM may take a step for every state.
    pub(super) fn note_attempt(&mut self, bytes: usize, nfa_states: usize) {
        self.attempt_credit += 2 * nfa_states as i64 - bytes as i64;
    }

    pub(super) fn stop_attempts(&mut self) {
        self.attempt_credit = -1;
    }
}

/// For the pattern, for a number of bytes: a set's DFA builds states faster than they pay, so the set is
/// searched in parts.
///
/// The DFA may only have been filling up, and once it is full nothing is quicker. So it is tried again,
/// ever more seldom.
pub(super) struct Splitting {
    /// The NFA states that the whole may visit at a stretch: about what it costs to split the set.
    allowance: u64,
    /// A visit costs as much as parts take longer than a full DFA over this many bytes.
    bytes_per_visit: u64,
    /// What is left of that allowance. It grows back as the whole reads text. It counts bytes of text.
    credit: u64,
    /// The bytes that the parts are yet to read, and how many they get the next time.
    bytes_left: u64,
    next_bytes: u64,
    /// [`SplitStrategy::skips_better`], once a long text has asked.
    skips_better: Option<bool>,
    /// The bytes that recent searches have passed, less a share for each match.
    sparseness: isize,
    /// The bytes that searches have passed since the last match, in this text or in earlier ones.
    bytes_since_match: usize,
}

impl Splitting {
    const VISITS_PER_PATTERN: u64 = 1000;
    const VISITS_PER_NFA_STATE: u64 = 8;
    /// A visit costs as much as one part takes to read this many bytes, if the interleaved DFA has to stop for it.
    const PART_BYTES_PER_VISIT: u64 = 320;
    /// More patterns than this share parts, or are seldom run.
    const MOST_PARTS: u64 = 10;
    /// The first time, parts read this many bytes for each visit that was allowed.
    const SPLIT_BYTES_PER_VISIT: u64 = 1024;

    fn new(program: &Program) -> Splitting {
        let parts = Self::MOST_PARTS.min(program.trees.len() as u64);
        let allowance = Self::VISITS_PER_PATTERN * parts
            + Self::VISITS_PER_NFA_STATE * program.nfa.state_count() as u64;
        let bytes_per_visit = Self::PART_BYTES_PER_VISIT / parts;
        let mut splitting = Splitting {
            allowance,
            bytes_per_visit,
            credit: allowance * bytes_per_visit,
            bytes_left: if program.uses(Shortcuts::DEFER_SPLIT) { 0 } else { u64::MAX },
            next_bytes: allowance * Self::SPLIT_BYTES_PER_VISIT,
            skips_better: None,
            sparseness: 0,
            bytes_since_match: 0,
        };
        if SplitStrategy::comes_first(program) {
            splitting.begin();
        }
        splitting
    }

    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.bytes_left > 0
    }

    pub(super) fn begin(&mut self) {
        if !self.is_active() {
            self.bytes_left = self.next_bytes;
            self.next_bytes = self.next_bytes.saturating_mul(2);
            self.credit = self.allowance * self.bytes_per_visit;
        }
    }

    /// The NFA states that the next search of the whole may visit.
    pub(super) fn ration(&self) -> u64 {
        self.credit / self.bytes_per_visit
    }

    /// Notes the work of a search of the whole.
    pub(super) fn note_whole(&mut self, bytes: u64, visits: u64) {
        if visits >= self.ration() {
            return self.begin();
        }
        let credit = self.credit - visits * self.bytes_per_visit + bytes;
        self.credit = credit.min(self.allowance * self.bytes_per_visit);
    }

    /// Notes what the parts have read.
    pub(super) fn note_parts(&mut self, bytes: u64) {
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
    }

    /// For a few calls: whether a search of `span` bytes goes to the parts though the DFA is small.
    #[inline(always)]
    pub(super) fn prefers_parts(&mut self, program: &Program, span: usize) -> bool {
        const LONG_BYTES: usize = 2048;
        span >= LONG_BYTES
            && self.sparseness >= 0
            && *self.skips_better.get_or_insert_with(|| SplitStrategy::skips_better(program))
    }

    /// Notes that a search found `matches` in `bytes`. Where they are dense, merging them costs more
    /// than skipping gains.
    pub(super) fn note_matches(&mut self, bytes: usize, matches: usize) {
        const BYTES_PER_MATCH: isize = 64;
        const MEMORY_BYTES: isize = 4096;
        let gain = bytes as isize - (matches as isize).saturating_mul(BYTES_PER_MATCH);
        self.sparseness = self.sparseness.saturating_add(gain).clamp(-MEMORY_BYTES, MEMORY_BYTES);
        self.bytes_since_match =
            if matches > 0 { 0 } else { self.bytes_since_match.saturating_add(bytes) };
    }

    /// Whether parts that read all the text should wait for more than `span` bytes of it. Each takes single
    /// steps at both ends of an excerpt, and where matches are far apart, a short one saves nothing.
    pub(super) fn waits_for_text(&self, span: usize) -> bool {
        const ENOUGH_BYTES: usize = 24 << 10;
        self.is_active() && span < self.bytes_since_match.min(ENOUGH_BYTES)
    }

    /// For one call: to tell which patterns match in `span` bytes, parts are quicker once only this many
    /// are missing. The whole cannot leave out those that have matched, such as `\w+` at every word.
    pub(super) fn few_patterns(span: usize) -> usize {
        const BYTES_PER_PART: usize = 128;
        const MAX_PARTS: usize = 64;
        MAX_PARTS.min(span / BYTES_PER_PART)
    }

    /// What counts of the `bytes` that a part has read for matches which another overlapped.
    pub(super) fn discarded(bytes: usize) -> usize {
        const FREE_BYTES: usize = 256;
        bytes.saturating_sub(FREE_BYTES)
    }

    /// For one text: beside `AA`, each match of `A+` on `AAAA…` is read to the end and thrown away. The
    /// whole does that in linear time.
    pub(super) fn discards_too_much(discarded: usize, scanned: usize) -> bool {
        const FREE_READS: usize = 8;
        discarded / FREE_READS > scanned
    }

    /// For one call: whether `(?s)a.*z` begins before a match that is known may take all of the text to
    /// tell. Where the whole can tell sooner, it keeps a loop of single searches linear.
    pub(super) fn waits_too_long(bytes_past_match: usize, bytes_to_match: usize) -> bool {
        const FREE_BYTES: usize = 2 << 10;
        const FACTOR: usize = 32;
        bytes_past_match.saturating_sub(FREE_BYTES) / FACTOR > bytes_to_match
    }
}

/// For one text: keeps finding all matches linear.
///
/// On `AAAA…`, each search for `.*[^A-Z]|[A-Z]` reads to the end before it settles for one `A`. The
/// guard counts the bytes that are read past matches, and calls for the liveness engine once they
/// exceed what its backward scan costs. It outlasts a call, so that searches made one by one are
/// linear as a whole too.
#[derive(Default)]
pub(super) struct QuadraticGuard {
    /// The haystack's version, and the end of the bounds.
    text: (u64, usize),
    wasted_bytes: usize,
    /// An iteration goes on after an anchored search has failed: with more edits, or from where `\G` no longer holds.
    counts_failures: bool,
}

impl QuadraticGuard {
    /// Reading this far past a match is too little to count against linear time.
    const FREE_BYTES: usize = 16;
    /// How often the liveness engine's backward scans read each byte.
    const LIVENESS_READS: usize = 2;

    #[inline(always)]
    pub(super) fn note(&mut self, search: &Search, outcome: &Outcome) {
        let wasted = match outcome.found {
            Some(found) => outcome.stopped_at - found.end,
            None if self.counts_failures && search.bounds.anchored => {
                outcome.stopped_at.saturating_sub(search.bounds.start)
            }
            None => 0,
        };
        if wasted > QuadraticGuard::FREE_BYTES {
            let text = (search.haystack.version(), search.bounds.end);
            let earlier = if text == self.text { self.wasted_bytes } else { 0 };
            (self.text, self.wasted_bytes) = (text, earlier.saturating_add(wasted));
        }
    }

    /// Each byte that an iteration advances forgives some waste. Otherwise a haystack that is
    /// searched again and again would end up on the slower engine.
    #[inline(always)]
    pub(super) fn note_advance(&mut self, bytes: usize) {
        self.wasted_bytes =
            self.wasted_bytes.saturating_sub(QuadraticGuard::LIVENESS_READS * bytes);
    }

    #[inline(always)]
    pub(super) fn calls_for_liveness(&self, Search { haystack, bounds, .. }: &Search) -> bool {
        self.wasted_bytes > QuadraticGuard::LIVENESS_READS * (bounds.end - bounds.start)
            && self.text == (haystack.version(), bounds.end)
    }
}

/// For one text: the last match of a relaxed pattern that was too long to trust. Searches within it count
/// at once, or each match of `a{1,2000}` would first have `a+` read to the end of the same run.
#[derive(Default)]
pub(super) struct LongMatch {
    haystack_version: u64,
    span: Range<usize>,
    /// The bytes that attempts at single starts may yet read in vain.
    pub(super) attempt_credit: i64,
}

impl LongMatch {
    /// Trying all starts at once keeps a thread for each, so a few attempts are far cheaper.
    const FREE_ATTEMPTS: i64 = 64;

    pub(super) fn note(&mut self, search: &Search, found: Match) {
        let is_same_text = self.haystack_version == search.haystack.version();
        let debt = if is_same_text { self.attempt_credit.min(0) } else { 0 };
        self.attempt_credit = debt + LongMatch::FREE_ATTEMPTS * (found.end - found.start) as i64;
        (self.haystack_version, self.span) = (search.haystack.version(), found.start..found.end);
    }

    /// Its end, if the search begins inside it.
    pub(super) fn end_around(&self, Search { haystack, bounds, .. }: &Search) -> Option<usize> {
        (self.haystack_version == haystack.version() && self.span.contains(&bounds.start))
            .then_some(self.span.end)
    }
}

/// For one call: where the interleaved DFA may next run. It backs off while it settles little of each
/// block, as within a long match.
pub(super) struct InterleaveBackoff {
    pub(super) from: usize,
    pause_bytes: usize,
}

impl InterleaveBackoff {
    /// A search for few matches takes single steps this far before it pays for a whole block.
    const DELAY_BYTES: usize = 512;
    const FEW_MATCHES: usize = 64;
    const MAX_PAUSE_BYTES: usize = 1 << 20;

    #[inline(always)]
    pub(super) fn new(start: usize, matches_wanted: usize) -> InterleaveBackoff {
        let delay = if matches_wanted < Self::FEW_MATCHES { Self::DELAY_BYTES } else { 0 };
        InterleaveBackoff { from: start + delay, pause_bytes: BLOCK_BYTES }
    }

    /// Notes that a block at `base` was settled as far as `resume`.
    #[inline(always)]
    pub(super) fn note_block(&mut self, base: usize, resume: usize) {
        if resume < base + BLOCK_BYTES / 2 {
            self.from = resume + self.pause_bytes;
            self.pause_bytes = Self::MAX_PAUSE_BYTES.min(self.pause_bytes * 2);
        } else {
            self.pause_bytes = BLOCK_BYTES;
        }
    }
}
