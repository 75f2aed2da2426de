//! The whole of linrex finds what the `regex` crate finds.

use crate::config;
use crate::generate::{pattern, valid_letters};
use crate::search::{captures_all, compile};
use linrex::input::Haystack;
use linrex::meta::Config;
use linrex::search::UNSET;
use proptest::collection::vec;
use proptest::prelude::*;

type Groups = Vec<Option<(usize, usize)>>;

fn ours(pattern: &str, text: &[u8]) -> Vec<Groups> {
    let mut config = Config::default();
    config.syntax.bytes = true;
    let (mut regex, haystack) = (compile(&[pattern], config), Haystack::new(text, false));
    let group = |slots: &[u32]| (slots[0] != UNSET).then(|| (slots[0] as usize, slots[1] as usize));
    let all = captures_all(&mut regex, &haystack, haystack.whole(), 1000).into_iter();
    all.map(|(found, slots)| {
        [Some((found.start, found.end))].into_iter().chain(slots.chunks(2).map(group)).collect()
    })
    .collect()
}

/// The crate drops the last groups if they stand under `{0}`, so `count` says how many to give.
fn theirs(pattern: &str, text: &[u8], count: usize) -> Vec<Groups> {
    let regex = regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap();
    let groups = |found: regex::bytes::Captures| {
        (0..count).map(|i| found.get(i).map(|group| (group.start(), group.end()))).collect()
    };
    regex.captures_iter(text).map(groups).collect()
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn in_matches_and_groups(pattern in pattern(true, false), text in vec(valid_letters(), 0..40)) {
        // The crate lifts a common prefix out of branches even where that changes the match, as in
        // `q??z|q??z?`. A branch that never matches has no prefix in common, and prevents it.
        let guarded = pattern.replace('|', r"|[a&&b]z|");
        let (text, found) = (text.concat(), ours(&pattern, &text.concat()));
        prop_assert_eq!(&found, &theirs(&guarded, &text, found.first().map_or(1, Vec::len)));
    }
}
