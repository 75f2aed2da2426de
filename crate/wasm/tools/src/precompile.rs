//! The export behind `linrex/precompile`, and the words for what it refuses.

use crate::serve::{Fault, serve_with_faults};
use linrex::meta::{CompileError, Program};
use linrex::precompiled::{self, Layout, Refusal, culprit, first_use};
use linrex::search::Shortcuts;
use linrex::syntax::{Diagnosis, ErrorKind, Uses};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn precompile(is_sparse: bool) -> u32 {
    serve_with_faults(|patterns, mut config| {
        // The parser then points at whatever would need the backtracker.
        config.syntax.may_backtrack = false;
        // A DFA is built from an NFA.
        config.shortcuts -= Shortcuts::STRING_LIST;
        let program = Program::new(patterns, config).map_err(explain_error)?;
        let layout = if is_sparse { Layout::Sparse } else { Layout::Dense };
        precompiled::precompile(&program, layout)
            .map_err(|refusal| explain_refusal(refusal, &program, patterns))
    })
}

/// `backtrackLimit`, which the parser would suggest, is no help here.
fn explain_error(error: CompileError) -> Fault {
    let reason = match error.error.kind {
        ErrorKind::BackReference | ErrorKind::ReferenceNeedsLimit => {
            "a DFA cannot express a back-reference"
        }
        ErrorKind::AtomicNeedsLimit => ATOMIC,
        ErrorKind::Recursion => "a DFA cannot express recursion",
        _ => return error.into(),
    };
    let diagnosis = Diagnosis { reason, hint: NEEDS_ENGINE, ..error.error.kind.diagnosis() };
    Fault { diagnosis, ..error.into() }
}

const ATOMIC: &str = "a precompiled DFA cannot express this atomic group or possessive repeat";
const NEEDS_ENGINE: &str = "rewrite the pattern without it, or use `Regex` with `backtrackLimit`";

fn explain_refusal(refusal: Refusal, program: &Program, patterns: &[&[u8]]) -> Fault {
    let whole = |pattern: usize| 0..patterns.get(pattern).map_or(0, |text| text.len());
    let (span, blamed) = match refusal {
        Refusal::LookAround(pattern) => {
            let span = culprit(program, pattern, patterns[pattern]);
            (span.clone(), span.map(|span| &patterns[pattern][span]))
        }
        Refusal::Lacks(pattern, uses) => (first_use(program, uses, patterns[pattern]), None),
        _ => (None, None),
    };
    let (pattern, category, code, reason, hint) = match refusal {
        Refusal::LookAround(pattern) if matches!(blamed, Some(b"^" | b"$" | br"\Z")) => (
            pattern,
            "unsupported",
            "anchor-looks-ahead",
            "Perl's anchor looks ahead for a last line terminator, and a precompiled DFA cannot",
            "set `syntax: \"rust\"`, write `\\z` for the end, or use `Regex`",
        ),
        Refusal::LookAround(pattern) => (
            pattern,
            "unsupported",
            "long-look-around",
            "a precompiled DFA can look around at one character only",
            "make that text part of the match, or use `Regex`",
        ),
        Refusal::WideLookAround(pattern) => (
            pattern,
            "unsupported",
            "wide-look-around",
            "this DFA steps on bytes, so it can look around at one byte only",
            "keep the look-around to ASCII, as in `(?-u:\\w)`, or use `Regex`",
        ),
        Refusal::ManyLookArounds(pattern) => (
            pattern,
            "unsupported",
            "too-many-look-arounds",
            "a precompiled DFA cannot have so many different look-arounds",
            "split the patterns into several sets, or use `Regex`",
        ),
        Refusal::Backtracks(pattern) => {
            (pattern, "unsupported", "needs-backtracking", "a DFA cannot backtrack", NEEDS_ENGINE)
        }
        Refusal::Lacks(pattern, uses) => {
            let (code, reason) = match uses {
                Uses::KEEP => ("keep", "a precompiled DFA cannot express `\\K`"),
                Uses::SKIP => ("verb", "a precompiled DFA cannot express `(*SKIP)`"),
                Uses::SEARCH_START => ("search-start", "a precompiled DFA cannot express `\\G`"),
                _ => ("atomic-group", ATOMIC),
            };
            (pattern, "unsupported", code, reason, "rewrite the pattern without it, or use `Regex`")
        }
        Refusal::TooBig => (
            0,
            "too-big",
            "dfa-too-big",
            "the full DFA is larger than the size limit allows",
            "lower the repeat counts, raise `sizeLimit`, or use `Regex`, which builds only the states that it needs",
        ),
        Refusal::TooBigForDense => (
            0,
            "too-big",
            "dense-dfa-too-big",
            "the DFA is larger than the 16 MiB that the dense layout can hold",
            "set `layout: \"sparse\"`, or use `Regex`",
        ),
    };
    Fault {
        pattern,
        span: span.unwrap_or(whole(pattern)),
        diagnosis: Diagnosis { category, code, reason, hint },
    }
}
