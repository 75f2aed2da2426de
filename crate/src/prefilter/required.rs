//! Finds one ASCII character that every match contains.
//!
//! The binding looks for it in a short string first: without it, the string need not cross.

use crate::charset::byte_set::rate;
use crate::syntax::{Kind, Tree};

/// A more common character would rule out too few strings.
const MAX_RATE: f32 = 0.02;

pub fn required_ascii(trees: &[Tree]) -> Option<u8> {
    let required = trees.iter().map(in_every_match).reduce(|a, b| a & b)?;
    let members = (0..0x80).filter(|&byte| required >> byte & 1 != 0 && rate(byte) <= MAX_RATE);
    members.min_by(|&a, &b| rate(a).total_cmp(&rate(b)))
}

fn in_every_match(tree: &Tree) -> u128 {
    match tree.kind() {
        _ if tree.properties().min_bytes == 0 => 0,
        Kind::Literal(chars) => {
            chars.iter().fold(0, |all, &c| all | 1u128.checked_shl(c).unwrap_or(0))
        }
        Kind::Repeat(_, body) | Kind::Group(_, body) | Kind::Atomic(body) => in_every_match(body),
        Kind::Concat(parts) => parts.iter().fold(0, |all, part| all | in_every_match(part)),
        Kind::Alternate(branches) => {
            let narrow =
                |all: u128, branch| if all == 0 { 0 } else { all & in_every_match(branch) };
            branches.iter().fold(u128::MAX, narrow)
        }
        _ => 0,
    }
}
