//! What all tools have in common. Each is an export that takes numbers, reads the patterns and their
//! options from the inbox, and returns what [`serve`] does.

use linrex::input::utf8;
use linrex::meta::{CompileError, Config};
use linrex::syntax::Diagnosis;
use linrex_abi::Settings;
use std::cell::RefCell;
use std::ops::Range;
use wasm_bindgen::prelude::wasm_bindgen;

thread_local! {
    /// The settings, then for each pattern its number of code points and each of them.
    static INBOX: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) };
    /// Whether the tool failed, the length of the rest, and the rest.
    static REPLY: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// A `RegexError`. A tool may word its own, which the engine then need not carry.
pub(crate) struct Fault {
    pub(crate) pattern: usize,
    pub(crate) span: Range<usize>,
    pub(crate) diagnosis: Diagnosis,
}

impl From<CompileError> for Fault {
    fn from(CompileError { pattern, error }: CompileError) -> Fault {
        Fault { pattern, span: error.span, diagnosis: error.kind.diagnosis() }
    }
}

/// Makes the inbox `words` long, and returns its address.
#[wasm_bindgen]
pub fn inbox(words: usize) -> u32 {
    INBOX.with_borrow_mut(|inbox| {
        inbox.resize(words, 0);
        inbox.as_ptr() as u32
    })
}

/// Runs `tool` on the patterns, as WTF-8, and returns the address of the reply.
pub(crate) fn serve(tool: impl FnOnce(&[&[u8]], Config) -> Result<Vec<u8>, CompileError>) -> u32 {
    serve_with_faults(|patterns, config| Ok(tool(patterns, config)?))
}

pub(crate) fn serve_with_faults(
    tool: impl FnOnce(&[&[u8]], Config) -> Result<Vec<u8>, Fault>,
) -> u32 {
    let inbox = INBOX.take();
    let owned = read_patterns(&inbox[Settings::WORDS..]);
    let patterns: Vec<&[u8]> = owned.iter().map(Vec::as_slice).collect();
    let outcome = tool(&patterns, Settings::read(&inbox).into());
    let failed = u32::from(outcome.is_err());
    let body = outcome.unwrap_or_else(|error| describe(error, &patterns));
    REPLY.set([&failed.to_le_bytes(), &(body.len() as u32).to_le_bytes(), &body[..]].concat());
    REPLY.with_borrow(|reply| reply.as_ptr() as u32)
}

fn read_patterns(mut words: &[u32]) -> Vec<Vec<u8>> {
    let mut patterns = Vec::new();
    while let Some((&count, rest)) = words.split_first() {
        patterns.push(rest[..count as usize].iter().copied().flat_map(utf8::bytes).collect());
        words = &rest[count as usize..];
    }
    patterns
}

/// With NUL between them: the pattern's index, the span in code units, and the diagnosis.
fn describe(Fault { pattern, span, diagnosis }: Fault, patterns: &[&[u8]]) -> Vec<u8> {
    let units = |end: usize| -> usize {
        let begun = |&byte| usize::from(!utf8::is_continuation(byte)) + usize::from(byte >= 0xF0);
        patterns.get(pattern).map_or(0, |pattern| pattern.iter().take(end).map(begun).sum())
    };
    let (start, end) = (units(span.start), units(span.end));
    format!("{pattern}\0{start}\0{end}\0{}", diagnosis.encode()).into_bytes()
}
