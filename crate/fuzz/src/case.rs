//! One search: patterns, settings, a text and bounds.

use crate::input::Input;
use crate::vocabulary;
use linrex::input::{Bounds, Haystack, utf8};
use linrex::meta::{Config, Program};
use linrex::search::{Preference, Shortcuts};
use linrex::syntax::{Dialect, Options};
use std::fmt::{Debug, Formatter, Result};

pub const ALL_DIALECTS: &[Dialect] = &[
    Dialect::Rust,
    Dialect::Perl,
    Dialect::Ecmascript,
    Dialect::EcmascriptSets,
    Dialect::Re2,
    Dialect::PosixBasic,
    Dialect::PosixExtended,
    Dialect::NodeRe2,
];

pub struct Case {
    pub patterns: Vec<Vec<u8>>,
    pub config: Config,
    pub haystack: Haystack,
    pub bounds: Bounds,
}

impl Case {
    /// Patterns that may be anything, in any dialect.
    pub fn free(input: &mut Input, max_len: usize) -> Case {
        let config = config(input, ALL_DIALECTS);
        let margins = [input.byte(), input.byte()];
        let patterns = vec![vocabulary::free_pattern(input.section())];
        Case::new(patterns, config, margins, &vocabulary::text(input.0, max_len))
    }

    /// Patterns that are mostly valid, and name the letters of the text.
    pub fn tidy(input: &mut Input, max_len: usize) -> Case {
        let mut config = config(input, &ALL_DIALECTS[..3]);
        (config.syntax.literal, config.syntax.ignore_whitespace) = (false, false);
        let margins = [input.byte(), input.byte()];
        let patterns = vocabulary::tidy_patterns(input.section());
        Case::new(patterns, config, margins, &vocabulary::text(input.0, max_len))
    }

    /// Nearly every shortcut, and a long text of a few letters.
    pub fn dense(input: &mut Input) -> Case {
        let [bytes, longest, has_no_literals, is_short, ..] = input.bits();
        let turned_off = 1u32.unbounded_shl(u32::from(input.byte() % 64))
            | if has_no_literals { Shortcuts::LITERALS.bits() } else { 0 };
        let config = Config {
            syntax: Options { bytes, ..Options::default() },
            preference: if longest { Preference::Longest } else { Preference::First },
            cache_limit: input.pick(&[8 << 20, 8 << 20, 8 << 20, 300, 1000, 3000]),
            shortcuts: Shortcuts::from_bits_truncate(!turned_off),
            ..Config::default()
        };
        let text = vocabulary::mixture(input, if is_short { 2700 } else { 6500 });
        let patterns = vocabulary::tidy_patterns(input.0);
        Case::new(patterns, config, [0, 0], &text)
    }

    fn new(patterns: Vec<Vec<u8>>, config: Config, [before, after]: [u8; 2], text: &[u8]) -> Case {
        let mut rest = text;
        while let Some((_, width)) = utf8::decode(rest) {
            rest = &rest[width..];
        }
        let is_string = rest.is_empty() && !config.syntax.bytes && after < 0x80;
        let start = usize::from(before % 0x80).min(text.len());
        let end = text.len().saturating_sub((after % 0x80).into()).max(start);
        let bounds = Bounds { start, end, anchored: before >= 0x80 };
        Case { patterns, config, haystack: Haystack::new(text, is_string), bounds }
    }

    pub fn pattern_slices(&self) -> Vec<&[u8]> {
        self.patterns.iter().map(Vec::as_slice).collect()
    }

    pub fn compile(&self, shortcuts: Shortcuts) -> Option<Program> {
        Program::new(&self.pattern_slices(), Config { shortcuts, ..self.config.clone() }).ok()
    }

    /// With the trees that the reference matcher needs: one for each pattern, and none rewritten.
    pub fn as_written(&self) -> Option<Program> {
        let mut config = self.config.clone();
        config.shortcuts -= Shortcuts::STRING_LIST | Shortcuts::LINEARIZE;
        config.syntax.may_backtrack = true;
        Program::new(&self.pattern_slices(), config).ok()
    }
}

fn config(input: &mut Input, dialects: &[Dialect]) -> Config {
    let dialect = input.pick(dialects);
    let [case_insensitive, multi_line, dot_all, crlf, swap_greed, ascii, bytes, longest] =
        input.bits();
    let [smart_case, ignore_whitespace, octal, literal, whole_word, whole_line, linear, shallow] =
        input.bits();
    let syntax = Options {
        dialect,
        may_backtrack: !linear,
        case_insensitive,
        smart_case,
        multi_line,
        dot_all,
        crlf,
        swap_greed,
        ignore_whitespace,
        octal,
        literal,
        whole_word,
        whole_line,
        unicode: !ascii,
        bytes,
        line_terminator: input.pick(b"\n\n\n\n\n\0\ra\xFF"),
        within_lines: None,
        ignore_diacritics: input.byte() >= 0xE0,
        nest_limit: if shallow { 6 } else { 500 },
        // Larger automata only slow the fuzzer down.
        size_limit: 400 << 10,
        ..Options::default()
    };
    let turned_off = u32::from_le_bytes([input.byte(), input.byte(), input.byte(), input.byte()]);
    Config {
        syntax,
        preference: if longest { Preference::Longest } else { Preference::First },
        cache_limit: input.pick(&[8 << 20, 0, 300, 1000, 3000, 10_000, 50_000]),
        backtrack_limit: 1 << 26,
        max_copies: if turned_off.count_ones() % 4 == 3 { 1 } else { u32::MAX },
        shortcuts: Shortcuts::from_bits_truncate(!turned_off),
        ..Config::default()
    }
}

impl Debug for Case {
    fn fmt(&self, f: &mut Formatter) -> Result {
        for pattern in &self.patterns {
            writeln!(f, "pattern: {}", String::from_utf8_lossy(pattern))?;
        }
        let (text, is_string) = (self.haystack.bytes(), self.haystack.is_from_string());
        writeln!(f, "text of {} bytes, string: {is_string}: {}", text.len(), text.escape_ascii())?;
        write!(f, "{:?}\n{:?}", self.bounds, self.config)
    }
}
