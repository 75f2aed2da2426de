//! What only PCRE2 has: its escapes and its anchors.

use super::{Atom, ErrorKind, Flags, Has, Parser};
use crate::charset::{Class, MAX_CHAR};
use crate::input::Look;
use crate::syntax::{Around, Condition, Mark, Question, Repeat, RepeatRule, Tree};

const HORIZONTAL_SPACE: &[(u32, u32)] = &[
    (0x09, 0x09),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x180E, 0x180E),
    (0x2000, 0x200A),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
];
const VERTICAL_SPACE: &[(u32, u32)] = &[(0x0A, 0x0D), (0x85, 0x85), (0x2028, 0x2029)];
const CR: u32 = 0x0D;
const LF: u32 = 0x0A;

impl Parser<'_> {
    /// Reads on from `\` and `c`, where `letter` is `c` if that is ASCII.
    #[inline(never)]
    pub(super) fn perl_escape(
        &mut self,
        c: u32,
        letter: u8,
        in_brackets: bool,
    ) -> Result<Atom, ErrorKind> {
        Ok(match letter {
            b'e' => Atom::Char(0x1B),
            b'b' if in_brackets => Atom::Char(0x08),
            b'c' => match self.cursor.next() {
                Some(c @ 0x20..0x7F) => {
                    Atom::Char(u32::from((c as u8).to_ascii_uppercase() ^ 0x40))
                }
                _ => return Err(ErrorKind::InvalidControl),
            },
            b'x' if self.cursor.eat("{") => self.braced_code(16)?,
            b'x' => {
                let code = self.cursor.more_digits(0, 16, 2);
                self.coded(code)
            }
            b'o' if self.cursor.eat("{") => self.braced_code(8)?,
            b'N' if self.cursor.eat("{U+") => self.braced_code(16)?,
            b'0'..=b'9' => self.perl_digits(letter, in_brackets)?,
            b'h' | b'H' => Atom::Class(self.spaces(HORIZONTAL_SPACE, letter == b'H')),
            b'v' | b'V' => Atom::Class(self.spaces(VERTICAL_SPACE, letter == b'V')),

            b'g' | b'k' if in_brackets => Atom::Char(c),
            b'G' | b'K' | b'N' | b'R' | b'X' if in_brackets => {
                return Err(ErrorKind::AssertionInClass);
            }
            b'g' | b'k' => self.spelled_reference(letter == b'g')?,
            b'K' if self.builder.in_around() => return Err(ErrorKind::KeepInAround),
            b'K' => Atom::Assertion(Tree::mark(Mark::Keep)),
            b'N' => self.not_terminator()?,
            b'R' => Atom::Compound(self.line_break()),
            b'Z' => Atom::Assertion(self.end_of_last_line()),

            b'X' => Atom::Compound(self.grapheme_cluster()),
            b'G' => {
                self.suspect(ErrorKind::SearchStart, self.builder.in_around().into());
                Atom::Assertion(Tree::condition(Condition::new(Question::SearchStart, 0)))
            }
            b'C' => return Err(ErrorKind::CodeUnit),
            0x80.. => self.written(c),
            _ => return self.common_escape(letter),
        })
    }

    /// `\12` is a back-reference after twelve groups, and a line feed before.
    fn perl_digits(&mut self, first_digit: u8, in_brackets: bool) -> Result<Atom, ErrorKind> {
        let after_first = self.cursor;
        if !in_brackets && first_digit != b'0' {
            let number = self.cursor.more_digits(u32::from(first_digit - b'0'), 10, usize::MAX);
            if number < 10 || first_digit >= b'8' || number <= self.builder.names.opened {
                return self.reference(Some(number));
            }
            self.cursor = after_first;
        }
        Ok(if first_digit >= b'8' {
            Atom::Char(first_digit.into())
        } else {
            self.octal(first_digit)
        })
    }

    fn spaces(&self, all: &[(u32, u32)], negated: bool) -> Class {
        let flags = self.flags();
        let limit = match (flags.contains(Flags::UNICODE), flags.matches_bytes()) {
            (true, _) => MAX_CHAR,
            (_, true) => 0xFF,
            _ => 0x7F,
        };
        let class =
            Class::from_canonical(all[..all.partition_point(|range| range.1 <= limit)].to_vec());
        if negated { flags.negate(&class) } else { class }
    }

    /// `\N`, where braces that follow must be a count and not the name of a character.
    fn not_terminator(&mut self) -> Result<Atom, ErrorKind> {
        let before = self.cursor;
        if self.cursor.eat("{") && self.plain_counts()?.is_none() {
            self.cursor.skip_past(b'}');
            return Err(ErrorKind::NamedCharacter);
        }
        self.cursor = before;
        let mut flags = self.flags();
        flags.set(Flags::DOT_ALL, false);
        flags.dot(self.options.line_terminator).map(Atom::Class)
    }

    /// `\R` never gives back half of `\r\n`. An assertion sees to that, with no atomic group.
    fn line_break(&self) -> Tree {
        let single =
            self.builder.class_tree(self.spaces(VERTICAL_SPACE, false).subtract(&Class::of(CR)));
        let lone_cr = Tree::literal(vec![CR]).then(Tree::look(Look::CrlfLineStart));
        Tree::alternate(vec![Tree::literal(vec![CR, LF]), lone_cr, single])
    }

    /// `\Z`, and `$` without `m`: the end of the haystack, or just before a terminator that ends it.
    pub(super) fn end_of_last_line(&self) -> Tree {
        let (line_end, terminator) = if self.flags().contains(Flags::CRLF) {
            (Look::CrlfLineEnd, optional(CR).then(optional(LF)))
        } else {
            (Look::LineEnd, optional(self.options.line_terminator.into()))
        };
        let rest = terminator.then(Tree::look(Look::TextEnd));
        let ahead = Tree::around(Around::ahead(false), rest);
        Tree::look(line_end).then(ahead)
    }

    /// `^` under `m`: no line starts after a terminator that ends the haystack.
    pub(super) fn start_of_real_line(&self) -> Tree {
        // The two cases must not overlap, or each `^` would double the work of the backtracker.
        let edge = Tree::look(Look::TextStart).or(Tree::look(Look::TextEnd));
        let inside = Tree::around(Around::ahead(true), edge);
        let place = Tree::look(Look::TextStart).or(inside);
        Tree::look(self.flags().anchors().0).then(place)
    }

    /// Reads `[:<:]]` or `[:>:]]` after a `[`.
    pub(super) fn bracketed_boundary(&mut self) -> Option<Look> {
        if !self.has(Has::BRACKETED_BOUNDARIES) {
            None
        } else if self.cursor.eat("[:<:]]") {
            Some(self.word_assertion(Look::UnicodeWordStart, Look::AsciiWordStart))
        } else if self.cursor.eat("[:>:]]") {
            Some(self.word_assertion(Look::UnicodeWordEnd, Look::AsciiWordEnd))
        } else {
            None
        }
    }

    /// To PCRE2 `[[:<:]]` is `\b(?=\w)`, so a repeat that allows no iteration leaves the `\b`.
    pub(super) fn push_bracketed_boundary(&mut self, boundary: Look) -> Result<(), ErrorKind> {
        let before = self.cursor;
        self.skip_ignored();
        let is_optional = match self.cursor.next() {
            Some(0x2A | 0x3F) => true,
            Some(0x7B) => matches!(self.plain_counts(), Ok(Some((0, _)))),
            _ => false,
        };
        self.cursor = before;
        if is_optional {
            self.builder
                .push_look(self.word_assertion(Look::UnicodeBoundary, Look::AsciiBoundary))?;
        }
        self.builder.push_look(boundary)
    }

    /// Steps over `(?#...)`, a stray `\E` or an empty quotation, which can stand before a repeat.
    pub(super) fn skip_perl_filler(&mut self) -> bool {
        let mut ahead = self.cursor;
        let found =
            ahead.eat("\\E") || ahead.eat("\\Q\\E") || (ahead.eat("(?#") && ahead.skip_past(b')'));
        if found {
            self.cursor = ahead;
        }
        found
    }
}

#[inline(never)]
fn optional(byte: u32) -> Tree {
    let repeat = Repeat { min: 0, max: Some(1), greedy: true, rule: RepeatRule::Thompson };
    Tree::repeat(repeat, Tree::bytes(Class::of(byte)))
}
