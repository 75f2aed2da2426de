//! Sees to `\K`, `(*SKIP)(*FAIL)` and `\G` around each search, so that the engines need not know them.
//!
//! The engines note the two marks as they do groups. `\G` would tie all that they learn of a text to one
//! search, and finding all matches would no longer be linear. So the pattern is compiled once as it reads where a
//! search begins, and once as it reads anywhere else. For `(?<=\G..)` it reads differently at three places.

use super::{Groups, Regex};
use crate::input::{Bounds, Haystack};
use crate::meta::iteration::{Iteration, Matcher, Progress, Verdict, next_start};
use crate::meta::linearize::{begins_at_search_start, is_far_from_text_start};
use crate::prefilter::Prefilter;
use crate::search::{Goal, Match, OutOfSteps, Shortcuts, UNSET};
use crate::syntax::{Kind, Mark, Properties, Tree, Uses};
use alloc::{boxed::Box, vec::Vec};

/// How many matches are held at once, of which most may be dropped.
const BATCH: usize = 1024;

/// What a regex with any of the three has. While it is taken out, the regex searches as if it had none.
pub(super) struct Marked {
    /// For the matches that begin 0, 1, 2… units after the start of the search.
    near: Vec<Regex>,
    /// A search from the start of a text may need those.
    is_near_at_text_start: bool,
    /// Every match begins there.
    is_anchored: bool,
    branches: Option<SkippingBranches>,
    /// Single patterns of a set, once they are needed.
    alone: Vec<Option<Box<Regex>>>,
    found: Vec<Match>,
    slots: Vec<u32>,
}

/// The branches of a pattern such as `".*?"(*SKIP)(*FAIL)|\w+`, searched as a set. The index of a match then
/// tells whether it is dropped, with no second pass for its marks.
struct SkippingBranches {
    set: Regex,
    skips: Vec<bool>,
}

impl SkippingBranches {
    fn of(regex: &Regex) -> Option<SkippingBranches> {
        let program = &regex.program;
        let [tree] = &program.trees[..] else { return None };
        let Properties { uses, min_bytes, backtracks, .. } = *tree.properties();
        let only_skips = uses - Uses::ATOMIC == Uses::SKIP && min_bytes > 0 && !backtracks;
        if !only_skips || !program.uses(Shortcuts::FIXED_GROUPS) {
            return None;
        }
        let Kind::Alternate(branches) = tree.kind() else { return None };
        let skips = |branch: &Tree| match (branch.kind(), branch.children().last().map(Tree::kind))
        {
            (Kind::Concat(_), Some(Kind::Mark(Mark::Skip))) => Some(true),
            _ => (!branch.properties().uses.contains(Uses::SKIP)).then_some(false),
        };
        let skips = branches.iter().map(skips).collect::<Option<_>>()?;
        let set = Regex::with_meter(program.of_branches(branches)?, regex.meter.clone());
        Some(SkippingBranches { set, skips })
    }

    fn find(
        &mut self,
        (haystack, iteration): (&Haystack, &mut Iteration),
        limit: usize,
        (found, batch): (&mut Vec<Match>, &mut Vec<Match>),
    ) -> Progress {
        let mut progress = Progress::Paused;
        while progress == Progress::Paused && found.len() < limit {
            batch.clear();
            let room = (limit - found.len()).min(BATCH);
            progress = self.set.find(haystack, iteration, Goal::Spans, room, batch);
            let kept = batch.iter().filter(|it| !self.skips[it.pattern as usize]);
            found.extend(kept.map(|&it| Match { pattern: 0, ..it }));
        }
        progress
    }
}

impl Marked {
    pub(super) fn new(regex: &Regex, near: Vec<Regex>) -> Box<Marked> {
        let program = &regex.program;
        Box::new(Marked {
            near,
            is_near_at_text_start: !program.trees.iter().all(is_far_from_text_start),
            is_anchored: program.trees.iter().all(begins_at_search_start),
            branches: SkippingBranches::of(regex),
            alone: Vec::new(),
            found: Vec::new(),
            slots: vec![UNSET; program.slot_count],
        })
    }

    /// The regex for one pattern of a set, if that skips or has `\G`.
    fn alone(&mut self, set: &Regex, pattern: usize) -> Option<Result<&mut Regex, OutOfSteps>> {
        let Regex { program, meter, .. } = set;
        let uses = program.trees[pattern].properties().uses;
        uses.intersects(Uses::SKIP | Uses::SEARCH_START).then(|| {
            self.alone.resize_with(program.trees.len(), || None);
            let alone = &mut self.alone[pattern];
            if alone.is_none() {
                *alone =
                    program.alone(pattern).map(|it| Box::new(Regex::with_meter(it, meter.clone())));
            }
            alone.as_deref_mut().ok_or(OutOfSteps)
        })
    }

    /// Readies [`Regex::prefilter_of_texts`].
    pub(super) fn warm_up(&mut self) {
        self.near.iter_mut().take(1).for_each(Regex::warm_up);
    }

    pub(super) fn regexes(&mut self) -> impl Iterator<Item = &mut Regex> {
        let branches = self.branches.iter_mut().map(|branches| &mut branches.set);
        self.near.iter_mut().chain(self.alone.iter_mut().flatten().map(Box::as_mut)).chain(branches)
    }
}

impl Regex {
    /// A prefilter that covers the first match of any text. Under `\G`, the strategy's may cover only later ones.
    #[inline(always)]
    pub(super) fn prefilter_of_texts(&self) -> Option<&Prefilter> {
        let marked = self.marked.as_ref().filter(|marked| marked.is_near_at_text_start);
        marked.and_then(|marked| marked.near.first()).unwrap_or(self).strategy.prefilter.as_deref()
    }

    /// [`Matcher::find`] for a regex that is [`Marked`]. For [`Goal::Captures`] it shows `visit` the groups.
    #[inline(never)]
    pub(super) fn find_marked(
        &mut self,
        (haystack, iteration): (&Haystack, &mut Iteration),
        (goal, limit): (Goal, usize),
        found: &mut Vec<Match>,
        visit: &mut dyn FnMut(Match, Groups),
    ) -> Progress {
        let Some(mut marked) = self.marked.take() else { return Progress::Finished };
        let group_slots = self.program.config.mark_slot.unwrap_or(self.program.slot_count);
        let mut progress = match &mut marked.branches {
            Some(branches) if goal != Goal::Captures && !iteration.bounds.anchored => {
                branches.find((haystack, iteration), limit, (found, &mut marked.found))
            }
            _ => Progress::Paused,
        };
        while progress == Progress::Paused && found.len() < limit {
            match self.next_marked(&mut marked, haystack, iteration, goal) {
                Ok(next) => {
                    found.push(next);
                    visit(next, Groups::among(&marked.slots[..group_slots]));
                }
                Err(other) => progress = other,
            }
        }
        self.marked = Some(marked);
        progress
    }

    /// Moves the iteration past its next match.
    fn next_marked(
        &mut self,
        marked: &mut Marked,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
    ) -> Result<Match, Progress> {
        loop {
            let bounds =
                self.strategy.narrow(haystack, iteration.bounds).ok_or(Progress::Finished)?;
            let next = self.first_marked(marked, (haystack, bounds), iteration, goal)?;
            match iteration.accept(next, haystack, self.strategy.unit) {
                Verdict::Take => return Ok(next),
                Verdict::StepOver => {}
                Verdict::Finish => return Err(Progress::Finished),
            }
        }
    }

    /// The result of one search of `bounds`.
    fn first_marked(
        &mut self,
        marked: &mut Marked,
        (haystack, bounds): (&Haystack, Bounds),
        iteration: &mut Iteration,
        goal: Goal,
    ) -> Result<Match, Progress> {
        let (uses, unit) = (self.program.properties.uses, self.strategy.unit);
        let needs_marks =
            uses.contains(Uses::SKIP) || (uses.contains(Uses::KEEP) && !goal.takes_any_match());
        let goal = if needs_marks {
            Goal::Captures
        } else if goal == Goal::Ends {
            Goal::Spans
        } else {
            goal
        };
        let mark_slot = self.program.config.mark_slot.filter(|_| needs_marks);
        let is_anchored = bounds.anchored || marked.is_anchored;
        let (search_start, mut start, mut least) =
            (iteration.bounds.start, bounds.start, None::<Match>);
        // From inside a character, no whole number of characters leads anywhere.
        let mut distance = if start == search_start { 0 } else { marked.near.len() };
        while start <= bounds.end && (start == bounds.start || !is_anchored) {
            let Marked { near, found, slots, .. } = marked;
            let is_near = distance < near.len();
            let regex = if is_near { &mut near[distance] } else { &mut *self };
            let rest = Bounds { start, end: bounds.end, anchored: is_anchored || is_near };
            let mut own = Iteration { is_partial: iteration.is_partial, ..Iteration::new(rest) };
            regex.cache.engines.search_start = search_start;
            found.clear();
            let progress = match goal {
                Goal::Captures => regex.find_one_with_groups(haystack, &mut own, found, slots),
                _ => regex.find(haystack, &mut own, goal, 1, found),
            };
            let mark = |mark: Mark| Some(slots[mark_slot? + mark.slot()]).filter(|&at| at != UNSET);
            let resume = match (found.pop(), progress) {
                _ if self.meter.must_stop() => return Err(Progress::OutOfSteps),
                (Some(next), _) if mark(Mark::Skip).is_some() => {
                    next.end.max(next_start(haystack, unit, next.start))
                }
                (Some(next), _) if goal == Goal::Earliest => {
                    least = least.filter(|least| least.end <= next.end).or(Some(next));
                    if is_near { next_start(haystack, unit, start) } else { break }
                }
                (Some(next), _) => {
                    let kept = mark(Mark::Keep).map(|at| (at as usize).clamp(next.start, next.end));
                    return Ok(Match { start: kept.unwrap_or(next.start), ..next });
                }
                (None, Progress::Finished) if is_near => next_start(haystack, unit, start),
                (None, Progress::Finished) => break,
                (None, progress) => {
                    if !uses.contains(Uses::SEARCH_START) && own.bounds.start > bounds.start {
                        iteration.skip_to(own.bounds.start);
                    }
                    return Err(progress);
                }
            };
            while start < resume && distance < near.len() {
                (start, distance) = (next_start(haystack, unit, start), distance + 1);
            }
            start = resume;
        }
        let has_met_cut = iteration.is_partial && start > bounds.end;
        least.filter(|_| !has_met_cut).ok_or(if has_met_cut {
            Progress::NeedsText
        } else {
            Progress::Finished
        })
    }

    /// Compiles what [`Regex::find_marked_patterns`] needs.
    pub(super) fn prepare_marked(&mut self) {
        let is_set = self.program.trees.len() > 1;
        let Some(mut marked) = self.marked.take_if(|_| is_set) else { return };
        (0..self.program.trees.len()).for_each(|pattern| _ = marked.alone(self, pattern));
        self.marked = Some(marked);
    }

    /// [`Regex::find_patterns`] for a regex that is [`Marked`]. A pattern that skips or has `\G` is searched alone.
    #[inline(never)]
    pub(super) fn find_marked_patterns(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        matched: &mut [bool],
    ) -> Result<(), OutOfSteps> {
        if let [only] = matched {
            *only |= self.has_match(haystack, bounds)?;
            return Ok(());
        }
        let Some(mut marked) = self.marked.take() else { return Ok(()) };
        let mut all = vec![false; matched.len()];
        self.cache.engines.search_start = bounds.start;
        let searched = self.find_patterns(haystack, bounds, &mut all).and_then(|()| {
            for pattern in 0..self.program.trees.len() {
                if let Some(alone) = marked.alone(self, pattern) {
                    let alone = alone?;
                    alone.set_fence(self.cache.look_arounds.fence);
                    all[pattern] = alone.has_match(haystack, bounds)?;
                }
                matched[pattern] |= all[pattern];
            }
            Ok(())
        });
        self.marked = Some(marked);
        searched
    }

    fn has_match(&mut self, haystack: &Haystack, bounds: Bounds) -> Result<bool, OutOfSteps> {
        let (iteration, found) = (&mut Iteration::new(bounds), &mut Vec::new());
        match self.find(haystack, iteration, Goal::Exists, 1, found) {
            Progress::OutOfSteps => Err(OutOfSteps),
            _ => Ok(!found.is_empty()),
        }
    }
}
