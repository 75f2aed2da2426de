//! Rewrites a pattern to one that the walk can follow, and that has a match wherever it has one.
//!
//! Most longer look-arounds are taken to hold, and a back-reference or a recursion to match any text. An atomic
//! group or a conditional could then choose another path than it really does, so those go too.

use crate::charset::{Class, MAX_CHAR};
use crate::input::Look;
use crate::syntax::{Around, Kind, Mark, Properties, Question, Repeat, RepeatRule, Tree, Uses};
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Rewriter {
    /// Some pattern has a look-around or a back-reference.
    pub(super) may_guess: bool,
    /// Some pattern has recursion or `(*SKIP)`, and has more matches now.
    pub(super) has_lost: bool,
    /// So far, the current pattern keeps its meaning.
    is_exact: bool,
}

impl Rewriter {
    /// `is_last` says that nothing follows a match, as an edit could.
    pub(super) fn pattern(&mut self, tree: &Tree, is_last: bool) -> Tree {
        self.is_exact = true;
        let mut regular = self.node(tree, is_last, tree.properties());
        if !self.is_exact {
            regular = self.node(tree, is_last, tree.properties());
        }
        regular.backtracking(false)
    }

    fn node(&mut self, tree: &Tree, is_last: bool, pattern: &Properties) -> Tree {
        let mut children = Vec::new();
        for (index, child) in tree.children().iter().enumerate() {
            let is_last = match tree.kind() {
                Kind::Concat(parts) => is_last && index + 1 == parts.len(),
                Kind::Repeat(..) => false,
                _ => is_last,
            };
            children.push(self.node(child, is_last, pattern));
        }
        self.join(tree, children, is_last, pattern)
    }

    #[inline(never)]
    fn join(
        &mut self,
        tree: &Tree,
        children: Vec<Tree>,
        is_last: bool,
        pattern: &Properties,
    ) -> Tree {
        let is_kept = match tree.kind() {
            // At the end, only whether the body matches counts. That keeps Perl's `$` exact.
            Kind::Atomic(_) | Kind::Around(Around { behind: false, negated: false, .. }, _)
                if is_last =>
            {
                false
            }
            Kind::Atomic(body) => {
                self.is_exact
                    || matches!(body.kind(), Kind::Repeat(_, it) if it.as_class().is_some())
            }
            Kind::Group(..) => self.is_exact && pattern.uses.contains(Uses::REFERENCE),
            Kind::Around(around, body) => {
                self.may_guess = true;
                let is_plain = body.properties().uses.is_empty() && !body.properties().has_arounds;
                if body.as_class().is_none() && !(is_plain && *around == Around::ahead(true)) {
                    self.is_exact = false;
                    return Tree::empty();
                }
                true
            }
            Kind::Condition(condition) if condition.question != Question::SearchStart => {
                return if self.is_exact { tree.clone() } else { Tree::empty() };
            }
            Kind::Condition(_) if !pattern.uses.contains(Uses::SKIP) => {
                return Tree::look(Look::TextStart);
            }
            Kind::Mark(Mark::Skip) => {
                (self.has_lost, self.is_exact) = (true, false);
                return Tree::never();
            }
            Kind::Condition(_) | Kind::Mark(_) | Kind::Define(..) => return Tree::empty(),
            Kind::BackReference(_) => {
                (self.may_guess, self.is_exact) = (true, false);
                return any_text(pattern);
            }
            Kind::Call(_) => {
                (self.has_lost, self.is_exact) = (true, false);
                return any_text(pattern);
            }
            _ => true,
        };
        if is_kept { tree.with_children(children) } else { Tree::concat(children) }
    }
}

fn any_text(pattern: &Properties) -> Tree {
    let any = match pattern.utf8 {
        true => Tree::class(Class::default().negate(MAX_CHAR)),
        false => Tree::bytes(Class::default().negate(0xFF)),
    };
    Tree::repeat(Repeat { min: 0, max: None, greedy: true, rule: RepeatRule::Thompson }, any)
}
