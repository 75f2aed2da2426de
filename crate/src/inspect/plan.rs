//! Puts the searcher's choices into words.

use super::json::{list, object, string};
use super::label::spell_bytes;
use super::nfa::{all_nfas, successors};
use crate::charset::Class;
use crate::dfa::explore::may_fork;
use crate::input::utf8;
use crate::meta::Program;
use crate::meta::describe::{Choices, Route};
use crate::nfa::{Nfa, State, Unit};
use crate::prefilter::describe::{Method, Scan};

struct Stage {
    engine: &'static str,
    title: &'static str,
    why: String,
}

fn stage(engine: &'static str, title: &'static str, why: impl Into<String>) -> Stage {
    Stage { engine, title, why: why.into() }
}

pub fn write(program: &Program, choices: &Choices) -> String {
    let mut stages: Vec<Stage> = choices.scan.iter().map(skipping).collect();
    stages.push(finding(program, choices));
    if !program.backtracks {
        stages.extend(look_arounds(program));
        stages.extend(starts(choices));
        stages.extend(groups(program, choices));
    }
    let (literals, literal_count) = match (&choices.route, &choices.scan) {
        (Route::Exact, _) => (&vec![only_literal(&program.nfa)], 1),
        (_, Some(scan)) => (&scan.prints, scan.print_count),
        _ => (&Vec::new(), 0),
    };
    object!(
        "strategy": string(stages[0].engine),
        "linear": !program.backtracks,
        "stages": list(stages.iter().map(write_stage)),
        "literals": list(literals.iter().map(|literal| string(&spell_bytes(literal)))),
        "literalCount": literal_count,
        "size": object!(
            "nfaStates": all_nfas(program).map(Nfa::state_count).sum::<usize>(),
            "nfaBytes": all_nfas(program).map(Nfa::bytes_used).sum::<usize>(),
            "symbols": program.nfa.alphabet().count(),
        ),
    )
}

fn write_stage(Stage { engine, title, why }: &Stage) -> String {
    object!("engine": string(engine), "title": string(title), "why": string(why))
}

fn skipping(scan: &Scan) -> Stage {
    let (engine, title, how) = match scan.method {
        Method::Pair => {
            ("pair-scan", "Skip ahead with a byte-pair scan", "Vectors look for its rarest bytes")
        }
        Method::Run => (
            "run-scan",
            "Skip ahead to a run of one class",
            "Vectors look for that many such bytes in a row",
        ),
        Method::Teddy => {
            ("teddy", "Skip ahead with Teddy", "Vector shuffles test 16 positions at once")
        }
        Method::Grams => (
            "gram-scan",
            "Skip ahead with a hashed filter",
            "Hashes of a few bytes rule out most positions",
        ),
    };
    let has = if scan.is_in_around { "holds or lies next to" } else { "holds" };
    let what = match scan.print_count {
        1 => "the same literal".into(),
        count => format!("one of {count} literals"),
    };
    let then = if scan.steps_back {
        "steps back from each hit to where a match could begin"
    } else {
        "goes on from each hit"
    };
    stage(engine, title, format!("Every match {has} {what}. {how}, and the search {then}."))
}

fn finding(program: &Program, choices: &Choices) -> Stage {
    match choices.route {
        Route::Backtrack { has_linear_part } => {
            let others =
                if has_linear_part { " The set's other patterns stay linear." } else { "" };
            let why = format!(
                "No automaton can match a back-reference, an atomic group, \\K, or a group inside a \
                 look-around as Perl does. A search may take {} steps.{others}",
                program.config.backtrack_limit
            );
            stage("backtracker", "Backtrack within a budget", why)
        }
        Route::Exact => stage(
            "literal",
            "Scan for the literal",
            "The pattern is one literal, so vectors find it with no automaton at all.",
        ),
        _ if !choices.runs_dfa => stage(
            "pike-vm",
            "Run the NFA on the PikeVM",
            "The pattern tells too many characters apart for a DFA's table.",
        ),
        Route::Anchored => stage(
            "forward-dfa",
            "Run the DFA from the start",
            "Every match begins at the start of the text, so no other position is tried.",
        ),
        Route::FromEnd => stage(
            "reverse-dfa",
            "Run the DFA backward from the end",
            "Every match ends at the end of the text, so what lies before it is never read.",
        ),
        Route::Everywhere if choices.scan.is_some() => stage(
            "forward-dfa",
            "Confirm with the lazy DFA",
            "A hit is only a candidate. Where hits come too often to pay, the DFA reads all the text.",
        ),
        Route::Everywhere if choices.sweeps => stage(
            "sweep",
            "Sweep with the lazy DFA",
            "No literal is rare enough to skip to, so the DFA reads all the text, four stretches at once.",
        ),
        Route::Everywhere => {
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
    (!program.bodies.is_empty()).then(|| {
        stage(
            "look-around",
            "Decide look-arounds where they matter",
            "Each has a DFA of its own, which runs where the search asks. Once that has cost as \
             much as the text is long, one scan decides it for every position.",
        )
    })
}

fn starts(choices: &Choices) -> Option<Stage> {
    let is_needed = matches!(choices.route, Route::Everywhere) && choices.runs_dfa;
    (is_needed && choices.fixed_len.is_none()).then(|| {
        stage(
            "reverse-dfa",
            "Find the start",
            "Matches vary in length. The forward DFA mostly knows where one began, and otherwise a \
             DFA runs backward from its end.",
        )
    })
}

fn groups(program: &Program, choices: &Choices) -> Option<Stage> {
    if program.slot_count == 0 {
        return None;
    }
    if choices.places_groups {
        let why = "Each group lies at a fixed distance from the ends of its pattern or branch, so \
                   the text is not read again.";
        return Some(stage("fixed-groups", "Place groups by their distance", why));
    }
    if !choices.runs_dfa {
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
    for id in std::iter::successors(Some(nfa.start), |&id| successors(nfa, id).pop()) {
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
