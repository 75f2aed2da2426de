//! Bracketed classes that do not nest and have no operators: those of PCRE2, Go and POSIX.
//!
//! All read `[]a-c[:digit:]-]` alike. POSIX has no escapes here, and only PCRE2 has `\Q...\E`.

use super::bracket::Member;
use super::{Atom, Error, ErrorKind, Flags, Has, Parser, Style};
use crate::charset::Class;
use crate::input::utf8;
use crate::syntax::ascii;
use crate::syntax::class_builder::ClassBuilder;
use crate::unicode;

impl Parser<'_> {
    /// Reads on from the `[` at `start`.
    pub(super) fn flat_brackets(&mut self, start: usize) -> Result<Class, Error> {
        let at_bracket = |kind: ErrorKind| kind.at(start..start + 1);
        self.builder.check_depth(1).map_err(at_bracket)?;
        if self.features.brackets == Style::Pcre2 && self.perl_bracket_name().is_some() {
            return Err(self.cursor.error(ErrorKind::BareClassName, start));
        }
        let negated = self.eat_in_brackets("^");
        note!(OpenBracket { negated, bytes: self.flags().matches_bytes() });
        note!(End(self.cursor.offset()));
        let first_item = self.cursor.offset();
        let mut content = ClassBuilder::default();
        let mut has_range = false;
        loop {
            self.skip_in_brackets();
            if self.cursor.peek().is_none() {
                return Err(at_bracket(ErrorKind::UnclosedClass));
            }
            has_range |= self.flat_item(&mut content)?;
            note!(End(self.cursor.offset()));
            if self.eat_in_brackets("]") {
                break;
            }
        }
        if self.features.brackets == Style::Posix
            && !has_range
            && is_bare_name(self.cursor.since(first_item))
        {
            return Err(self.cursor.error(ErrorKind::BareClassName, start));
        }
        let class = content.finish(self.flags());
        Ok(if negated { self.flags().negate(&class) } else { class })
    }

    /// Reads a member or a range, and tells whether it was a range.
    fn flat_item(&mut self, content: &mut ClassBuilder) -> Result<bool, Error> {
        let start = self.cursor.offset();
        let first = self.flat_member(content, false)?;
        // Go reads the hyphen in `[\w-.]` as itself, where the others refuse it.
        let may_start = self.features.brackets != Style::Go || matches!(first, Member::One(_));
        let is_range = may_start && self.flat_hyphen();
        let last = if is_range { Some(self.flat_member(content, true)?) } else { None };
        if is_range && self.features.brackets == Style::Posix && self.flat_hyphen() {
            return Err(self.cursor.error(ErrorKind::ChainedRange, start));
        }
        self.add_members(content, first, last, start).map(|()| is_range)
    }

    /// Steps over a hyphen that makes a range, which the one in `[a-]` does not.
    #[inline(never)]
    fn flat_hyphen(&mut self) -> bool {
        self.skip_in_brackets();
        let before = (self.cursor, self.quoting);
        if self.eat_in_brackets("-") && !self.eat_in_brackets("]") && self.cursor.peek().is_some() {
            return true;
        }
        (self.cursor, self.quoting) = before;
        false
    }

    fn at_range(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.eat("-") && !ahead.eat("]")
    }

    fn flat_member(
        &mut self,
        content: &mut ClassBuilder,
        ends_range: bool,
    ) -> Result<Member, Error> {
        let start = self.cursor.offset();
        let member = self.flat_atom(ends_range).and_then(|atom| match atom {
            // Of the bytes of `é`, only the one next to a hyphen is an end of the range.
            Atom::Encoded(c) => {
                self.builder.note_literal(c);
                let bytes = &utf8::encode(c)[..utf8::width(c)];
                for &byte in bytes {
                    content.add_range(byte.into(), byte.into(), &mut self.builder.budget)?;
                }
                Ok(Member::One(bytes[if ends_range { 0 } else { bytes.len() - 1 }].into()))
            }
            // As in grep, a byte is none of the characters, but bounds a range as if it were Latin-1.
            Atom::Byte(_) if !self.flags().matches_bytes() && !ends_range && !self.at_range() => {
                Ok(Member::Many(Class::default()))
            }
            _ => self.member_from(atom),
        });
        member.map_err(|kind| self.cursor.error(kind, start))
    }

    fn flat_atom(&mut self, ends_range: bool) -> Result<Atom, ErrorKind> {
        let c = self.cursor.next().ok_or(ErrorKind::UnclosedClass)?;
        let named = match (u8::try_from(c), self.features.brackets) {
            _ if self.quoting => None,
            (Ok(b'\\'), Style::Pcre2 | Style::Go) => return self.escape(true),
            (Ok(b'['), Style::Go) if ends_range => None,
            (Ok(b'['), Style::Go) => self.re2_bracket_name(),
            (Ok(b'['), Style::Pcre2) => self.perl_bracket_name(),
            (Ok(b'['), _) => return self.posix_bracket_name(),
            _ => None,
        };
        let Some((sign, name)) = named else { return Ok(self.written(c)) };
        if sign != b':' {
            return Err(ErrorKind::Collation);
        }
        let (name, negated) = name.strip_prefix(b"^").map_or((name, false), |rest| (rest, true));
        self.named_class(name, negated).map(Atom::Class)
    }

    /// `[:alpha:]` and its kin, as the flag `i` leaves them.
    fn named_class(&self, name: &[u8], negated: bool) -> Result<Class, ErrorKind> {
        let name: &[u8] = match (self.features.brackets, name) {
            (Style::Posix, b"ascii" | b"word") => return Err(ErrorKind::UnknownClassName),
            // Ignoring case, grep lets in even the letters that have none.
            (Style::Posix, b"upper" | b"lower") if self.flags().contains(Flags::CASELESS) => {
                b"alpha"
            }
            _ => name,
        };
        let index = ascii::position(name).ok_or(ErrorKind::UnknownClassName)?;
        let wide = match self.features.brackets {
            _ if !self.class_flags().contains(Flags::UNICODE) => None,
            Style::Pcre2 => unicode::pcre2_class(name),
            Style::Posix => unicode::glibc_class(name),
            Style::Go | Style::Rust => None,
        };
        Ok(wide.map_or_else(
            || self.folded_ascii(ascii::NAMED[index].1, negated),
            |set| set.variant(false, negated),
        ))
    }

    /// Reads `:alpha:]`, `=a=]` or `.a.]` after a `[`, which is otherwise itself.
    fn posix_bracket_name(&mut self) -> Result<Atom, ErrorKind> {
        let Some(sign @ (b':' | b'=' | b'.')) = self.cursor.peek() else {
            return Ok(Atom::Char(b'['.into()));
        };
        let name = self.cursor.eat_enclosed(sign, &[]).ok_or(ErrorKind::UnclosedClass)?;
        if sign == b':' {
            return self.named_class(name, false).map(Atom::Class);
        }
        let only = utf8::decode(name).filter(|&(_, width)| width == name.len());
        Ok(match self.written(only.ok_or(ErrorKind::Collation)?.0) {
            Atom::Encoded(_) => return Err(ErrorKind::Collation),
            // As a class, `[=a=]` cannot be the end of a range.
            Atom::Char(c) if sign == b'=' => {
                self.builder.note_literal(c);
                Atom::Class(self.flags().fold(Class::of(c)))
            }
            atom => atom,
        })
    }

    #[inline(never)]
    fn eat_in_brackets(&mut self, text: &str) -> bool {
        self.skip_in_brackets();
        !self.quoting && self.cursor.eat(text)
    }

    /// Steps over PCRE2's `\Q` and `\E`, and under its flag `xx` over blanks.
    #[inline(never)]
    fn skip_in_brackets(&mut self) {
        note!(Skipping(self.cursor.offset()));
        while self.has(Has::FILLERS) {
            if !self.quoting && self.flags().contains(Flags::IGNORE_BLANKS_IN_CLASS) {
                self.skip_blanks();
                note!(Skipped(self.cursor.offset()));
            }
            if self.cursor.eat("\\E") {
                self.quoting = false;
            } else if !self.quoting && self.cursor.eat("\\Q") {
                self.quoting = true;
            } else {
                return;
            }
            note!(Skipped(self.cursor.offset()));
        }
    }
}

impl<'a> Parser<'a> {
    /// PCRE2 gives up on a name at a `]`, or where another name begins.
    #[inline(never)]
    fn perl_bracket_name(&mut self) -> Option<(u8, &'a [u8])> {
        let sign = self.cursor.peek().filter(|sign| matches!(sign, b':' | b'=' | b'.'))?;
        Some((sign, self.cursor.eat_enclosed(sign, &[b"]", &[b'[', sign]])?))
    }

    /// Go looks for the end of a name in all the rest of the pattern. Once is enough to find none.
    fn re2_bracket_name(&mut self) -> Option<(u8, &'a [u8])> {
        if self.cursor.peek() != Some(b':') || self.lacks_name_end {
            return None;
        }
        let name = self.cursor.eat_enclosed(b':', &[]);
        self.lacks_name_end = name.is_none();
        Some((b':', name?))
    }
}

/// Whether a class of this content is `[:space:]`, written by mistake for `[[:space:]]`.
fn is_bare_name(content: &[u8]) -> bool {
    let [b':', name @ .., b':', b']'] = content else { return false };
    !name.contains(&b']') && name.iter().any(|&byte| byte != b':')
}
