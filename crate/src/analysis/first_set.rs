//! Finds first sets: the units that a pattern or a look-around can meet next to its position.
//!
//! For `(?=\s*=)` they are white space and `=`. Before any other unit the answer is known, so a DFA
//! need not stop to ask. `(?=.*x)` and `(?!a*)` have no first set that is worth it.

use crate::charset::{Class, ascii_bits};
use crate::syntax::{Around, Kind, Tree};
use alloc::vec::Vec;

const MAX_RANGES: usize = 2048;
/// A set with more of ASCII than this rules out too little.
const MAX_ASCII: usize = 96;

/// The set, if it is small. Where units are bytes, only a set of ASCII serves.
pub fn first_set(around: Around, body: &Tree, units_are_chars: bool) -> Option<Class> {
    let mut ranges = Vec::new();
    let mut add = |more: &[(u32, u32)]| {
        ranges.extend(more);
        (ranges.len() <= MAX_RANGES).then_some(())
    };
    add_nearest(body, around.behind, &mut add).filter(|_| body.properties().min_bytes > 0)?;
    let first_set = Class::new(ranges);
    let is_in_units = units_are_chars || first_set.bounds()?.1 < 0x80;
    (is_in_units && (0..0x80).filter(|&c| first_set.contains(c)).count() <= MAX_ASCII)
        .then_some(first_set)
}

/// A bit for each ASCII character at which a match of one of `trees` may begin.
pub fn first_ascii(trees: &[Tree]) -> u128 {
    nearest_ascii(trees, false)
}

/// The same, or from `behind` for the characters with which a match may end.
pub fn nearest_ascii(trees: &[Tree], behind: bool) -> u128 {
    let mut bits = 0;
    let mut add = |ranges: &[(u32, u32)]| {
        bits |= ascii_bits(ranges);
        Some(())
    };
    let is_known = trees.iter().all(|tree| {
        tree.properties().min_bytes > 0 && add_nearest(tree, behind, &mut add).is_some()
    });
    if is_known { bits } else { u128::MAX }
}

/// Takes ranges of characters, and may call the walk off.
type Add<'a> = &'a mut dyn FnMut(&[(u32, u32)]) -> Option<()>;

fn add_nearest(tree: &Tree, behind: bool, add: Add) -> Option<()> {
    match tree.kind() {
        Kind::Empty | Kind::Look(_) | Kind::Around(..) => {}
        Kind::Mark(_) | Kind::Condition(_) | Kind::Define(..) => {}
        Kind::Literal(chars) => {
            let nearest = *if behind { chars.last() } else { chars.first() }?;
            add(&[(nearest, nearest)])?;
        }
        Kind::Class(class) | Kind::Bytes(class) => add(class.ranges())?,
        Kind::Repeat(_, body) | Kind::Group(_, body) | Kind::Atomic(body) => {
            add_nearest(body, behind, add)?
        }
        Kind::Alternate(branches) => {
            branches.iter().try_for_each(|branch| add_nearest(branch, behind, add))?
        }
        Kind::Concat(parts) => {
            for index in 0..parts.len() {
                let part = &parts[if behind { parts.len() - 1 - index } else { index }];
                add_nearest(part, behind, add)?;
                if part.properties().min_bytes > 0 {
                    break;
                }
            }
        }
        Kind::BackReference(_) | Kind::Call(_) => return None,
    }
    Some(())
}
