//! How to tell most quickly which lines have a match, as data.

use crate::analysis::literals::Encoding;
use crate::analysis::nearest_ascii;
use crate::charset::{ByteSet, ascii_words};
use crate::input::Look;
use crate::meta::program::Program;
use crate::meta::strategy::Strategy;
use crate::prefilter::Prefilter;
use crate::search::Shortcuts;
use crate::syntax::{Kind, Tree};
use alloc::boxed::Box;

/// With more candidates a byte than this, a prefilter skips nothing even before the first in a line.
const MAX_RATE: f32 = 0.2;
/// A longer match is better found by a rare literal than by its byte at the edge of the line.
const MAX_EDGE_BYTES: u32 = 32;

pub(super) struct LinePlan {
    /// The edge of its line that every match touches.
    pub(super) edge: Option<Edge>,
    /// The bytes that a line with a match may have at that edge, if they are to pick the lines.
    pub(super) edge_bytes: Option<ByteSet>,
    /// Only the first candidate in a line is visited, so a literal that is too common for the strategy pays here.
    pub(super) prefilter: Option<Box<Prefilter>>,
    /// It has no assertion, so a text that has matched once matches wherever it stands.
    pub(super) ignores_context: bool,
}

/// An end of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    Start,
    End,
}

impl LinePlan {
    #[cold]
    pub(super) fn choose(program: &Program, strategy: &Strategy) -> LinePlan {
        let (edge, trees) = (Edge::of(program), &program.trees);
        let is_short = program.properties.max_bytes.is_some_and(|bytes| bytes <= MAX_EDGE_BYTES);
        let edge_bytes = edge.filter(|_| is_short || strategy.prefilter.is_none()).map(|edge| {
            let ascii = ascii_words(nearest_ascii(trees, edge == Edge::End));
            ByteSet(core::array::from_fn(|index| ascii.get(index).copied().unwrap_or(u32::MAX)))
        });
        let wants_prefilter =
            edge.is_none() && strategy.prefilter.is_none() && program.uses(Shortcuts::LITERALS);
        let prefilter = wants_prefilter.then(|| {
            Prefilter::up_to_rate(MAX_RATE, program.literal_trees(), Encoding::Utf8, program.unit())
        });
        let ignores_context = program.is_exact() && trees.iter().all(ignores_context);
        LinePlan { edge, edge_bytes, prefilter: prefilter.flatten(), ignores_context }
    }
}

impl Edge {
    /// The one that every match of `program` touches. It may wrongly be `None`.
    pub(crate) fn of(program: &Program) -> Option<Edge> {
        let has_trees = program.string_list.is_none() && program.is_exact();
        let is_touched = |edge: &Edge| program.trees.iter().all(|tree| edge.is_touched_by(tree));
        [Edge::Start, Edge::End].into_iter().find(is_touched).filter(|_| has_trees)
    }

    fn is_touched_by(self, tree: &Tree) -> bool {
        let (children, is_touched) = (tree.children(), |child| self.is_touched_by(child));
        match (tree.kind(), self) {
            (Kind::Concat(_) | Kind::Group(..), Edge::Start) => {
                children.first().is_some_and(is_touched)
            }
            (Kind::Concat(_) | Kind::Group(..), Edge::End) => {
                children.last().is_some_and(is_touched)
            }
            (Kind::Alternate(_), _) => children.iter().all(is_touched),
            (Kind::Look(Look::LineStart), Edge::Start) | (Kind::Look(Look::LineEnd), Edge::End) => {
                true
            }
            _ => false,
        }
    }
}

fn ignores_context(tree: &Tree) -> bool {
    tree.properties().uses.is_empty()
        && !matches!(tree.kind(), Kind::Look(_) | Kind::Around(..))
        && tree.children().iter().all(ignores_context)
}
