//! Why a pattern is refused, where, and what to do about it.
//!
//! An error leaves the crate as data. A hint that advises a setting only names it, after `=`, by its key
//! in ts/errors.ts, because the library calls it an option and a command calls it a flag.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// A refused pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// What is wrong.
    pub kind: ErrorKind,
    /// The bytes of the pattern to underline.
    pub span: Range<usize>,
}

/// The parts of a pattern that may keep it from running in linear time. Only compiling it can tell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Suspects(Vec<(Error, u32)>);

impl Suspects {
    /// Past this many, an error points at the whole pattern or at another part of its kind.
    const MOST: usize = 64;

    pub(super) fn add(&mut self, kind: ErrorKind, group: u32, span: Range<usize>) {
        let is_known = |(error, its): &(Error, u32)| error.kind == kind && *its == group;
        if self.0.len() < Suspects::MOST && !self.0.iter().any(is_known) {
            self.0.push((kind.at(span), group));
        }
    }

    /// Whether the pattern has a part of this kind.
    pub fn has(&self, kind: ErrorKind) -> bool {
        self.0.iter().any(|(error, _)| error.kind == kind)
    }

    /// An error at the first part of this kind that is about `group`, in a pattern of `len` bytes.
    pub fn blame(&self, kind: ErrorKind, group: u32, len: usize) -> Error {
        let of_kind = self.0.iter().filter(|(error, _)| error.kind == kind);
        let best = of_kind.min_by_key(|(_, its)| *its != group);
        best.map_or(kind.at(0..len), |(error, _)| error.clone())
    }
}

/// All that a front end needs to word an error. Phrases have no capital and no full stop.
#[derive(Clone, Copy, Debug)]
pub struct Diagnosis {
    /// The coarse `kind` of a `RegexError`.
    pub category: &'static str,
    /// Programs compare it, so it never changes. Kinds that differ only in their hints share one.
    pub code: &'static str,
    /// What is wrong.
    pub reason: &'static str,
    /// The alternative ways out, the best first, with NUL between them.
    pub hint: &'static str,
}

impl Diagnosis {
    /// The form that ts/errors.ts reads: the fields with NUL between them.
    pub fn encode(&self) -> String {
        [self.category, self.code, self.reason, self.hint].join("\0")
    }
}

/// Declares each kind under its category, beside its code, its reason and its hint.
macro_rules! error_kinds {
    ($($category:literal {
        $($kind:ident = $code:literal: $reason:literal, [$($remedy:literal),*];)*
    })*) => {
        /// What is wrong with a pattern.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ErrorKind {
            $($(#[doc = $reason] $kind,)*)*
        }

        /// A line for each kind, in their order, as [`Diagnosis::encode`] writes it.
        const DIAGNOSES: &str = concat!($($(
            $category, "\0", $code, "\0", $reason, $("\0", $remedy,)* "\n",
        )*)*);
    };
}

error_kinds! {
    "too-big" {
        TooBig = "too-big": "the pattern needs more memory than the size limit allows",
            ["shorten it", "lower its repeat counts", "=sizeLimit"];
        TooBigForEdits = "too-big": "with edits, the pattern needs more memory than the size limit allows",
            ["lower its repeat counts", "=sizeLimit", "=exact"];
        AroundTooVaried = "look-around-too-varied": "a look-around names too many different characters",
            ["join them into ranges, or share them among several look-arounds"];
    }
    "too-deep" {
        TooDeep = "too-deep": "groups, brackets and repeats are nested too deeply",
            ["flatten the pattern", "=nestLimit"];
        AroundsTooDeep = "look-around-too-deep": "look-arounds and atomic groups are nested too deeply",
            ["put at most 100 within each other"];
    }
    "unsupported" {
        GroupInAround = "group-in-look-around": "this look-around cannot capture in linear time",
            ["write `(?:...)`", "=backtracking"];
        BackReference = "back-reference": "this syntax has no back-references",
            ["capture both parts and compare them in code", "=perlBacktracking"];
        LookAround = "look-around": "this syntax has no look-around",
            ["=lookAroundSyntax"];
        ReferenceNeedsLimit = "back-reference": "back-references cannot be matched in linear time, unless their group has few possible texts",
            ["=backtracking", "capture both parts and compare them in code"];
        Atomic = "atomic-group": "this syntax has no atomic groups",
            ["write an ordinary group", "=perlSyntax"];
        AtomicNeedsLimit = "atomic-group": "in a look-behind, an atomic group or a possessive repeat needs backtracking",
            ["write an ordinary group or repeat", "=backtracking"];
        ReferenceWithDiacritics = "back-reference-ignoring-diacritics": "a back-reference that ignores diacritics needs backtracking",
            ["=backtracking", "=keepDiacritics"];
        EditsWithBacktracking = "edits-with-backtracking": "back-references, atomic groups, conditionals, recursion, verbs, `\\K`, `\\G` and optional groups in a repeated look-around cannot be matched with edits",
            ["rewrite the pattern without them", "=exact"];
        EditsWithBytes = "edits-with-bytes": "a pattern that matches raw bytes cannot be matched with edits, which are of characters",
            ["=unicode", "=exact"];
        RepeatedWordBoundary = "repeated-word-boundary": "GNU grep gives a repeated word boundary no one meaning",
            ["remove the repeat", "put the boundary in a group"];
        Recursion = "recursion": "this call recurses or is too intricate to be matched in linear time",
            ["=backtracking", "write the group out to a fixed depth"];
        Conditional = "conditional": "this conditional cannot be matched in linear time",
            ["=backtracking", "write the cases as alternatives"];
        Verb = "verb": "verbs, settings and groups that start with `(*` are not supported, apart from `(*FAIL)` and `(*SKIP)(*FAIL)`",
            ["rewrite the pattern without it"];
        MisplacedSkip = "misplaced-skip": "`(*SKIP)(*FAIL)` is not supported in a repeat, a look-around, an atomic or called group, or a capturing group that goes on",
            ["end a branch of the whole pattern with it"];
        Callout = "callout": "callouts and embedded code are not supported",
            ["rewrite the pattern without it"];
        NonAtomicAround = "non-atomic-look-around": "non-atomic look-around is not supported",
            ["write `(?=...)` or `(?<=...)`"];
        ExtendedClass = "extended-class": "extended classes are not supported",
            ["=rustSyntax"];
        SharedNames = "shared-group-names": "groups cannot share a name",
            ["rename one of them"];
        SearchStart = "search-start": "in this look-behind, `\\G` needs backtracking",
            ["let a fixed number of characters follow it", "=backtracking"];
        CodeUnit = "code-unit": "`\\C` is not supported",
            ["=byteDot"];
        NamedCharacter = "named-character": "characters cannot be given by name",
            ["write the code point, as in `\\x{41}`"];
    }
    "syntax" {
        InvalidEncoding = "invalid-encoding": "the pattern is not valid UTF-8",
            ["write a raw byte as `(?-u:\\xFF)`"];

        UnclosedGroup = "unclosed-group": "this group is never closed",
            ["add `)`, or write `\\(` for the character"];
        UnopenedGroup = "unopened-group": "there is no group to close",
            ["add `(`, or write `\\)` for the character"];
        UnpairedBasicGroup = "unpaired-group": "this group lacks its other end",
            ["pair `\\(` with `\\)`, or drop the backslash for the character"];
        GroupAcrossPatterns = "unclosed-group": "a line feed ends the pattern before this group is closed",
            ["close it sooner", "put a backslash before the line feed to match one"];
        UnclosedGroupName = "unclosed-group-name": "this group name is never closed",
            ["end it with `>`, or with `'` if it starts with one"];
        InvalidGroupName = "invalid-group-name": "this is not a valid group name",
            ["start with a letter or `_`, and go on with letters, digits or `_`"];
        DuplicateGroupName = "duplicate-group-name": "an earlier group has this name",
            ["rename one of them"];
        TwoNamesForGroup = "two-names-for-group": "another branch gives the group of this number another name",
            ["use the same name in each branch"];
        InvalidCondition = "invalid-condition": "this is not a valid condition",
            ["write `(?(1)`, `(?(<name>)`, `(?(R)`, `(?(DEFINE)` or a look-around, as in `(?(?=a)`"];
        ThirdBranch = "third-branch": "a conditional has two branches at most",
            ["put the others in `(?:...)`"];
        UnknownFlag = "unknown-flag": "this is not a flag",
            ["use `i`, `m`, `s`, `U`, or another flag that this syntax has"];
        DuplicateFlag = "duplicate-flag": "this appears twice among the flags",
            ["remove one of them"];
        MissingFlag = "missing-flag": "a flag is missing here",
            ["name one, as in `(?i)` or `(?-i)`"];
        InvalidReference = "invalid-reference": "this is not a valid back-reference",
            ["write `\\g{1}`, `\\g{-1}` or `\\k<name>`"];
        NoGroupToReferTo = "no-such-group": "this refers to no group",
            ["name one that exists, as in `\\1` or `\\k<name>`"];
        GroupNotComplete = "group-not-complete": "no such group ends earlier in this branch",
            ["check the number or the name"];
        KeepInAround = "keep-in-look-around": "a look-around cannot hold `\\K`",
            ["move it out"];

        StackedRepeat = "stacked-repeat": "a repeat cannot follow a repeat",
            ["put the first in `(?:...)`"];
        InvalidBasicCount = "invalid-count": "this is not a valid repeat count",
            ["write `\\{2\\}`, `\\{2,\\}` or `\\{0,5\\}`, or `{` for the character"];
        NothingToRepeat = "nothing-to-repeat": "there is nothing before this to repeat",
            ["put something before it, or escape it with `\\`"];
        InvalidCount = "invalid-count": "this is not a valid repeat count",
            ["write `{2}`, `{2,}` or `{0,5}`, or `\\{` for the character"];
        CountTooLarge = "count-too-large": "this repeat count is too large",
            ["lower it, or use `*` or `+`"];
        ReversedCount = "reversed-count": "the least count is above the greatest",
            ["put the smaller number first"];

        UnclosedClass = "unclosed-class": "this class is never closed",
            ["add `]`, or write `\\[` for the character"];
        ReversedRange = "reversed-range": "this range ends before it starts",
            ["put the lower character first, or write `\\-` for a hyphen"];
        ClassInRange = "class-in-range": "a range cannot start or end with a class",
            ["write `\\-` for a hyphen"];
        ReversedPosixRange = "reversed-range": "this range ends before it starts",
            ["put the lower character first, or a hyphen last"];
        ClassInPosixRange = "class-in-range": "a range cannot start or end with a class",
            ["put the hyphen last"];
        ChainedRange = "chained-range": "a range cannot start where another ends",
            ["put the hyphen last"];
        UnknownClassName = "unknown-class-name": "no class has this name",
            ["write `[:alpha:]`, `[:digit:]`, `[:space:]` or the like"];
        BareClassName = "bare-class-name": "a named class belongs inside brackets",
            ["write `[[:space:]]`, not `[:space:]`"];
        Collation = "unknown-collating-element": "this collating element is not known",
            ["write the character itself"];
        AssertionInClass = "assertion-in-class": "a class can hold only single characters",
            ["move it out of the brackets; a backspace is `\\x08`"];

        TrailingBackslash = "trailing-backslash": "the pattern ends with a backslash",
            ["write `\\\\` for the character"];
        UnknownEscape = "unknown-escape": "this escape has no meaning",
            ["remove the backslash, or write `\\\\` to match one"];
        OctalEscape = "octal-escape": "octal escapes are off",
            ["use hexadecimal, as in `\\x00`", "=octal"];
        InvalidControl = "invalid-control": "this is not a control character",
            ["write it like `\\cA`"];
        InvalidHex = "invalid-hex": "this is not a valid numeric escape",
            ["write it like `\\x41` or `\\x{41}`"];
        InvalidCodePoint = "invalid-code-point": "this is not a Unicode scalar value",
            ["name a whole character up to `\\x{10FFFF}`, not a surrogate"];
        UnknownBoundary = "unknown-boundary": "this is not a word boundary",
            ["write `\\b{start}`, `\\b{end}`, `\\b{start-half}` or `\\b{end-half}`"];
        UnclosedProperty = "unclosed-property": "this property is incomplete",
            ["write it like `\\pL` or `\\p{Greek}`"];
        UnknownProperty = "unknown-property": "this is not a known Unicode property",
            ["name a category, script or binary property, as in `\\p{Lu}`, `\\p{Greek}` or `\\p{Emoji}`"];
        UnknownPropertyValue = "unknown-property-value": "the property has no such value",
            ["check its spelling"];

        UnknownGroup = "unknown-group": "this is not a kind of group",
            ["write `(?:`, `(?<name>`, a look-around, or modifiers from `ims` as in `(?i-s:`"];
        InvalidIdentifier = "invalid-group-name": "this is not a valid group name",
            ["name it as you would a variable"];
        MustBeEscaped = "must-be-escaped": "this character is reserved here",
            ["escape it with `\\`"];
        InvalidUnicodeEscape = "invalid-unicode-escape": "this is not a valid character code",
            ["write `\\x41`, `\\u0041` or `\\u{41}`, up to `\\u{10FFFF}`"];
        InexactProperty = "unknown-property": "this is not a known Unicode property",
            ["spell it exactly, as in `\\p{Lu}`, `\\p{Script=Greek}` or `\\p{Emoji}`"];
        StringsNeedSets = "strings-need-sets": "this is a property of strings",
            ["=unicodeSets", "add the flag `v`"];
        NegatedStrings = "negated-strings": "a class that may hold strings cannot be negated",
            ["subtract it with `--`, or use a negative look-ahead"];
        ClassInString = "class-in-string": "a string cannot hold a class",
            ["move it out of `\\q{...}`"];
        MixedOperators = "mixed-operators": "one class cannot mix `&&`, `--` and lists or ranges",
            ["put brackets around each operand"];

        PropertyNeedsUnicode = "property-needs-unicode": "properties need Unicode, which is off",
            ["=unicode", "=inlineUnicode"];
        ClassNeedsUnicode = "class-needs-unicode": "with Unicode off, a class cannot name a character outside ASCII",
            ["=unicode", "=inlineUnicode"];
        ByteNeedsBytes = "byte-needs-bytes": "with Unicode off this is a raw byte, which could split a character",
            ["=rawBytes", "use `(?u:...)` to match the character"];
        LineTerminatorNeedsBytes = "line-terminator-needs-bytes": "the line terminator is not ASCII",
            ["=byteTerminator"];
        TerminatorInLine = "terminator-in-line": "a line terminator cannot match, since each line is searched on its own",
            ["=acrossLines", "write `$` for the end of the line"];
        DotWithByteTerminator = "dot-with-byte-terminator": "a Unicode `.` cannot leave out a line terminator that is not ASCII",
            ["write `(?-u:.)` or `(?s:.)`"];
    }
}

impl ErrorKind {
    /// Its code, reason and hint.
    pub fn diagnosis(self) -> Diagnosis {
        let mut fields = self.encoded().splitn(4, '\0');
        let [category, code, reason, hint] = [(); 4].map(|()| fields.next().unwrap_or_default());
        Diagnosis { category, code, reason, hint }
    }

    /// The same as [`Diagnosis::encode`] writes it.
    pub fn encoded(self) -> &'static str {
        DIAGNOSES.lines().nth(self as usize).unwrap_or_default()
    }

    /// An error of this kind in these bytes of the pattern.
    pub fn at(self, span: Range<usize>) -> Error {
        Error { kind: self, span }
    }
}
