//! Holds a regex to the reference matcher, and to linear time.

use crate::case::Case;
use crate::compare::Expected;
use crate::input::show;
use crate::search::{captures_all, find_all};
use linrex::meta::{Iteration, Matcher, Program, Regex};
use linrex::search::{Goal, Shortcuts};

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
    if is_too_much_work(case, &program) {
        return;
    }
    let Some(expected) = expected(case) else { return };
    let mut regex = Regex::new(program);
    if !regex.program().backtracks {
        assert_linear(case, &mut regex);
    }
    expected.assert_found_by(&mut regex, &case.haystack, case.bounds);
}

/// `None` if that would take too long to tell.
pub fn expected(case: &Case) -> Option<Expected> {
    let program = &case.as_written()?;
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
    let program = case.compile(Shortcuts::DEFER_LIVENESS).filter(|it| !it.backtracks)?;
    let (regex, Case { haystack, bounds, .. }) = (&mut Regex::new(program), case);
    let (mut earliest, mut patterns) = (Vec::new(), vec![false; case.patterns.len()]);
    regex.find(haystack, &mut Iteration::new(*bounds), Goal::Earliest, 1, &mut earliest);
    regex.find_patterns(haystack, *bounds, &mut patterns).ok()?;
    let least_end = earliest.first().map(|found| found.end);
    Some(Expected { all: captures_all(regex, haystack, *bounds, 1000), least_end, patterns })
}

/// Trying each start alone may read a byte twice for each state. A quadratic search reads it
/// thousands of times.
fn assert_linear(case: &Case, regex: &mut Regex) {
    find_all(regex, &case.haystack, case.bounds, Goal::Spans, 1);
    let program = regex.program();
    let per_byte = 16 * (1 + program.sub_nfas.len()) + 2 * program.nfa.state_count();
    let most = per_byte * (case.haystack.bytes().len() + 4096);
    assert!(
        regex.meter().bytes_read() <= most as u64,
        "{} steps, where {most} would do",
        regex.meter().bytes_read()
    );
}

pub fn is_too_much_work(case: &Case, program: &Program) -> bool {
    let sub_nfas =
        program.sub_nfas.iter().flat_map(|each| each.forward.iter().chain(&each.directed));
    let states: usize = sub_nfas.chain([&program.nfa]).map(|nfa| nfa.state_count()).sum();
    states * case.haystack.bytes().len() > MAX_WORK
}
