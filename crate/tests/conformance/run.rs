//! Asks each engine every question that a case answers.

use crate::case::{Case, Found};
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Cursor, Program, Progress, Searcher, Want};
use linrex::search::{Match, Shortcuts as S, UNSET};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

const WARM: u32 = S::ALL.0 & !S::COLD_START;
/// With this alone, searches run on the PikeVM.
const PIKE: u32 = S::DEFER_LIVENESS;
const DFA: u32 = PIKE | S::DFA;

/// A name, the shortcuts that are on, and a cache limit.
const ENGINES: &[(&str, u32, Option<usize>)] = &[
    ("PikeVM", PIKE, None),
    ("liveness", 0, None),
    ("backtracker", PIKE | S::COLD_START | S::BACKTRACK, None),
    ("trie", PIKE | S::TRIE, None),
    ("literals", PIKE | S::LITERALS, None),
    ("lazy DFA", DFA, None),
    ("subsumption", DFA | S::SUBSUME, None),
    ("tracked starts", DFA | S::TRACK_START, None),
    ("skipped loops", DFA | S::SKIP_LOOPS, None),
    ("sweep", DFA | S::SWEEP, None),
    ("from the end", DFA | S::FROM_END, None),
    ("attempts", DFA | S::ATTEMPTS, Some(0)),
    ("one-pass DFA", DFA | S::ONE_PASS, None),
    ("tagged DFA", DFA | S::TAGGED, None),
    ("everything", S::ALL.0, None),
    ("everything, warm", WARM, None),
    ("everything, tiny cache", WARM, Some(0)),
];

const REFERENCE_STEPS: u64 = 10_000_000;

type Outcome = Result<(), String>;

/// The first fault in a case, with every engine that has any.
pub fn fault(case: &Case) -> Option<String> {
    let haystack = Haystack::new(&case.haystack, false);
    let reference = with_program(case, case.config.clone(), |program| {
        if case.exhausts { Ok(()) } else { check_reference(case, &program, &haystack) }
    });
    let engines = ENGINES.iter().map(|&(name, shortcuts, cache_limit)| {
        let cache_limit = cache_limit.unwrap_or(case.config.cache_limit);
        let config = Config { shortcuts: S(shortcuts), cache_limit, ..case.config.clone() };
        let check = |program| check_searcher(case, &mut Searcher::new(program), &haystack);
        (name, with_program(case, config, check))
    });
    let (names, faults): (Vec<&str>, Vec<String>) = [("reference", reference)]
        .into_iter()
        .chain(engines)
        .filter_map(|(name, outcome)| Some((name, outcome.err()?)))
        .unzip();
    Some(format!("{} {:?}: {}, on {names:?}", case.name, case.patterns, faults.first()?))
}

fn with_program(case: &Case, config: Config, check: impl FnOnce(Program) -> Outcome) -> Outcome {
    let patterns: Vec<&[u8]> = case.patterns.iter().map(String::as_bytes).collect();
    let compiled = Program::new(&patterns, config);
    let error = compiled.as_ref().err().map(|refusal| refusal.error.kind.diagnosis().category);
    same("error", error, case.error.as_deref())?;
    catch_unwind(AssertUnwindSafe(|| compiled.map_or(Ok(()), check)))
        .unwrap_or(Err("a panic".into()))
}

fn check_reference(case: &Case, program: &Program, haystack: &Haystack) -> Outcome {
    let reference = program.reference(haystack, REFERENCE_STEPS);
    let (mut bounds, mut all) = (case.bounds, Vec::<Found>::new());
    while bounds.start <= bounds.end && all.len() < case.match_limit {
        let next = reference.find(bounds).map_err(|_| "out of steps")?;
        let Some((found, slots)) = next else { break };
        // Only a run of empty matches may move on without being adjacent.
        let strays = |&Found { span: (start, end), .. }: &Found| {
            let is_adjacent = found.start == end && found.end > end;
            !is_adjacent && (start < end || found.start < found.end)
        };
        if bounds.anchored && all.last().is_some_and(strays) {
            break;
        }
        if all.last().is_some_and(|last| last.span.1 == found.end) {
            bounds = Bounds { start: found.end + 1, ..bounds };
        } else {
            all.push(describe(program, found, &slots));
            bounds = Bounds { start: found.end, ..bounds };
        }
    }
    same_matches("matches", case, all)
}

fn check_searcher(case: &Case, searcher: &mut Searcher, haystack: &Haystack) -> Outcome {
    if case.exhausts {
        let mut cursor = Cursor::new(case.bounds);
        let progress = searcher.find_many(haystack, &mut cursor, Want::Spans, 1, &mut Vec::new());
        return same("progress", progress, Progress::OutOfSteps);
    }
    let limit = case.match_limit;
    let mut slots = vec![UNSET; searcher.program().slot_count];
    let find = |searcher: &mut Searcher, want, limit| {
        let mut found = Vec::new();
        searcher.find_many(haystack, &mut Cursor::new(case.bounds), want, limit, &mut found);
        found
    };

    let mut at_once = Vec::new();
    for found in find(searcher, Want::Spans, limit) {
        searcher.resolve(haystack, found, &mut slots);
        at_once.push(describe(searcher.program(), found, &slots));
    }
    same("count", find(searcher, Want::Ends, limit).len(), at_once.len())?;
    same_matches("matches", case, at_once)?;

    let (mut cursor, mut in_turn) = (Cursor::new(case.bounds), Vec::new());
    let mut progress = Progress::Paused;
    while progress == Progress::Paused && in_turn.len() < limit {
        let (mut first, mut all_slots) = (None, vec![UNSET; slots.len()]);
        progress = searcher.find_captures(
            haystack,
            &mut cursor,
            1,
            (&mut Vec::new(), &mut slots),
            |found, groups| {
                all_slots[groups.first_slot..][..groups.slots.len()].copy_from_slice(groups.slots);
                first = Some(found);
            },
        );
        in_turn.extend(first.map(|found| describe(searcher.program(), found, &all_slots)));
    }
    same_matches("matches one at a time", case, in_turn)?;

    same("existence", !find(searcher, Want::Existence, 1).is_empty(), case.is_match)?;
    let shortest = find(searcher, Want::Earliest, 1).first().map(|found| found.end);
    same("existence of a shortest match", shortest.is_some(), case.is_match)?;
    same("shortest match", shortest, case.shortest.or(shortest))?;

    let mut matched = vec![false; case.patterns.len()];
    searcher.find_patterns(haystack, case.bounds, &mut matched);
    let matching: Vec<usize> = (0..matched.len()).filter(|&pattern| matched[pattern]).collect();
    same("existence of a matching pattern", !matching.is_empty(), case.is_match)?;
    same("matching patterns", &matching, case.matching.as_ref().unwrap_or(&matching))
}

fn describe(program: &Program, found: Match, slots: &[u32]) -> Found {
    let pattern = found.pattern as usize;
    let groups = slots.chunks(2).take(program.group_names[pattern].len() - 1);
    let groups =
        groups.map(|pair| (pair[0] != UNSET).then(|| (pair[0] as usize, pair[1] as usize)));
    Found { pattern, span: (found.start, found.end), groups: Some(groups.collect()) }
}

fn same_matches(what: &str, case: &Case, mut actual: Vec<Found>) -> Outcome {
    let Some(expected) = &case.matches else {
        return same(what, !actual.is_empty(), case.is_match);
    };
    for (actual, expected) in actual.iter_mut().zip(expected) {
        actual.groups.take_if(|_| expected.groups.is_none());
    }
    same(what, &actual, expected)
}

fn same<T: PartialEq + Debug>(what: &str, actual: T, expected: T) -> Outcome {
    if actual == expected { Ok(()) } else { Err(format!("{what}: {actual:?}, not {expected:?}")) }
}
