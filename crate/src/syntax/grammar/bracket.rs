//! Rust's bracketed classes, which nest: `[^a-z[:digit:][\w--\p{Greek}]]`.

use super::{Atom, Error, ErrorKind, Flags, Has, Parser, Style};
use crate::charset::Class;
use crate::syntax::ascii;
use crate::syntax::class_builder::ClassBuilder;
use crate::syntax::constructs::Operator;
use alloc::vec::Vec;

/// A pair of brackets that is still open.
struct Bracket {
    start: usize,
    negated: bool,
    content: ClassBuilder,
}

/// What an item of a class, or one end of a range, stands for.
pub enum Member {
    One(u32),
    Many(Class),
}

impl Parser<'_> {
    /// Reads on from the `[` at `start`. Gives the class, and how deep its brackets nest.
    #[inline(never)]
    pub(super) fn brackets(&mut self, start: usize) -> Result<(Class, u32), Error> {
        let mut current = self.bracket_opening(start, 1)?;
        let mut outer = Vec::new();
        let mut height = 1;
        loop {
            self.skip_ignored();
            let start = self.cursor.offset();
            let added = if self.cursor.peek().is_none() {
                return Err(ErrorKind::UnclosedClass.at(current.start..current.start + 1));
            } else if self.cursor.eat("]") {
                let class = current.finish(self.flags());
                let Some(parent) = outer.pop() else { return Ok((class, height)) };
                current = parent;
                note!(CloseBracket);
                current.content.add_class(class, &mut self.builder.budget)
            } else if let Some(class) = self.ascii_class() {
                current.content.add_class(class, &mut self.builder.budget)
            } else if self.cursor.eat("[") {
                outer.push(current);
                let depth = outer.len() as u32 + 1;
                height = height.max(depth);
                current = self.bracket_opening(start, depth)?;
                Ok(())
            } else if let Some(operator) = self.operator() {
                current.content.add_operator(operator, self.flags(), &mut self.builder.budget)
            } else {
                Ok(self.member_or_range(&mut current.content)?)
            };
            added.map_err(|kind| self.cursor.error(kind, start))?;
            note!(End(self.cursor.offset()));
        }
    }

    /// Reads the `^` after a `[`, and then any hyphens or one `]`, which are literal there.
    fn bracket_opening(&mut self, start: usize, depth: u32) -> Result<Bracket, Error> {
        let at_bracket = |kind: ErrorKind| kind.at(start..start + 1);
        self.builder.check_depth(depth).map_err(at_bracket)?;
        let negated = self.eat_token("^");
        note!(OpenBracket { negated, bytes: self.flags().matches_bytes() });
        note!(End(self.cursor.offset()));
        let mut content = ClassBuilder::default();
        let mut leading = self.eat_token("]").then_some(b']');
        while leading.is_none_or(|byte| byte == b'-') && self.eat_token("-") {
            leading = Some(b'-');
        }
        if let Some(c) = leading.map(u32::from) {
            self.builder.note_literal(c);
            content.add_range(c, c, &mut self.builder.budget).map_err(at_bracket)?;
            note!(End(self.cursor.offset()));
        }
        Ok(Bracket { start, negated, content })
    }

    /// Reads `[:alpha:]` or `[:^alpha:]`. With an unknown name, it is an ordinary nested class.
    fn ascii_class(&mut self) -> Option<Class> {
        let mut name_start = self.cursor;
        if !name_start.eat("[:") {
            return None;
        }
        let negated = name_start.eat("^");
        for &(name, set) in &ascii::NAMED {
            let mut ahead = name_start;
            if ahead.eat(name) && ahead.eat(":]") {
                self.cursor = ahead;
                return Some(self.folded_ascii(set, negated));
            }
        }
        None
    }

    fn operator(&mut self) -> Option<Operator> {
        let (text, operator) = match self.cursor.peek()? {
            b'&' => ("&&", Operator::Intersect),
            b'-' => ("--", Operator::Subtract),
            b'~' => ("~~", Operator::SymmetricDifference),
            _ => return None,
        };
        self.cursor.eat(text).then_some(operator)
    }

    fn member_or_range(&mut self, content: &mut ClassBuilder) -> Result<(), Error> {
        let start = self.cursor.offset();
        let first = self.member()?;
        let last = if self.range_hyphen() { Some(self.member()?) } else { None };
        self.add_members(content, first, last, start)
    }

    /// Adds `first`, or the range from it to `last`, as read from `start` on.
    pub(super) fn add_members(
        &mut self,
        content: &mut ClassBuilder,
        first: Member,
        last: Option<Member>,
        start: usize,
    ) -> Result<(), Error> {
        // In POSIX a backslash cannot escape the hyphen, so the advice differs.
        let (reversed, has_class) = match self.features.brackets == Style::Posix {
            true => (ErrorKind::ReversedPosixRange, ErrorKind::ClassInPosixRange),
            false => (ErrorKind::ReversedRange, ErrorKind::ClassInRange),
        };
        let budget = &mut self.builder.budget;
        let added = match (first, last) {
            (Member::Many(class), None) => content.add_class(class, budget),
            (Member::One(only), None) => content.add_range(only, only, budget),
            (Member::One(first), Some(Member::One(last))) if first <= last => {
                content.add_range(first, last, budget)
            }
            (Member::One(_), Some(Member::One(_))) => Err(reversed),
            _ => Err(has_class),
        };
        added.map_err(|kind| self.cursor.error(kind, start))
    }

    /// Steps over a hyphen that makes a range, which those in `[a-]` and `[a--b]` do not.
    fn range_hyphen(&mut self) -> bool {
        let before = self.cursor;
        if self.eat_token("-") {
            self.skip_ignored();
            if !matches!(self.cursor.peek(), None | Some(b']' | b'-')) {
                return true;
            }
        }
        self.cursor = before;
        false
    }

    fn member(&mut self) -> Result<Member, Error> {
        let start = self.cursor.offset();
        let atom = if self.cursor.eat("\\") {
            self.escape(true)
        } else {
            self.cursor.next().map(Atom::Char).ok_or(ErrorKind::UnclosedClass)
        };
        atom.and_then(|atom| self.member_from(atom)).map_err(|kind| self.cursor.error(kind, start))
    }

    pub(super) fn member_from(&mut self, atom: Atom) -> Result<Member, ErrorKind> {
        let only_ascii = match self.has(Has::BYTEWISE_TEXT) {
            false => !self.flags().contains(Flags::UNICODE),
            true => self.flags().matches_bytes(),
        };
        match atom {
            Atom::Char(0x80..) if only_ascii => Err(ErrorKind::ClassNeedsUnicode),
            Atom::Encoded(_) => Err(ErrorKind::ClassNeedsUnicode),
            Atom::Char(c) | Atom::Byte(c) => {
                self.builder.note_literal(c);
                Ok(Member::One(c))
            }
            Atom::Class(class) => Ok(Member::Many(class)),
            Atom::Look(_) | Atom::Assertion(_) | Atom::Compound(_) => {
                Err(ErrorKind::AssertionInClass)
            }
        }
    }
}

impl Bracket {
    fn finish(self, flags: Flags) -> Class {
        let class = self.content.finish(flags);
        if self.negated { flags.negate(&class) } else { class }
    }
}
