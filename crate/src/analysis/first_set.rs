//! Finds the first set of a look-around: the units that its body can meet next to its position.
//!
//! For `(?=\s*=)` they are white space and `=`. Before any other unit the answer is known, so a DFA
//! need not stop to ask. `(?=.*x)` and `(?!a*)` have no first set that is worth it.

use crate::charset::Class;
use crate::syntax::{Around, Kind, Tree};
use alloc::vec::Vec;

const MAX_RANGES: usize = 2048;
/// A set with more of ASCII than this rules out too little.
const MAX_ASCII: usize = 96;

/// The set, if it is small. Where units are bytes, only a set of ASCII serves.
pub fn first_set(around: Around, body: &Tree, units_are_chars: bool) -> Option<Class> {
    let mut ranges = Vec::new();
    add_nearest(body, around.behind, &mut ranges).filter(|_| body.properties().min_bytes > 0)?;
    let first_set = Class::new(ranges);
    let is_in_units = units_are_chars || first_set.bounds()?.1 < 0x80;
    (is_in_units && (0..0x80).filter(|&c| first_set.contains(c)).count() <= MAX_ASCII)
        .then_some(first_set)
}

fn add_nearest(tree: &Tree, behind: bool, ranges: &mut Vec<(u32, u32)>) -> Option<()> {
    match tree.kind() {
        Kind::Empty | Kind::Look(_) | Kind::Around(..) => {}
        Kind::Literal(chars) => {
            let nearest = *if behind { chars.last() } else { chars.first() }?;
            ranges.push((nearest, nearest));
        }
        Kind::Class(class) | Kind::Bytes(class) => ranges.extend(class.ranges()),
        Kind::Repeat(_, body) | Kind::Group(_, body) => add_nearest(body, behind, ranges)?,
        Kind::Alternate(branches) => {
            branches.iter().try_for_each(|branch| add_nearest(branch, behind, ranges))?
        }
        Kind::Concat(parts) => {
            for index in 0..parts.len() {
                let part = &parts[if behind { parts.len() - 1 - index } else { index }];
                add_nearest(part, behind, ranges)?;
                if part.properties().min_bytes > 0 {
                    break;
                }
            }
        }
        Kind::BackReference(_) | Kind::Atomic(_) | Kind::Keep => return None,
    }
    (ranges.len() <= MAX_RANGES).then_some(())
}
