//! Finds the units that a look-around's body can meet first, next to its position.
//!
//! For `(?=\s*=)` they are white space and `=`. Before any other unit the answer is known, so a DFA
//! need not stop to ask. `(?=.*x)` and `(?!a*)` have no gate that is worth it.

use super::Unit;
use crate::charset::Class;
use crate::syntax::{Around, Kind, Tree};

const MAX_RANGES: usize = 2048;
/// A gate with more of ASCII than this is open nearly everywhere.
const MAX_ASCII: usize = 96;

pub(super) fn gate_of(around: Around, body: &Tree, unit: Unit) -> Option<Class> {
    let mut ranges = Vec::new();
    add_nearest(body, around.behind, &mut ranges).filter(|_| body.properties().min_bytes > 0)?;
    let gate = Class::new(ranges);
    let is_in_units = unit == Unit::Char || gate.bounds()?.1 < 0x80;
    (is_in_units && (0..0x80).filter(|&c| gate.contains(c)).count() <= MAX_ASCII).then_some(gate)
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
