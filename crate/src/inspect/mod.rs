//! What `linrex/inspect` returns: a pattern as it is written, the plan, the automata and a trace.
//!
//! Each comes from the parser and the engines themselves, and is written as the JSON that
//! ts/inspect/*-types.ts describes.

mod dfa;
mod json;
mod label;
mod nfa;
mod offsets;
mod pieces;
mod plan;
mod split;
mod tokens;
mod trace;
mod tree;

pub use trace::Text;

use crate::meta::{CompileError, Config, Program};
use crate::syntax::{self, Options, Uses, transcript};
use alloc::string::String;
use dfa::Dfa;
use json::{Document, object, string};
use label::Labeller;
use nfa::Numbering;
use pieces::Pieces;

/// The most states that an automaton may have and still be given.
#[derive(Clone, Copy)]
pub struct Limits {
    /// For the NFA together with its sub-NFAs.
    pub nfa_states: usize,
    /// For the DFA.
    pub dfa_states: usize,
}

/// The pattern's tree as it is written, with spans, and its tokens.
pub fn parse(pattern: &[u8], options: &Options) -> Result<String, CompileError> {
    let (parsed, events) = transcript::record(pattern, options);
    let parsed = parsed.map_err(|error| CompileError { pattern: 0, error })?;
    let (pieces, mut document) = (Pieces::new(pattern, events), Document::default());
    let (root, tree) = tree::write(&pieces, &parsed.group_names, &mut document);
    let is_rewritten = options.whole_word
        || options.whole_line
        || options.ignore_diacritics
        || tree.properties().uses.intersects(Uses::CALL | Uses::SKIP);
    debug_assert!(is_rewritten || tree == parsed.tree);
    Ok(document.finish(&object!("tree": root, "tokens": tokens::write(&pieces))))
}

/// Fails as [`parse`] does, but writes no tree.
pub fn check_syntax(pattern: &[u8], options: &Options) -> Result<(), CompileError> {
    syntax::parse(pattern, options).map(drop).map_err(|error| CompileError { pattern: 0, error })
}

/// The tokens, as far as any error.
pub fn tokenize(pattern: &[u8], options: &Options) -> String {
    tokens::write(&Pieces::new(pattern, transcript::record(pattern, options).1))
}

/// How the patterns would be searched, with their NFA and DFA if those are within `limits`.
pub fn explain(patterns: &[&[u8]], config: Config, limits: Limits) -> Result<String, CompileError> {
    let (program, mut document) =
        (&Program::new(patterns, config)?.into_last_level(), Document::default());
    if program.string_list.is_some() {
        let none = omitted("too-large", "So long a list of plain strings has no automaton.");
        let plan = plan::write(program);
        return Ok(document.finish(&object!("plan": plan, "nfa": none.clone(), "dfa": none)));
    }
    let mut labeller = Labeller::new(patterns, program.nfa.unit);
    let numbering = Numbering::within(program, limits.nfa_states);
    let too_large = |name: &str, limit: usize| {
        omitted(
            "too-large",
            &format!("The {name} is too large to show: the limit is {limit} states."),
        )
    };
    let nfa = match &numbering {
        Some(numbering) => nfa::write(program, numbering, &mut labeller, &mut document),
        None => too_large("NFA", limits.nfa_states),
    };
    let dfa = match &numbering {
        _ if program.backtracks => omitted("backtracks", "What needs backtracking has no DFA."),
        None => omitted("too-large", "The DFA is not built, since its NFA is too large to show."),
        Some(numbering) => match Dfa::within(program, limits.dfa_states) {
            Some(dfa) => dfa.write(numbering, &mut labeller, &mut document),
            None => too_large("DFA", limits.dfa_states),
        },
    };
    Ok(document.finish(&object!("plan": plan::write(program), "nfa": nfa, "dfa": dfa)))
}

/// The states that are alive at each of the first `step_limit` steps through `text`. It is `null`
/// where the matches are not those of the NFA alone, or that is not within `limits`.
pub fn trace(
    patterns: &[&[u8]],
    config: Config,
    limits: Limits,
    (text, step_limit): (Text, usize),
) -> Result<String, CompileError> {
    let program = Program::new(patterns, config)?;
    let has_automata = !program.backtracks
        && program.string_list.is_none()
        && !program.properties.uses.intersects(Uses::AFTER_ENGINES);
    Ok(match Numbering::within(&program, limits.nfa_states).filter(|_| has_automata) {
        Some(numbering) => {
            let dfa = Dfa::within(&program, limits.dfa_states);
            trace::write(&program, (&numbering, dfa), text, step_limit)
        }
        None => "null".into(),
    })
}

fn omitted(reason: &str, why: &str) -> String {
    object!("omitted": string(reason), "why": string(why))
}
