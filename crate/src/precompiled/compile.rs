//! Turns a program into the bytes of a precompiled pattern.

use super::envelope::{MAX_BODY_BYTES, seal};
use super::refusal::{Refusal, check_expressible};
use super::{MAX_LEN, hint, traits};
use crate::analysis::RequiredChars;
use crate::base::stored::Writer;
use crate::dfa::ForwardConfig;
use crate::dfa::full::{Budget, Draft, Layout, TooBig, merge_symbols};
use crate::meta::{Program, Route, Strategy};
use crate::nfa::Unit;
use crate::prefilter::Prefilter;
use alloc::vec::Vec;

/// What the lazy DFA may hold while it serves to compute transitions.
const LAZY_CACHE_BYTES: usize = 4 << 20;

/// The stored form of `program`.
pub fn precompile(program: &Program, layout: Layout) -> Result<Vec<u8>, Refusal> {
    check_expressible(program)?;
    let Program { nfa, config, properties, .. } = program;
    let chains = layout == Layout::Dense && !nfa.matches_empty && !properties.anchored_start;
    let strategy = Strategy::choose(program);
    let is_reverse_anchored = matches!(strategy.route, Route::ReverseAnchored);
    let mut drafts = determinize(program, layout, chains, is_reverse_anchored)?;
    let accelerators =
        if layout == Layout::Dense { drafts[0].accelerate(nfa.alphabet()) } else { Vec::new() };
    let renamed = merge_symbols(&mut drafts, nfa.alphabet().mergeable_symbols());
    let (forward, reverse) = (&drafts[0], drafts.get(1));

    let out = &mut Writer::default();
    out.number(bits(&[
        (traits::BYTES_ONLY, config.syntax.bytes),
        (traits::SPLITS_PAIRS, program.splits_pairs()),
        (traits::WHOLE_CHARS, nfa.unit == Unit::Char),
        (traits::SPARSE, layout == Layout::Sparse),
        (traits::HAS_REVERSE, reverse.is_some()),
    ]));
    out.number(nfa.pattern_count);
    out.size(program.fixed_len().filter(|&len| len < MAX_LEN).map_or(0, |len| len + 1));
    nfa.alphabet().write(&renamed, out);
    let too_big = |TooBig| Refusal::TooBigForDense;
    forward.write(layout, &accelerators, out).map_err(too_big)?;
    if nfa.pattern_count > 1 {
        forward.write_patterns(nfa.pattern_count, out);
    }
    reverse.map_or(Ok(()), |reverse| reverse.write(layout, &[], out)).map_err(too_big)?;

    out.size(MAX_LEN.min(properties.min_chars as usize));
    out.number(
        RequiredChars::of(&program.trees).rarest_ascii().map_or(0, |byte| u32::from(byte) + 1),
    );
    let (prefilter, is_exact) = stored_prefilter(&strategy).unzip();
    out.number(bits(&[
        (hint::PREFILTER, prefilter.is_some()),
        (hint::EXACT, is_exact == Some(true)),
        (hint::CHAINS, chains),
        (hint::FROM_END, reverse.is_some() && is_reverse_anchored),
    ]));
    out.bytes(&prefilter.unwrap_or_default());

    let data = seal(&out.0);
    let fits = out.0.len() <= MAX_BODY_BYTES && data.len() <= config.syntax.size_limit;
    fits.then_some(data).ok_or(Refusal::TooBig)
}

/// The minimal forward DFA, and then a reverse one if there is a use for it.
fn determinize(
    program: &Program,
    layout: Layout,
    chains: bool,
    is_reverse_anchored: bool,
) -> Result<Vec<Draft>, TooBig> {
    let Program { nfa, config, properties, .. } = program;
    let budget = &mut Budget::new(config.syntax.size_limit);
    let build_forward = |tracks_start: bool, budget: &mut Budget| {
        let config = ForwardConfig {
            preference: Some(config.preference),
            tracks_start,
            accelerates: false,
            chains,
            never_gives_up: true,
            cache_limit: LAZY_CACHE_BYTES,
        };
        Draft::forward(nfa, config, properties.anchored_start, budget)
    };
    let tracks_start = program.fixed_len().is_none() || properties.anchored_start;
    let mut forward = build_forward(tracks_start, budget)?;
    let mut reverse = None;
    if tracks_start && forward.loses_starts() {
        reverse = Some(Draft::reverse(nfa, budget)?);
        // The reverse DFA can find every start, so the states that track some only buy speed.
        if layout == Layout::Sparse {
            forward = build_forward(false, budget).unwrap_or(forward);
        }
    } else if layout == Layout::Dense && is_reverse_anchored {
        reverse = Draft::reverse(nfa, budget).ok();
    }
    Ok([Some(forward), reverse].iter().flatten().map(Draft::minimize).collect())
}

/// The stored form of the strategy's literal scan, and whether each hit is a match.
fn stored_prefilter(strategy: &Strategy) -> Option<(Vec<u8>, bool)> {
    let exact = match &strategy.route {
        Route::Substring(substring) if strategy.fixed_len == Some(substring.len) => {
            Prefilter::of_substring(substring, strategy.unit)
        }
        _ => None,
    };
    Some((exact.as_ref().or(strategy.prefilter.as_deref())?.to_stored()?, exact.is_some()))
}

fn bits(each: &[(u32, bool)]) -> u32 {
    each.iter().filter(|(_, is_set)| *is_set).map(|(bit, _)| bit).sum()
}
