//! Reads the options of a pattern, as ts/regex/options.ts packs them.

use crate::meta::Config;
use crate::search::{Preference, Shortcuts};
use crate::syntax::{Dialect, Options, WithinLines};

/// The settings come first in the inbox, before the lengths of the patterns.
pub const SETTINGS: usize = 8;
/// In place of a limit.
const NOT_GIVEN: u32 = u32::MAX;

const DIALECTS: [Dialect; 7] = [
    Dialect::Rust,
    Dialect::Re2,
    Dialect::Perl,
    Dialect::Ecmascript,
    Dialect::PosixBasic,
    Dialect::PosixExtended,
    Dialect::EcmascriptSets,
];

pub fn config(settings: &[u32]) -> Config {
    let [
        flags,
        terminators,
        nest_limit,
        size_limit,
        cache_limit,
        shortcuts,
        dialect,
        backtrack_limit,
    ] = std::array::from_fn::<_, SETTINGS, _>(|index| settings[index]);
    let flag = |bit: u32| flags >> bit & 1 != 0;
    let defaults = Config::default();
    let limit =
        |given: u32, default: usize| if given == NOT_GIVEN { default } else { given as usize };
    Config {
        syntax: Options {
            dialect: DIALECTS[dialect as usize],
            may_backtrack: backtrack_limit != NOT_GIVEN,
            case_insensitive: flag(0),
            smart_case: flag(1),
            multi_line: flag(2),
            dot_all: flag(3),
            crlf: flag(4),
            swap_greed: flag(5),
            ignore_whitespace: flag(6),
            octal: flag(7),
            literal: flag(8),
            whole_word: flag(9),
            whole_line: flag(10),
            unicode: flag(11),
            bytes: flag(12),
            line_terminator: terminators as u8,
            within_lines: flag(14).then_some(WithinLines {
                terminator: (terminators >> 8) as u8,
                refuses_terminator: flag(15),
            }),
            nest_limit: limit(nest_limit, defaults.syntax.nest_limit as usize) as u32,
            size_limit: limit(size_limit, defaults.syntax.size_limit),
        },
        preference: if flag(13) { Preference::Longest } else { Preference::First },
        cache_limit: limit(cache_limit, defaults.cache_limit),
        backtrack_limit: backtrack_limit.into(),
        shortcuts: Shortcuts(shortcuts),
    }
}
