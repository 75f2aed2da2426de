//! Chooses among the stretches of a text that are within some edits: the fewest edits win.
//!
//! Level `j` is a regex that allows `j` edits. The matches of level 0 are those of the exact pattern.
//! Level 1 searches the gaps between them, level 2 the gaps that are left, and so on. Each level goes
//! through the text once, since it remembers its next match while the levels above it catch up.

use super::Regex;
use crate::analysis::first_ascii;
use crate::charset::{Class, ascii_bits};
use crate::input::{Bounds, Haystack};
use crate::meta::iteration::{Iteration, Matcher, Progress, Verdict};
use crate::meta::program::Program;
use crate::nfa::{Edits, separators};
use crate::search::{Goal, Match, Meter};
use crate::unicode::diacritics;
use alloc::{boxed::Box, rc::Rc, vec::Vec};

/// In the pattern of a match: it was found by the level's regex that allows edits at the start.
const EDITED_AT_START: u32 = Match::PATTERN_INDEX + 1;

/// The levels of a regex, by their number of edits.
pub(super) struct Levels {
    levels: Vec<Level>,
    separators: Class,
    /// A bit for each separator in ASCII that no exact match begins with.
    stand_ins: u128,
}

#[derive(Default)]
struct Level {
    /// Without and with [`Edits::at_start`]. Each is compiled when it is first needed.
    regexes: [Option<Regex>; 2],
    last_search: Option<LastSearch>,
}

#[derive(Clone, Copy)]
struct LastSearch {
    /// The haystack's version, and the end of the gap.
    text: (u64, End),
    start: usize,
    next: Next,
}

/// Where a gap ends.
#[derive(Clone, Copy, PartialEq, Eq)]
struct End {
    at: usize,
    /// It may turn out to end later, once there is more text.
    is_open: bool,
}

/// What comes next in a gap.
#[derive(Clone, Copy)]
enum Next {
    Match(Match),
    Nothing,
    /// That depends on text to come, but nothing begins before this.
    Undecided(usize),
}

/// The levels, with what they need for one call.
struct Chooser<'a> {
    levels: &'a mut Levels,
    program: &'a Program,
    meter: &'a Rc<Meter>,
}

impl Levels {
    pub(super) fn new(last: Program, meter: &Rc<Meter>) -> Box<Levels> {
        let mut levels = Vec::new();
        levels.resize_with(last.config.max_edits.unwrap_or(0) as usize, Level::default);
        let separators = separators();
        // With a very short pattern, what is cut off a match could be a match itself.
        let is_short = last.properties.min_chars as usize <= levels.len();
        let kept = if is_short { u128::MAX } else { first_ascii(&last.trees) };
        let stand_ins = ascii_bits(separators.ranges()) & !kept;
        let last = Regex::with_meter(last, meter.clone());
        levels.push(Level { regexes: [Some(last), None], last_search: None });
        Box::new(Levels { levels, separators, stand_ins })
    }

    /// Forgets the matches that were found ahead, and has `reset` do the same or more to each regex.
    pub(super) fn reset(&mut self, reset: fn(&mut Regex)) {
        for level in &mut self.levels {
            level.last_search = None;
            level.regexes.iter_mut().flatten().for_each(reset);
        }
    }
}

impl Regex {
    /// The regex that tells most quickly whether there is a match: this one, or under `max_edits` one
    /// that takes any stretch within them.
    #[inline(always)]
    pub fn for_any_match(&mut self, anchored: bool) -> &mut Regex {
        match self.program.config.max_edits.filter(|_| self.levels.is_some()) {
            Some(count) => self.level(Edits { count, at_start: anchored }),
            None => self,
        }
    }

    /// [`Matcher::find`], for a regex that has levels.
    #[inline(never)]
    pub(super) fn find_with_edits(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        if goal.takes_any_match() {
            let last_level = self.for_any_match(iteration.bounds.anchored);
            return last_level.find(haystack, iteration, goal, limit, found);
        }
        while found.len() < limit {
            let Some(bounds) = self.strategy.narrow(haystack, iteration.bounds) else {
                return Progress::Finished;
            };
            iteration.skip_to(bounds.start);
            iteration.bounds = bounds;
            let next = match self.chooser().next(haystack, bounds, iteration.is_partial) {
                Ok(Next::Match(next)) => next,
                Ok(Next::Nothing) => return Progress::Finished,
                Ok(Next::Undecided(start)) => {
                    iteration.skip_to(start);
                    return Progress::NeedsText;
                }
                Err(progress) => return progress,
            };
            match iteration.accept(next, haystack, self.strategy.unit) {
                Verdict::Take => found.push(next),
                Verdict::StepOver => {}
                Verdict::Finish => return Progress::Finished,
            }
        }
        Progress::Paused
    }

    /// Fills `slots` by the level that found a match.
    #[inline(never)]
    pub(super) fn find_groups_with_edits(
        &mut self,
        text: &Haystack,
        found: Match,
        slots: &mut [u32],
    ) {
        let at_start = found.pattern & EDITED_AT_START != 0;
        let level = self.level(Edits { count: found.edits().unwrap_or(0), at_start });
        level.find_groups(
            text,
            Match { pattern: found.pattern & Match::PATTERN_INDEX, ..found },
            slots,
        );
    }

    /// Compiles and prepares all levels.
    pub(super) fn prepare_levels(&mut self) {
        for count in 0..self.levels.as_ref().map_or(0, |it| it.levels.len() as u32) {
            self.level(Edits { count, at_start: false }).prepare_searches();
            self.level(Edits { count, at_start: true }).prepare_searches();
        }
    }

    #[inline(never)]
    fn level(&mut self, edits: Edits) -> &mut Regex {
        let Chooser { levels, program, meter } = self.chooser();
        levels.regex(edits, program, meter)
    }

    fn chooser(&mut self) -> Chooser<'_> {
        let Some(levels) = &mut self.levels else { unreachable!("the regex has levels") };
        Chooser { levels, program: &self.program, meter: &self.meter }
    }
}

impl Levels {
    fn regex(&mut self, edits: Edits, program: &Program, meter: &Rc<Meter>) -> &mut Regex {
        let regexes = &mut self.levels[edits.count as usize].regexes;
        regexes[usize::from(edits.at_start && edits.count > 0)].get_or_insert_with(|| {
            let Some(level) = program.level(edits) else { unreachable!("the last level fits") };
            Regex::with_meter(level, meter.clone())
        })
    }
}

impl Chooser<'_> {
    /// The first of the matches that win within `bounds`. If those are anchored, only the stretches
    /// that begin at their start compete.
    fn next(
        &mut self,
        text: &Haystack,
        bounds: Bounds,
        is_partial: bool,
    ) -> Result<Next, Progress> {
        let (mut best, mut end) = (Next::Nothing, End { at: bounds.end, is_open: is_partial });
        for count in 0..self.levels.levels.len() as u32 {
            let next = match bounds.anchored {
                true => self.search(Edits { count, at_start: true }, text, bounds, is_partial)?,
                false => self.next_in_gap(count, text, bounds.start, end)?,
            };
            end = match (next, best) {
                (Next::Nothing, _) => continue,
                (Next::Match(empty), Next::Match(better)) if empty.start == better.start => {
                    continue;
                }
                (Next::Match(found), _) => End { at: found.start, is_open: false },
                (Next::Undecided(at), _) => End { at, is_open: true },
            };
            best = next;
            if end.at == bounds.start {
                break;
            }
        }
        Ok(best)
    }

    fn next_in_gap(
        &mut self,
        count: u32,
        text: &Haystack,
        start: usize,
        end: End,
    ) -> Result<Next, Progress> {
        let level = &self.levels.levels[count as usize];
        let last =
            level.last_search.filter(|it| it.text == (text.version(), end) && it.start <= start);
        match last.map(|it| it.next) {
            Some(next @ (Next::Match(Match { start: at, .. }) | Next::Undecided(at)))
                if at >= start =>
            {
                return Ok(next);
            }
            Some(Next::Nothing) => return Ok(Next::Nothing),
            _ => {}
        }
        let bounds = Bounds { start, end: end.at, anchored: false };
        let next = match self.search(Edits { count, at_start: false }, text, bounds, end.is_open)? {
            Next::Match(found) => Next::Match(self.tidy_start(count, text, start, found)?),
            Next::Undecided(at) => Next::Undecided(
                (0..count).fold(at, |at, _| self.letter_before(text, start, at).unwrap_or(at)),
            ),
            Next::Nothing => Next::Nothing,
        };
        self.levels.levels[count as usize].last_search =
            Some(LastSearch { text: (text.version(), end), start, next });
        Ok(next)
    }

    /// Moves the start of `found` to that of a word, where that takes no more edits: over the letters
    /// before it, from `ello` to `jello`, and past any separators that only stand in for a letter.
    fn tidy_start(
        &mut self,
        count: u32,
        text: &Haystack,
        floor: usize,
        mut found: Match,
    ) -> Result<Match, Progress> {
        for _ in 0..count {
            let first = text.bytes()[found.start..found.end].first().filter(|it| it.is_ascii());
            let start = match first {
                Some(&byte) if self.levels.stand_ins >> byte & 1 != 0 => Some(found.start + 1),
                _ => self.letter_before(text, floor, found.start),
            };
            let Some(start) = start else { break };
            let bounds = Bounds { start, end: found.end, anchored: true };
            match self.search(Edits { count, at_start: true }, text, bounds, false)? {
                // If the match could end sooner, the rest would be read again and again.
                Next::Match(moved) if moved.end == found.end => found = moved,
                _ => break,
            }
        }
        Ok(found)
    }

    /// Where the character before `at` begins, if that is from `floor` on and not a separator.
    fn letter_before(&self, text: &Haystack, floor: usize, mut at: usize) -> Option<usize> {
        loop {
            let (c, width) = text.char_before(at).filter(|&(_, width)| at >= floor + width)?;
            self.meter.read(width);
            at -= width;
            if !self.program.config.syntax.ignore_diacritics || !diacritics::is_mark(c) {
                return (!self.levels.separators.contains(c)).then_some(at);
            }
        }
    }

    fn search(
        &mut self,
        edits: Edits,
        text: &Haystack,
        bounds: Bounds,
        is_partial: bool,
    ) -> Result<Next, Progress> {
        let (iteration, found) =
            (&mut Iteration { is_partial, ..Iteration::new(bounds) }, &mut Vec::new());
        let regex = self.levels.regex(edits, self.program, self.meter);
        let progress = regex.find(text, iteration, Goal::Spans, 1, found);
        let tag = (edits.count + 1) * Match::ONE_EDIT + u32::from(edits.at_start) * EDITED_AT_START;
        match (found.pop(), progress) {
            _ if self.meter.must_stop() => Err(Progress::OutOfSteps),
            (Some(found), _) => Ok(Next::Match(Match { pattern: found.pattern | tag, ..found })),
            (None, Progress::Finished) => Ok(Next::Nothing),
            (None, Progress::NeedsText) => Ok(Next::Undecided(iteration.bounds.start)),
            (None, progress) => Err(progress),
        }
    }
}
