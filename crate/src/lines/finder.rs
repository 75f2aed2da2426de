//! Finds the next line that has a match, without looking at the lines before it one by one.

use super::split::{line_end, line_start};
use super::{Detail, GroupLog, Rules};
use crate::input::{Bounds, Haystack};
use crate::meta::{Edge, FoundLines, Iteration, Matcher, Previous, Progress, Regex, text_end};
use crate::search::{Goal, Match, Shortcuts};
use alloc::vec::Vec;
use core::ops::Range;

/// Matches are fetched this many at a time, which lets the regex use its quickest engines.
const BATCH: usize = 256;
/// Lines are tried one by one while so many match for each that does not.
const HITS_PER_MISS: usize = 4;

/// The line at this offset takes more backtracking than is allowed.
pub(super) struct StuckAt(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    InPlace,
    /// Each candidate line is copied to a haystack of its own.
    Alone,
    AcrossLines,
    /// The caller has found the lines.
    Given,
}

pub(super) struct LineFinder<'a> {
    regex: &'a mut Regex,
    block: &'a Haystack,
    /// The lines to search: the block, as far as it counts.
    bytes: &'a [u8],
    terminator: u8,
    crlf: bool,
    scope: Scope,
    wants_spans: bool,
    iteration: Iteration,
    progress: Progress,
    /// Matches that were fetched, and how many of them are used up.
    fetched: Vec<Match>,
    taken: usize,
    alone: Option<Haystack>,
    /// Lines that were found one by one, the next last, and where the search for them stopped.
    found_lines: Vec<Range<usize>>,
    lines_end: usize,
    /// That way is to be tried once the fetched matches are used up.
    goes_by_lines: bool,
    /// Lines that follow each other may be given as one.
    pub(super) joins_lines: bool,
    /// The matches in the lines that were last found, if spans are wanted.
    pub(super) spans: Vec<Match>,
    /// Present if groups are wanted.
    pub(super) groups: Option<GroupLog>,
    /// The runs of lines that are left under [`Scope::Given`].
    given: &'a [[u32; 2]],
}

impl<'a> LineFinder<'a> {
    pub(super) fn new(
        regex: &'a mut Regex,
        given: Option<&'a [[u32; 2]]>,
        block: &'a Haystack,
        lines: Range<usize>,
        &Rules { terminator, detail, .. }: &Rules,
    ) -> LineFinder<'a> {
        let needs_spans =
            detail != Detail::None || regex.program().config.syntax.within_lines.is_none();
        let regex = if needs_spans { regex } else { regex.for_any_match(false) };
        let program = regex.program();
        let scope = match program.config.syntax.within_lines {
            _ if given.is_some() => Scope::Given,
            None => Scope::AcrossLines,
            Some(_) if program.searches_lines_in_place() => Scope::InPlace,
            Some(_) => Scope::Alone,
        };
        LineFinder {
            crlf: program.config.syntax.ends_lines_with_crlf(),
            regex,
            block,
            bytes: &block.bytes()[..lines.end],
            terminator,
            scope,
            wants_spans: needs_spans,
            iteration: Iteration::new(Bounds {
                start: lines.start,
                end: lines.end,
                anchored: false,
            }),
            progress: Progress::Paused,
            fetched: Vec::new(),
            taken: 0,
            alone: None,
            found_lines: Vec::new(),
            lines_end: 0,
            goes_by_lines: true,
            joins_lines: false,
            spans: Vec::new(),
            groups: (detail == Detail::Groups).then(GroupLog::default),
            given: given.unwrap_or_default(),
        }
    }

    pub(super) fn crosses_lines(&self) -> bool {
        self.scope == Scope::AcrossLines
    }

    /// The next line with a match, or all that a match across lines touches. `from` is the end of
    /// the last result.
    #[inline(always)]
    pub(super) fn next_lines(&mut self, from: usize) -> Result<Option<Range<usize>>, StuckAt> {
        match self.found_lines.pop() {
            Some(line) => Ok(Some(line)),
            None => self.search_on(from),
        }
    }

    #[inline(never)]
    fn search_on(&mut self, from: usize) -> Result<Option<Range<usize>>, StuckAt> {
        self.spans.clear();
        match self.scope {
            Scope::InPlace if !self.wants_spans => Ok(self.next_without_spans(from)),
            Scope::InPlace => Ok(self.next_in_place(from)),
            Scope::Alone => self.next_alone(from),
            Scope::AcrossLines => self.next_across(from),
            Scope::Given => Ok(self.next_given(from)),
        }
    }

    /// The matches in a line that is reported as context. Across lines, none is the line's own.
    pub(super) fn spans_in(&mut self, line: Range<usize>) -> Result<Vec<Match>, StuckAt> {
        let mut spans = Vec::new();
        if self.wants_spans && matches!(self.scope, Scope::InPlace | Scope::Alone) {
            self.search_alone(line, &mut spans)?;
        }
        Ok(spans)
    }

    fn next_without_spans(&mut self, from: usize) -> Option<Range<usize>> {
        let from = from.max(self.lines_end);
        if !self.goes_by_lines
            || self.taken < self.fetched.len()
            || self.progress != Progress::Paused
        {
            return self.next_in_place(from);
        }
        let (span, ending) = (from..self.bytes.len(), (self.terminator, self.crlf));
        let mut found =
            FoundLines { lines: &mut self.found_lines, limit: BATCH, joins: self.joins_lines };
        self.lines_end = self.regex.find_lines(self.block, span, ending, &mut found);
        self.goes_by_lines = self.found_lines.len() == BATCH;
        self.found_lines.reverse();
        self.found_lines.pop().or_else(|| self.next_in_place(self.lines_end))
    }

    #[inline(never)]
    fn next_in_place(&mut self, mut from: usize) -> Option<Range<usize>> {
        loop {
            let first = self.peek(from)?;
            let line = self.line_at(from, first.end)?;
            let text_end = self.text_end(&line);
            while let Some(&found) = self.fetched.get(self.taken).filter(|m| m.end <= text_end) {
                self.taken += 1;
                if self.wants_spans {
                    self.spans.push(found);
                    self.peek(0);
                }
            }
            // An empty match may also stand between the two bytes of CRLF.
            if first.end <= text_end {
                return Some(line);
            }
            from = line.end;
        }
    }

    fn next_alone(&mut self, mut from: usize) -> Result<Option<Range<usize>>, StuckAt> {
        while let Some(candidate) = self.regex.find_candidate(self.block, from..self.bytes.len())
            && let Some(line) = self.line_at(from, candidate)
        {
            let mut spans = core::mem::take(&mut self.spans);
            let matches = self.search_alone(line.clone(), &mut spans)?;
            self.spans = spans;
            if matches {
                return Ok(Some(line));
            }
            from = line.end;
        }
        Ok(None)
    }

    fn next_across(&mut self, from: usize) -> Result<Option<Range<usize>>, StuckAt> {
        let Some(mut lines) = self.peek(0).and_then(|first| self.line_at(from, first.start)) else {
            let is_stuck = self.progress == Progress::OutOfSteps;
            return if is_stuck { Err(StuckAt(from)) } else { Ok(None) };
        };
        while let Some(found) = self.peek(0)
            && (found.start < lines.end || self.bytes[lines.end - 1] != self.terminator)
        {
            self.taken += 1;
            self.spans.push(found);
            if found.end > lines.end {
                lines.end = line_end(self.bytes, self.terminator, found.end - 1);
            }
        }
        Ok(Some(lines))
    }

    fn next_given(&mut self, from: usize) -> Option<Range<usize>> {
        while self.given.first()?[1] as usize <= from {
            self.given = &self.given[1..];
        }
        let start = from.max(self.given[0][0] as usize);
        (start < self.bytes.len()).then(|| match self.joins_lines {
            true => start..self.bytes.len().min(self.given[0][1] as usize),
            false => start..line_end(self.bytes, self.terminator, start),
        })
    }

    /// The next match that ends at `from` or later, which stays the next until it is taken.
    #[inline(always)]
    fn peek(&mut self, from: usize) -> Option<Match> {
        loop {
            match self.fetched.get(self.taken) {
                Some(&found) if found.end >= from => return Some(found),
                Some(_) => self.taken += 1,
                None if self.progress == Progress::Paused => self.fetch(from),
                None => return None,
            }
        }
    }

    #[inline(never)]
    fn fetch(&mut self, from: usize) {
        if from > self.iteration.bounds.start {
            self.iteration = Iteration::new(Bounds { start: from, ..self.iteration.bounds });
        }
        if self.groups.is_some() && self.fetch_at_line_starts() {
            return;
        }
        let (goal, limit) = match self.regex.program().string_list {
            _ if self.wants_spans => (Goal::Spans, BATCH),
            // A list gains nothing from batches, and its offsets are right for any goal.
            Some(_) => (Goal::Exists, 1),
            None => (Goal::Ends, BATCH),
        };
        self.fetched.clear();
        (self.taken, self.goes_by_lines) = (0, true);
        let (iteration, fetched) = (&mut self.iteration, &mut self.fetched);
        self.progress = match &mut self.groups {
            Some(log) => log.find(self.regex, self.block, iteration, limit, fetched),
            None => self.regex.find(self.block, iteration, goal, limit, fetched),
        };
    }

    /// Fast path for a parser, whose pattern matches each line once and from its start. An anchored search finds the
    /// groups along with the match, where the others read it twice. Returns whether it has fetched any.
    #[inline(never)]
    fn fetch_at_line_starts(&mut self) -> bool {
        let LineFinder { regex, block, bytes, terminator, iteration, fetched, .. } = self;
        let (program, Some(log)) = (regex.program(), &mut self.groups) else { return false };
        let is_plain = program.is_exact() && program.properties.uses.is_empty();
        if self.scope != Scope::InPlace || !is_plain || !program.uses(Shortcuts::LINE_STARTS) {
            return false;
        }
        let is_anchored = Edge::of(program) == Some(Edge::Start);
        fetched.clear();
        self.taken = 0;
        let mut misses = 0;
        while fetched.len() < BATCH && misses <= fetched.len() / HITS_PER_MISS {
            let mut start = iteration.bounds.start;
            let is_spent = iteration.previous != Previous::Nothing;
            if is_spent && (is_anchored || bytes.get(start) == Some(terminator)) {
                start = line_end(bytes, *terminator, start);
            } else if is_spent || (start > 0 && bytes[start - 1] != *terminator) {
                break;
            }
            if start >= bytes.len() {
                break;
            }
            let (bounds, count) = (Bounds { start, ..iteration.bounds }, fetched.len());
            let attempt = &mut Iteration::new(Bounds { anchored: true, ..bounds });
            log.find(regex, block, attempt, count + 1, fetched);
            *iteration = Iteration::new(bounds);
            match fetched.get(count) {
                Some(found) => {
                    (iteration.bounds.start, iteration.previous) = (found.end, attempt.previous)
                }
                None if is_anchored => {
                    iteration.bounds.start = line_end(bytes, *terminator, start);
                    misses += 1;
                }
                None => break,
            }
        }
        !fetched.is_empty()
    }

    /// Whether the line has a match. Its spans are added, if they are wanted.
    #[inline(never)]
    fn search_alone(
        &mut self,
        line: Range<usize>,
        spans: &mut Vec<Match>,
    ) -> Result<bool, StuckAt> {
        let text = &self.bytes[line.start..self.text_end(&line)];
        let alone =
            self.alone.get_or_insert_with(|| Haystack::new(&[], self.block.is_from_string()));
        alone.replace_from(0, text);
        let (goal, limit) =
            if self.wants_spans { (Goal::Spans, usize::MAX) } else { (Goal::Exists, 1) };
        let iteration = &mut Iteration::new(alone.whole());
        let progress = match &mut self.groups {
            Some(log) => log.find(self.regex, alone, iteration, limit, spans),
            None => self.regex.find(alone, iteration, goal, limit, spans),
        };
        if progress == Progress::OutOfSteps {
            return Err(StuckAt(line.start));
        }
        let matches = !spans.is_empty();
        if !self.wants_spans {
            spans.clear();
        }
        for span in spans {
            (span.start, span.end) = (line.start + span.start, line.start + span.end);
        }
        Ok(matches)
    }

    /// The line that holds `at`. None follows the last terminator.
    #[inline(always)]
    fn line_at(&self, floor: usize, at: usize) -> Option<Range<usize>> {
        let start = line_start(self.bytes, self.terminator, floor, at);
        (start < self.bytes.len()).then(|| start..line_end(self.bytes, self.terminator, at))
    }

    /// Where the line's terminator begins.
    #[inline(always)]
    fn text_end(&self, line: &Range<usize>) -> usize {
        text_end(self.bytes, line, (self.terminator, self.crlf))
    }
}
