//! Holds a searcher to the reference matcher, and to linear time.

use crate::case::Case;
use crate::compare::Expected;
use crate::input::show;
use crate::search::{find_all, with_slots};
use linrex::meta::{Cursor, Program, Searcher, Want};
use linrex::search::Shortcuts;

/// For one search. The reference recurses at each step.
const STEP_LIMIT: u64 = 20_000;
const STACK_BYTES: usize = 256 << 20;
/// On a longer text the PikeVM stands in for the reference, which takes ten times as long.
const MAX_REFERENCE_BYTES: usize = 6000;
/// With more states times bytes, a case would take seconds.
const MAX_WORK: usize = 6_000_000;

pub fn judge(case: &Case) {
    show(case);
    let Some(program) = case.compile(case.config.shortcuts) else { return };
    let Some(expected) = expected(case, &program) else { return };
    let mut searcher = Searcher::new(program);
    if !searcher.program().backtracks {
        assert_linear(case, &mut searcher);
    }
    expected.assert_found_by(&mut searcher, &case.haystack, case.bounds);
}

/// `None` if that would take too long to tell.
pub fn expected(case: &Case, program: &Program) -> Option<Expected> {
    let len = case.haystack.bytes().len();
    if is_too_much_work(case, program) {
        return None;
    }
    let reference = program.reference(&case.haystack, STEP_LIMIT);
    let by_reference = || stacker::grow(STACK_BYTES, || Expected::by(&reference, case.bounds).ok());
    let expected = (len <= MAX_REFERENCE_BYTES).then(by_reference).flatten();
    expected.or_else(|| by_pike(case))
}

fn by_pike(case: &Case) -> Option<Expected> {
    let program = case.compile(Shortcuts(Shortcuts::DEFER_LIVENESS)).filter(|it| !it.backtracks)?;
    let (searcher, Case { haystack, bounds, .. }) = (&mut Searcher::new(program), case);
    let spans = find_all(searcher, haystack, *bounds, Want::Spans, 1000);
    let (mut earliest, mut patterns) = (Vec::new(), vec![false; case.patterns.len()]);
    searcher.find_many(haystack, &mut Cursor::new(*bounds), Want::Earliest, 1, &mut earliest);
    searcher.find_patterns(haystack, *bounds, &mut patterns);
    let least_end = earliest.first().map(|found| found.end);
    Some(Expected { all: with_slots(searcher, haystack, &spans), least_end, patterns })
}

/// Trying each start alone may read a byte twice for each state. A quadratic search reads it
/// thousands of times.
fn assert_linear(case: &Case, searcher: &mut Searcher) {
    find_all(searcher, &case.haystack, case.bounds, Want::Spans, 1);
    let program = searcher.program();
    let per_byte = 16 * (1 + program.bodies.len()) + 2 * program.nfa.state_count();
    let most = per_byte * (case.haystack.bytes().len() + 4096);
    assert!(searcher.steps() <= most as u64, "{} steps, where {most} would do", searcher.steps());
}

pub fn is_too_much_work(case: &Case, program: &Program) -> bool {
    let bodies = program.bodies.iter().flat_map(|body| body.forward.iter().chain(&body.directed));
    let states: usize = bodies.chain([&program.nfa]).map(|nfa| nfa.state_count()).sum();
    states * case.haystack.bytes().len() > MAX_WORK
}
