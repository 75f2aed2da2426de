//! Back-references: `\1`, `\g{-1}`, `\k<name>`, `(?P=name)`.
//!
//! One may come before its group, as in `(?:\2|(a)(b))+`. Such a pattern is read twice.

use super::{Atom, ErrorKind, Parser};
use crate::syntax::{BackReference, Tree};

impl Parser<'_> {
    /// Reads what follows `\k` or, if it `may_be_number`, `\g`.
    pub(super) fn spelled_reference(&mut self, may_be_number: bool) -> Result<Atom, ErrorKind> {
        let closing = self.name_delimiter();
        if may_be_number && let Some(closing) = closing {
            self.cursor.skip_past(closing.as_bytes()[0]);
            return Err(ErrorKind::Recursion);
        }
        let closing = closing.or_else(|| self.cursor.eat("{").then_some("}"));
        if closing == Some("}") {
            self.skip_blanks();
        }
        let group = match self.cursor.peek() {
            Some(b'0'..=b'9' | b'-' | b'+') if may_be_number => self.group_by_number()?,
            _ if closing.is_some() => self.group_by_name()?,
            _ => return Err(ErrorKind::InvalidReference),
        };
        if closing == Some("}") {
            self.skip_blanks();
        }
        self.closed_reference(group, closing.unwrap_or(""))
    }

    /// Reads `name)`, after `(?P=`.
    pub(super) fn python_reference(&mut self) -> Result<Atom, ErrorKind> {
        let group = self.group_by_name()?;
        self.closed_reference(group, ")")
    }

    /// A reference to `group`, which is `None` for a name that is not known.
    pub(super) fn reference(&mut self, group: Option<u32>) -> Result<Atom, ErrorKind> {
        self.require_backtracking(ErrorKind::ReferenceNeedsLimit)?;
        let known = self.all_groups.unwrap_or(&self.builder.names).count();
        let group = match group.filter(|&group| group <= known) {
            Some(0) => return Err(ErrorKind::NoGroupToReferTo),
            Some(group) => group,
            None if self.all_groups.is_some() => return Err(ErrorKind::NoGroupToReferTo),
            None => {
                self.needs_second_reading = true;
                0
            }
        };
        let reference = BackReference {
            groups: vec![group],
            folding: self.flags().folding(),
            empty_if_unset: false,
            max_chars: self.builder.max_chars_of(group),
        };
        Ok(Atom::Compound(Tree::back_reference(reference)))
    }

    pub(super) fn require_backtracking(&self, refusal: ErrorKind) -> Result<(), ErrorKind> {
        if self.options.may_backtrack { Ok(()) } else { Err(refusal) }
    }

    #[inline(never)]
    fn closed_reference(&mut self, group: Option<u32>, closing: &str) -> Result<Atom, ErrorKind> {
        if self.cursor.eat(closing) {
            self.reference(group)
        } else {
            Err(ErrorKind::InvalidReference)
        }
    }

    /// `-1` is the group that was opened last, and `+1` the next one.
    fn group_by_number(&mut self) -> Result<Option<u32>, ErrorKind> {
        let is_back = self.cursor.eat("-");
        let is_ahead = !is_back && self.cursor.eat("+");
        let number = self.bound().ok_or(ErrorKind::InvalidReference)?;
        let opened = self.builder.names.count();
        Ok(Some(match number {
            1.. if is_back => (opened + 1).saturating_sub(number),
            1.. if is_ahead => opened.saturating_add(number),
            _ => number,
        }))
    }

    #[inline(never)]
    fn group_by_name(&mut self) -> Result<Option<u32>, ErrorKind> {
        let name = self.group_name();
        if name.is_empty() {
            return Err(ErrorKind::InvalidReference);
        }
        Ok(self.all_groups.unwrap_or(&self.builder.names).find(name))
    }
}
