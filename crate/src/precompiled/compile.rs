//! Turns a program into the bytes of a precompiled pattern.

use super::envelope::{MAX_BODY_BYTES, seal};
use super::refusal::{Refusal, check_expressible};
use super::{Layout, MAX_LEN, hint, traits};
use crate::base::stored::Writer;
use crate::dfa::ForwardConfig;
use crate::dfa::full::{Budget, Draft, TooBig, merge_symbols};
use crate::meta::Program;
use crate::nfa::Unit;
use crate::prefilter::{Encoding, Exact, Prefilter, required_ascii};

/// What the lazy DFA may hold while it serves to compute transitions.
const LAZY_CACHE_BYTES: usize = 4 << 20;

pub fn precompile(program: &Program, layout: Layout) -> Result<Vec<u8>, Refusal> {
    check_expressible(program)?;
    let Program { nfa, config, properties, .. } = program;
    let chains = layout == Layout::Dense && !nfa.matches_empty && !properties.anchored_start;
    let mut drafts = determinize(program, layout, chains)?;
    let loops =
        if layout == Layout::Dense { drafts[0].mark_loops(nfa.alphabet()) } else { Vec::new() };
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
    forward.write(layout, &loops, out).map_err(too_big)?;
    if nfa.pattern_count > 1 {
        forward.write_patterns(nfa.pattern_count, out);
    }
    reverse.map_or(Ok(()), |reverse| reverse.write(layout, &[], out)).map_err(too_big)?;

    out.size(MAX_LEN.min(properties.min_chars as usize));
    out.number(required_ascii(&program.trees).map_or(0, |byte| u32::from(byte) + 1));
    let (prefilter, is_exact) = choose_prefilter(program).unzip();
    out.number(bits(&[
        (hint::PREFILTER, prefilter.is_some()),
        (hint::EXACT, is_exact == Some(true)),
        (hint::CHAINS, chains),
        (hint::FROM_END, reverse.is_some() && searches_from_end(program)),
    ]));
    out.bytes(&prefilter.unwrap_or_default());

    let data = seal(&out.0);
    let fits = out.0.len() <= MAX_BODY_BYTES && data.len() <= config.syntax.size_limit;
    fits.then_some(data).ok_or(Refusal::TooBig)
}

/// The minimal forward DFA, and then a reverse one if there is a use for it.
fn determinize(program: &Program, layout: Layout, chains: bool) -> Result<Vec<Draft>, TooBig> {
    let Program { nfa, config, properties, .. } = program;
    let budget = &mut Budget::new(config.syntax.size_limit);
    let build_forward = |tracks_start: bool, budget: &mut Budget| {
        let config = ForwardConfig {
            preference: Some(config.preference),
            tracks_start,
            skips_loops: false,
            chains,
            is_patient: true,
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
    } else if layout == Layout::Dense && searches_from_end(program) {
        reverse = Draft::reverse(nfa, budget).ok();
    }
    Ok([Some(forward), reverse].iter().flatten().map(Draft::minimize).collect())
}

/// In a set, only a forward search tells which pattern matched.
fn searches_from_end(Program { properties, trees, .. }: &Program) -> bool {
    properties.anchored_end && !properties.anchored_start && trees.len() == 1
}

/// Its stored form, and whether each hit is a match.
fn choose_prefilter(program: &Program) -> Option<(Vec<u8>, bool)> {
    if program.properties.anchored_start {
        return None;
    }
    let exact = Exact::new(&program.nfa).filter(|exact| Some(exact.len) == program.fixed_len());
    let exact = exact.and_then(Prefilter::of_exact);
    let is_exact = exact.is_some();
    let prefilter = exact.or_else(|| Prefilter::new(&program.trees, Encoding::Utf8))?;
    Some((prefilter.to_stored()?, is_exact))
}

fn bits(each: &[(u32, bool)]) -> u32 {
    each.iter().filter(|(_, is_set)| *is_set).map(|(bit, _)| bit).sum()
}
