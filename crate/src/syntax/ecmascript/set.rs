//! Classes under the flag `v`, which nest, combine and hold strings: `[[\w--\d]\q{ch|ll}]`.
//!
//! Each string gets a number beyond the code points. It is then a member of a [`Class`] like any
//! other, and the operations on classes need to know nothing of strings.

use super::escape::Atom;
use super::{Error, ErrorKind, Flags, Parser};
use crate::base::sort::sort;
use crate::charset::{Class, MAX_CHAR};
use crate::input::utf8;
use crate::syntax::class_builder::ClassBuilder;
use crate::syntax::constructs::{Enclosure, Operator};
use crate::syntax::unnoted;
use crate::unicode::StringSet;
use alloc::vec::Vec;

/// The member that stands for string 0. The gap keeps strings and characters in separate ranges.
const EMPTY_STRING: u32 = MAX_CHAR + 2;

pub struct Set {
    pub members: Class,
    /// Goes by the spelling, not by the members: `[^\q{ab}--\q{ab}]` is an error.
    may_have_strings: bool,
}

/// One pair of brackets may use only one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    Union,
    Intersection,
    Subtraction,
}

impl Parser<'_> {
    /// Reads on from the `[` at `opening`, which is `depth` brackets deep.
    pub(super) fn set_brackets(&mut self, opening: usize, depth: u32) -> Result<Set, Error> {
        let at_bracket = |kind: ErrorKind| kind.at(opening..opening + 1);
        self.builder.check_depth(depth).map_err(at_bracket)?;
        let negated = self.cursor.eat("^");
        note!(OpenBracket { negated, bytes: false });
        note!(End(self.cursor.offset()));
        let mut members = ClassBuilder::default();
        let (mut joint, mut is_first, mut may_have_strings) = (None, true, false);
        while !self.cursor.eat("]") {
            if self.cursor.peek().is_none() {
                return Err(at_bracket(ErrorKind::UnclosedClass));
            }
            let start = self.cursor.offset();
            if !core::mem::take(&mut is_first) {
                self.joint(&mut joint, &mut members)
                    .map_err(|kind| self.cursor.error(kind, start))?;
                note!(End(self.cursor.offset()));
            }
            let operand = self.operand(depth)?;
            let has_strings = matches!(operand, Atom::Strings(_));
            match joint {
                None | Some(Joint::Union) => may_have_strings |= has_strings,
                Some(Joint::Intersection) => may_have_strings &= has_strings,
                Some(Joint::Subtraction) => {}
            }
            self.add_operand(operand, &mut joint, &mut members)
                .map_err(|kind| self.cursor.error(kind, start))?;
            note!(End(self.cursor.offset()));
        }
        if negated && may_have_strings {
            return Err(self.cursor.error(ErrorKind::NegatedStrings, opening));
        }
        let members = members.finish(self.builder.flags);
        Ok(Set {
            members: if negated { members.negate(MAX_CHAR) } else { members },
            may_have_strings,
        })
    }

    /// Reads what stands between two operands, which must agree with the `earlier` joints.
    fn joint(
        &mut self,
        earlier: &mut Option<Joint>,
        members: &mut ClassBuilder,
    ) -> Result<(), ErrorKind> {
        let (joint, operator) = if self.cursor.eat("&&") {
            if self.cursor.eat("&") {
                return Err(ErrorKind::MustBeEscaped);
            }
            (Joint::Intersection, Some(Operator::Intersect))
        } else if self.cursor.eat("--") {
            // `a--b--c` is `a--[bc]`.
            if earlier.is_some() {
                note!(Operator(Operator::Subtract));
            }
            (Joint::Subtraction, earlier.is_none().then_some(Operator::Subtract))
        } else {
            (Joint::Union, None)
        };
        if *earlier.get_or_insert(joint) != joint {
            return Err(ErrorKind::MixedOperators);
        }
        let (flags, budget) = (self.builder.flags, &mut self.builder.budget);
        operator.map_or(Ok(()), |operator| members.add_operator(operator, flags, budget))
    }

    fn operand(&mut self, depth: u32) -> Result<Atom, Error> {
        let start = self.cursor.offset();
        if self.cursor.eat("[") {
            let Set { members, may_have_strings } = self.set_brackets(start, depth + 1)?;
            note!(CloseBracket);
            return Ok(if may_have_strings {
                Atom::Strings(members)
            } else {
                Atom::Class(members)
            });
        }
        let atom =
            if self.cursor.eat("\\q{") { unnoted(|| self.string_list()) } else { self.set_atom() };
        atom.map_err(|kind| self.cursor.error(kind, start))
    }

    /// Adds `operand`, or the range that it begins. A range can only be part of a union.
    fn add_operand(
        &mut self,
        operand: Atom,
        joint: &mut Option<Joint>,
        members: &mut ClassBuilder,
    ) -> Result<(), ErrorKind> {
        let mut ahead = self.cursor;
        if !ahead.eat("-") || ahead.eat("-") {
            return self.add_atom(members, operand);
        }
        self.cursor = ahead;
        if *joint.get_or_insert(Joint::Union) != Joint::Union {
            return Err(ErrorKind::MixedOperators);
        }
        match (operand, self.set_atom()?) {
            (Atom::Char(first), Atom::Char(last)) => self.add_range(members, first, last),
            _ => Err(ErrorKind::ClassInRange),
        }
    }

    fn set_atom(&mut self) -> Result<Atom, ErrorKind> {
        let byte = self.cursor.peek().unwrap_or_default();
        let c = self.cursor.next().ok_or(ErrorKind::UnclosedClass)?;
        if byte == b'\\' {
            return self.escape(true);
        }
        let is_doubled = self.cursor.peek() == Some(byte) && b"&!#$%*+,.:;<=>?@^`~".contains(&byte);
        if is_doubled || b"()[]{}/-|".contains(&byte) {
            return Err(ErrorKind::MustBeEscaped);
        }
        Ok(Atom::Char(c))
    }

    /// Reads what follows `\q{`.
    fn string_list(&mut self) -> Result<Atom, ErrorKind> {
        let (mut members, mut text) = (ClassBuilder::default(), Vec::new());
        let mut has_strings = false;
        loop {
            let is_last = self.cursor.eat("}");
            if is_last || self.cursor.eat("|") {
                has_strings |= text.len() != 1;
                self.add_string(&mut members, &text)?;
                text.clear();
            } else if let Atom::Char(c) = self.set_atom()? {
                text.push(c);
            } else {
                return Err(ErrorKind::ClassInString);
            }
            if is_last {
                let members = members.finish(self.builder.flags);
                return Ok(if has_strings { Atom::Strings(members) } else { Atom::Class(members) });
            }
        }
    }

    pub(super) fn members_of(&mut self, set: StringSet) -> Result<Class, ErrorKind> {
        let caseless = self.has(Flags::CASELESS);
        if let Some(known) =
            self.string_sets.iter().find(|known| (known.0, known.1) == (set, caseless))
        {
            return Ok(known.2.clone());
        }
        let (mut members, mut outcome) = (ClassBuilder::default(), Ok(()));
        unnoted(|| {
            set.for_each(&mut |text| {
                outcome = outcome.and_then(|()| self.add_string(&mut members, text))
            })
        });
        outcome?;
        let class = members.finish(self.builder.flags);
        self.string_sets.push((set, caseless, class.clone()));
        Ok(class)
    }

    /// Under `i`, strings that differ only in case are one member.
    fn add_string(&mut self, members: &mut ClassBuilder, text: &[u32]) -> Result<(), ErrorKind> {
        let member = if let [c] = *text {
            c
        } else {
            let mut folded = Vec::new();
            for &c in text {
                utf8::bytes(self.builder.flags.folding().canonical(c))
                    .for_each(|byte| folded.push(byte));
            }
            EMPTY_STRING + self.strings.number_of(&folded, &mut self.builder.budget)?
        };
        members.add_range(member, member, &mut self.builder.budget)
    }

    pub(super) fn push_set(&mut self, members: Class) -> Result<(), ErrorKind> {
        if members.overlapping(EMPTY_STRING, u32::MAX).is_empty() {
            return self.push_class(members);
        }
        unnoted(|| self.push_choice(&members))?;
        note!(Node(self.builder.last().cloned().expect("the choice is the last node")));
        Ok(())
    }

    /// Adds a choice of the longest string first, then of the characters, then of the empty string.
    fn push_choice(&mut self, members: &Class) -> Result<(), ErrorKind> {
        let strings = members.overlapping(EMPTY_STRING, u32::MAX);
        let mut longest_first = Vec::new();
        for number in
            strings.iter().flat_map(|&(first, last)| first - EMPTY_STRING..=last - EMPTY_STRING)
        {
            // Of two strings that match at one place, one is part of the other, so bytes will do.
            longest_first.push((!(self.strings.text(number).len() as u32), number));
        }
        sort(&mut longest_first);
        self.builder.open(Enclosure::Plain, 0..0)?;
        for (_, number) in longest_first.into_iter().filter(|&(_, number)| number != 0) {
            let text = self.strings.text(number);
            let mut rest = text.as_slice();
            while let Some((c, width)) = utf8::decode(rest) {
                self.builder.push_char(c)?;
                rest = &rest[width..];
            }
            self.builder.next_branch()?;
        }
        self.push_class(Class::from_canonical(members.overlapping(0, MAX_CHAR).to_vec()))?;
        if members.contains(EMPTY_STRING) {
            self.builder.next_branch()?;
        }
        self.builder.close_group()
    }
}
