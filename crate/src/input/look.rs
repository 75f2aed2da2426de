//! The zero-width assertions, each defined by what stands on its two sides.
//!
//! Engines never read the haystack to decide one. They describe both neighbours as a [`Side`],
//! which lets a DFA keep the side behind it in its state.

/// An assertion about a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// At the start of the haystack.
    TextStart,
    /// At the end of the haystack.
    TextEnd,
    /// At the start of the haystack, or after the line terminator.
    LineStart,
    /// At the end of the haystack, or before the line terminator.
    LineEnd,
    /// At the start of a line that `\r`, `\n` or `\r\n` ends.
    CrlfLineStart,
    /// At the end of such a line.
    CrlfLineEnd,
    /// With an ASCII word character on exactly one side.
    AsciiBoundary,
    /// With an ASCII word character on both sides or neither.
    AsciiNotBoundary,
    /// With an ASCII word character after, and none before.
    AsciiWordStart,
    /// With an ASCII word character before, and none after.
    AsciiWordEnd,
    /// Without an ASCII word character before.
    AsciiWordStartHalf,
    /// Without an ASCII word character after.
    AsciiWordEndHalf,
    /// With a word character on exactly one side.
    UnicodeBoundary,
    /// With a word character on both sides or neither, and no invalid byte.
    UnicodeNotBoundary,
    /// With a word character after, and none before.
    UnicodeWordStart,
    /// With a word character before, and none after.
    UnicodeWordEnd,
    /// Without a word character before, or an invalid byte.
    UnicodeWordStartHalf,
    /// Without a word character after, or an invalid byte.
    UnicodeWordEndHalf,
    /// `\B` in PCRE2 and GNU grep, which may hold beside an invalid byte.
    LenientNotBoundary,
    /// Without a word character before. An invalid byte is none.
    LenientWordStartHalf,
    /// Without a word character after. An invalid byte is none.
    LenientWordEndHalf,
}

/// What an assertion can know about one neighbour of a position: a set of the facts below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Side(pub u32);

impl Side {
    /// There is no neighbour: the haystack begins or ends here.
    pub const EDGE: u32 = 1;
    /// The configured line terminator.
    pub const TERMINATOR: u32 = 1 << 1;
    /// A carriage return.
    pub const CR: u32 = 1 << 2;
    /// A line feed.
    pub const LF: u32 = 1 << 3;
    /// An ASCII letter or digit, or `_`.
    pub const ASCII_WORD: u32 = 1 << 4;
    /// One of the pattern's [`Words`](crate::unicode::Words), or an invalid byte that they count.
    pub const UNICODE_WORD: u32 = 1 << 5;
    /// Not a whole character: invalid UTF-8, or a position inside a character.
    pub const BROKEN: u32 = 1 << 6;

    /// The facts above these are for one-character look-arounds to define.
    pub const BUILT_IN_FACTS: u32 = 7;

    /// Whether any of `facts` holds.
    pub fn is(self, facts: u32) -> bool {
        self.0 & facts != 0
    }
}

impl Look {
    /// Whether it holds at a position with these neighbours.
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
            // No word begins, ends or goes on inside a character.
            _ if before.is(broken) && after.is(broken) => false,
            AsciiBoundary | UnicodeBoundary => before.is(word) != after.is(word),
            AsciiNotBoundary | UnicodeNotBoundary => {
                before.is(word) == after.is(word) && !before.is(broken) && !after.is(broken)
            }
            AsciiWordStart | UnicodeWordStart => !before.is(word) && after.is(word),
            AsciiWordEnd | UnicodeWordEnd => before.is(word) && !after.is(word),
            AsciiWordStartHalf | UnicodeWordStartHalf => !before.is(word | broken),
            AsciiWordEndHalf | UnicodeWordEndHalf => !after.is(word | broken),
            LenientNotBoundary => before.is(word) == after.is(word),
            LenientWordStartHalf => !before.is(word) || before.is(broken),
            LenientWordEndHalf => !after.is(word) || after.is(broken),
        }
    }
}

/// A set of assertions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LookSet(u32);

impl LookSet {
    /// No assertion.
    pub const EMPTY: LookSet = LookSet(0);
    /// The two ends of the haystack.
    pub const TEXT: LookSet = LookSet::between(Look::TextStart, Look::TextEnd);
    /// The two ends of a line.
    pub const LINE: LookSet = LookSet::between(Look::LineStart, Look::LineEnd);
    /// The two ends of a line under the flag `R`.
    pub const CRLF_LINE: LookSet = LookSet::between(Look::CrlfLineStart, Look::CrlfLineEnd);
    /// The assertions on ASCII words.
    pub const ASCII_WORD: LookSet = LookSet::between(Look::AsciiBoundary, Look::AsciiWordEndHalf);
    /// The assertions on words in any script.
    pub const UNICODE_WORD: LookSet =
        LookSet::between(Look::UnicodeBoundary, Look::LenientWordEndHalf);

    const fn between(first: Look, last: Look) -> LookSet {
        LookSet((2 << last as u32) - (1 << first as u32))
    }

    /// The set of one assertion.
    pub const fn of(look: Look) -> LookSet {
        LookSet(1 << look as u32)
    }

    /// Whether `look` is a member.
    pub fn contains(self, look: Look) -> bool {
        self.overlaps(LookSet::of(look))
    }

    /// Whether the two share a member.
    pub fn overlaps(self, other: LookSet) -> bool {
        self.0 & other.0 != 0
    }

    /// The members of either.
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
