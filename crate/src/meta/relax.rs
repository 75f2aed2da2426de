//! Takes the upper bounds off the repeats that have counters, so that DFAs can do most of the work.
//!
//! `(?:\w+,){1,9000000}` becomes `(?:\w+,)+`. The relaxed pattern has all the paths of the strict one,
//! in the same order, and more. So where it has no match, neither has the strict one. And a match that is
//! too short to have passed a bound is the strict pattern's match too, with the same groups.

use crate::nfa::{Counting, prefers_to_consume};
use crate::syntax::{Kind, Repeat, RepeatRule, Tree};
use alloc::vec::Vec;

/// The relaxed trees, and for each the fewest bytes in a match that reaches one of its bounds.
#[inline(never)]
pub(super) fn relax(trees: &[Tree], counting: Counting) -> (Vec<Tree>, Vec<u32>) {
    let mut bound_bytes = vec![u32::MAX; trees.len()];
    let each = trees.iter().zip(&mut bound_bytes);
    (each.map(|(tree, least)| relaxed(tree, counting, least)).collect(), bound_bytes)
}

fn relaxed(tree: &Tree, counting: Counting, bound_bytes: &mut u32) -> Tree {
    let mut children = Vec::new();
    for child in tree.children() {
        children.push(relaxed(child, counting.inside(tree.kind()), bound_bytes));
    }
    let Kind::Repeat(mut repeat, ref body) = *tree.kind() else {
        return tree.with_children(children);
    };
    if let Some(limit) = counting.limit_of(repeat) {
        let bytes = limit.saturating_mul(body.properties().min_bytes.max(1));
        *bound_bytes = bytes.min(*bound_bytes);
        repeat = Repeat { max: None, rule: rule_of_loop(repeat, body), ..repeat };
    }
    Tree::repeat(repeat, children.remove(0))
}

/// The rule by which a loop orders its empty iterations as the bounded repeat does. Where there is
/// none, Thompson's gives the NFA an empty loop, and its matches are then only candidates.
fn rule_of_loop(repeat: Repeat, body: &Tree) -> RepeatRule {
    match repeat.rule {
        rule if rule == RepeatRule::Ecmascript || body.properties().min_bytes > 0 => rule,
        _ if prefers_to_consume(body) => RepeatRule::Perl,
        _ => RepeatRule::Thompson,
    }
}
