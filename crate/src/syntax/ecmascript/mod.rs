//! The grammar of ECMAScript 2025, which is three grammars in one.
//!
//! Under the flag `u` or `v` it is strict. Without them Annex B applies: characters are UTF-16 code
//! units, and what is not syntax is literal, so `a{,2}]\q` matches that text less its backslash.

mod bracket;
mod escape;
mod group;
mod outline;
mod reference;
mod repeat;
mod set;

use super::builder::Builder;
use super::cursor::Cursor;
use super::flags::Flags;
use super::trie::Trie;
use super::{Around, Dialect, Error, ErrorKind, Options, Tree};
use crate::charset::{Class, MAX_CHAR};
use crate::input::Look;
use crate::unicode::StringSet;
use alloc::vec::Vec;
use group::Level;
use outline::Outline;

struct Parser<'a> {
    cursor: Cursor<'a>,
    builder: &'a mut Builder,
    options: &'a Options,
    /// The flag `u` or `v`.
    is_strict: bool,
    /// The flag `v`.
    has_sets: bool,
    /// The second code unit of a character whose first has been read.
    low_surrogate: Option<u32>,
    outline: Outline,
    /// The whole pattern, then each open group.
    levels: Vec<Level>,
    /// The strings that classes have as members.
    strings: Trie,
    /// The properties of strings met so far, and whether each was folded.
    string_sets: Vec<(StringSet, bool, Class)>,
}

const LINE_TERMINATORS: [(u32, u32); 3] = [(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];

#[inline(never)]
pub fn parse(cursor: Cursor, builder: &mut Builder, options: &Options) -> Result<(), Error> {
    let has_sets = options.dialect == Dialect::EcmascriptSets;
    let is_strict = has_sets || options.unicode;
    builder.flags.set(Flags::UNICODE, is_strict);
    let mut parser = Parser {
        cursor,
        builder,
        options,
        is_strict,
        has_sets,
        low_surrogate: None,
        outline: Outline::default(),
        levels: vec![Level::default()],
        strings: Trie::default(),
        string_sets: Vec::new(),
    };
    if !options.literal {
        parser.outline = Outline::of(cursor, has_sets, &mut parser.builder.budget)?;
    }
    parser.pattern()
}

impl Parser<'_> {
    fn pattern(&mut self) -> Result<(), Error> {
        loop {
            let start = self.cursor.offset();
            let Some(c) = self.next_char() else { break };
            let built = match u8::try_from(c) {
                _ if self.options.literal => self.builder.push_char(c),
                Ok(b'(') => Ok(self.group_opening(start)?),
                Ok(b')') => self.close_group(),
                Ok(b'|') => self.next_branch(),
                Ok(b'?') => self.repeat(0, Some(1)),
                Ok(b'*') => self.repeat(0, None),
                Ok(b'+') => self.repeat(1, None),
                Ok(b'{') => self.counted_repeat(),
                Ok(b'}' | b']') if self.is_strict => Err(ErrorKind::MustBeEscaped),
                Ok(b'^') => self.anchor(Look::TextStart),
                Ok(b'$') => self.anchor(Look::TextEnd),
                Ok(b'.') => self.dot(),
                Ok(b'[') if self.has_sets => {
                    let set = self.set_brackets(start, 1)?;
                    self.push_set(set.members)
                }
                Ok(b'[') => {
                    let class = self.brackets(start)?;
                    self.push_class(class)
                }
                Ok(b'\\') => self.atom_escape(start),
                _ => self.literal(c),
            };
            built.map_err(|kind| self.cursor.error(kind, start))?;
            note!(End(self.position()));
        }
        match self.builder.unclosed_group() {
            Some(opening) => Err(ErrorKind::UnclosedGroup.at(opening)),
            None => Ok(()),
        }
    }

    /// The next code point or, in Annex B, the next code unit.
    fn next_char(&mut self) -> Option<u32> {
        let c = self.low_surrogate.take().or_else(|| self.cursor.next())?;
        if self.is_strict || c <= 0xFFFF {
            return Some(c);
        }
        self.low_surrogate = Some(0xDC00 | c & 0x3FF);
        Some(0xD800 | (c - 0x1_0000) >> 10)
    }

    /// The cursor's offset, or the middle of a character of which one half has been read.
    #[cfg(feature = "tools")]
    fn position(&self) -> usize {
        self.cursor.offset() - if self.low_surrogate.is_some() { 2 } else { 0 }
    }

    /// Takes the rest of the word too, since dictionaries make the longest patterns.
    fn literal(&mut self, first: u32) -> Result<(), ErrorKind> {
        self.builder.push_char(first)?;
        if self.low_surrogate.is_some() {
            return Ok(());
        }
        self.builder.push_ascii(self.cursor.eat_alphanumerics())
    }

    fn dot(&mut self) -> Result<(), ErrorKind> {
        let dot_all = self.has(Flags::DOT_ALL);
        self.push_class(if dot_all { Class::default().negate(MAX_CHAR) } else { within_line() })
    }

    /// At the edge of a line there is no character of that line, which covers the text's edge too.
    fn anchor(&mut self, look: Look) -> Result<(), ErrorKind> {
        if !self.has(Flags::MULTI_LINE) {
            return self.push_assertion(Tree::look(look));
        }
        let around = Around { behind: look == Look::TextStart, ..Around::ahead(true) };
        let tree = self.neighbour(around, within_line())?;
        self.push_assertion(tree)
    }

    /// `\b` or, when `negated`, `\B`.
    fn boundary(&mut self, negated: bool) -> Result<(), ErrorKind> {
        if !(self.is_strict && self.has(Flags::CASELESS)) {
            let look = if negated { Look::AsciiNotBoundary } else { Look::AsciiBoundary };
            return self.push_assertion(Tree::look(look));
        }
        let word = self.word();
        let mut branches = Vec::new();
        for follows_word in [true, false] {
            let before = Around { behind: true, ..Around::ahead(!follows_word) };
            let after = Around::ahead(follows_word != negated);
            let sides =
                vec![self.neighbour(before, word.clone())?, self.neighbour(after, word.clone())?];
            branches.push(Tree::concat(sides));
        }
        self.push_assertion(Tree::alternate(branches))
    }

    fn neighbour(&mut self, around: Around, class: Class) -> Result<Tree, ErrorKind> {
        self.builder.budget.charge(2 * Tree::BYTES)?;
        Ok(Tree::around(around, Tree::class(self.builder.budget.keep(class)?)))
    }

    fn push_assertion(&mut self, tree: Tree) -> Result<(), ErrorKind> {
        self.builder.push(tree, 0)?;
        self.builder.forbid_repeat();
        Ok(())
    }

    /// The members are characters even under the option `bytes`: ECMAScript cannot name a byte.
    fn push_class(&mut self, mut class: Class) -> Result<(), ErrorKind> {
        // Pairs are split only for a pattern that can match a surrogate, which `[^\0-\uFFFF]` cannot.
        if !self.is_strict
            && class.contains(MAX_CHAR)
            && class.overlapping(0xD800, 0xDFFF).is_empty()
        {
            class = class.subtract(&Class::from_canonical(vec![(0x1_0000, MAX_CHAR)]));
        }
        let class = self.builder.budget.keep(class)?;
        self.builder.push(Tree::class(class), 0)
    }

    fn has(&self, flag: Flags) -> bool {
        self.builder.flags.contains(flag)
    }
}

fn within_line() -> Class {
    Class::from_canonical(LINE_TERMINATORS.to_vec()).negate(MAX_CHAR)
}

/// Reads a number of any length, which stops growing at the greatest `u32`.
fn number(cursor: &mut Cursor, radix: u32) -> Option<u32> {
    let first = cursor.eat_digit(radix)?;
    Some(cursor.more_digits(first, radix, usize::MAX))
}
