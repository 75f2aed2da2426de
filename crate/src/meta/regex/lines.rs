//! Tells which lines have a match where many do, by searching each only up to its first.
//!
//! In a log, `e` has ten matches to a line, of which a search of the whole block would find all. `\w{20}`
//! has few, and is left to that search, whose interleaved DFA reads text three times as fast.
//! `^\d` and `;$` are tried only at that edge of a line, and only if the byte there allows it.

use super::Regex;
use super::line_plan::{Edge, LinePlan};
use crate::base::simd::Vector;
use crate::charset::ByteSet;
use crate::dfa::Dfa;
use crate::input::{Bounds, Haystack};
use crate::meta::dispatch::Dispatcher;
use crate::meta::driver::Engines;
use crate::meta::strategy::{Engine, Route};
use crate::search::{Goal, Halt, NO_PAUSE, Outcome, Search, Shortcuts};
use alloc::{rc::Rc, vec::Vec};
use core::ops::Range;

/// Costs are in bytes that the DFA reads. It may lose this much before it gives way.
const MAX_CREDIT: isize = 512;
/// What a search of the whole block would spend on a line that matches, apart from reading it.
const HIT_SAVING: isize = 64;
/// What it costs to begin on a line.
const LINE_COST: isize = 16;
/// The other search reads this many bytes in the time of one.
const BULK_SPEED: isize = 4;
/// A longer line goes to the DFA's full search, which can be stopped.
const SHORT_BYTES: usize = 4096;

/// Where [`Regex::find_lines`] puts what it finds.
pub(crate) struct FoundLines<'a> {
    pub(crate) lines: &'a mut Vec<Range<usize>>,
    pub(crate) limit: usize,
    /// A line that follows the last is added to that.
    pub(crate) joins: bool,
}

impl FoundLines<'_> {
    #[inline(always)]
    fn add(&mut self, line: Range<usize>) {
        match self.lines.last_mut() {
            Some(last) if self.joins && last.end == line.start => last.end = line.end,
            _ => self.lines.push(line),
        }
    }
}

impl Regex {
    /// Appends the lines of `span` that have a match, each with its terminator, until there are enough or this way
    /// no longer pays. Returns where the first line begins that it has not searched.
    ///
    /// The program must search lines in place.
    #[inline(never)]
    pub(crate) fn find_lines(
        &mut self,
        haystack: &Haystack,
        span: Range<usize>,
        (terminator, crlf): (u8, bool),
        found: &mut FoundLines,
    ) -> usize {
        let bounds = Bounds { start: span.start, end: span.end, anchored: false };
        // The DFA alone knows nothing of `\G` and `(*SKIP)(*FAIL)`.
        let is_one_dfa = !self.is_split() && self.marked.is_none() && self.levels.is_none();
        if !self.program.uses(Shortcuts::LINE_BY_LINE) || !is_one_dfa || self.strategy.is_anchored {
            return span.start;
        }
        self.warm_up();
        if self.strategy.engine != Engine::Dfa {
            return span.start;
        }
        let plan = self.line_plan();
        self.dispatch(haystack, bounds, Goal::Earliest, |dispatcher, mut search| {
            let (strategy, meter) = (dispatcher.strategy, search.meter);
            let prefilter = strategy.prefilter.as_deref().or(plan.prefilter.as_deref());
            let prefilter =
                prefilter.filter(|it| it.is_within_matches() && plan.edge_bytes.is_none());
            let alphabet = dispatcher.program.nfa.alphabet();
            let (mut from, mut credit) = (span.start, MAX_CREDIT);
            let (mut sample, mut wants_sample) = (None::<Sample>, plan.ignores_context);
            if !dispatcher.runs_fast_dfa(&search) {
                return from;
            }
            while from < span.end
                && credit > 0
                && found.lines.len() < found.limit
                && !meter.must_stop()
            {
                if let (Route::Substring(substring), None) = (&strategy.route, plan.edge_bytes) {
                    search.bounds.start = from;
                    let Some(hit) = substring.find(alphabet, &search) else { return span.end };
                    let line = line_around(haystack, terminator, from..span.end, hit);
                    from = line.end;
                    found.add(line);
                    continue;
                }
                let candidate = match prefilter.map(|it| it.find(haystack, from..span.end, meter)) {
                    Some(None) => return span.end,
                    candidate => candidate.flatten(),
                };
                let hit = candidate.map_or(from, |it| it.hit);
                let rest = from..span.end;
                if let Some(at) = sample.and_then(|sample| sample.place_at(haystack, &rest, hit)) {
                    let line = line_around(haystack, terminator, rest, at);
                    (from, credit) = (line.end, MAX_CREDIT.min(credit + HIT_SAVING));
                    found.add(line);
                    continue;
                }
                let line = match (plan.edge, &plan.edge_bytes) {
                    (Some(edge), Some(bytes)) => {
                        let line = line_with_edge(haystack, terminator, rest, (edge, bytes));
                        meter.read(line.end - from);
                        if line.is_empty() {
                            return span.end;
                        }
                        line
                    }
                    _ => line_around(haystack, terminator, rest, hit),
                };
                let end = text_end(haystack.bytes(), &line, (terminator, crlf));
                let start = match prefilter.zip(candidate).filter(|_| plan.edge.is_none()) {
                    Some((prefilter, it)) => {
                        prefilter.earliest_start(haystack, line.start, it, meter).min(end)
                    }
                    None => line.start,
                };
                let work = meter.work();
                search.bounds = Bounds { start, end, anchored: plan.edge == Some(Edge::Start) };
                let Some(matches) = has_match(dispatcher, &mut search, plan.edge) else { break };
                credit += (line.end - from) as isize / BULK_SPEED - LINE_COST;
                credit -= (meter.work() - work).min(isize::MAX as u64) as isize;
                from = line.end;
                if matches {
                    credit += HIT_SAVING;
                    found.add(line);
                    if core::mem::take(&mut wants_sample) && candidate.is_some() {
                        sample = Sample::take(dispatcher, &mut search, hit);
                    }
                }
                credit = credit.min(MAX_CREDIT);
            }
            from
        })
    }

    /// Works out what [`Regex::find_lines`] needs, if it may be called.
    pub(super) fn prepare_lines(&mut self) {
        if self.program.searches_lines_in_place() {
            self.line_plan();
        }
    }

    fn line_plan(&mut self) -> Rc<LinePlan> {
        let choose = || Rc::new(LinePlan::choose(&self.program, &self.strategy));
        self.line_plan.get_or_insert_with(choose).clone()
    }
}

/// The bytes of a match. A log spells most matches alike, and comparing is quicker than starting a DFA.
#[derive(Clone, Copy)]
struct Sample {
    bytes: Vector,
    len: usize,
    /// How far they begin before the prefilter's hit.
    lead: usize,
}

impl Sample {
    /// The search's first match, if that is short.
    #[inline(never)]
    fn take(dispatcher: &mut Dispatcher, search: &mut Search, hit: usize) -> Option<Sample> {
        search.bounds.end = first_end(dispatcher, search)??;
        let start = dispatcher.find_start(search)?;
        let len = search.bounds.end - start;
        let bytes = Vector::from_bytes(search.haystack.padded()[start..].first_chunk()?);
        (1..=16).contains(&len).then_some(Sample { bytes, len, lead: hit.checked_sub(start)? })
    }

    /// Where the same bytes begin, if they stand around this hit too, and within `span`.
    #[inline(always)]
    fn place_at(self, haystack: &Haystack, span: &Range<usize>, hit: usize) -> Option<usize> {
        let start = hit
            .checked_sub(self.lead)
            .filter(|&at| at >= span.start && at + self.len <= span.end)?;
        let bytes = Vector::from_bytes(haystack.padded()[start..].first_chunk()?);
        (bytes.equals(self.bytes).high_bits().trailing_ones() as usize >= self.len).then_some(start)
    }
}

/// Whether there is a match within the bounds. `None` if the engines gave no answer.
#[inline(always)]
fn has_match(dispatcher: &mut Dispatcher, search: &mut Search, edge: Option<Edge>) -> Option<bool> {
    if edge == Some(Edge::End) {
        return Some(dispatcher.find_start(search).is_some());
    }
    let Search { haystack, meter, bounds: Bounds { start, end, anchored }, .. } = *search;
    let alphabet = dispatcher.program.nfa.alphabet();
    let dfa = dispatcher.cache.forward.as_deref_mut().filter(|_| end - start <= SHORT_BYTES);
    if let Some(dfa) = dfa
        && let Some(matches) =
            dfa.is_match::<false>(alphabet, haystack, start..end, (start, anchored), meter)
    {
        return Some(matches);
    }
    Some(first_end(dispatcher, search)?.is_some())
}

/// The least end of a match within the bounds. `None` if the engines gave no answer.
#[inline(never)]
fn first_end(dispatcher: &mut Dispatcher, search: &mut Search) -> Option<Option<usize>> {
    let Halt::Done(Outcome { found, .. }) = dispatcher.find(search, NO_PAUSE) else { return None };
    Some(found.map(|found| found.end))
}

/// Where the terminator of a line begins.
#[inline(always)]
pub(crate) fn text_end(bytes: &[u8], line: &Range<usize>, (terminator, crlf): (u8, bool)) -> usize {
    match bytes[line.clone()] {
        [.., b'\r', b'\n'] if crlf => line.end - 2,
        [.., last] if last == terminator => line.end - 1,
        _ => line.end,
    }
}

/// The one of `lines` that holds `at`. Most are short, so calls to `memchr` would take longer than their scans.
#[inline(always)]
fn line_around(
    haystack: &Haystack,
    terminator: u8,
    lines: Range<usize>,
    at: usize,
) -> Range<usize> {
    let mut start = lines.start;
    let mut base = start;
    if at - start > 128 {
        let before = &haystack.bytes()[start..at];
        start += memchr::memrchr(terminator, before).map_or(0, |offset| offset + 1);
        base = at;
    }
    while base < lines.end {
        let mut bits = terminators_from(haystack, terminator, base);
        while bits != 0 {
            let end = base + bits.trailing_zeros() as usize + 1;
            if end > at {
                return start..end.min(lines.end);
            }
            (start, bits) = (end, bits & (bits - 1));
        }
        base += 64;
    }
    start..lines.end
}

/// The first of `lines` that may have one of `bytes` at that edge. It is empty if there is none.
#[inline(never)]
fn line_with_edge(
    haystack: &Haystack,
    terminator: u8,
    lines: Range<usize>,
    (edge, bytes): (Edge, &ByteSet),
) -> Range<usize> {
    let (mut start, mut base) = (lines.start, lines.start);
    while base < lines.end {
        let mut bits = terminators_from(haystack, terminator, base);
        while bits != 0 {
            let end = base + bits.trailing_zeros() as usize;
            let at = if edge == Edge::End { end.saturating_sub(1) } else { start };
            if end >= lines.end || bytes.contains(haystack.padded()[at]) {
                return start..lines.end.min(end + 1);
            }
            (start, bits) = (end + 1, bits & (bits - 1));
        }
        base += 64;
    }
    start..lines.end
}

/// A bit for each of the 64 bytes from `at` that is the terminator.
#[inline(always)]
fn terminators_from(haystack: &Haystack, terminator: u8, at: usize) -> u64 {
    let (chunks, _) = haystack.padded()[at..][..64].as_chunks::<16>();
    let wanted = Vector::splat(terminator);
    Vector::high_bits_of(core::array::from_fn(|i| Vector::from_bytes(&chunks[i]).equals(wanted)))
}
