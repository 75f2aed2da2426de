//! The zero-width assertions, each defined by what stands on its two sides.
//!
//! Engines never read the haystack to decide one. They describe both neighbours as a [`Side`],
//! which lets a DFA keep the side behind it in its state.

/// An assertion about a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    CrlfLineStart,
    CrlfLineEnd,
    AsciiBoundary,
    AsciiNotBoundary,
    AsciiWordStart,
    AsciiWordEnd,
    AsciiWordStartHalf,
    AsciiWordEndHalf,
    UnicodeBoundary,
    UnicodeNotBoundary,
    UnicodeWordStart,
    UnicodeWordEnd,
    UnicodeWordStartHalf,
    UnicodeWordEndHalf,
}

/// What an assertion can know about one neighbour of a position: a set of the facts below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Side(pub u32);

impl Side {
    /// There is no neighbour: the haystack begins or ends here.
    pub const EDGE: u32 = 1;
    /// The configured line terminator.
    pub const TERMINATOR: u32 = 1 << 1;
    pub const CR: u32 = 1 << 2;
    pub const LF: u32 = 1 << 3;
    pub const ASCII_WORD: u32 = 1 << 4;
    pub const UNICODE_WORD: u32 = 1 << 5;
    /// Not a whole character: invalid UTF-8, or a position inside a character.
    pub const BROKEN: u32 = 1 << 6;

    /// The facts above these are for one-character look-arounds to define.
    pub const BUILT_IN_FACTS: u32 = 7;

    pub fn is(self, facts: u32) -> bool {
        self.0 & facts != 0
    }
}

impl Look {
    pub fn holds(self, before: Side, after: Side) -> bool {
        use Look::*;
        let (word, broken) = if LookSet::ASCII_WORD.contains(self) {
            (Side::ASCII_WORD, 0)
        } else {
            (Side::UNICODE_WORD, Side::BROKEN)
        };
        let splits_crlf = before.is(Side::CR) && after.is(Side::LF);
        match self {
            TextStart => before.is(Side::EDGE),
            TextEnd => after.is(Side::EDGE),
            LineStart => before.is(Side::EDGE | Side::TERMINATOR),
            LineEnd => after.is(Side::EDGE | Side::TERMINATOR),
            CrlfLineStart => before.is(Side::EDGE | Side::CR | Side::LF) && !splits_crlf,
            CrlfLineEnd => after.is(Side::EDGE | Side::CR | Side::LF) && !splits_crlf,
            AsciiBoundary | UnicodeBoundary => before.is(word) != after.is(word),
            AsciiNotBoundary | UnicodeNotBoundary => {
                before.is(word) == after.is(word) && !before.is(broken) && !after.is(broken)
            }
            AsciiWordStart | UnicodeWordStart => !before.is(word) && after.is(word),
            AsciiWordEnd | UnicodeWordEnd => before.is(word) && !after.is(word),
            AsciiWordStartHalf | UnicodeWordStartHalf => !before.is(word | broken),
            AsciiWordEndHalf | UnicodeWordEndHalf => !after.is(word | broken),
        }
    }
}

/// A set of assertions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LookSet(u32);

impl LookSet {
    pub const EMPTY: LookSet = LookSet(0);
    pub const TEXT: LookSet = LookSet::between(Look::TextStart, Look::TextEnd);
    pub const LINE: LookSet = LookSet::between(Look::LineStart, Look::LineEnd);
    pub const CRLF_LINE: LookSet = LookSet::between(Look::CrlfLineStart, Look::CrlfLineEnd);
    pub const ASCII_WORD: LookSet = LookSet::between(Look::AsciiBoundary, Look::AsciiWordEndHalf);
    pub const UNICODE_WORD: LookSet =
        LookSet::between(Look::UnicodeBoundary, Look::UnicodeWordEndHalf);

    const fn between(first: Look, last: Look) -> LookSet {
        LookSet((2 << last as u32) - (1 << first as u32))
    }

    pub const fn of(look: Look) -> LookSet {
        LookSet(1 << look as u32)
    }

    pub fn contains(self, look: Look) -> bool {
        self.overlaps(LookSet::of(look))
    }

    pub fn overlaps(self, other: LookSet) -> bool {
        self.0 & other.0 != 0
    }

    pub fn union(self, other: LookSet) -> LookSet {
        LookSet(self.0 | other.0)
    }

    /// The facts of a [`Side`] that any of these assertions reads.
    pub fn facts(self) -> u32 {
        [
            (LookSet::TEXT, Side::EDGE),
            (LookSet::LINE, Side::EDGE | Side::TERMINATOR),
            (LookSet::CRLF_LINE, Side::EDGE | Side::CR | Side::LF),
            (LookSet::ASCII_WORD, Side::ASCII_WORD),
            (LookSet::UNICODE_WORD, Side::UNICODE_WORD | Side::BROKEN),
        ]
        .iter()
        .filter(|(looks, _)| self.overlaps(*looks))
        .fold(0, |all, (_, facts)| all | facts)
    }
}
