//! Rewrites patterns so that one search of many lines finds what a search of each line would.
//!
//! `\A\s*x` becomes `(?m:^)[\s--\n]*x`. With no way to cross a terminator, neither a match nor a
//! look-around can tell a line in a buffer from a line on its own.

use super::config::Config;
use crate::charset::Class;
use crate::input::{Look, LookSet, Side, byte_facts};
use crate::syntax::{Around, Kind, Properties, Tree, Uses};
use alloc::vec::Vec;

struct Confiner {
    breaks: Class,
    moves_anchors: bool,
    crlf: bool,
}

#[inline(never)]
pub(super) fn confine(mut trees: Vec<Tree>, config: &Config) -> Vec<Tree> {
    let confiner = Confiner {
        breaks: config.syntax.line_breaks(),
        moves_anchors: trees.iter().all(|tree| works_in_place(tree.properties(), config)),
        crlf: config.syntax.ends_lines_with_crlf(),
    };
    for tree in &mut trees {
        let confined = tree.rewrite(&mut |tree, children| confiner.confine(tree, children));
        *tree = confined.backtracking(tree.properties().backtracks);
    }
    trees
}

/// Whether lines can be searched where they lie in a buffer.
///
/// To every assertion, the terminator must look like the edge of the haystack. And a budget for
/// backtracking must not depend on how many lines share a buffer, nor `\G` on where the last line had its match.
pub(super) fn works_in_place(properties: &Properties, config: &Config) -> bool {
    let options = &config.syntax;
    let terminator = options.line_terminator;
    options.within_lines.is_some_and(|lines| lines.terminator == terminator)
        && terminator.is_ascii()
        && byte_facts(terminator, terminator) & Side::ASCII_WORD == 0
        && (options.ends_lines_with_crlf() || !properties.looks.overlaps(LookSet::CRLF_LINE))
        && !properties.backtracks
        && !properties.uses.contains(Uses::SEARCH_START)
}

impl Confiner {
    fn confine(&self, tree: &Tree, mut children: Vec<Tree>) -> Tree {
        // A class that needs no change stays shared.
        let has_break =
            |class: &Class| self.breaks.ranges().iter().any(|&(c, _)| class.contains(c));
        match tree.kind() {
            Kind::Literal(chars) if chars.iter().any(|&c| self.breaks.contains(c)) => Tree::never(),
            Kind::Class(class) if has_break(class) => Tree::class(class.subtract(&self.breaks)),
            Kind::Bytes(class) if has_break(class) => Tree::bytes(class.subtract(&self.breaks)),
            Kind::Look(look) => self.confine_look(*look),
            Kind::Repeat(repeat, _) if repeat.min == 0 && children[0].is_never() => Tree::empty(),
            // This is what is left of Perl's `$`, which so loses its look-ahead.
            Kind::Around(around, _)
                if !around.negated && matches!(children[0].kind(), Kind::Look(_)) =>
            {
                children.remove(0)
            }
            _ => tree.with_children(children),
        }
    }

    fn confine_look(&self, look: Look) -> Tree {
        match look {
            _ if !self.moves_anchors => Tree::look(look),
            Look::TextStart => Tree::look(Look::LineStart),
            Look::TextEnd | Look::LineEnd if self.crlf => end_of_crlf_line(),
            Look::TextEnd => Tree::look(Look::LineEnd),
            _ => Tree::look(look),
        }
    }
}

/// [`Look::CrlfLineEnd`] alone would also hold before a carriage return that ends no line.
fn end_of_crlf_line() -> Tree {
    let ahead = Around::ahead(false);
    let before_crlf = Tree::around(ahead, Tree::literal(vec![0x0D, 0x0A]));
    let place = Tree::look(Look::LineEnd).or(before_crlf);
    Tree::look(Look::CrlfLineEnd).then(place)
}
