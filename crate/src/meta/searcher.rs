//! A program together with everything that its searches build and reuse.
//!
//! Nothing is built before it is needed, so a pattern that is used once on a short string costs
//! little more than its parse.

use super::Program;
use super::backtracking::Backtracking;
use super::forward::Fallback;
use super::overshoot::Overshoot;
use super::placed::Placed;
use crate::dfa::{CaptureDfa, Forward, ForwardConfig, MAX_SYMBOLS, Reverse, Sweeper};
use crate::engines::arounds::Arounds;
use crate::engines::backtrack::Backtracker;
use crate::engines::liveness::Liveness;
use crate::engines::pike::Pike;
use crate::input::{Bounds, Haystack};
use crate::nfa::Unit;
use crate::prefilter::{Encoding, Exact, Prefilter};
use crate::search::{Preference, Shortcuts};

/// Building tables takes about as long as backtracking over this many bytes.
const COLD_BYTES: usize = 512;
/// What a search costs apart from its bytes, in bytes.
const COLD_BYTES_PER_SEARCH: usize = 16;

pub struct Searcher {
    pub(super) program: Program,
    /// The bytes that may yet be searched before tables are worth building.
    cold_bytes: usize,
    pub(super) is_warm: bool,
    pub(super) exact: Option<Exact>,
    pub(super) prefilter: Option<Prefilter>,
    /// There from the warm-up on, unless no DFA can be used.
    pub(super) forward: Option<Forward>,
    pub(super) all_patterns: Option<Box<Forward>>,
    pub(super) reverse: Option<Box<Reverse>>,
    pub(super) sweeper: Option<Box<Sweeper>>,
    pub(super) capture_dfa: Option<Box<CaptureDfa>>,
    pub(super) is_one_pass: bool,
    /// Once a warm search has asked for groups, where they lie if that is fixed.
    pub(super) placed: Option<Option<Box<Placed>>>,
    pub(super) backtracker: Backtracker,
    pub(super) path_finder: Option<Box<Liveness>>,
    pub(super) pike: Pike,
    /// One for each body, to resolve its groups.
    pub(super) around_pikes: Vec<Pike>,
    pub(super) fallback: Fallback,
    pub(super) overshoot: Overshoot,
    pub(super) arounds: Arounds,
    pub(super) backtracking: Option<Box<Backtracking>>,
    pub(super) steps: u64,
}

impl Searcher {
    pub fn new(mut program: Program) -> Searcher {
        let shortcuts = program.config.shortcuts;
        Searcher {
            cold_bytes: if shortcuts.has(Shortcuts::COLD_START) { COLD_BYTES } else { 0 },
            is_warm: false,
            exact: None,
            prefilter: None,
            forward: None,
            all_patterns: None,
            reverse: None,
            sweeper: None,
            capture_dfa: None,
            is_one_pass: shortcuts.has(Shortcuts::ONE_PASS),
            placed: (!shortcuts.has(Shortcuts::PLACE_GROUPS)).then_some(None),
            backtracker: Backtracker::default(),
            path_finder: None,
            pike: Pike::default(),
            around_pikes: Vec::new(),
            fallback: Fallback::default(),
            overshoot: Overshoot::default(),
            arounds: Arounds::new(
                &program.bodies,
                shortcuts.has(Shortcuts::DEFER_TABLES),
                program.config.cache_limit,
            ),
            backtracking: program.backtracks.then(|| Backtracking::new(program.linear_part.take())),
            steps: 0,
            program,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The bytes that the engines have read so far, each time they read them. Tests hold this to
    /// a multiple of the haystack's length.
    pub fn steps(&self) -> u64 {
        let branches = self.placed.iter().flatten().flat_map(|placed| &placed.branches);
        self.steps + self.arounds.steps + branches.map(Searcher::steps).sum::<u64>()
    }

    #[inline(always)]
    pub(super) fn uses(&self, shortcut: u32) -> bool {
        self.program.config.shortcuts.has(shortcut)
    }

    /// Whether the backtracker should take a search of `span` bytes. If not, tables are built.
    #[inline(always)]
    pub(super) fn stays_cold(&mut self, span: usize) -> bool {
        if self.would_stay_cold(span) {
            self.cold_bytes -= span + COLD_BYTES_PER_SEARCH;
        } else if !self.is_warm {
            self.warm_up();
        }
        !self.is_warm
    }

    #[inline(always)]
    pub(super) fn would_stay_cold(&self, span: usize) -> bool {
        !self.is_warm
            && span + COLD_BYTES_PER_SEARCH <= self.cold_bytes
            && Backtracker::fits(&self.program.nfa, span)
    }

    #[cold]
    pub(super) fn warm_up(&mut self) {
        if std::mem::replace(&mut self.is_warm, true) {
            return;
        }
        let program = &self.program;
        if self.uses(Shortcuts::LITERALS) && !program.properties.anchored_start {
            self.exact = Exact::new(&program.nfa);
            self.prefilter = Prefilter::new(&program.trees, Encoding::Utf8);
        }
        if self.uses(Shortcuts::DFA)
            && !program.backtracks
            && program.nfa.alphabet().count() <= MAX_SYMBOLS
        {
            self.forward = Some(self.new_forward(Some(program.config.preference)));
        }
    }

    pub(super) fn new_forward(&self, preference: Option<Preference>) -> Forward {
        let config = ForwardConfig {
            preference,
            tracks_start: preference.is_some()
                && self.uses(Shortcuts::TRACK_START)
                && self.program.fixed_len().is_none(),
            skips_loops: self.uses(Shortcuts::SKIP_LOOPS),
            chains: preference.is_some() && self.can_sweep(),
            is_patient: false,
            cache_limit: self.program.config.cache_limit,
        };
        Forward::new(&self.program.nfa, config)
    }

    pub(super) fn can_sweep(&self) -> bool {
        let program = &self.program;
        self.uses(Shortcuts::SWEEP)
            && program.bodies.is_empty()
            && !program.nfa.matches_empty
            && !program.properties.anchored_start
    }

    /// The least start, from `floor` on, of a match that ends at `end`.
    pub(super) fn find_start(
        &mut self,
        haystack: &Haystack,
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        let Program { nfa, config, bodies, .. } = &self.program;
        let reverse = self
            .reverse
            .get_or_insert_with(|| Box::new(Reverse::new(nfa, false, config.cache_limit)));
        let mut start = None;
        let reached = reverse.each_start(
            nfa,
            haystack,
            &mut self.arounds.on(bodies, haystack),
            (floor, end),
            |at| {
                start = Some(at);
                true
            },
        );
        self.steps += (end - reached) as u64;
        start
    }

    /// The start of the match that the forward DFA found to end at `end`.
    #[inline]
    pub(super) fn start_of_match(
        &mut self,
        haystack: &Haystack,
        floor: usize,
        end: usize,
    ) -> usize {
        match self.program.fixed_len() {
            Some(len) => end - len,
            None => self.find_start(haystack, floor, end).expect("a match ends here"),
        }
    }

    /// Narrows bounds to whole units, and anchors them if the pattern is. `None` if no match fits.
    #[inline(always)]
    pub(super) fn narrow(&self, haystack: &Haystack, bounds: Bounds) -> Option<Bounds> {
        let (start, end) = match self.program.nfa.unit {
            Unit::Byte => (bounds.start, bounds.end),
            Unit::Char => {
                (haystack.ceil_boundary(bounds.start), haystack.floor_boundary(bounds.end))
            }
        };
        let begins_text = self.program.properties.anchored_start;
        let is_hopeless =
            start > end || (bounds.anchored && start != bounds.start) || (begins_text && start > 0);
        (!is_hopeless).then_some(Bounds { start, end, anchored: bounds.anchored || begins_text })
    }
}
