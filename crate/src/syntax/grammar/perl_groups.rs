//! What only PCRE2 has after `(`: calls, conditionals, branch reset and verbs, and what we refuse by name.

use super::{Atom, ErrorKind, Parser};
use crate::syntax::constructs::Enclosure;
use crate::syntax::{Condition, Mark, Question, Tree};

/// The release of PCRE2 that `(?(VERSION>=10.4)…)` is told of.
const VERSION: (u32, u32) = (10, 45);

impl Parser<'_> {
    /// Reads on from the `(` at `start`, and tells whether that opened one of these.
    #[inline(never)]
    pub(super) fn perl_group(&mut self, start: usize) -> Result<bool, ErrorKind> {
        let opening = start..start + 1;
        if let Some(kind) = self.lacking_group() {
            return Err(kind);
        } else if self.cursor.eat("*SKIP)") {
            self.skip_ignored();
            let fails = ["(*FAIL)", "(*F)", "(?!)"].iter().any(|text| self.cursor.eat(text));
            fails.then_some(()).ok_or(ErrorKind::Verb)?;
            self.suspect(ErrorKind::MisplacedSkip, 0);
            self.push(Atom::Assertion(Tree::mark(Mark::Skip)))?;
        } else if self.cursor.eat("*FAIL)") || self.cursor.eat("*F)") {
            self.push(Atom::Assertion(Tree::never()))?;
        } else if self.cursor.eat("?|") {
            self.builder.open(Enclosure::BranchReset, opening)?;
        } else if self.cursor.eat("?") && self.cursor.peek() == Some(b'(') {
            self.suspect(ErrorKind::Conditional, 0);
            self.builder.open(Enclosure::Conditional, opening)?;
            note!(End(self.cursor.offset()));
            self.condition()?;
        } else {
            self.cursor.go_back_to(start + 1);
            let Some(group) = self.called_group()? else { return Ok(false) };
            let call = self.call(group, ")")?;
            self.push(call)?;
        }
        Ok(true)
    }

    /// Reads `?R`, `?1`, `?-1`, `?&name` or `?P>name`. The inner `None` is a name that is not known.
    fn called_group(&mut self) -> Result<Option<Option<u32>>, ErrorKind> {
        let mut ahead = self.cursor;
        let is_number = ahead.eat("?") && {
            let _ = ahead.eat("+") || ahead.eat("-");
            ahead.eat_digit(10).is_some()
        };
        Ok(if is_number && self.cursor.eat("?") {
            Some(self.group_by_number()?)
        } else if self.cursor.eat("?R") {
            Some(Some(0))
        } else if self.cursor.eat("?&") || self.cursor.eat("?P>") {
            Some(self.group_by_name()?)
        } else {
            None
        })
    }

    /// Reads a condition and its parentheses. A look-around is left to be read as any other is.
    fn condition(&mut self) -> Result<(), ErrorKind> {
        let mut ahead = self.cursor;
        if ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|text| ahead.eat(text)) {
            return Ok(());
        }
        self.cursor.eat("(");
        let test = if self.cursor.eat("DEFINE)") {
            Tree::never()
        } else if let Some(holds) = self.version_test() {
            if holds { Tree::empty() } else { Tree::never() }
        } else {
            let condition = self.group_condition()?;
            self.cursor
                .eat(")")
                .then_some(Tree::condition(condition))
                .ok_or(ErrorKind::InvalidCondition)?
        };
        self.builder.set_condition(test);
        Ok(())
    }

    fn group_condition(&mut self) -> Result<Condition, ErrorKind> {
        let before = self.cursor;
        let (question, group) = if let Some(b'0'..=b'9' | b'+' | b'-') = self.cursor.peek() {
            (Question::GroupIsSet, self.group_by_number()?)
        } else if self.cursor.eat("R&") {
            (Question::InCallOf, self.group_by_name()?)
        } else {
            let closing = self.name_delimiter().unwrap_or("");
            let named = self.group_by_name().or(Err(ErrorKind::InvalidCondition))?;
            let is_call = matches!(self.cursor.since(before.offset()), [b'R', digits @ ..] if digits.iter().all(u8::is_ascii_digit));
            if is_call && named.is_none() {
                // A group of that name may be yet to come.
                self.needs_second_reading |= self.all_groups.is_none();
                self.cursor.go_back_to(before.offset() + 1);
                match self.bound() {
                    None | Some(0) => return Ok(Condition::new(Question::InAnyCall, 0)),
                    group => (Question::InCallOf, group),
                }
            } else {
                self.cursor
                    .eat(closing)
                    .then_some((Question::GroupIsSet, named))
                    .ok_or(ErrorKind::InvalidCondition)?
            }
        };
        Ok(Condition::new(question, self.existing_group(group)?))
    }

    /// Reads `VERSION>=10.4)` or `VERSION=10.45)`.
    fn version_test(&mut self) -> Option<bool> {
        let mut ahead = self.cursor;
        let is_least = ahead.eat("VERSION>=");
        (is_least || ahead.eat("VERSION=")).then_some(())?;
        let major = ahead.more_digits(0, 10, 4);
        let tens = if ahead.eat(".") { ahead.eat_digit(10)? } else { 0 };
        let asked = (major, 10 * tens + ahead.eat_digit(10).unwrap_or(0));
        ahead.eat(")").then(|| self.cursor = ahead)?;
        Some(asked == VERSION || (is_least && asked < VERSION))
    }

    /// Reads as much after `(` as shows that it opens something that we lack.
    fn lacking_group(&mut self) -> Option<ErrorKind> {
        let mut ahead = self.cursor;
        let kind = if ["*SKIP)", "*FAIL)", "*F)"].iter().any(|verb| ahead.eat(verb)) {
            return None;
        } else if ahead.eat("*") {
            ahead.eat_if(|c| matches!(c, 0x3A | 0x41..=0x5A | 0x61..=0x7A)).then_some(())?;
            ahead.eat_alphanumerics();
            ErrorKind::Verb
        } else {
            ahead.eat("?").then_some(())?;
            match ahead.next().and_then(|c| u8::try_from(c).ok())? {
                b'C' | b'{' => ErrorKind::Callout,
                b'?' if ahead.eat("{") => ErrorKind::Callout,
                b'[' => ErrorKind::ExtendedClass,
                b'*' => ErrorKind::NonAtomicAround,
                b'<' if ahead.eat("*") => ErrorKind::NonAtomicAround,
                b'#' => ErrorKind::UnclosedGroup,
                _ => return None,
            }
        };
        self.cursor = ahead;
        Some(kind)
    }
}
