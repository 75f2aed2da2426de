//! Puts a program's strategy into words.

use super::json::{list, object, string};
use super::label::spell_bytes;
use super::nfa::{all_nfas, successors};
use crate::analysis::RequiredChars;
use crate::charset::Class;
use crate::dfa::explore::may_fork;
use crate::input::utf8;
use crate::meta::{Engine, GroupStrategy, Program, Route, Strategy, Transfer};
use crate::nfa::{Nfa, State, Unit};
use crate::prefilter::describe::Description;
use alloc::{string::String, vec::Vec};

/// So many literals are listed.
const MOST_LITERALS: usize = 100;

struct Stage {
    engine: &'static str,
    title: &'static str,
    why: String,
}

fn stage(engine: &'static str, title: &'static str, why: impl Into<String>) -> Stage {
    Stage { engine, title, why: why.into() }
}

pub fn write(program: &Program) -> String {
    let strategy = &Strategy::choose(program);
    let split = super::split::describe(program);
    let skips = split.is_none()
        && !matches!(strategy.route, Route::Substring(_) | Route::ReverseAnchored)
        && strategy.engine != Engine::Counting;
    let prefilter = strategy.prefilter.as_ref().filter(|_| skips);
    let scan = prefilter
        .and_then(|prefilter| prefilter.describe(&program.prefilter_trees(), MOST_LITERALS));
    let mut stages: Vec<Stage> = scan.iter().map(skipping).collect();
    let is_whole = split.is_none();
    stages.push(match split {
        Some(why) => stage("split", "Search the set in parts", why),
        None => finding(program, strategy),
    });
    if is_whole && !program.backtracks {
        stages.extend(look_arounds(program));
        stages.extend(starts(strategy));
        stages.extend(fewest_edits(program));
        stages.extend(groups(program, strategy));
    }
    let (literals, literal_count) = match (&strategy.route, &scan) {
        (Route::Substring(_), _) => (&vec![only_literal(&program.nfa)], 1),
        (_, Some(scan)) => (&scan.literals, scan.literal_count),
        _ => (&Vec::new(), 0),
    };
    object!(
        "strategy": string(stages[0].engine),
        "linear": !program.backtracks,
        "stages": list(stages.iter().map(write_stage)),
        "transfer": transfer(program),
        "literals": list(literals.iter().map(|literal| string(&spell_bytes(literal)))),
        "literalCount": literal_count,
        "size": object!(
            "nfaStates": all_nfas(program).map(Nfa::state_count).sum::<usize>(),
            "nfaBytes": all_nfas(program).map(Nfa::bytes_used).sum::<usize>(),
            "symbols": program.nfa.alphabet().count(),
        ),
    )
}

fn transfer(program: &Program) -> String {
    let (method, why) = match Transfer::choose(program, &RequiredChars::of(program.literal_trees()))
    {
        Transfer::Chunks | Transfer::SkipTo(_) if !program.rare_chars().is_empty() => (
            "skip",
            "Every match holds a rare character, so a string is searched where indexOf finds one. It is copied if they come too often, and for a large pattern or one with a time limit.",
        ),
        Transfer::Chunks => ("chunks", "The text is copied in chunks, as far as the search reads."),
        Transfer::Prefix => {
            ("prefix", "Every match begins at the start, so little is copied at first.")
        }
        Transfer::Suffix(_) => ("suffix", "Every match lies near the end, so only that is copied."),
        Transfer::SkipTo(rare) if rare.lead.is_none() => (
            "skip",
            "Every match holds a rare character, so a string is not copied if indexOf does not find that.",
        ),
        Transfer::SkipTo(_) => (
            "skip",
            "Every match holds a rare character, so a string is copied only from where indexOf finds that.",
        ),
        Transfer::IndexOf(_) => (
            "none",
            "The pattern is plain text beyond ASCII, which indexOf finds in a string with no copy.",
        ),
    };
    object!("method": string(method), "why": string(why))
}

fn write_stage(Stage { engine, title, why }: &Stage) -> String {
    object!("engine": string(engine), "title": string(title), "why": string(why))
}

fn skipping(scan: &Description) -> Stage {
    let has = if scan.is_in_around { "holds or lies next to" } else { "holds" };
    let what = match scan.literal_count {
        1 => "the same literal".into(),
        count => format!("one of {count} literals"),
    };
    let then = if scan.steps_back {
        "steps back from each hit to where a match could begin"
    } else {
        "goes on from each hit"
    };
    let how = scan.method;
    stage(scan.name, scan.title, format!("Every match {has} {what}. {how}, and the search {then}."))
}

fn finding(program: &Program, strategy: &Strategy) -> Stage {
    match strategy.route {
        _ if strategy.engine == Engine::BudgetedBacktracker => {
            let has_linear_part = program.has_linear_part();
            let others =
                if has_linear_part { " The set's other patterns stay linear." } else { "" };
            let why = format!(
                "The pattern has recursion, a back-reference to a group with many texts, or something \
                 else that no automaton can match. A search may take {} steps.{others}",
                program.config.backtrack_limit
            );
            stage("backtracker", "Backtrack within a budget", why)
        }
        _ if strategy.engine == Engine::Counting => stage(
            "pike-vm",
            "Count the repeats",
            "A repeat is too large to write out. A DFA runs the pattern without that bound, and \
             where a match is long enough to pass it, the PikeVM runs with counters.",
        ),
        _ if strategy.engine == Engine::StringList => stage(
            "string-list",
            "Look the strings up in a tree",
            "The patterns are a long list of plain strings. A hash skips to where one may begin, and \
             a radix tree tells which do.",
        ),
        Route::Substring(_) => stage(
            "literal",
            "Scan for the literal",
            "The pattern is one literal, so vectors find it with no automaton at all.",
        ),
        _ if strategy.engine != Engine::Dfa => stage(
            "pike-vm",
            "Run the NFA on the PikeVM",
            "The pattern tells too many characters apart for a DFA's table.",
        ),
        Route::Direct => stage(
            "forward-dfa",
            "Run the DFA from the start",
            "Every match begins at the start of the text, so no other position is tried.",
        ),
        Route::ReverseAnchored => stage(
            "reverse-dfa",
            "Run the DFA backward from the end",
            "Every match ends at the end of the text, so what lies before it is never read.",
        ),
        _ if strategy.prefilter.is_some() => stage(
            "forward-dfa",
            "Confirm with the lazy DFA",
            "A hit is only a candidate. Where hits come too often to pay, the DFA reads all the text.",
        ),
        Route::Interleaved => stage(
            "sweep",
            "Run the lazy DFA, interleaved",
            "No literal is rare enough to skip to, so the DFA reads all the text, four stretches at once.",
        ),
        Route::Forward => {
            let obstacle =
                if program.nfa.matches_empty { "can be empty" } else { "depends on look-arounds" };
            let why = format!(
                "No literal is rare enough to skip to, and a match {obstacle}, so the DFA reads the \
                 text in order."
            );
            stage("forward-dfa", "Run the lazy DFA", why)
        }
    }
}

fn look_arounds(program: &Program) -> Option<Stage> {
    (!program.sub_nfas.is_empty()).then(|| {
        stage(
            "look-around",
            "Decide look-arounds where they matter",
            "Each has a DFA of its own, which runs where the search asks. Once that has cost as \
             much as the text is long, one scan decides it for every position.",
        )
    })
}

fn starts(strategy: &Strategy) -> Option<Stage> {
    let is_needed = matches!(strategy.route, Route::Forward | Route::Interleaved)
        && strategy.engine == Engine::Dfa;
    (is_needed && strategy.fixed_len.is_none()).then(|| {
        stage(
            "reverse-dfa",
            "Find the start",
            "Matches vary in length. The forward DFA mostly knows where one began, and otherwise a \
             DFA runs backward from its end.",
        )
    })
}

fn fewest_edits(program: &Program) -> Option<Stage> {
    (!program.is_exact()).then(|| {
        stage(
            "edits",
            "Prefer the fewest edits",
            "The NFA has a layer for each edit. Where the matches themselves are wanted, the exact \
             pattern is searched for first, and each further edit only in the gaps that are left.",
        )
    })
}

fn groups(program: &Program, strategy: &Strategy) -> Option<Stage> {
    if program.slot_count == 0 {
        return None;
    }
    if !matches!(GroupStrategy::choose(program), GroupStrategy::SecondPass) {
        let why = "Each group lies at a fixed distance from the ends of its pattern or branch, so \
                   the text is not read again.";
        return Some(stage("fixed-groups", "Place groups by their distance", why));
    }
    if strategy.engine != Engine::Dfa {
        let why = "With no DFA, threads carry their groups. A short match is backtracked instead.";
        return Some(stage("pike-vm", "Find groups on the NFA", why));
    }
    let (one_pass, tagged) = ("Find groups in one pass", "Find groups with the tagged DFA");
    Some(match may_fork(&program.nfa, program.config.preference) {
        _ if program.slot_count > usize::from(u8::MAX) => {
            stage("tagged-dfa", tagged, "There are too many groups to write as the DFA goes.")
        }
        Some(false) => stage(
            "one-pass-dfa",
            one_pass,
            "Each character leaves only one way on, so groups are written as the DFA goes.",
        ),
        Some(true) => stage(
            "tagged-dfa",
            tagged,
            "Some text leaves several ways on, or sets many groups at once. From the first such \
             match, transitions are logged and traced back.",
        ),
        None => stage(
            "one-pass-dfa",
            one_pass,
            "Groups are written as the DFA goes, unless some text leaves several ways on. Then the \
             tagged DFA takes over.",
        ),
    })
}

/// The bytes of an NFA that has only one path.
fn only_literal(nfa: &Nfa) -> Vec<Class> {
    let mut bytes = Vec::new();
    for id in core::iter::successors(Some(nfa.start), |&id| successors(nfa, id).pop()) {
        if let State::Step { test, .. } = nfa.state(id)
            && let Some(unit) = test.only_unit()
        {
            match nfa.unit {
                Unit::Byte => bytes.push(unit as u8),
                Unit::Char => bytes.extend(utf8::bytes(unit)),
            }
        }
    }
    bytes.into_iter().map(|byte| Class::of(byte.into())).collect()
}
