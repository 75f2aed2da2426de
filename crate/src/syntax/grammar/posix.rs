//! POSIX's basic and extended syntax, as GNU grep reads them.
//!
//! The two have the same operators. They differ in which need a backslash, and in what becomes
//! of an operator that is out of place: the basic syntax reads `*a` and `a^` as plain text.
//! As in grep, a line feed separates whole patterns, each of which numbers its own groups.

use super::{Atom, Error, ErrorKind, Parser};
use crate::input::{Look, LookSet};
use crate::syntax::constructs::Enclosure;
use crate::syntax::{Dialect, Tree};
use alloc::vec::Vec;

/// How much of the current branch has been read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Start,
    AfterAssertions,
    AfterAtom,
}

/// Sets of groups are masks, since only the first nine can be referred to.
#[derive(Default)]
struct Context {
    place: Place,
    /// The last token is a word boundary, where Unicode is on.
    follows_boundary: bool,
    /// How many groups came before the last line feed.
    earlier_groups: u32,
    /// The groups that a back-reference may name here: closed, and not in another branch.
    complete: u32,
    /// What was complete where the innermost group opened.
    inherited: u32,
    /// What its closing will complete: itself, and the groups of its earlier branches.
    pending: u32,
    /// `inherited` and `pending` for the levels outside it.
    outer: Vec<(u32, u32)>,
}

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn posix_pattern(&mut self) -> Result<(), Error> {
        let mut context = Context::default();
        loop {
            self.skip_ignored();
            let start = self.cursor.offset();
            self.piece_start = start;
            let escaped = self.cursor.eat("\\");
            let built = match self.cursor.next() {
                None if escaped => Err(ErrorKind::TrailingBackslash),
                None => return self.posix_end(),
                Some(0x0A) if !escaped => {
                    if let Some(opening) = self.builder.unclosed_group() {
                        return Err(ErrorKind::GroupAcrossPatterns.at(opening));
                    }
                    context = Context {
                        earlier_groups: self.builder.names.count(),
                        ..Context::default()
                    };
                    self.builder.next_branch()
                }
                Some(0x5B) if !escaped => {
                    context.follows_boundary = false;
                    context.place = Place::AfterAtom;
                    let class = self.flat_brackets(start)?;
                    self.builder.push_class(class, 1)
                }
                Some(c) => self.posix_token(c, escaped, start, &mut context),
            };
            built.map_err(|kind| self.cursor.error(kind, start))?;
            note!(End(self.cursor.offset()));
        }
    }

    /// The usual advice for an open group, to add a backslash, is backwards in the basic syntax.
    fn posix_end(&self) -> Result<(), Error> {
        let opening =
            self.builder.unclosed_group().filter(|_| self.options.dialect == Dialect::PosixBasic);
        opening.map_or(Ok(()), |span| Err(ErrorKind::UnpairedBasicGroup.at(span)))
    }

    fn posix_token(
        &mut self,
        c: u32,
        escaped: bool,
        start: usize,
        context: &mut Context,
    ) -> Result<(), ErrorKind> {
        let is_basic = self.options.dialect == Dialect::PosixBasic;
        let is_operator = escaped == is_basic;
        let may_repeat = !is_basic || context.place == Place::AfterAtom;
        let atom = match u8::try_from(c).unwrap_or(0x80) {
            b'(' if is_operator => {
                let index = self.builder.add_capture(None)?;
                context.open(index - context.earlier_groups);
                return self.builder.open(Enclosure::Capture(index), start..self.cursor.offset());
            }
            b')' if is_operator && is_basic && context.outer.is_empty() => {
                return Err(ErrorKind::UnpairedBasicGroup);
            }
            b')' if is_operator && !context.outer.is_empty() => {
                context.close();
                return self.builder.close_group();
            }
            b'|' if is_operator => {
                context.next_branch();
                return self.builder.next_branch();
            }
            b'*' if !escaped && may_repeat => return self.posix_repeat((0, None), context),
            b'+' if is_operator && may_repeat => return self.posix_repeat((1, None), context),
            b'?' if is_operator && may_repeat => return self.posix_repeat((0, Some(1)), context),
            b'{' if is_operator && may_repeat => match self.plain_counts()? {
                Some(counts) => return self.posix_repeat(counts, context),
                None => Atom::Char(c),
            },
            b'^' if !escaped && (!is_basic || context.place == Place::Start) => self.caret(),
            b'$' if !escaped && (!is_basic || self.at_basic_branch_end()) => self.dollar(),
            b'.' if !escaped => self.dot()?,
            letter if escaped => self.posix_escape(c, letter, context)?,
            _ => self.written(c),
        };
        context.follows_boundary =
            matches!(atom, Atom::Look(look) if LookSet::UNICODE_WORD.contains(look));
        if !matches!(atom, Atom::Look(_)) {
            context.place = Place::AfterAtom;
        } else if context.place == Place::Start {
            context.place = Place::AfterAssertions;
        }
        self.push(atom)
    }

    /// Any other escaped character stands for itself, so `\d` is `d`.
    fn posix_escape(&mut self, c: u32, letter: u8, context: &Context) -> Result<Atom, ErrorKind> {
        Ok(match letter {
            b'1'..=b'9' if context.complete & 1 << (letter - b'0') == 0 => {
                return Err(ErrorKind::GroupNotComplete);
            }
            b'1'..=b'9' => {
                self.reference(Some(context.earlier_groups + u32::from(letter - b'0')))?
            }
            b'`' => Atom::Look(Look::TextStart),
            b'\'' => Atom::Look(Look::TextEnd),
            b'<' => self.word_look(Look::UnicodeWordStart, Look::AsciiWordStart),
            b'>' => self.word_look(Look::UnicodeWordEnd, Look::AsciiWordEnd),
            b's' | b'S' | b'w' | b'W' | b'b' | b'B' => self.common_escape(letter)?,
            _ => self.written(c),
        })
    }

    /// At the start of a branch, the extended syntax repeats the empty string.
    fn posix_repeat(
        &mut self,
        (min, max): (u32, Option<u32>),
        context: &Context,
    ) -> Result<(), ErrorKind> {
        if context.place == Place::Start {
            self.builder.push(Tree::empty(), 0)?;
        } else if context.follows_boundary {
            // In a UTF-8 locale grep's two matchers disagree on this, and both decide on a line.
            return Err(ErrorKind::RepeatedWordBoundary);
        }
        self.apply_repeat(min, max, false)
    }

    fn at_basic_branch_end(&mut self) -> bool {
        self.skip_ignored();
        let mut ahead = self.cursor;
        matches!(ahead.peek(), None | Some(b'\n')) || ahead.eat("\\)") || ahead.eat("\\|")
    }
}

impl Context {
    fn open(&mut self, index: u32) {
        self.outer.push((self.inherited, self.pending));
        (self.inherited, self.pending) = (self.complete, 1 << index.min(10));
        self.place = Place::Start;
    }

    fn next_branch(&mut self) {
        self.pending |= self.complete;
        self.complete = self.inherited;
        self.place = Place::Start;
    }

    fn close(&mut self) {
        self.complete |= self.pending;
        (self.inherited, self.pending) = self.outer.pop().unwrap_or_default();
        (self.place, self.follows_boundary) = (Place::AfterAtom, false);
    }
}
