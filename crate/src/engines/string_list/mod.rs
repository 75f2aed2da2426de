//! Searches for a long list of plain strings, with no trees and no NFA.
//!
//! A million lines of `grep -F -f` take little more memory than their text. A hash skips to where a string may
//! begin, and a radix tree tells which do. Case is folded in the strings, and in a copy of the text.

mod folded;
mod overlap;
mod scan;
mod starts;
mod strings;
mod trie;

pub use scan::ListCache;

use crate::input::{Look, utf8};
use crate::search::Preference;
use crate::syntax::{Error, ErrorKind, Options, Plain, PlainReader, Properties};
use crate::unicode::{Folding, Words};
use alloc::{boxed::Box, vec::Vec};
use folded::append_folded;
use starts::Starts;
use strings::Strings;
use trie::Trie;

/// What the tables take for each string, by the size limit's count.
const BYTES_PER_STRING: usize = 48;

/// A set whose patterns are all plain strings.
pub struct StringList {
    /// What holds for a match of any of them.
    pub properties: Properties,
    starts: Starts,
    trie: Trie,
    folding: Folding,
    preference: Preference,
    /// What must hold where a match begins and where it ends.
    guards: Option<[Look; 2]>,
    /// What those read of the two sides of a position.
    guard_facts: u32,
    line_terminator: u8,
    words: Words,
}

impl StringList {
    /// `None` unless every pattern is a plain string. An error comes with the index of its pattern.
    #[cold]
    #[inline(never)]
    pub fn new(
        patterns: &[&[u8]],
        options: &Options,
        preference: Preference,
    ) -> Result<Option<Box<StringList>>, (usize, Error)> {
        let Some(mut reader) = PlainReader::new(options) else { return Ok(None) };
        let folding = reader.folding;
        let mut strings = Strings { bytes: Vec::new(), offsets: vec![0], max_len: 0 };
        let mut possible = Vec::new();
        let mut min_chars = u32::MAX;
        for (index, pattern) in patterns.iter().enumerate() {
            let start = strings.bytes.len();
            match reader.read(pattern).map_err(|error| (index, error))? {
                Plain::No => return Ok(None),
                Plain::Never => {}
                Plain::String(string) => {
                    append_folded(folding, string, &mut strings.bytes, &mut |_, _| {});
                    let chars = string.iter().filter(|&&byte| !utf8::is_continuation(byte)).count();
                    min_chars = min_chars.min(chars.max(string.len().min(1)) as u32);
                    strings.max_len = strings.max_len.max(strings.bytes.len() - start);
                    possible.push(index as u32);
                }
            }
            if strings.bytes.len().max((index + 1) * BYTES_PER_STRING) > options.size_limit {
                return Err((index, ErrorKind::TooBig.at(0..pattern.len())));
            }
            strings.offsets.push(strings.bytes.len() as u32);
        }
        strings.bytes.extend([0; 8]);
        strings.bytes.shrink_to_fit();

        // The Kelvin sign has three times the bytes of a `k`.
        let stretch = if folding.goes_beyond_ascii() { 3 } else { 1 };
        let min_chars = min_chars.min(strings.max_len as u32);
        let properties = Properties {
            min_bytes: min_chars,
            max_bytes: Some((stretch * strings.max_len) as u32),
            min_chars,
            utf8: !options.bytes,
            ..reader.of_empty_string
        };
        Ok(Some(Box::new(StringList {
            properties,
            starts: Starts::new(&strings),
            trie: Trie::new(strings, possible),
            folding,
            preference,
            guards: reader.guards,
            guard_facts: properties.looks.facts(),
            line_terminator: options.line_terminator,
            words: options.dialect.words(),
        })))
    }

    /// How many patterns it has.
    pub fn pattern_count(&self) -> usize {
        self.trie.strings.count()
    }

    /// Whether any of the strings has this byte.
    pub fn spells(&self, byte: u8) -> bool {
        let padded = &self.trie.strings.bytes;
        padded[..padded.len() - 8].contains(&byte)
    }

    fn max_bytes(&self) -> usize {
        self.properties.max_bytes.unwrap_or(0) as usize
    }
}
