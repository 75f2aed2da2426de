//! How far a pattern reads, and which characters it names.

use crate::base::sort::sort_distinct;
use crate::input::utf8::SURROGATES;
use crate::syntax::{Kind, Tree};
use alloc::vec::Vec;

/// No match of a bounded tree has more code units.
pub fn max_code_units(tree: &Tree) -> u32 {
    let (children, bytes) = (
        tree.children().iter().map(max_code_units),
        tree.properties().max_bytes.unwrap_or(u32::MAX),
    );
    match tree.kind() {
        Kind::Literal(chars) => chars.iter().map(|&c| 1 + u32::from(c > 0xFFFF)).sum(),
        Kind::Class(_) => 1 + u32::from(bytes == 4),
        Kind::Concat(_) | Kind::Group(..) => children.sum(),
        Kind::Alternate(_) => children.max().unwrap_or(0),
        _ => bytes,
    }
}

/// How many bytes the look-arounds in `tree` may read beyond a match.
pub fn look_around_reach(tree: &Tree) -> u32 {
    let within = tree.children().iter().map(look_around_reach).max().unwrap_or(0);
    match tree.kind() {
        Kind::Around(_, body) => {
            within.saturating_add(body.properties().max_bytes.unwrap_or(u32::MAX))
        }
        _ => within,
    }
}

/// Whether a literal or a class holds half of a surrogate pair.
pub fn names_surrogates(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Literal(chars) => chars.iter().any(|c| SURROGATES.contains(c)),
        Kind::Class(class) => class
            .ranges()
            .iter()
            .any(|&(first, last)| first <= *SURROGATES.end() && last >= *SURROGATES.start()),
        _ => tree.children().iter().any(names_surrogates),
    }
}

/// Whether the literals have so many different characters that a DFA should step on bytes. A Chinese
/// dictionary names thousands, and each would be a column of every row.
pub fn has_many_characters(trees: &[Tree]) -> bool {
    const MANY: usize = 400;
    fn collect(tree: &Tree, wide: &mut Vec<u32>) {
        match tree.kind() {
            _ if !tree.properties().has_wide_literal => {}
            Kind::Literal(chars) => wide.extend(chars.iter().filter(|&&c| c >= 0x80)),
            _ => tree.children().iter().for_each(|child| collect(child, wide)),
        }
    }
    let mut wide = Vec::new();
    trees.iter().for_each(|tree| collect(tree, &mut wide));
    sort_distinct(&mut wide);
    wide.len() > MANY && !wide.iter().any(|c| SURROGATES.contains(c))
}
