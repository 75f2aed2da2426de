//! Whole iterations, on the engines and on the reference matcher.

use linrex::engines::reference::Reference;
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Groups, Iteration, Matcher, Program, Progress, Regex};
use linrex::search::{Goal, Match, OutOfSteps, UNSET};

pub type Found = (Match, Vec<u32>);

pub fn compile(patterns: &[impl AsRef<str>], config: Config) -> Regex {
    let patterns: Vec<&[u8]> = patterns.iter().map(|pattern| pattern.as_ref().as_bytes()).collect();
    Regex::new(Program::new(&patterns, config).expect("the patterns are valid"))
}

/// Every match, fetched `batch` at a time.
pub fn find_all(
    regex: &mut impl Matcher,
    haystack: &Haystack,
    bounds: Bounds,
    goal: Goal,
    batch: usize,
) -> Vec<Match> {
    let (mut iteration, mut found) = (Iteration::new(bounds), Vec::new());
    while regex.find(haystack, &mut iteration, goal, found.len() + batch, &mut found)
        == Progress::Paused
    {}
    found
}

/// A match and all its slots, with `offset` added to each position.
pub fn moved_by(offset: usize, found: Match, groups: Groups, slot_count: usize) -> Found {
    let mut slots = vec![UNSET; slot_count];
    for (to, &slot) in slots[groups.first_slot..].iter_mut().zip(groups.slots) {
        *to = slot.saturating_add(offset as u32);
    }
    (Match { start: found.start + offset, end: found.end + offset, ..found }, slots)
}

/// Every match with all its slots, fetched `batch` at a time as the binding does.
pub fn captures_all(
    regex: &mut Regex,
    haystack: &Haystack,
    bounds: Bounds,
    batch: usize,
) -> Vec<Found> {
    let (mut iteration, mut all, slot_count) =
        (Iteration::new(bounds), Vec::new(), regex.program().slot_count);
    let mut keep = |found, groups: Groups| all.push(moved_by(0, found, groups, slot_count));
    let slots = &mut vec![0; slot_count];
    while regex.find_captures(haystack, &mut iteration, batch, (&mut Vec::new(), slots), &mut keep)
        == Progress::Paused
    {}
    all
}

pub fn reference_all(reference: &Reference, mut bounds: Bounds) -> Result<Vec<Found>, OutOfSteps> {
    let mut all: Vec<Found> = Vec::new();
    while bounds.start <= bounds.end {
        let Some(next) = reference.find(bounds)? else { break };
        let (last, found) = (all.last().map(|last| last.0), next.0);
        // Anchored matches are adjacent, but for a step from one empty match to the next.
        let is_step = |last: Match| last.start == last.end && found.end == bounds.start;
        let is_adjacent = |last: Match| last.end == bounds.start && found.end > bounds.start;
        if bounds.anchored && last.is_some_and(|last| !is_step(last) && !is_adjacent(last)) {
            break;
        }
        if last.is_some_and(|last| last.end == found.end) {
            bounds.start += 1;
            if !reference.bytes && !bounds.anchored {
                bounds.start = reference.haystack.ceil_boundary(bounds.start);
            }
        } else {
            bounds.start = found.end;
            all.push(next);
        }
    }
    Ok(all)
}

/// Every match as JavaScript iterates: an empty one may follow another.
pub fn find_touching(
    matcher: &mut impl Matcher,
    haystack: &Haystack,
    bounds: Bounds,
) -> Vec<Match> {
    let (mut iteration, mut found) =
        (Iteration { allows_touching: true, ..Iteration::new(bounds) }, Vec::new());
    matcher.find(haystack, &mut iteration, Goal::Spans, usize::MAX, &mut found);
    found
}
