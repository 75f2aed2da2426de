//! Why a program that the engine runs is not precompiled, and which part of its pattern is to blame.

use crate::dfa::MAX_SYMBOLS;
use crate::dfa::full::TooBig;
use crate::meta::Program;
use crate::nfa::Unit;
#[cfg(feature = "tools")]
use crate::syntax::transcript::{self, Enclosure, Event};
use crate::syntax::{Kind, Tree};
use alloc::vec::Vec;

/// A number is the index of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A look-around is more than one character.
    LookAround(usize),
    /// The NFA steps on bytes, and a look-around's one character may have several.
    WideLookAround(usize),
    /// The look-arounds of one character name more classes than a side has facts.
    ManyLookArounds(usize),
    Backtracks(usize),
    TooBig,
    TooBigForDense,
}

impl From<TooBig> for Refusal {
    fn from(TooBig: TooBig) -> Refusal {
        Refusal::TooBig
    }
}

pub(super) fn check_expressible(program: &Program) -> Result<(), Refusal> {
    let mut trees = program.trees.iter();
    if let Some(pattern) = trees.position(|tree| program.config.needs_budget(tree.properties())) {
        return Err(Refusal::Backtracks(pattern));
    }
    if let Some(body) = program.sub_nfas.first() {
        let pattern = body.pattern as usize;
        let sub_nfas = look_arounds(&program.trees[pattern]);
        let is_wide = |body: &&Tree| body.properties().max_bytes != Some(1);
        return Err(if !sub_nfas.iter().all(|body| is_one_character(body)) {
            Refusal::LookAround(pattern)
        } else if program.nfa.unit == Unit::Byte && sub_nfas.iter().any(is_wide) {
            Refusal::WideLookAround(pattern)
        } else {
            Refusal::ManyLookArounds(pattern)
        });
    }
    if program.nfa.alphabet().count() > MAX_SYMBOLS {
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
    let sub_nfas = look_arounds(&program.trees[pattern]);
    let index = sub_nfas.iter().position(|body| !is_one_character(body))?;
    (spans.len() == sub_nfas.len()).then(|| spans.swap_remove(index))
}

/// Their bodies, in the order in which they open.
fn look_arounds(tree: &Tree) -> Vec<&Tree> {
    let (mut sub_nfas, mut pending) = (Vec::new(), vec![tree]);
    while let Some(tree) = pending.pop() {
        if let Kind::Around(_, body) = tree.kind() {
            sub_nfas.push(&**body);
        }
        pending.extend(tree.children().iter().rev());
    }
    sub_nfas
}

fn is_one_character(body: &Tree) -> bool {
    match body.kind() {
        Kind::Literal(chars) => chars.len() == 1,
        kind => matches!(kind, Kind::Class(_) | Kind::Bytes(_)),
    }
}
