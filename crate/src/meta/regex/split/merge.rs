//! Runs the parts of a set where their literals are, and merges their matches.
//!
//! The index scans a block at a time, up to the **horizon**. A part is **live** while it has a hit that
//! its search has not passed, and each live part is then searched up to the horizon too, as if the
//! text were cut there. The first match in the queue wins once no other part can have an earlier one.
//!
//! All of this is remembered from one call to the next while the text stays the same, so that a part
//! whose next match is far away is not searched again for each match of the others.

use super::parts::{Parts, Whole};
use crate::analysis::literals::MAX_LEN;
use crate::input::{Bounds, Haystack};
use crate::meta::iteration::{Iteration, Matcher, Progress};
use crate::meta::policy::Splitting;
use crate::meta::program::Program;
use crate::meta::split::SplitStrategy;
use crate::prefilter::Hit;
use crate::search::{GaveUp, Goal, Match, Preference, Shortcuts};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A part with one hit in a block is searched to the block's end, and a search that ends early has
/// scanned up to a block in vain.
const BLOCK_BYTES: usize = 4096;
/// Tests use this, so that a short text has many blocks.
const TINY_BLOCK_BYTES: usize = 8;
/// A part that is not in the index reads this many blocks ahead, which its quickest engines need.
const UNINDEXED_BLOCKS: usize = 8;
/// A part's matches are fetched in batches that grow up to this, while none of them is thrown away.
const MAX_BATCH: usize = 256;
/// In bytes. Where a match may be longer, a part may read that far past each of its matches, and the whole does better.
const MAX_SHORT_MATCH: usize = 96;
/// As a position: past the end of this text and of any that follows.
const NEVER: usize = usize::MAX;

/// What one call works with.
pub(super) struct Context<'a> {
    pub(super) parts: &'a mut Parts,
    pub(super) whole: Whole<'a>,
    pub(super) haystack: &'a Haystack,
    pub(super) goal: Goal,
}

/// What must stay the same for a merge to go on.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Text {
    version: u64,
    end: usize,
    is_partial: bool,
}

impl Text {
    pub(super) fn new(haystack: &Haystack, end: usize, is_partial: bool) -> Text {
        Text { version: haystack.version(), end, is_partial }
    }
}

/// What a search comes to.
pub(super) enum Next {
    Match(Match),
    /// This text has no match. With more of it, one may begin from here on, unless this is `usize::MAX`.
    NotBefore(usize),
}

/// Where the search of one part stands.
#[derive(Clone, Default)]
struct Cursor {
    /// The rest is void unless this is the merge's.
    epoch: u64,
    /// The matches that were fetched and are not yet passed, last first.
    fetched: Vec<Match>,
    /// Any other match begins here or later, or inside one of `fetched`, or before `passed_end`.
    from: usize,
    /// The furthest end of the matches that were passed.
    passed_end: usize,
    /// Just past where its last hit begins.
    hits_end: usize,
    /// Where `from` was when it became live.
    live_since: usize,
    /// Where the text was cut for its last search.
    cut: usize,
    /// That search found all that there is before the cut.
    has_reached_cut: bool,
    batch: usize,
    /// It is in `waiting` or in `queue`.
    is_listed: bool,
}

/// A part's next match, with its fields in the order that decides which wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    start: usize,
    /// Less for a longer match, where that is preferred.
    shortness: usize,
    pattern: u32,
    part: usize,
}

#[derive(Default)]
pub(super) struct Merge {
    block_bytes: usize,
    cursors: Vec<Cursor>,
    /// Counts the searches that began anew.
    epoch: u64,
    text: Text,
    /// Where the first search began, and the last.
    origin: usize,
    floor: usize,
    /// How far the index has scanned. It passes the end of the text once that is reached.
    horizon: usize,
    /// No match with a hit that is yet to be seen begins before this.
    unseen: usize,
    /// Nor does any match of a waiting part begin before this, which is at most `unseen`.
    settled: usize,
    /// The live parts that have no match fetched.
    waiting: Vec<usize>,
    queue: BinaryHeap<Reverse<Head>>,
    /// What parts have read for matches that another overlapped.
    discarded_bytes: usize,
}

impl Merge {
    pub(super) fn new(program: &Program, strategy: &SplitStrategy) -> Merge {
        let is_usual = program.uses(Shortcuts::DEFER_SPLIT);
        Merge {
            block_bytes: if is_usual { BLOCK_BYTES } else { TINY_BLOCK_BYTES },
            cursors: vec![Cursor::default(); strategy.parts.len()],
            ..Merge::default()
        }
    }

    /// The first match from `floor` on. `wants_one` says that the caller may not ask for another.
    pub(super) fn next(
        &mut self,
        context: &mut Context,
        text: Text,
        floor: usize,
        wants_one: bool,
    ) -> Result<Next, GaveUp> {
        if text != self.text || floor < self.floor || context.goal == Goal::Exists {
            self.begin(context, text, floor);
        }
        self.floor = floor;
        while !Splitting::discards_too_much(self.discarded_bytes, self.horizon - self.origin) {
            if let Some(&Reverse(Head { start, pattern, part, .. })) = self.queue.peek() {
                let first = Match { pattern, ..self.cursors[part].first() };
                match context.goal {
                    Goal::Exists => return Ok(Next::Match(first)),
                    _ if start < floor => {
                        self.queue.pop();
                        self.pass_matches(context, part)?;
                        continue;
                    }
                    Goal::Earliest if first.end < self.settled => {
                        return self.shortened(context, first).map(Next::Match);
                    }
                    Goal::Earliest => {}
                    _ if start < self.settled => return Ok(Next::Match(first)),
                    _ => {}
                }
                let read_past = self.horizon.saturating_sub(first.end);
                if wants_one && Splitting::waits_too_long(read_past, first.end - floor) {
                    break;
                }
            }
            if self.is_over() {
                let first = self.queue.peek().map_or(NEVER, |first| first.0.start);
                return Ok(Next::NotBefore(first.min(self.settled)));
            }
            self.advance(context)?;
        }
        Err(GaveUp)
    }

    /// Sets `matched[p]` for every pattern `p` that has a match from `floor` on.
    pub(super) fn find_patterns(
        &mut self,
        context: &mut Context,
        text: Text,
        floor: usize,
        matched: &mut [bool],
    ) -> Result<(), GaveUp> {
        self.begin(context, text, floor);
        let mut missing = 0;
        for (part, patterns) in context.parts.strategy().parts.iter().enumerate() {
            match patterns.iter().all(|&pattern| matched[pattern as usize]) {
                true => self.cursor(part).from = NEVER,
                false => missing += 1,
            }
        }
        while !self.is_over() && self.queue.len() < missing {
            self.advance(context)?;
        }
        for &Reverse(Head { pattern, part, .. }) in &self.queue {
            matched[pattern as usize] |= context.parts.strategy().parts[part].len() == 1;
            let patterns = &context.parts.strategy().parts[part];
            let mut own: Vec<bool> = patterns.iter().map(|&it| matched[it as usize]).collect();
            if own.contains(&false) {
                let bounds =
                    Bounds { start: self.cursors[part].from, end: text.end, anchored: false };
                // Only a pattern that backtracks can run out of steps.
                context.parts.run(part, context.whole, &mut |regex| {
                    drop(regex.find_patterns(context.haystack, bounds, &mut own))
                })?;
                let patterns = &context.parts.strategy().parts[part];
                patterns.iter().zip(own).for_each(|(&it, own)| matched[it as usize] = own);
            }
        }
        Ok(())
    }

    fn begin(&mut self, context: &Context, text: Text, floor: usize) {
        // A search for any match fetches none that a later one could use.
        let version = if context.part_goal() == Goal::Spans { text.version } else { 0 };
        self.text = Text { version, ..text };
        (self.origin, self.floor, self.horizon) = (floor, floor, floor);
        (self.unseen, self.settled, self.discarded_bytes) = (floor, floor, 0);
        self.epoch += 1;
        self.waiting.clear();
        self.queue.clear();
        for part in context.parts.strategy().indexed..self.cursors.len() {
            self.note_hit(part, NEVER, floor);
        }
    }

    /// Whether this text has nothing more to tell.
    fn is_over(&self) -> bool {
        self.horizon > self.text.end || self.settled == NEVER
    }

    fn cursor(&mut self, part: usize) -> &mut Cursor {
        let cursor = &mut self.cursors[part];
        if cursor.epoch != self.epoch {
            let mut fetched = core::mem::take(&mut cursor.fetched);
            fetched.clear();
            *cursor = Cursor { epoch: self.epoch, fetched, batch: 1, ..Cursor::default() };
        }
        cursor
    }

    #[inline(never)]
    fn note_hit(&mut self, part: usize, hits_end: usize, earliest_start: usize) {
        let earliest_start = earliest_start.max(self.unseen);
        let cursor = self.cursor(part);
        cursor.hits_end = cursor.hits_end.max(hits_end);
        if !cursor.is_listed && cursor.is_live() {
            cursor.from = cursor.from.max(earliest_start);
            (cursor.live_since, cursor.is_listed) = (cursor.from, true);
            self.waiting.push(part);
        }
    }

    /// Moves the horizon on by a block, and searches the waiting parts up to it.
    #[inline(never)]
    fn advance(&mut self, context: &mut Context) -> Result<(), GaveUp> {
        if context.whole.1.must_stop() {
            return Err(GaveUp);
        }
        let (Text { end, is_partial, .. }, haystack) = (self.text, context.haystack);
        let start = self.horizon.max(self.floor);
        let bytes = (start - self.origin).clamp(self.block_bytes / 4, self.block_bytes);
        self.horizon = if start + bytes < end { start + bytes } else { end + 1 };
        let block = start..self.horizon.min(end);
        let index = context.parts.strategy().index.as_ref().filter(|_| self.unseen != NEVER);
        if let Some(index) = index {
            let span = start.saturating_sub(MAX_LEN).max(self.floor)..block.end;
            let mut note = |Hit { member, at, earliest_start }| {
                self.note_hit(member as usize, at + 1, earliest_start)
            };
            index.each_hit(haystack, span, context.whole.1, &mut note);
        }
        self.unseen = match index.filter(|_| is_partial || self.horizon <= end) {
            Some(index) => index.earliest_start(haystack, block, self.unseen),
            None => NEVER,
        };
        self.settled = self.unseen;
        // Those that go on waiting are listed again at the end.
        let count = self.waiting.len();
        for index in 0..count {
            if context.goal == Goal::Exists && !self.queue.is_empty() {
                break;
            }
            self.fetch(context, self.waiting[index])?;
        }
        self.waiting.drain(..count);
        Ok(())
    }

    /// Drops the matches of a part that begin before the floor, and lists the part again.
    fn pass_matches(&mut self, context: &mut Context, part: usize) -> Result<(), GaveUp> {
        let (cursor, floor) = (&mut self.cursors[part], self.floor);
        while let Some(passed) = cursor.fetched.pop_if(|it| it.start < floor) {
            cursor.passed_end = cursor.passed_end.max(passed.end);
        }
        let is_settled = cursor.search_overlap(context, part, self.text, floor);
        if !is_settled.inspect_err(|_| self.text = Text::default())? {
            let read_to = cursor.from.min(self.text.end);
            self.discarded_bytes += Splitting::discarded(read_to - floor);
            cursor.fetched.clear();
            (cursor.from, cursor.batch, cursor.has_reached_cut) = (floor, 1, false);
        }
        self.fetch(context, part)
    }

    /// Puts a part in the queue if it has a match, and otherwise lets it wait while it is live.
    #[inline(never)]
    fn fetch(&mut self, context: &mut Context, part: usize) -> Result<(), GaveUp> {
        let cursor = &mut self.cursors[part];
        cursor.from = cursor.from.max(self.floor);
        let is_due =
            cursor.from < self.horizon && (cursor.cut < self.horizon || !cursor.has_reached_cut);
        if is_due && cursor.fetched.is_empty() && cursor.is_live() {
            // A part that stays live reads ever further ahead. So it is called less often, and what it
            // reads again of a match that the cut left undecided adds up to little.
            let lifetime = self.horizon.saturating_sub(cursor.live_since);
            let least = match cursor.hits_end {
                NEVER => self.block_bytes * UNINDEXED_BLOCKS,
                _ => self.block_bytes / 16,
            };
            let ahead = lifetime.saturating_sub(self.block_bytes) + least;
            if cursor.cut < self.horizon {
                cursor.cut = self.horizon + ahead;
            }
            let searched = cursor.search(context, part, self.text);
            searched.inspect_err(|_| self.text = Text::default())?;
        }
        if let Some(&Match { start, end, pattern }) = cursor.fetched.last() {
            let is_longest = context.whole.0.config.preference == Preference::Longest;
            let pattern = context.parts.strategy().parts[part][pattern as usize];
            let shortness = if is_longest { !end } else { 0 };
            self.queue.push(Reverse(Head { start, shortness, pattern, part }));
        } else if cursor.is_live() {
            self.settled = self.settled.min(cursor.from);
            self.waiting.push(part);
        } else {
            cursor.is_listed = false;
        }
        Ok(())
    }

    /// `first` with the least end of any match, which only a part whose next one begins by then can have.
    #[inline(never)]
    fn shortened(&self, context: &mut Context, mut first: Match) -> Result<Match, GaveUp> {
        let mut found = Vec::new();
        for &Reverse(Head { start, part, .. }) in &self.queue {
            if start <= first.end {
                let bounds = Bounds { start, end: first.end, anchored: false };
                context.parts.run(part, context.whole, &mut |regex| {
                    let iteration = &mut Iteration::new(bounds);
                    regex.find(context.haystack, iteration, Goal::Earliest, 1, &mut found);
                })?;
                first.end = found.pop().map_or(first.end, |it| it.end);
            }
        }
        Ok(first)
    }
}

impl Context<'_> {
    /// What the parts are asked.
    fn part_goal(&self) -> Goal {
        if matches!(self.goal, Goal::Exists | Goal::Patterns) { Goal::Exists } else { Goal::Spans }
    }
}

impl Cursor {
    fn is_live(&self) -> bool {
        self.from < self.hits_end
    }

    /// For a part that is in the queue.
    fn first(&self) -> Match {
        self.fetched[self.fetched.len() - 1]
    }

    /// A part may have another match that begins inside one that was overlapped. If its matches are short and have
    /// no look-around, this looks only there, so that those which were fetched stay. Returns whether it could.
    fn search_overlap(
        &mut self,
        context: &mut Context,
        part: usize,
        text: Text,
        floor: usize,
    ) -> Result<bool, GaveUp> {
        let end = self.passed_end.min(self.fetched.last().map_or(self.from, |next| next.start));
        if end <= floor {
            return Ok(true);
        }
        let (haystack, mut is_settled) = (context.haystack, false);
        context.parts.run(part, context.whole, &mut |regex| {
            let bytes = regex.program.properties.max_bytes.map_or(NEVER, |it| it as usize);
            let reach = end.saturating_add(bytes);
            is_settled =
                bytes <= MAX_SHORT_MATCH && reach <= text.end && regex.program.sub_nfas.is_empty();
            if is_settled {
                let bounds = Bounds { start: floor, end: reach, anchored: false };
                let mut found = Vec::new();
                regex.find(haystack, &mut Iteration::new(bounds), Goal::Spans, 1, &mut found);
                self.fetched.extend(found.pop().filter(|it| it.start < end));
            }
        })?;
        Ok(is_settled)
    }

    /// Fetches the part's next matches, as far as the text up to `cut` decides them.
    fn search(&mut self, context: &mut Context, part: usize, text: Text) -> Result<(), GaveUp> {
        let (haystack, goal) = (context.haystack, context.part_goal());
        context.parts.run(part, context.whole, &mut |regex| {
            let properties = regex.program.properties;
            // A search that reads back from the end can do nothing before it has the end.
            let is_cut =
                self.cut.saturating_add(Iteration::MARGIN) <= text.end && !properties.anchored_end;
            if let Some(bytes) = properties.max_bytes.filter(|_| properties.anchored_end) {
                self.from = self.from.max(text.end.saturating_sub(bytes as usize));
            }
            self.cut = if is_cut { self.cut } else { NEVER };
            let mut iteration = Iteration {
                is_partial: is_cut || text.is_partial,
                // Whether an empty match counts depends on the matches of the other parts too.
                allows_touching: true,
                ..Iteration::new(Bounds {
                    start: self.from,
                    end: self.cut.min(text.end),
                    anchored: false,
                })
            };
            let progress =
                regex.find(haystack, &mut iteration, goal, self.batch, &mut self.fetched);
            self.fetched.reverse();
            match progress {
                Progress::Paused if goal == Goal::Exists => {}
                Progress::Finished if properties.anchored_start || !iteration.is_partial => {
                    self.from = NEVER
                }
                _ => self.from = iteration.bounds.start,
            }
            self.has_reached_cut = progress != Progress::Paused;
            if !self.has_reached_cut {
                self.batch = MAX_BATCH.min(4 * self.batch);
            }
        })
    }
}
