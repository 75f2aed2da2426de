//! Why a program that the engine runs is not precompiled, and which part of its pattern is to blame.

use crate::dfa::MAX_SYMBOLS;
use crate::dfa::full::TooBig;
use crate::meta::Program;
use crate::nfa::Unit;
#[cfg(feature = "tools")]
use crate::syntax::transcript::{self, Enclosure, Event};
use crate::syntax::{Kind, Tree, Uses};
use alloc::vec::Vec;

/// Why a program cannot be precompiled. A number is the index of the pattern at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A look-around is more than one character.
    LookAround(usize),
    /// The NFA steps on bytes, and a look-around's one character may have several.
    WideLookAround(usize),
    /// The look-arounds of one character name more classes than a side has facts.
    ManyLookArounds(usize),
    /// The pattern needs the budgeted backtracker.
    Backtracks(usize),
    /// The pattern uses this, which only the full engine can run.
    Lacks(usize, Uses),
    /// Its DFAs take too much memory or work to build.
    TooBig,
    /// A DFA has more transitions than the dense layout can address.
    TooBigForDense,
}

impl From<TooBig> for Refusal {
    fn from(TooBig: TooBig) -> Refusal {
        Refusal::TooBig
    }
}

pub(super) fn check_expressible(program: &Program) -> Result<(), Refusal> {
    let mut trees = program.trees.iter();
    if let Some(pattern) = trees.position(|tree| tree.properties().backtracks) {
        return Err(Refusal::Backtracks(pattern));
    }
    let refused =
        Uses::AFTER_ENGINES | if program.has_guards { Uses::ATOMIC } else { Uses::empty() };
    let mut all_uses =
        program.trees.iter().map(|tree| tree.properties().uses & refused).enumerate();
    if let Some((pattern, uses)) = all_uses.find_map(|(at, uses)| Some((at, uses.iter().next()?))) {
        return Err(Refusal::Lacks(pattern, uses));
    }
    if let Some(sub_nfa) = program.sub_nfas.first() {
        let pattern = sub_nfa.pattern as usize;
        let insides = look_arounds(&program.trees[pattern]);
        let is_wide = |body: &&Tree| body.properties().max_bytes != Some(1);
        return Err(if !insides.iter().all(|body| is_one_character(body)) {
            Refusal::LookAround(pattern)
        } else if program.nfa.unit == Unit::Byte && insides.iter().any(is_wide) {
            Refusal::WideLookAround(pattern)
        } else {
            Refusal::ManyLookArounds(pattern)
        });
    }
    if program.has_counters() || program.nfa.alphabet().count() > MAX_SYMBOLS {
        return Err(Refusal::TooBig);
    }
    Ok(())
}

/// Where in `text` a pattern has its first look-around of more than one character.
#[cfg(feature = "tools")]
pub fn culprit(program: &Program, pattern: usize, text: &[u8]) -> Option<core::ops::Range<usize>> {
    let (mut spans, mut open, mut closed, mut at) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for event in transcript::record(text, &program.config.syntax).1 {
        match event {
            Event::Open(Enclosure::Around(_)) => {
                open.push(Some(spans.len()));
                spans.push(at..at);
            }
            Event::Open(_) => open.push(None),
            Event::Close => closed.extend(open.pop().flatten()),
            // Some atoms, such as Perl's `$`, are made of look-arounds.
            Event::Node(atom) => {
                for _ in look_arounds(&atom) {
                    closed.push(spans.len());
                    spans.push(at..at);
                }
            }
            Event::Skipped(end) => at = end,
            Event::End(end) => {
                at = end;
                closed.drain(..).for_each(|index: usize| spans[index].end = end);
            }
            _ => {}
        }
    }
    // The tree has no spans, so the two are paired off, unless it has lost some, as under `{0}`.
    let insides = look_arounds(&program.trees[pattern]);
    let index = insides.iter().position(|body| !is_one_character(body))?;
    (spans.len() == insides.len()).then(|| spans.swap_remove(index))
}

/// Where `text` has its first atom that is one of `uses`, such as `\K`.
#[cfg(feature = "tools")]
pub fn first_use(program: &Program, uses: Uses, text: &[u8]) -> Option<core::ops::Range<usize>> {
    let (mut at, mut is_used) = (0, false);
    for event in transcript::record(text, &program.config.syntax).1 {
        match event {
            Event::Node(atom) => is_used |= atom.properties().uses.intersects(uses),
            Event::End(end) if is_used => return Some(at..end),
            Event::End(end) | Event::Skipped(end) => at = end,
            _ => {}
        }
    }
    None
}

/// What is inside each look-around, in the order in which they open.
fn look_arounds(tree: &Tree) -> Vec<&Tree> {
    let (mut insides, mut pending) = (Vec::new(), vec![tree]);
    while let Some(tree) = pending.pop() {
        if let Kind::Around(_, body) = tree.kind() {
            insides.push(body);
        }
        pending.extend(tree.children().iter().rev());
    }
    insides
}

fn is_one_character(body: &Tree) -> bool {
    match body.kind() {
        Kind::Literal(chars) => chars.len() == 1,
        kind => matches!(kind, Kind::Class(_) | Kind::Bytes(_)),
    }
}
