//! How a set is cut into parts, each of which is searched as a regex of its own.
//!
//! One DFA for many patterns has the product of their states. A hundred rules like
//! `[\w.-]{0,50}?name.{0,20}=` make it build a new state every few bytes of each new text, though
//! the DFA of each rule is small, and is needed only where its name stands.

use super::program::Program;
use crate::analysis::literals::Encoding;
use crate::prefilter::{LiteralIndex, Prefilter};
use crate::search::Shortcuts;
use crate::syntax::{Kind, Properties, Repeat, Tree};
use alloc::vec::Vec;

/// The patterns that are not in the index run in this many groups. A group is a set, which is split in turn
/// if its DFA grows too large.
const MAX_GROUPS: usize = 4;
/// A smaller group would gain too little to be worth the trial, so its patterns run alone.
const MIN_GROUP: usize = 4;
/// The DFA of plain strings is no larger than their trie. For more than this many, it is also quicker
/// than parts could be.
const MAX_STRINGS: usize = 256;

/// A repeat that leaves this many counts open multiplies the states of whatever runs beside it.
const MANY_COUNTS: u32 = 16;
/// The DFA of this many patterns with such a repeat is not worth trying.
const MANY_COUNTERS: usize = 8;
/// For more patterns than this, their own scans together are slower than any DFA.
const MAX_SCANS: usize = 8;

/// The parts of a set. [`super::Strategy`] says how it is searched as a whole.
pub struct SplitStrategy {
    /// Tells where the first `indexed` parts need to run.
    pub index: Option<LiteralIndex>,
    /// Each of those is one pattern. The other parts read all of the text.
    pub indexed: usize,
    /// The patterns of each part, in ascending order.
    pub parts: Vec<Vec<u32>>,
}

impl SplitStrategy {
    /// Whether `program` is a set that may be split.
    pub fn suits(program: &Program) -> bool {
        let trees = &program.trees;
        trees.len() > 1
            && program.uses(Shortcuts::SPLIT)
            && program.is_exact()
            && !program.backtracks
            && !program.has_counters()
            && (trees.len() <= MAX_STRINGS || !trees.iter().all(is_plain))
    }

    /// Whether such a set is split before its DFA has been tried.
    pub fn comes_first(program: &Program) -> bool {
        let counts = |tree: &&Tree| !tree.properties().anchored_start && has_many_counts(tree);
        program.trees.iter().filter(counts).count() >= MANY_COUNTERS
    }

    /// Whether such a set is quicker in parts on a long text with few matches, however small its DFA is.
    /// `\d{9}` and `[A-Z]{12}` each have a vector scan, and there is none for both.
    #[cold]
    pub fn skips_better(program: &Program) -> bool {
        let trees = &program.trees;
        let reads_all = |tree: &&[Tree]| {
            let Properties { anchored_start, anchored_end, .. } = tree[0].properties();
            !anchored_start
                && !anchored_end
                && Prefilter::new(tree, Encoding::Utf8, program.nfa.unit).is_none()
        };
        trees.len() <= MAX_SCANS
            && !program.properties.anchored_start
            && trees.chunks(1).filter(reads_all).count() <= 1
            && SplitStrategy::choose(program).indexed < trees.len()
    }

    /// For a program that it suits.
    #[cold]
    #[inline(never)]
    pub fn choose(program: &Program) -> SplitStrategy {
        let trees = &program.trees;
        let (index, members) =
            program.uses(Shortcuts::LITERALS).then(|| LiteralIndex::new(trees)).flatten().unzip();
        let members = members.unwrap_or_default();
        let others: Vec<u32> =
            (0..trees.len() as u32).filter(|it| members.binary_search(it).is_err()).collect();
        let is_one_group = others.len() > MAX_GROUPS && !members.is_empty();
        let size = match others.len().div_ceil(MAX_GROUPS) {
            _ if is_one_group => others.len(),
            ..MIN_GROUP => 1,
            size => size,
        };
        let parts = members.chunks(1).chain(others.chunks(size)).map(Vec::from).collect();
        SplitStrategy { index, indexed: members.len(), parts }
    }
}

/// Whether `tree` stands for a few strings, in any case.
fn is_plain(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Repeat(Repeat { max, .. }, _) if *max != Some(1) => false,
        Kind::Class(class) => class.ranges().iter().all(|(first, last)| last - first < 4),
        _ => tree.children().iter().all(is_plain),
    }
}

fn has_many_counts(tree: &Tree) -> bool {
    matches!(tree.kind(), Kind::Repeat(Repeat { min, max: Some(max), .. }, _) if max - min >= MANY_COUNTS)
        || tree.children().iter().any(has_many_counts)
}
