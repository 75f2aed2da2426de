//! Classes without the flag `v`: flat lists such as `[^a-z\d]`. `[]` has no member, and `[^]` all.

use super::escape::Atom;
use super::{Error, ErrorKind, Parser};
use crate::charset::{Class, MAX_CHAR};
use crate::syntax::class_builder::ClassBuilder;

impl Parser<'_> {
    /// Reads on from the `[` at `opening`.
    #[inline(never)]
    pub(super) fn brackets(&mut self, opening: usize) -> Result<Class, Error> {
        let negated = self.cursor.eat("^");
        note!(OpenBracket { negated, bytes: false });
        note!(End(self.position()));
        let mut members = ClassBuilder::default();
        while self.low_surrogate.is_some() || !self.cursor.eat("]") {
            let start = self.cursor.offset();
            self.class_item(&mut members).map_err(|kind| match kind {
                ErrorKind::UnclosedClass => kind.at(opening..opening + 1),
                _ => self.cursor.error(kind, start),
            })?;
            note!(End(self.position()));
        }
        let class = members.finish(self.builder.flags);
        Ok(if negated { class.negate(MAX_CHAR) } else { class })
    }

    fn class_item(&mut self, members: &mut ClassBuilder) -> Result<(), ErrorKind> {
        let first = self.class_atom()?;
        let mut ahead = self.cursor;
        if self.low_surrogate.is_some() || !ahead.eat("-") || ahead.peek() == Some(b']') {
            return self.add_atom(members, first);
        }
        self.cursor = ahead;
        match (first, self.class_atom()?) {
            (Atom::Char(first), Atom::Char(last)) => self.add_range(members, first, last),
            _ if self.is_strict => Err(ErrorKind::ClassInRange),
            // In Annex B, `[\w-.]` has a hyphen.
            (first, last) => {
                self.add_atom(members, first)?;
                note!(End(ahead.offset() - 1));
                self.add_atom(members, Atom::Char(b'-'.into()))?;
                note!(End(ahead.offset()));
                self.add_atom(members, last)
            }
        }
    }

    fn class_atom(&mut self) -> Result<Atom, ErrorKind> {
        match self.next_char().ok_or(ErrorKind::UnclosedClass)? {
            c if c == u32::from(b'\\') => self.escape(true),
            c => Ok(Atom::Char(c)),
        }
    }

    pub(super) fn add_atom(
        &mut self,
        members: &mut ClassBuilder,
        atom: Atom,
    ) -> Result<(), ErrorKind> {
        match atom {
            Atom::Char(c) => self.add_range(members, c, c),
            Atom::Class(class) | Atom::Strings(class) => {
                members.add_class(class, &mut self.builder.budget)
            }
        }
    }

    pub(super) fn add_range(
        &mut self,
        members: &mut ClassBuilder,
        first: u32,
        last: u32,
    ) -> Result<(), ErrorKind> {
        if first > last {
            return Err(ErrorKind::ReversedRange);
        }
        self.builder.note_literal(first);
        self.builder.note_literal(last);
        members.add_range(first, last, &mut self.builder.budget)
    }
}
