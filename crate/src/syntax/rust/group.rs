//! What can follow `(`: a group, with or without a name or flags, a look-around, or a change of flags.

use super::{Error, ErrorKind, Flags, Parser};
use crate::syntax::Around;
use crate::syntax::builder::Enclosure;
use crate::unicode;

impl Parser<'_> {
    /// Reads on from the `(` at `start`.
    pub(super) fn group_opening(&mut self, start: usize) -> Result<(), Error> {
        let parenthesis = start..start + 1;
        let mut flags = self.flags();
        let enclosure = if !self.eat_token("?") {
            Enclosure::Capture(
                self.builder.add_capture(None).map_err(|kind| kind.at(parenthesis.clone()))?,
            )
        } else if let Some(around) = self.around() {
            Enclosure::Around(around)
        } else if self.cursor.eat("P=") {
            self.cursor.skip_past(b')');
            return Err(self.cursor.error(ErrorKind::BackReference, start));
        } else if self.cursor.eat("<") || self.cursor.eat("P<") {
            Enclosure::Capture(self.named_capture()?)
        } else {
            flags = self.changed_flags()?;
            if self.cursor.eat(")") {
                self.builder.set_flags(flags);
                return Ok(());
            }
            // At the end of the pattern there is no colon, and the group is reported as unclosed.
            self.cursor.eat(":");
            Enclosure::Plain
        };
        if matches!(enclosure, Enclosure::Capture(_)) && self.builder.in_around() {
            return Err(self.cursor.error(ErrorKind::GroupInAround, start));
        }
        self.builder.open(enclosure, parenthesis.clone()).map_err(|kind| kind.at(parenthesis))?;
        self.builder.set_flags(flags);
        Ok(())
    }

    fn around(&mut self) -> Option<Around> {
        let index = ["=", "!", "<=", "<!"].iter().position(|text| self.cursor.eat(text))?;
        Some(Around { behind: index >= 2, negated: index % 2 == 1 })
    }

    /// Reads `name>`, and gives the number of the group.
    fn named_capture(&mut self) -> Result<u32, Error> {
        let start = self.cursor.offset();
        if self.cursor.eat_if(starts_name) {
            while self.cursor.eat_if(continues_name) {}
        }
        let (name, span) = (self.cursor.since(start), start..self.cursor.offset());
        if self.cursor.peek().is_none() {
            return Err(ErrorKind::UnclosedGroupName.at(span));
        }
        if name.is_empty() || !self.cursor.eat(">") {
            return Err(self.cursor.error_ahead(ErrorKind::InvalidGroupName));
        }
        // No surrogate is a letter or a digit, so the name is always UTF-8.
        self.builder.add_capture(str::from_utf8(name).ok()).map_err(|kind| kind.at(span))
    }

    /// Reads `is-m` and the like, up to `:`, `)` or the end.
    fn changed_flags(&mut self) -> Result<Flags, Error> {
        let mut flags = self.flags();
        let (mut seen, mut on) = (0, true);
        let mut lacks_flag = self.cursor.peek() == Some(b')');
        while let Some(letter) = self.cursor.peek().filter(|byte| !matches!(byte, b':' | b')')) {
            match flag_named(letter) {
                None if letter != b'-' => {
                    return Err(self.cursor.error_ahead(ErrorKind::UnknownFlag));
                }
                None if on => on = false,
                Some(flag) if seen & flag == 0 => {
                    seen |= flag;
                    flags.set(flag, on);
                }
                _ => return Err(self.cursor.error_ahead(ErrorKind::DuplicateFlag)),
            }
            lacks_flag = letter == b'-';
            self.cursor.next();
        }
        if lacks_flag { Err(self.cursor.error_ahead(ErrorKind::MissingFlag)) } else { Ok(flags) }
    }
}

fn flag_named(letter: u8) -> Option<u8> {
    Some(match letter {
        b'i' => Flags::CASELESS,
        b'm' => Flags::MULTI_LINE,
        b's' => Flags::DOT_ALL,
        b'R' => Flags::CRLF,
        b'U' => Flags::SWAP_GREED,
        b'u' => Flags::UNICODE,
        b'x' => Flags::IGNORE_WHITESPACE,
        _ => return None,
    })
}

fn starts_name(c: u32) -> bool {
    match u8::try_from(c) {
        Ok(byte @ 0..0x80) => byte.is_ascii_alphabetic() || byte == b'_',
        _ => unicode::ALPHABETIC.contains(c),
    }
}

fn continues_name(c: u32) -> bool {
    starts_name(c)
        || match u8::try_from(c) {
            Ok(byte @ 0..0x80) => matches!(byte, b'0'..=b'9' | b'.' | b'[' | b']'),
            _ => unicode::NUMBER.contains(c),
        }
}
