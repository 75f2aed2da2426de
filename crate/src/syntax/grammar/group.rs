//! What can follow `(`: a group, with or without a name or flags, a look-around, or a change of flags.

use super::{Error, ErrorKind, Flags, Has, Parser};
use crate::syntax::Around;
use crate::syntax::constructs::Enclosure;
use crate::unicode;

impl<'a> Parser<'a> {
    /// Reads on from the `(` at `start`.
    #[inline(never)]
    pub(super) fn group_opening(&mut self, start: usize) -> Result<(), Error> {
        if self.has(Has::PERL_GROUPS)
            && self.perl_group(start).map_err(|kind| self.cursor.error(kind, start))?
        {
            return Ok(());
        }
        let at_parenthesis = |kind: ErrorKind| kind.at(start..start + 1);
        let mut flags = self.flags();
        let enclosure = if !self.eat_token("?") {
            if flags.contains(Flags::NAMED_CAPTURES_ONLY) {
                Enclosure::Plain
            } else {
                Enclosure::Capture(self.builder.add_capture(None).map_err(at_parenthesis)?)
            }
        } else if let Some(around) = self.around() {
            Enclosure::Around(around)
        } else if self.cursor.eat(">") {
            self.repeat_as_perl();
            Enclosure::Atomic
        } else if self.cursor.eat("P=") {
            let reference = if self.has(Has::PERL_GROUPS) {
                self.python_reference()
            } else {
                self.cursor.skip_past(b')');
                Err(ErrorKind::BackReference)
            };
            let pushed = reference.and_then(|atom| self.push(atom));
            return pushed.map_err(|kind| self.cursor.error(kind, start));
        } else if let Some(end) =
            self.cursor.eat("P<").then_some(">").or_else(|| self.name_delimiter())
        {
            Enclosure::Capture(self.named_capture(end)?)
        } else {
            flags = self.changed_flags()?;
            if self.cursor.eat(")") {
                self.builder.flags = flags;
                if !self.has(Has::REPEAT_PAST_FLAGS) {
                    self.builder.forbid_repeat();
                }
                return Ok(());
            }
            // At the end of the pattern there is no colon, and the group is reported as unclosed.
            self.cursor.eat(":");
            Enclosure::Plain
        };
        self.check_enclosure(enclosure).map_err(|kind| self.cursor.error(kind, start))?;
        self.builder.open(enclosure, start..start + 1).map_err(at_parenthesis)?;
        self.builder.flags = flags;
        Ok(())
    }

    /// Steps over what opens a name, and gives what will close it.
    #[inline(never)]
    pub(super) fn name_delimiter(&mut self) -> Option<&'static str> {
        if self.cursor.eat("<") {
            Some(">")
        } else {
            (self.has(Has::QUOTED_NAMES) && self.cursor.eat("'")).then_some("'")
        }
    }

    /// Reads as much as can be a name.
    pub(super) fn group_name(&mut self) -> &'a [u8] {
        let start = self.cursor.offset();
        if self.has(Has::GO_NAMES) {
            while self.cursor.eat_if(|c| c < 0x80 && continues_name(c)) {}
        } else if self.has(Has::IDENTIFIER_NAMES) {
            while self.cursor.eat("$") || self.cursor.eat_if(|c| unicode::ID_CONTINUE.contains(c)) {
            }
        } else if self.cursor.eat_if(starts_name) {
            let takes_punctuation = self.has(Has::PUNCTUATION_IN_NAMES);
            while self.cursor.eat_if(continues_name)
                || (takes_punctuation && [".", "[", "]"].iter().any(|text| self.cursor.eat(text)))
            {
            }
        }
        self.cursor.since(start)
    }

    fn around(&mut self) -> Option<Around> {
        let index = ["=", "!", "<=", "<!"].iter().position(|text| self.cursor.eat(text))?;
        Some(Around { behind: index >= 2, ..Around::ahead(index % 2 == 1) })
    }

    fn check_enclosure(&mut self, enclosure: Enclosure) -> Result<(), ErrorKind> {
        let in_around = self.builder.in_around();
        match enclosure {
            Enclosure::Around(_) if !self.has(Has::LOOK_AROUND) => {
                return Err(ErrorKind::LookAround);
            }
            Enclosure::Atomic if !self.has(Has::POSSESSIVE_REPEATS) => {
                return Err(ErrorKind::Atomic);
            }
            Enclosure::Atomic if in_around => self.suspect(ErrorKind::AtomicNeedsLimit, 0),
            Enclosure::Capture(group) if in_around => self.suspect(ErrorKind::GroupInAround, group),
            _ => {}
        }
        Ok(())
    }

    /// Reads a name and its `end`, and gives the number of the group.
    fn named_capture(&mut self, end: &str) -> Result<u32, Error> {
        let start = self.cursor.offset();
        let name = self.group_name();
        let span = start..self.cursor.offset();
        if self.cursor.peek().is_none() {
            return Err(ErrorKind::UnclosedGroupName.at(span));
        }
        if name.is_empty() || !self.cursor.eat(end) {
            return Err(self.cursor.error_ahead(ErrorKind::InvalidGroupName));
        }
        // Go allows a name twice, and looks it up as the first.
        let is_taken = self.has(Has::GO_NAMES) && self.builder.names.find(name).is_some();
        // No surrogate is a letter or a digit, so the name is always UTF-8.
        let name = str::from_utf8(name).ok().filter(|_| !is_taken);
        self.builder.add_capture(name).map_err(|kind| kind.at(span))
    }

    /// Reads `is-m` and the like, up to `:`, `)` or the end.
    fn changed_flags(&mut self) -> Result<Flags, Error> {
        let (is_strict, has_perl_flags) = (self.has(Has::STRICT_FLAGS), self.has(Has::PERL_FLAGS));
        let mut flags = self.flags();
        let is_reset = has_perl_flags && self.cursor.eat("^");
        if is_reset {
            flags.set(RESET_BY_CARET, false);
        }
        let (mut seen, mut on) = (Flags::empty(), true);
        let mut lacks_flag = is_strict && self.cursor.peek() == Some(b')');
        while let Some(letter) = self.cursor.peek().filter(|byte| !matches!(byte, b':' | b')')) {
            let mut ahead = self.cursor;
            match self.features.flags.iter().find(|named| named.0 == letter).map(|named| named.1) {
                None if letter == b'J' && self.has(Has::PERL_GROUPS) => {
                    return Err(self.cursor.error_ahead(ErrorKind::SharedNames));
                }
                None if letter != b'-' || is_reset => {
                    return Err(self.cursor.error_ahead(ErrorKind::UnknownFlag));
                }
                None if on => on = false,
                Some(flag) if !seen.contains(flag) || !is_strict => {
                    // `xx` is a flag of its own, which a lone `x` clears.
                    if flag == Flags::IGNORE_WHITESPACE
                        && has_perl_flags
                        && (!on || !seen.contains(flag))
                    {
                        flags.set(Flags::IGNORE_BLANKS_IN_CLASS, on && ahead.eat("xx"));
                    }
                    seen |= flag;
                    flags.set(flag, on);
                }
                _ => return Err(self.cursor.error_ahead(ErrorKind::DuplicateFlag)),
            }
            lacks_flag = letter == b'-' && !has_perl_flags;
            self.cursor.next();
        }
        if lacks_flag { Err(self.cursor.error_ahead(ErrorKind::MissingFlag)) } else { Ok(flags) }
    }
}

/// What `(?^)` clears.
const RESET_BY_CARET: Flags = Flags::CASELESS
    .union(Flags::MULTI_LINE)
    .union(Flags::DOT_ALL)
    .union(Flags::NAMED_CAPTURES_ONLY)
    .union(Flags::IGNORE_WHITESPACE)
    .union(Flags::IGNORE_BLANKS_IN_CLASS);

fn starts_name(c: u32) -> bool {
    match u8::try_from(c) {
        Ok(byte @ 0..0x80) => byte.is_ascii_alphabetic() || byte == b'_',
        _ => unicode::ALPHABETIC.contains(c),
    }
}

fn continues_name(c: u32) -> bool {
    starts_name(c)
        || match u8::try_from(c) {
            Ok(byte @ 0..0x80) => byte.is_ascii_digit(),
            _ => unicode::NUMBER.contains(c),
        }
}
