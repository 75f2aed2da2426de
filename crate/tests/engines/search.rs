//! Whole iterations, on the plan and on the reference matcher.

use linrex::engines::reference::Reference;
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Cursor, Groups, Program, Progress, Searcher, Want};
use linrex::search::{Match, OutOfSteps, UNSET};

pub type Found = (Match, Vec<u32>);

pub fn compile(patterns: &[impl AsRef<str>], config: Config) -> Searcher {
    let patterns: Vec<&[u8]> = patterns.iter().map(|pattern| pattern.as_ref().as_bytes()).collect();
    Searcher::new(Program::new(&patterns, config).expect("the patterns are valid"))
}

/// Every match, fetched `batch` at a time.
pub fn find_all(
    searcher: &mut Searcher,
    haystack: &Haystack,
    bounds: Bounds,
    want: Want,
    batch: usize,
) -> Vec<Match> {
    let (mut cursor, mut found) = (Cursor::new(bounds), Vec::new());
    while searcher.find_many(haystack, &mut cursor, want, found.len() + batch, &mut found)
        == Progress::Paused
    {}
    found
}

pub fn with_slots(searcher: &mut Searcher, haystack: &Haystack, found: &[Match]) -> Vec<Found> {
    let resolve = |&found: &Match| {
        let mut slots = vec![0; searcher.program().slot_count];
        searcher.resolve(haystack, found, &mut slots);
        (found, slots)
    };
    found.iter().map(resolve).collect()
}

/// Every match with all its slots, fetched `batch` at a time as the binding does.
pub fn captures_all(
    searcher: &mut Searcher,
    haystack: &Haystack,
    bounds: Bounds,
    batch: usize,
) -> Vec<Found> {
    let (mut cursor, mut all, slot_count) =
        (Cursor::new(bounds), Vec::new(), searcher.program().slot_count);
    let mut keep = |found, groups: Groups| {
        let mut slots = vec![UNSET; slot_count];
        slots[groups.first_slot..][..groups.slots.len()].copy_from_slice(groups.slots);
        all.push((found, slots));
    };
    let slots = &mut vec![0; slot_count];
    while searcher.find_captures(haystack, &mut cursor, batch, (&mut Vec::new(), slots), &mut keep)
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
        } else {
            bounds.start = found.end;
            all.push(next);
        }
    }
    Ok(all)
}
