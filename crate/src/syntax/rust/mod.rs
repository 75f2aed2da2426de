//! The grammar of the Rust `regex` crate, as docs/syntax.md describes it.

mod bracket;
mod escape;
mod group;
mod property;
mod repeat;

use super::builder::Builder;
use super::cursor::Cursor;
use super::flags::Flags;
use super::{Class, Error, ErrorKind, Look, Options};
use crate::unicode;

struct Parser<'a> {
    cursor: Cursor<'a>,
    builder: &'a mut Builder,
    options: &'a Options,
}

/// Something that has no parts.
enum Atom {
    Char(u32),
    /// A byte that is not ASCII.
    Byte(u32),
    /// Already folded.
    Class(Class),
    Look(Look),
}

pub fn parse(cursor: Cursor, builder: &mut Builder, options: &Options) -> Result<(), Error> {
    Parser { cursor, builder, options }.pattern()
}

impl Parser<'_> {
    fn pattern(&mut self) -> Result<(), Error> {
        loop {
            self.skip_ignored();
            let start = self.cursor.offset();
            let Some(c) = self.cursor.next() else { break };
            let built = match u8::try_from(c) {
                Ok(b'(') => Ok(self.group_opening(start)?),
                Ok(b')') => self.builder.close_group(),
                Ok(b'|') => self.builder.next_branch(),
                Ok(b'?') => self.repeat(0, Some(1)),
                Ok(b'*') => self.repeat(0, None),
                Ok(b'+') => self.repeat(1, None),
                Ok(b'{') => self.counted_repeat(),
                Ok(b'^') => self.builder.push_look(self.flags().anchors().0),
                Ok(b'$') => self.builder.push_look(self.flags().anchors().1),
                Ok(b'.') => self.dot(),
                Ok(b'[') => {
                    let (class, height) = self.brackets(start)?;
                    self.builder.push_class(class, height)
                }
                Ok(b'\\') => self.escape(false).and_then(|atom| self.push(atom)),
                _ => self.literal(c),
            };
            built.map_err(|kind| self.cursor.error(kind, start))?;
        }
        match self.builder.unclosed_group() {
            Some(opening) => Err(ErrorKind::UnclosedGroup.at(opening)),
            None => Ok(()),
        }
    }

    /// Takes the rest of the word too, since dictionaries make the longest patterns.
    fn literal(&mut self, first: u32) -> Result<(), ErrorKind> {
        self.builder.push_char(first)?;
        self.builder.push_ascii(self.cursor.eat_alphanumerics())
    }

    fn dot(&mut self) -> Result<(), ErrorKind> {
        let class = self.flags().dot(self.options.line_terminator)?;
        self.builder.push_class(class, 0)
    }

    fn push(&mut self, atom: Atom) -> Result<(), ErrorKind> {
        match atom {
            Atom::Char(c) => self.builder.push_char(c),
            Atom::Byte(byte) => {
                self.builder.note_literal(byte);
                self.builder.push_class(Class::from_canonical(vec![(byte, byte)]), 0)
            }
            Atom::Class(class) => self.builder.push_class(class, 0),
            Atom::Look(look) => self.builder.push_look(look),
        }
    }

    fn flags(&self) -> Flags {
        self.builder.flags
    }

    /// Under the flag `x`, steps over white space and comments.
    #[inline]
    fn skip_ignored(&mut self) {
        if self.flags().has(Flags::IGNORE_WHITESPACE) {
            self.skip_space_and_comments();
        }
    }

    fn skip_space_and_comments(&mut self) {
        loop {
            if self.cursor.eat("#") {
                self.cursor.skip_past(b'\n');
            } else if !self.cursor.eat_if(unicode::is_space) {
                return;
            }
        }
    }

    /// Steps over anything ignored, and then over `text` if it comes next.
    fn eat_token(&mut self, text: &str) -> bool {
        self.skip_ignored();
        self.cursor.eat(text)
    }

    /// Reads up to a closing brace and steps past it. Leaves out what is ignored.
    fn text_to_brace(&mut self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        while !self.eat_token("}") {
            let start = self.cursor.offset();
            self.cursor.next()?;
            text.extend_from_slice(self.cursor.since(start));
        }
        Some(text)
    }

    /// Reads a number of any length, which stops growing once it is too large for a `u32`.
    fn number(&mut self, radix: u32) -> Option<u64> {
        let mut number = None;
        loop {
            self.skip_ignored();
            let Some(digit) = self.cursor.eat_digit(radix) else { return number };
            number = Some((number.unwrap_or(0) * u64::from(radix) + u64::from(digit)).min(1 << 32));
        }
    }
}
