//! Back-references: `\1`, `\g{-1}`, `\k<name>`, `(?P=name)`. And calls: `\g<1>`.
//!
//! One may come before its group, as in `(?:\2|(a)(b))+`. Such a pattern is read twice.

use super::{Atom, ErrorKind, Has, Parser};
use crate::syntax::{BackReference, Tree};

impl Parser<'_> {
    /// Reads what follows `\k` or, if it `may_be_number`, `\g`.
    pub(super) fn spelled_reference(&mut self, may_be_number: bool) -> Result<Atom, ErrorKind> {
        let closing = self.name_delimiter();
        if may_be_number && let Some(closing) = closing {
            let is_number = matches!(self.cursor.peek(), Some(b'0'..=b'9' | b'-' | b'+'));
            let group = if is_number { self.group_by_number() } else { self.group_by_name() }?;
            return self.call(group, closing);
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
        let group = self.existing_group(group)?;
        self.suspect(ErrorKind::ReferenceNeedsLimit, group);
        self.repeat_as_perl();
        let reference = BackReference {
            groups: vec![group],
            folding: self.flags().folding(),
            ignores_diacritics: false,
            empty_if_unset: self.has(Has::JAVASCRIPT_ESCAPES),
            max_chars: self.builder.max_chars_of(group),
        };
        Ok(Atom::Compound(Tree::back_reference(reference)))
    }

    /// Reads the `closing` of a call of `group`, which is 0 for the whole pattern.
    pub(super) fn call(&mut self, group: Option<u32>, closing: &str) -> Result<Atom, ErrorKind> {
        self.cursor.eat(closing).then_some(()).ok_or(ErrorKind::InvalidReference)?;
        let group = if group == Some(0) { 0 } else { self.existing_group(group)? };
        self.suspect(ErrorKind::Recursion, group);
        self.builder.note_call(group);
        Ok(Atom::Compound(Tree::call(group)))
    }

    /// For a group that may be yet to come, it gives 0 and asks for a second reading.
    pub(super) fn existing_group(&mut self, group: Option<u32>) -> Result<u32, ErrorKind> {
        let known = self.all_groups.unwrap_or(&self.builder.names).count();
        match group.filter(|&group| group <= known) {
            Some(0) => Err(ErrorKind::NoGroupToReferTo),
            Some(group) => Ok(group),
            None if self.all_groups.is_some() => Err(ErrorKind::NoGroupToReferTo),
            None => {
                self.needs_second_reading = true;
                Ok(0)
            }
        }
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
    pub(super) fn group_by_number(&mut self) -> Result<Option<u32>, ErrorKind> {
        let is_back = self.cursor.eat("-");
        let is_ahead = !is_back && self.cursor.eat("+");
        let number = self.bound().ok_or(ErrorKind::InvalidReference)?;
        let opened = self.builder.names.opened;
        Ok(Some(match number {
            1.. if is_back && number <= opened => opened + 1 - number,
            1.. if is_ahead => opened.saturating_add(number),
            _ if is_back || is_ahead => return Err(ErrorKind::NoGroupToReferTo),
            _ => number,
        }))
    }

    #[inline(never)]
    pub(super) fn group_by_name(&mut self) -> Result<Option<u32>, ErrorKind> {
        let name = self.group_name();
        if name.is_empty() {
            return Err(ErrorKind::InvalidReference);
        }
        Ok(self.all_groups.unwrap_or(&self.builder.names).find(name))
    }
}
