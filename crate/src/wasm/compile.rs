//! Compiles and frees programs.

use super::memory::bytes_in_use;
use super::shared;
use super::texts::{items, text_at};
use crate::meta::{CompileError, Program, Searcher};
use crate::prefilter::{Landmark, Sieve, required_ascii};
use crate::search::Shortcuts;
use crate::wasm_settings::{SETTINGS, config};

use wasm_bindgen::prelude::wasm_bindgen;

pub(super) struct Compiled {
    pub(super) searcher: Searcher,
    /// Once it has been asked for, the sieve if the program can have one.
    pub(super) sieve: Option<Option<Box<Sieve>>>,
    /// The memory that it holds.
    pub(super) bytes: usize,
}

#[inline(always)]
pub(super) fn compiled_at<'a>(address: u32) -> &'a mut Compiled {
    // SAFETY: the binding passes only addresses from `compile` that it has not freed.
    unsafe { &mut *(address as *mut Compiled) }
}

/// Compiles the `count` patterns in `text`. Returns the program and leaves its description in the
/// results, or returns 0 and leaves the error there.
#[wasm_bindgen]
pub fn compile(text: u32, count: usize) -> u32 {
    let (shared, text) = (shared(), &*text_at(text));
    let spans: Vec<_> = items(text, &shared.inbox[SETTINGS..][..count]).collect();
    let patterns: Vec<&[u8]> =
        spans.iter().map(|span| &text.haystack().bytes()[span.clone()]).collect();
    let before = bytes_in_use();
    let compiled = Program::new(&patterns, config(&shared.inbox)).map(|program| {
        Box::new(Compiled { searcher: Searcher::new(program), sieve: None, bytes: 0 })
    });
    let bytes = bytes_in_use().saturating_sub(before);
    shared.results.clear();
    let address = match compiled {
        Ok(mut compiled) => {
            describe(compiled.searcher.program(), &mut shared.results);
            compiled.bytes = bytes;
            shared.program_bytes += bytes;
            Box::into_raw(compiled) as u32
        }
        Err(CompileError { pattern, error }) => {
            let base = spans[pattern].start;
            let units = |byte: usize| (text.to_units(base + byte) - text.to_units(base)) as u32;
            shared.results.extend([pattern as u32, units(error.span.start), units(error.span.end)]);
            push_string(&error.kind.diagnosis().encode(), &mut shared.results);
            0
        }
    };
    shared.publish_results();
    address
}

/// The least characters in a match, a required character, and whether the program looks far, splits
/// pairs, backtracks and begins with `^`. Then the most bytes in a match if it ends with `$`, and
/// the landmark: its text, rare character and lead. Then for each pattern its static number of
/// groups, its number of groups, and the name of each. All bits are set for none.
fn describe(program: &Program, out: &mut Vec<u32>) {
    let required = required_ascii(&program.trees).map_or(u32::MAX, u32::from);
    let properties = &program.properties;
    out.extend([properties.min_chars, required]);
    out.extend(
        [
            program.looks_far(),
            program.splits_pairs(),
            program.backtracks,
            properties.anchored_start,
        ]
        .map(u32::from),
    );
    out.push(properties.max_bytes.filter(|_| properties.anchored_end).unwrap_or(u32::MAX));
    let can_skip = program.config.shortcuts.has(Shortcuts::LITERALS)
        && !properties.anchored_start
        && !program.looks_far();
    let Landmark { text, rare, lead } =
        Landmark::of(&program.trees).filter(|_| can_skip).unwrap_or_default();
    out.push(text.len() as u32);
    out.extend(text);
    out.extend([rare as u32, lead.unwrap_or(u32::MAX)]);
    for (tree, names) in program.trees.iter().zip(&program.group_names) {
        out.extend([tree.properties().static_groups.unwrap_or(u32::MAX), names.len() as u32 - 1]);
        names[1..].iter().for_each(|name| push_string(name.as_deref().unwrap_or(""), out));
    }
}

/// The number of code points, then each of them.
fn push_string(string: &str, out: &mut Vec<u32>) {
    out.push(string.chars().count() as u32);
    out.extend(string.chars().map(u32::from));
}

#[wasm_bindgen(js_name = programFree)]
pub fn program_free(program: u32) {
    // SAFETY: the address came from `compile`, and the binding forgets it now.
    let compiled = unsafe { Box::from_raw(compiled_at(program)) };
    let total = &mut shared().program_bytes;
    *total = total.wrapping_sub(compiled.bytes);
}

/// The memory that one program holds, or for 0 all of them.
#[wasm_bindgen(js_name = programBytes)]
pub fn program_bytes(program: u32) -> usize {
    if program == 0 { shared().program_bytes } else { compiled_at(program).bytes }
}

#[wasm_bindgen(js_name = programSteps)]
pub fn program_steps(program: u32) -> f64 {
    compiled_at(program).searcher.steps() as f64
}
