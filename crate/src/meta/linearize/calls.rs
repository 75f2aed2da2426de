//! Writes out the subroutine calls of a pattern that does not recurse.
//!
//! `(?<n>\d+)-(?&n)` becomes `(?<n>\d+)-\d+`. A call leaves all groups as they were, so the copy has none, but
//! for hidden ones that its own back-references see.

use super::{MAX_DEPTH, refusal};
use crate::nfa::Refusal;
use crate::syntax::{Budget, Condition, ErrorKind, Kind, Question, Tree, Uses};
use alloc::vec::Vec;

struct Writer<'a> {
    pattern: &'a Tree,
    budget: &'a mut Budget,
    /// The calls that are being written out, the innermost last.
    calls: Vec<Call<'a>>,
    hidden_groups: u32,
}

struct Call<'a> {
    group: u32,
    body: &'a Tree,
    /// Each group that has been copied, in order, and the hidden one that stands for it.
    hidden: Vec<(u32, u32)>,
}

#[inline(never)]
pub(super) fn write_out(pattern: &Tree, budget: &mut Budget) -> Result<Tree, Refusal> {
    let mut writer = Writer { pattern, budget, calls: Vec::new(), hidden_groups: 0 };
    writer
        .node(pattern, 0)
        .ok_or_else(|| refusal(ErrorKind::Recursion, writer.calls.last().map_or(0, |it| it.group)))
}

impl<'a> Writer<'a> {
    fn node(&mut self, tree: &'a Tree, depth: u32) -> Option<Tree> {
        let is_plain = tree.properties().uses.is_empty()
            && (self.calls.is_empty() || tree.properties().groups.is_none());
        if is_plain || tree.children().is_empty() {
            return self.leaf(tree, depth);
        }
        if let Kind::Define(..) = tree.kind() {
            return Some(Tree::empty());
        }
        self.budget.charge(Tree::BYTES).ok().filter(|()| depth < MAX_DEPTH)?;
        let mut children = Vec::with_capacity(tree.children().len());
        for child in tree.children() {
            children.push(self.node(child, depth + 1)?);
        }
        Some(match (tree.kind(), self.calls.last_mut()) {
            (Kind::Group(..), Some(_))
                if !self.pattern.properties().uses.contains(Uses::REFERENCE) =>
            {
                children.remove(0)
            }
            (Kind::Group(group, _), Some(call)) => {
                self.hidden_groups += 1;
                let hidden = Tree::FIRST_HIDDEN_GROUP + self.hidden_groups;
                let place = call.hidden.partition_point(|it| it.0 <= *group);
                call.hidden.insert(place, (*group, hidden));
                Tree::group(hidden, children.remove(0))
            }
            _ => tree.with_children(children),
        })
    }

    #[inline(never)]
    fn leaf(&mut self, tree: &'a Tree, depth: u32) -> Option<Tree> {
        self.budget.charge_for(tree, MAX_DEPTH.checked_sub(depth)?).ok()?;
        Some(match tree.kind() {
            Kind::Define(..) => Tree::empty(),
            &Kind::Call(group) => {
                let recurses = self.calls.iter().any(|call| call.group == group);
                let body = self.pattern.definition_of(group)?;
                self.calls.push(Call { group, body, hidden: Vec::new() });
                let copy = if recurses { None } else { self.node(body, depth + 1) }?;
                self.calls.pop();
                copy
            }
            Kind::BackReference(reference) => {
                let groups = reference
                    .groups
                    .iter()
                    .map(|&group| self.seen_as(group))
                    .collect::<Option<_>>()?;
                Tree::back_reference(crate::syntax::BackReference { groups, ..*reference })
            }
            &Kind::Condition(condition @ Condition { question, number, negated }) => {
                let called = self.calls.last().map(|call| call.group);
                let answer = match question {
                    Question::SearchStart => return Some(tree.clone()),
                    Question::GroupIsSet => {
                        return Some(Tree::condition(Condition {
                            number: self.seen_as(number)?,
                            ..condition
                        }));
                    }
                    Question::InCallOf => called == Some(number),
                    Question::InAnyCall => called.is_some(),
                };
                if answer == negated { Tree::never() } else { Tree::empty() }
            }
            _ => tree.clone(),
        })
    }

    /// The group that a reference to `group` sees from here. `None` if that depends on the path.
    fn seen_as(&self, group: u32) -> Option<u32> {
        for Call { body, hidden, .. } in self.calls.iter().rev() {
            let Some((first, last)) =
                body.properties().groups.filter(|&(first, last)| (first..=last).contains(&group))
            else {
                continue;
            };
            let always_takes_part = body.properties().static_groups == Some(last + 1 - first);
            let later = &hidden[hidden.partition_point(|it| it.0 < group)..];
            let mut copies = later.iter().take_while(|it| it.0 == group);
            return copies
                .next()
                .filter(|_| always_takes_part && copies.next().is_none())
                .map(|it| it.1);
        }
        Some(group)
    }
}
