//! Facts about patterns that decide how lines are searched with them.

use crate::input::LookSet;
use crate::meta::Program;
use crate::syntax::{Kind, Tree};

/// Whether a pattern has a literal NUL, which a search that stops at binary data could never match.
pub fn spells_nul(program: &Program) -> bool {
    lists(program, 0)
        || has_node(
            &program.trees,
            &|kind| matches!(kind, Kind::Literal(chars) if chars.contains(&0)),
        )
}

/// Whether a match may hold a line terminator, or has an anchor.
pub fn sees_lines(program: &Program) -> bool {
    let terminator = u32::from(program.config.syntax.line_terminator);
    let anchors = LookSet::TEXT.union(LookSet::LINE).union(LookSet::CRLF_LINE);
    program.properties.looks.overlaps(anchors)
        || !program.is_exact()
        || lists(program, program.config.syntax.line_terminator)
        || has_node(&program.trees, &|kind| match kind {
            Kind::Literal(chars) => chars.contains(&terminator),
            Kind::Class(class) | Kind::Bytes(class) => class.contains(terminator),
            _ => false,
        })
}

fn lists(program: &Program, byte: u8) -> bool {
    program.string_list.as_ref().is_some_and(|list| list.spells(byte))
}

fn has_node(trees: &[Tree], test: &dyn Fn(&Kind) -> bool) -> bool {
    trees.iter().any(|tree| test(tree.kind()) || has_node(tree.children(), test))
}
