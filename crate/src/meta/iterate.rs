//! Finds one match after another, choosing the quickest engine for each stretch of the haystack.

use super::Searcher;
use super::glance::GLANCE_BYTES;
use super::skip::Pace;
use crate::input::{Bounds, Haystack};
use crate::search::{Goal, Halt, Match, Preference, Scan, Shortcuts, UNKNOWN_START};

/// Where an iteration stands.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub bounds: Bounds,
    pub behind: Behind,
    /// The haystack is the first part of a longer text, and has at least [`Cursor::MARGIN`] bytes
    /// past `bounds.end`. Only what no later text could change is reported.
    pub is_partial: bool,
    /// An empty match may follow another match, as in JavaScript.
    pub allows_touching: bool,
}

/// What ends where a cursor stands. After a match, an empty one there does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behind {
    Nothing,
    Match,
    EmptyMatch,
    /// An anchored iteration stepped on from an empty match. Only another empty one may follow, so
    /// that a tokeniser never passes over text unnoticed.
    Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// Whether there is a match. Its offsets mean nothing.
    Existence,
    /// The least end of any match.
    Earliest,
    /// The matches, with starts that may be [`UNKNOWN_START`].
    Ends,
    Spans,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// As many matches were found as were asked for.
    Paused,
    Finished,
    /// The next result depends on text past the end of a partial haystack.
    NeedsText,
    /// The next result would take more backtracking than is allowed.
    OutOfSteps,
}

/// One call's question, and its answers so far.
pub(crate) struct Search<'a> {
    pub(crate) haystack: &'a Haystack,
    pub(crate) cursor: &'a mut Cursor,
    pub(crate) want: Want,
    pub(crate) limit: usize,
    pub(crate) found: &'a mut Vec<Match>,
}

/// An engine returns this when the call is over, and `None` to have the plan choose again.
pub(crate) type Outcome = Option<Progress>;

impl Cursor {
    /// Enough for a fingerprint that begins before the end, and for the character after it.
    pub const MARGIN: usize = 32;

    pub fn new(bounds: Bounds) -> Cursor {
        Cursor { bounds, behind: Behind::Nothing, is_partial: false, allows_touching: false }
    }

    #[inline(always)]
    pub(crate) fn move_to(&mut self, start: usize) {
        if start != self.bounds.start {
            (self.bounds.start, self.behind) = (start, Behind::Nothing);
        }
    }

    #[inline(always)]
    pub(crate) fn move_past(&mut self, found: Match) {
        self.bounds.start = found.end;
        self.behind = match found.start == found.end {
            true => Behind::EmptyMatch,
            false if self.allows_touching => Behind::Nothing,
            false => Behind::Match,
        };
    }
}

impl Search<'_> {
    #[inline(always)]
    pub(crate) fn push(&mut self, found: Match) -> Outcome {
        self.found.push(found);
        self.cursor.move_past(found);
        (self.found.len() >= self.limit).then_some(Progress::Paused)
    }

    /// There is no further match in this haystack.
    #[inline(always)]
    pub(crate) fn exhausted(&self) -> Outcome {
        Some(if self.cursor.is_partial { Progress::NeedsText } else { Progress::Finished })
    }
}

impl Searcher {
    /// Appends matches to `found` until it has `limit`, and moves the cursor past them.
    pub fn find_many(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        want: Want,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        let Some(bounds) = self.narrow(haystack, cursor.bounds) else { return Progress::Finished };
        cursor.move_to(bounds.start);
        cursor.bounds = bounds;
        let mut pace = Pace::new(bounds.start, limit.saturating_sub(found.len()));
        let mut search = Search { haystack, cursor, want, limit, found };
        let progress = loop {
            if search.found.len() >= limit {
                break Progress::Paused;
            } else if let Some(progress) = self.advance(&mut search, &mut pace) {
                break progress;
            }
        };
        self.overshoot.note_headway(search.cursor.bounds.start.saturating_sub(bounds.start));
        progress
    }

    /// The plan: the first engine that applies takes the next stretch of the haystack.
    #[inline(always)]
    fn advance(&mut self, search: &mut Search, pace: &mut Pace) -> Outcome {
        let bounds = search.cursor.bounds;
        if self.program.backtracks {
            self.search_backtracking(search)
        } else if search.cursor.behind == Behind::EmptyMatch {
            // A search from here would only find that match again.
            self.step_over(search)
        } else if !self.is_warm {
            self.search_cold(search)
        } else if self.needs_liveness(search) {
            self.search_live(search)
        } else if bounds.anchored {
            self.search_forward(search, usize::MAX)
        } else if self.searches_from_end(search) {
            self.search_from_end(search)
        } else if self.exact.is_some() {
            self.search_exact(search)
        } else if self.prefilter.is_some() && bounds.start >= pace.prefilter_from {
            self.search_candidates(search, pace)
        } else {
            self.search_everywhere(search, pace)
        }
    }

    #[inline(always)]
    pub(super) fn search_forward(&mut self, search: &mut Search, pause_from: usize) -> Outcome {
        let goal = match search.want {
            Want::Existence => Goal::Any,
            Want::Earliest => Goal::Earliest,
            Want::Ends | Want::Spans => Goal::Best,
        };
        match self.scan_forward(search.haystack, &search.cursor.bounds, goal, pause_from) {
            Halt::Done(scan) => self.accept(search, &scan),
            Halt::Idle(at) => {
                search.cursor.move_to(at);
                None
            }
        }
    }

    /// Takes in the result of one search from the cursor.
    pub(super) fn accept(&mut self, search: &mut Search, scan: &Scan) -> Outcome {
        let (haystack, bounds) = (search.haystack, search.cursor.bounds);
        let is_proof =
            scan.found.is_some() && matches!(search.want, Want::Existence | Want::Earliest);
        if search.cursor.is_partial && scan.stopped_at >= bounds.end && !is_proof {
            return Some(Progress::NeedsText);
        }
        let Some(mut found) = scan.found else { return Some(Progress::Finished) };
        self.overshoot.note(haystack, bounds.end, scan.stopped_at - found.end);
        match (search.cursor.behind, found.end == bounds.start) {
            (Behind::Nothing, _)
            | (Behind::Match | Behind::EmptyMatch, false)
            | (Behind::Gap, true) => {}
            (Behind::Gap, false) => return Some(Progress::Finished),
            (Behind::Match, true) if bounds.anchored => return Some(Progress::Finished),
            (Behind::Match | Behind::EmptyMatch, true) => return self.step_over(search),
        }
        if found.start == UNKNOWN_START && search.want == Want::Spans {
            found.start = self.start_of_match(haystack, bounds.start, found.end);
        }
        let outcome = search.push(found);
        outcome
            .or((self.program.properties.anchored_start && found.end > 0)
                .then_some(Progress::Finished))
    }

    /// Moves on from an empty match that touches the last one.
    fn step_over(&self, search: &mut Search) -> Outcome {
        let bounds = search.cursor.bounds;
        let anchored = bounds.anchored && !search.cursor.allows_touching;
        let Some(next) =
            self.narrow(search.haystack, Bounds { start: bounds.start + 1, anchored, ..bounds })
        else {
            return Some(Progress::Finished);
        };
        search.cursor.bounds.start = next.start;
        search.cursor.behind = if anchored { Behind::Gap } else { Behind::Nothing };
        None
    }

    #[inline(never)]
    fn search_cold(&mut self, search: &mut Search) -> Outcome {
        let bounds = search.cursor.bounds;
        let finds_first =
            search.want != Want::Earliest && self.program.config.preference == Preference::First;
        if !finds_first || search.cursor.is_partial || !self.stays_cold(bounds.end - bounds.start) {
            self.warm_up();
            return None;
        }
        self.steps += (bounds.end - bounds.start) as u64;
        let oracle = &mut self.arounds.on(&self.program.bodies, search.haystack);
        let found = self.backtracker.find(
            &self.program.nfa,
            search.haystack,
            oracle,
            bounds,
            false,
            &mut [],
        );
        self.accept(
            search,
            &Scan { found, stopped_at: found.map_or(bounds.end, |found| found.end) },
        )
    }

    #[inline(never)]
    fn search_exact(&mut self, search: &mut Search) -> Outcome {
        let exact = self.exact.as_ref()?;
        let Bounds { start: first, end, .. } = search.cursor.bounds;
        let outcome = loop {
            let from = search.cursor.bounds.start;
            let Some(start) = exact.find(&self.program.nfa, search.haystack, from, end) else {
                search.cursor.move_to(end.saturating_sub(exact.len).max(from));
                break search.exhausted();
            };
            if let outcome @ Some(_) =
                search.push(Match { start, end: start + exact.len, pattern: 0 })
            {
                break outcome;
            }
        };
        self.steps += (search.cursor.bounds.start - first) as u64;
        outcome
    }

    #[inline(always)]
    fn searches_from_end(&self, search: &Search) -> bool {
        // A glance takes these once it has the forward DFA's states.
        let is_for_glance = search.want == Want::Existence
            && self.prefilter.is_some()
            && search.haystack.bytes().len() <= GLANCE_BYTES;
        !is_for_glance && self.can_search_from_end()
    }

    /// In a set, only a forward search tells which pattern matched.
    #[inline(always)]
    pub(super) fn can_search_from_end(&self) -> bool {
        let program = &self.program;
        program.properties.anchored_end
            && program.trees.len() == 1
            && self.forward.is_some()
            && self.uses(Shortcuts::FROM_END)
    }

    #[inline(never)]
    fn search_from_end(&mut self, search: &mut Search) -> Outcome {
        let Bounds { start, end, .. } = search.cursor.bounds;
        let found = self.find_start(search.haystack, start, end).map(|start| Match {
            start,
            end,
            pattern: 0,
        });
        self.accept(search, &Scan { found, stopped_at: end })
    }
}
