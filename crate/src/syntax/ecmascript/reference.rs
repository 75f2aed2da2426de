//! Back-references: `\1` and `\k<name>`.
//!
//! One whose group cannot have matched by then is empty, and so needs no backtracking: `\1(a)`,
//! `(a\1)`, `(a)|\1`. A repeat changes nothing, since each iteration resets its groups.

use super::outline::group_name;
use super::{ErrorKind, Parser, Tree, number};
use crate::syntax::BackReference;
use alloc::vec::Vec;

impl Parser<'_> {
    /// Reads what follows a backslash if it is a back-reference, and gives the groups it names.
    pub(super) fn referenced_groups(&mut self) -> Result<Option<Vec<u32>>, ErrorKind> {
        if (self.is_strict || self.outline.has_names()) && self.cursor.eat("k") {
            return self.named_groups().map(Some);
        }
        let mut ahead = self.cursor;
        let Some(group) = number(&mut ahead, 10).filter(|_| self.cursor.peek() != Some(b'0'))
        else {
            return Ok(None);
        };
        let exists = group as usize <= self.outline.openings.len();
        if !exists && !self.is_strict {
            return Ok(None);
        }
        self.cursor = ahead;
        if exists { Ok(Some(vec![group])) } else { Err(ErrorKind::NoGroupToReferTo) }
    }

    fn named_groups(&mut self) -> Result<Vec<u32>, ErrorKind> {
        if !self.cursor.eat("<") {
            return Err(ErrorKind::NoGroupToReferTo);
        }
        let name = group_name(&mut self.cursor)?;
        let name = self.outline.names.number_of(name.as_bytes(), &mut self.builder.budget)?;
        match self.outline.groups_named(name) {
            [] => Err(ErrorKind::NoGroupToReferTo),
            entries => Ok(entries.iter().map(|&(_, group)| group).collect()),
        }
    }

    /// Adds the back-reference that has been read from `start` on.
    pub(super) fn push_reference(
        &mut self,
        mut groups: Vec<u32>,
        start: usize,
    ) -> Result<(), ErrorKind> {
        self.builder.budget.charge(size_of_val(groups.as_slice()))?;
        groups.retain(|&group| match self.outline.opening_of(group) {
            // A look-behind is matched from right to left.
            opening if opening > start => self.in_behind(),
            opening => self.may_have_matched(opening),
        });
        if groups.is_empty() {
            return self.builder.push(Tree::empty(), 0);
        }
        self.builder.suspect(
            ErrorKind::ReferenceNeedsLimit,
            groups[0],
            start..self.cursor.offset(),
        );
        let folding = self.builder.flags.folding();
        let reference = BackReference {
            groups,
            folding,
            ignores_diacritics: false,
            empty_if_unset: true,
            max_chars: None,
        };
        self.builder.push(Tree::back_reference(reference), 0)
    }
}
