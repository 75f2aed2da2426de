//! The modes in force at one place in a pattern, and what they make of classes and anchors.

use super::{ErrorKind, Options};
use crate::charset::{Class, MAX_CHAR};
use crate::input::Look;
use crate::unicode;

#[derive(Clone, Copy)]
pub struct Flags(u16);

impl Flags {
    pub const CASELESS: u16 = 1;
    pub const MULTI_LINE: u16 = 1 << 1;
    pub const DOT_ALL: u16 = 1 << 2;
    pub const CRLF: u16 = 1 << 3;
    pub const SWAP_GREED: u16 = 1 << 4;
    pub const IGNORE_WHITESPACE: u16 = 1 << 5;
    pub const UNICODE: u16 = 1 << 6;
    /// The option `bytes`, which a pattern cannot change.
    const BYTES: u16 = 1 << 7;
    /// PCRE2's `n`.
    pub const NAMED_CAPTURES_ONLY: u16 = 1 << 8;
    /// PCRE2's `xx`.
    pub const IGNORE_BLANKS_IN_CLASS: u16 = 1 << 9;

    pub fn new(options: &Options) -> Flags {
        let mut flags = Flags(0);
        flags.set(Flags::CASELESS, options.case_insensitive);
        flags.set(Flags::MULTI_LINE, options.multi_line);
        flags.set(Flags::DOT_ALL, options.dot_all);
        flags.set(Flags::CRLF, options.crlf);
        flags.set(Flags::SWAP_GREED, options.swap_greed);
        flags.set(Flags::IGNORE_WHITESPACE, options.ignore_whitespace);
        flags.set(Flags::UNICODE, options.unicode);
        flags.set(Flags::BYTES, options.bytes);
        flags
    }

    pub fn has(self, flag: u16) -> bool {
        self.0 & flag != 0
    }

    pub fn set(&mut self, flag: u16, on: bool) {
        self.0 = if on { self.0 | flag } else { self.0 & !flag };
    }

    /// Whether classes hold bytes rather than code points.
    pub fn matches_bytes(self) -> bool {
        self.has(Flags::BYTES) && !self.has(Flags::UNICODE)
    }

    #[inline(never)]
    pub fn negate(self, class: &Class) -> Class {
        class.negate(if self.matches_bytes() { 0xFF } else { MAX_CHAR })
    }

    /// Adds the case variants that these flags call for.
    #[inline(never)]
    pub fn fold(self, class: Class) -> Class {
        match (self.has(Flags::CASELESS), self.has(Flags::UNICODE)) {
            (false, _) => class,
            (true, true) => unicode::fold(&class),
            (true, false) => class.fold_ascii(),
        }
    }

    #[inline(never)]
    pub fn dot(self, line_terminator: u8) -> Result<Class, ErrorKind> {
        let excluded = if self.has(Flags::DOT_ALL) {
            Vec::new()
        } else if self.has(Flags::CRLF) {
            vec![(0x0A, 0x0A), (0x0D, 0x0D)]
        } else if line_terminator.is_ascii() || self.matches_bytes() {
            vec![(line_terminator.into(), line_terminator.into())]
        } else {
            return Err(ErrorKind::DotWithByteTerminator);
        };
        Ok(self.negate(&Class::from_canonical(excluded)))
    }

    /// What `^` and `$` mean.
    pub fn anchors(self) -> (Look, Look) {
        match (self.has(Flags::MULTI_LINE), self.has(Flags::CRLF)) {
            (false, _) => (Look::TextStart, Look::TextEnd),
            (true, false) => (Look::LineStart, Look::LineEnd),
            (true, true) => (Look::CrlfLineStart, Look::CrlfLineEnd),
        }
    }
}
