//! Why a pattern is refused, where, and how to mend it.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub kind: ErrorKind,
    /// The bytes of the pattern to underline.
    pub span: Range<usize>,
}

/// Declares each kind beside its cause and its mend.
macro_rules! error_kinds {
    ($($kind:ident: $cause:literal, $mend:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ErrorKind {
            $(#[doc = $cause] $kind,)*
        }

        impl ErrorKind {
            /// What is wrong, as a phrase with no capital or full stop.
            pub fn cause(self) -> &'static str {
                match self {
                    $(ErrorKind::$kind => $cause,)*
                }
            }

            /// What to do about it, in the same form.
            pub fn mend(self) -> &'static str {
                match self {
                    $(ErrorKind::$kind => $mend,)*
                }
            }
        }
    };
}

error_kinds! {
    TooBig: "the pattern needs more memory than the size limit allows",
        "shorten it, lower its repeat counts, or raise `sizeLimit`";
    AroundTooVaried: "a look-around names too many different characters",
        "join them into ranges, or share them among several look-arounds";
    TooDeep: "groups, brackets and repeats are nested too deeply",
        "flatten the pattern, or raise `nestLimit` (to 1000 at most)";
    AroundsTooDeep: "look-arounds and atomic groups are nested too deeply",
        "put at most 100 within each other";
    GroupInAround: "a look-around cannot capture in linear time",
        "write `(?:...)`, or set `syntax: \"perl\"` and `backtrackLimit`";
    BackReference: "back-references cannot be matched in linear time",
        "capture both parts and compare them in code, or set `syntax: \"perl\"` and `backtrackLimit`";
    LookAround: "this syntax has no look-around", "set `syntax` to `\"rust\"` or `\"perl\"`";
    ReferenceNeedsLimit: "back-references cannot be matched in linear time",
        "set `backtrackLimit`, or capture both parts and compare them in code";
    Atomic: "atomic groups and possessive repeats need backtracking",
        "write an ordinary group or repeat, or set `syntax: \"perl\"` and `backtrackLimit`";
    Keep: "`\\K` needs backtracking", "put what precedes it in `(?<=...)`, or set `backtrackLimit`";
    ReferenceInLookBehind: "a look-behind cannot refer to a group inside itself",
        "move the group out of it";
    Recursion: "recursion and subroutine calls are not supported", "write the group out in full";
    Conditional: "conditional groups are not supported", "write the cases as alternatives";
    BranchReset: "branch reset groups are not supported", "write `(?:...)`";
    Verb: "verbs, settings and groups that start with `(*` are not supported", "rewrite the pattern without it";
    Callout: "callouts and embedded code are not supported", "rewrite the pattern without it";
    NonAtomicAround: "non-atomic look-around is not supported", "write `(?=...)` or `(?<=...)`";
    ExtendedClass: "extended classes are not supported", "set `syntax: \"rust\"` for set operators";
    SharedNames: "groups cannot share a name", "rename one of them";
    GraphemeCluster: "`\\X` is not supported", "write `\\P{M}\\p{M}*` for a character with its marks";
    SearchStart: "`\\G` is not supported", "search with `anchored`";
    CodeUnit: "`\\C` is not supported", "write `.`, with `bytes` on and `unicode` off";
    NamedCharacter: "characters cannot be given by name", "write the code point, as in `\\x{41}`";
    InvalidEncoding: "the pattern is not valid UTF-8", "write a raw byte as `(?-u:\\xFF)`";

    UnclosedGroup: "this group is never closed", "add `)`, or write `\\(` for the character";
    UnopenedGroup: "there is no group to close", "add `(`, or write `\\)` for the character";
    UnpairedBasicGroup: "this group lacks its other end", "pair `\\(` with `\\)`, or drop the backslash for the character";
    UnclosedGroupName: "this group name is never closed", "end it with `>`, or with `'` if it starts with one";
    InvalidGroupName: "this is not a valid group name",
        "start with a letter or `_`, and go on with letters, digits or `_`";
    DuplicateGroupName: "an earlier group has this name", "rename one of them";
    UnknownFlag: "this is not a flag", "use `i`, `m`, `s`, `U`, or another flag that this syntax has";
    DuplicateFlag: "this appears twice among the flags", "remove one of them";
    MissingFlag: "a flag is missing here", "name one, as in `(?i)` or `(?-i)`";
    InvalidReference: "this is not a valid back-reference", "write `\\g{1}`, `\\g{-1}` or `\\k<name>`";
    NoGroupToReferTo: "this refers to no group", "name one that exists, as in `\\1` or `\\k<name>`";
    GroupNotComplete: "no such group ends earlier in this branch", "check the number or the name";
    KeepInAround: "a look-around cannot hold `\\K`", "move it out";

    StackedRepeat: "a repeat cannot follow a repeat", "put the first in `(?:...)`";
    InvalidBasicCount: "this is not a valid repeat count",
        "write `\\{2\\}`, `\\{2,\\}` or `\\{0,5\\}`, or `{` for the character";
    NothingToRepeat: "there is nothing before this to repeat",
        "put something before it, or escape it with `\\`";
    InvalidCount: "this is not a valid repeat count",
        "write `{2}`, `{2,}` or `{0,5}`, or `\\{` for the character";
    CountTooLarge: "this repeat count is too large", "lower it, or use `*` or `+`";
    ReversedCount: "the least count is above the greatest", "put the smaller number first";

    UnclosedClass: "this class is never closed", "add `]`, or write `\\[` for the character";
    ReversedRange: "this range ends before it starts",
        "put the lower character first, or write `\\-` for a hyphen";
    ClassInRange: "a range cannot start or end with a class", "write `\\-` for a hyphen";
    ReversedPosixRange: "this range ends before it starts",
        "put the lower character first, or a hyphen last";
    ClassInPosixRange: "a range cannot start or end with a class", "put the hyphen last";
    ChainedRange: "a range cannot start where another ends", "put the hyphen last";
    UnknownClassName: "no class has this name", "write `[:alpha:]`, `[:digit:]`, `[:space:]` or the like";
    BareClassName: "a named class belongs inside brackets", "write `[[:space:]]`, not `[:space:]`";
    Collation: "this collating element is not known", "write the character itself";
    AssertionInClass: "a class can hold only single characters",
        "move it out of the brackets; a backspace is `\\x08`";

    TrailingBackslash: "the pattern ends with a backslash", "write `\\\\` for the character";
    UnknownEscape: "this escape has no meaning", "remove the backslash, or write `\\\\` to match one";
    OctalEscape: "octal escapes are off", "use hexadecimal, as in `\\x00`, or set `octal`";
    InvalidControl: "this is not a control character", "write it like `\\cA`";
    InvalidHex: "this is not a valid numeric escape", "write it like `\\x41` or `\\x{41}`";
    InvalidCodePoint: "this is not a Unicode scalar value",
        "name a whole character up to `\\x{10FFFF}`, not a surrogate";
    UnknownBoundary: "this is not a word boundary",
        "write `\\b{start}`, `\\b{end}`, `\\b{start-half}` or `\\b{end-half}`";
    UnclosedProperty: "this property is incomplete", "write it like `\\pL` or `\\p{Greek}`";
    UnknownProperty: "this is not a known Unicode property",
        "name a category, script or binary property, as in `\\p{Lu}`, `\\p{Greek}` or `\\p{Emoji}`";
    UnknownPropertyValue: "the property has no such value", "check its spelling";

    UnknownGroup: "this is not a kind of group",
        "write `(?:`, `(?<name>`, a look-around, or modifiers from `ims` as in `(?i-s:`";
    InvalidIdentifier: "this is not a valid group name", "name it as you would a variable";
    MustBeEscaped: "this character is reserved here", "escape it with `\\`";
    InvalidUnicodeEscape: "this is not a valid character code",
        "write `\\x41`, `\\u0041` or `\\u{41}`, up to `\\u{10FFFF}`";
    InexactProperty: "this is not a known Unicode property",
        "spell it exactly, as in `\\p{Lu}`, `\\p{Script=Greek}` or `\\p{Emoji}`";
    StringsNeedSets: "this is a property of strings", "use `LinearRegExp` with the flag `v`";
    NegatedStrings: "a class that may hold strings cannot be negated",
        "subtract it with `--`, or use a negative look-ahead";
    ClassInString: "a string cannot hold a class", "move it out of `\\q{...}`";
    MixedOperators: "one class cannot mix `&&`, `--` and lists or ranges",
        "put brackets around each operand";

    PropertyNeedsUnicode: "properties need Unicode, which is off", "set `unicode`, or in Rust's syntax wrap it in `(?u:...)`";
    ClassNeedsUnicode: "with Unicode off, a class cannot name a character outside ASCII",
        "set `unicode`, or in Rust's syntax wrap it in `(?u:...)`";
    ByteNeedsBytes: "with Unicode off this is a raw byte, which could split a character",
        "set `bytes` to match the byte, or use `(?u:...)` to match the character";
    LineTerminatorNeedsBytes: "the line terminator is not ASCII",
        "set `bytes`, or choose a `lineTerminator` below 128";
    TerminatorInLine: "a line terminator cannot match, since each line is searched on its own",
        "set `acrossLines`, or write `$` for the end of the line";
    DotWithByteTerminator: "a Unicode `.` cannot leave out a line terminator that is not ASCII",
        "write `(?-u:.)` or `(?s:.)`";
}

impl ErrorKind {
    /// The coarse kind that JavaScript sees.
    pub fn category(self) -> &'static str {
        match self {
            ErrorKind::TooBig | ErrorKind::AroundTooVaried => "too-big",
            ErrorKind::TooDeep | ErrorKind::AroundsTooDeep => "too-deep",
            ErrorKind::GroupInAround
            | ErrorKind::LookAround
            | ErrorKind::ReferenceNeedsLimit
            | ErrorKind::Atomic
            | ErrorKind::Keep
            | ErrorKind::ReferenceInLookBehind
            | ErrorKind::Recursion
            | ErrorKind::Conditional
            | ErrorKind::BranchReset
            | ErrorKind::Verb
            | ErrorKind::Callout
            | ErrorKind::NonAtomicAround
            | ErrorKind::ExtendedClass
            | ErrorKind::SharedNames
            | ErrorKind::GraphemeCluster
            | ErrorKind::SearchStart
            | ErrorKind::CodeUnit
            | ErrorKind::NamedCharacter
            | ErrorKind::BackReference => "unsupported",
            _ => "syntax",
        }
    }

    pub fn at(self, span: Range<usize>) -> Error {
        Error { kind: self, span }
    }
}
