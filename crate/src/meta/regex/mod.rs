//! The meta engine's front: a program, with what its searches choose, build and learn.

mod captures;
mod completion;
mod counted;
mod excerpt;
mod fence;
mod filter;
mod levels;
mod line_plan;
mod lines;
mod marked;
mod split;
mod utf16;

pub use captures::Groups;
pub use excerpt::Cuts;
pub(crate) use line_plan::Edge;
pub(crate) use lines::{FoundLines, text_end};

use super::cache::Cache;
use super::dispatch::Dispatcher;
use super::driver::{find_matches, is_match_quickly};
use super::iteration::{Iteration, Matcher, Previous, Progress};
use super::policy::Policy;
use super::program::Program;
use super::strategy::{Engine, GroupStrategy, Strategy};
use crate::input::{Bounds, Haystack};
use crate::prefilter::Candidate;
use crate::search::{Goal, Match, Meter, OutOfSteps, Preference, Search};
use alloc::rc::Rc;
use alloc::{boxed::Box, vec::Vec};
use completion::Completion;
use core::ops::Range;
use levels::Levels;
use line_plan::LinePlan;
use marked::Marked;
use split::Split;

/// Searches with a [`Program`].
pub struct Regex {
    program: Program,
    strategy: Strategy,
    group_strategy: Option<GroupStrategy>,
    cache: Cache,
    policy: Policy,
    /// Shared with `inner`.
    meter: Rc<Meter>,
    /// A regex that does part of this one's work: the linear patterns of a set that backtracks, the
    /// relaxed form of a program with counters, or else the branches for [`GroupStrategy::FixedOffsetsByBranch`].
    inner: Option<Box<Regex>>,
    /// The parts of a set, once they are needed.
    split: Option<Box<Split>>,
    /// Under `max_edits`, the regexes that do all of the work.
    levels: Option<Box<Levels>>,
    marked: Option<Box<Marked>>,
    /// The same patterns for bounds that end early, once that is needed.
    fenced: Option<Box<Regex>>,
    /// What [`Regex::could_match`] has built.
    completion: Option<Box<Completion>>,
    /// For [`Regex::find_lines`], once that is needed.
    line_plan: Option<Rc<LinePlan>>,
}

impl Matcher for Regex {
    fn find(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        match self.may_split(iteration.bounds) {
            _ if self.levels.is_some() => {
                self.find_with_edits(haystack, iteration, goal, limit, found)
            }
            _ if self.marked.is_some() => {
                self.find_marked((haystack, iteration), (goal, limit), found, &mut |_, _| ())
            }
            true => self.find_in_set(haystack, iteration, goal, limit, found),
            false => self.find_whole(haystack, iteration, goal, limit, found),
        }
    }
}

impl Regex {
    /// [`Matcher::find`] on the one automaton for all patterns.
    #[inline(never)]
    fn find_whole(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        if iteration.previous == Previous::Nothing {
            self.policy.discarded_bytes = 0;
        }
        loop {
            let Iteration { bounds, is_partial, .. } = *iteration;
            // The backtracker finds only leftmost-first matches, and cannot tell how far it has read.
            let is_simple = goal != Goal::Earliest
                && !is_partial
                && self.program.config.preference == Preference::First;
            // While cold, each match is a search of its own, after which the regex may warm up.
            let batch =
                if self.stays_cold(bounds, is_simple) { limit.min(found.len() + 1) } else { limit };
            let progress = self.dispatch(haystack, bounds, goal, |dispatcher, search| {
                let engines = (dispatcher.strategy, dispatcher);
                find_matches(engines, Search { is_partial, ..search }, iteration, batch, found)
            });
            self.policy
                .quadratic_guard
                .note_advance(iteration.bounds.start.saturating_sub(bounds.start));
            if progress != Progress::Paused || found.len() >= limit {
                return progress;
            }
        }
    }

    /// It builds nothing until it is used.
    pub fn new(program: Program) -> Regex {
        Regex::with_meter(program, Rc::default())
    }

    /// Whether a short haystack has a match. This fast path runs the DFA states that are already
    /// there, and allocates nothing. It gives `None` where that is not enough. Unless it `runs_dfa`, it only
    /// asks the prefilter, and can only say no.
    #[inline(always)]
    pub fn is_match_quickly(&mut self, haystack: &Haystack, runs_dfa: bool) -> Option<bool> {
        self.has_match_quickly(haystack, 0..haystack.bytes().len(), None, runs_dfa)
    }

    /// The same for `text`, taken as a haystack of its own. `candidate` is the prefilter's first in it, if that is known.
    #[inline(always)]
    fn has_match_quickly(
        &mut self,
        haystack: &Haystack,
        text: Range<usize>,
        candidate: Option<Candidate>,
        runs_dfa: bool,
    ) -> Option<bool> {
        if self.marked.is_some() {
            return None;
        }
        let dfa = self.cache.engines.forward.as_deref_mut().filter(|_| runs_dfa);
        let dfa = dfa.map(|dfa| (dfa, self.program.nfa.alphabet()));
        is_match_quickly((&self.strategy, dfa), haystack, text, candidate, &self.meter)
    }

    fn with_meter(mut program: Program, meter: Rc<Meter>) -> Regex {
        let inner = program
            .linear_part
            .take()
            .or(program.relaxed.take())
            .map(|part| Box::new(Regex::with_meter(*part, meter.clone())));
        let levels = program.last_level.take().map(|last| Levels::new(*last, &meter));
        let (cache, policy) = (Cache::new(&program), Policy::new(&program));
        let near = program.near.take();
        let mut regex = Regex {
            strategy: Strategy::cold(&program),
            group_strategy: None,
            cache,
            policy,
            meter,
            inner,
            split: None,
            levels,
            marked: None,
            fenced: None,
            completion: None,
            line_plan: None,
            program,
        };
        regex.marked = near.map(|near| {
            let near = near.into_iter().map(|it| Regex::with_meter(it, regex.meter.clone()));
            Marked::new(&regex, near.collect())
        });
        regex
    }

    /// Shows `visit` the regexes that do part of this one's work, but for the parts of a set.
    fn each_helper(&mut self, visit: &mut dyn FnMut(&mut Regex)) {
        self.inner.iter_mut().chain(&mut self.fenced).for_each(|helper| visit(helper));
        self.marked.iter_mut().flat_map(|marked| marked.regexes()).for_each(visit);
    }

    /// What it searches for.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The work of all its searches so far.
    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    /// Frees the tables that searches have built. They are built again as they are needed.
    pub fn clear_cache(&mut self) {
        let fence = self.cache.look_arounds.fence;
        (self.cache, self.split) = (Cache::new(&self.program), None);
        self.cache.look_arounds.fence = fence;
        self.each_helper(&mut Regex::clear_cache);
        self.levels.iter_mut().for_each(|levels| levels.reset(Regex::clear_cache));
    }

    /// Readies it for the next call, if the last was stopped. Returns whether it was.
    #[inline(always)]
    pub fn recover(&mut self) -> bool {
        let has_stopped = self.meter.has_stopped();
        if has_stopped {
            self.forget_text();
            self.meter.resume();
        }
        has_stopped
    }

    /// The DFAs stay, since their transitions hold for any text.
    #[cold]
    fn forget_text(&mut self) {
        self.cache.forget_text();
        self.split.iter_mut().for_each(|split| split.forget_text(&self.program));
        self.each_helper(&mut Regex::forget_text);
        self.levels.iter_mut().for_each(|levels| levels.reset(Regex::forget_text));
    }

    /// Does now the compiling and the analysis that searches would do when they first need them, and that
    /// cannot be stopped.
    pub fn prepare(&mut self) {
        self.completion =
            self.program.string_list.is_none().then(|| Completion::new(&self.program));
        if self.program.has_guards {
            self.fenced_at(0);
        }
        self.prepare_searches();
    }

    fn prepare_searches(&mut self) {
        self.warm_up();
        self.choose_group_strategy(Bounds { start: 0, end: 0, anchored: false });
        self.prepare_utf16();
        self.prepare_lines();
        self.prepare_parts();
        self.prepare_marked();
        self.each_helper(&mut Regex::prepare_searches);
        self.prepare_levels();
    }

    /// Sets `matched[p]` for every pattern `p` that has a match. The rest stay as they are.
    pub fn find_patterns(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        matched: &mut [bool],
    ) -> Result<(), OutOfSteps> {
        if self.levels.is_some() {
            return self.for_any_match(bounds.anchored).find_patterns(haystack, bounds, matched);
        }
        if self.marked.is_some() {
            return self.find_marked_patterns(haystack, bounds, matched);
        }
        let may_split = self.may_split(bounds);
        let Some(bounds) = self.strategy.narrow(haystack, bounds) else { return Ok(()) };
        if may_split && self.find_patterns_in_set(haystack, bounds, matched).is_ok() {
            return Ok(());
        }
        if self.meter.must_stop() {
            return Err(OutOfSteps);
        }
        self.stays_cold(bounds, true);
        if let Some(linear_part) = self.inner.as_mut().filter(|_| self.program.backtracks) {
            linear_part.find_patterns(haystack, bounds, matched)?;
        } else if self.find_patterns_relaxed(haystack, bounds, matched)? {
            return Ok(());
        }
        self.dispatch(haystack, bounds, Goal::Patterns, |dispatcher, mut search| {
            dispatcher.find_patterns(&mut search, matched, 0)
        })
    }

    /// The first position in `span` at which a literal may stand without which a text has no match.
    pub fn find_candidate(&mut self, haystack: &Haystack, span: Range<usize>) -> Option<usize> {
        self.warm_up();
        let Some(prefilter) = self.prefilter_of_texts() else { return Some(span.start) };
        Some(prefilter.find(haystack, span, &self.meter)?.literal)
    }

    /// Lends the parts of this regex to `work`, with a search to run.
    #[inline(always)]
    fn dispatch<T>(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        goal: Goal,
        work: impl FnOnce(&mut Dispatcher, Search) -> T,
    ) -> T {
        let Regex { program, strategy, cache, policy, meter, inner, .. } = self;
        let oracle = &mut cache.look_arounds.oracle(&program.sub_nfas, haystack, meter);
        let inner = inner.as_deref_mut().map(|inner| inner as &mut dyn Matcher);
        let dispatcher =
            &mut Dispatcher { program, strategy, cache: &mut cache.engines, policy, inner };
        work(dispatcher, Search { haystack, bounds, goal, is_partial: false, meter, oracle })
    }

    #[inline(always)]
    fn is_cold(&self) -> bool {
        self.strategy.engine == Engine::BoundedBacktracker
    }

    /// Whether the cold strategy takes a search of `bounds`. If not, the regex is now warm.
    #[inline(always)]
    fn stays_cold(&mut self, bounds: Bounds, is_simple: bool) -> bool {
        if self.is_cold() {
            let span = bounds.end.saturating_sub(bounds.start);
            if is_simple && self.policy.cold_start.allows(&self.program, span) {
                self.policy.cold_start.spend(span);
                return true;
            }
            self.warm_up();
        }
        false
    }

    #[cold]
    fn warm_up(&mut self) {
        if self.is_cold() {
            self.strategy = Strategy::choose(&self.program);
        }
        self.marked.iter_mut().for_each(|marked| marked.warm_up());
    }
}
