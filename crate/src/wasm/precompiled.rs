//! The runtime's exports. Its searches are called just as the engine's are, so that one binding
//! serves both.

use super::request::{MATCHES_AT_ONCE, cursor_of, question};
use super::texts::{form_of, text_at};
use super::{Shared, shared};
use crate::base::stored::push;
use crate::input::Text;
use crate::meta::{Cursor, Progress, Want};
use crate::precompiled::Precompiled;
use wasm_bindgen::prelude::wasm_bindgen;

#[inline(always)]
fn loaded_at<'a>(address: u32) -> &'a mut Precompiled {
    // SAFETY: the binding passes only addresses from `load`, and they are never freed.
    unsafe { &mut *(address as *mut Precompiled) }
}

/// Loads the bytes in `text`. Returns the program, or 0. The results are the number of what is
/// invalid, or else the least characters in a match, a required character or all bits set, and
/// whether the program splits pairs and takes only bytes.
#[wasm_bindgen]
pub fn load(text: u32) -> u32 {
    let shared = shared();
    shared.results.clear();
    let mut tell = |word: u32| push(&mut shared.results, word);
    let address = match Precompiled::load(text_at(text).haystack().bytes()) {
        Ok(loaded) => {
            tell(loaded.min_chars as u32);
            tell(loaded.required.unwrap_or(u32::MAX));
            tell(loaded.splits_pairs().into());
            tell(loaded.takes_only_bytes().into());
            Box::into_raw(loaded) as u32
        }
        Err(invalid) => {
            tell(invalid as u32);
            0
        }
    };
    shared.publish_results();
    address
}

/// Takes the place of `textAppendUtf16` in the module for browsers. There only strings with lone
/// surrogates come this way, which does not earn the vector loops their kilobyte.
#[wasm_bindgen(js_name = textAppendUtf16Plainly)]
pub fn text_append_utf16_plainly(text: u32, units: usize) -> usize {
    text_at(text).append_utf16_plainly(&shared().inbox_units()[..units]).unwrap_or(0)
}

/// Finds up to `limit` matches, and returns how many.
#[wasm_bindgen]
pub fn search(program: u32, text: u32, mode: u32, start: usize, end: usize, limit: usize) -> usize {
    let (text, shared) = (&*text_at(text), shared());
    let mut cursor = cursor_of(text, mode, start, end);
    let question = mode & question::MASK;
    let (count, progress) = shared.answer(loaded_at(program), text, question, &mut cursor, limit);
    shared.publish_cursor(text, &cursor, progress);
    count
}

/// Takes in what the binding has written to the room of an emptied text, and searches all of it.
#[wasm_bindgen(js_name = searchString)]
pub fn search_string(
    program: u32,
    text: u32,
    form: u32,
    question: u32,
    bytes: usize,
    units: usize,
    limit: usize,
) -> usize {
    let (text, loaded) = (text_at(text), loaded_at(program));
    text.clear(form_of(form));
    text.commit(bytes, units);
    if question == question::EXISTS {
        return loaded.glance(text.haystack()).into();
    }
    shared().answer(loaded, text, question, &mut Cursor::new(text.haystack().whole()), limit).0
}

impl Shared {
    #[inline(never)]
    fn answer(
        &mut self,
        loaded: &mut Precompiled,
        text: &Text,
        question: u32,
        cursor: &mut Cursor,
        limit: usize,
    ) -> (usize, Progress) {
        let want = match question {
            question::EXISTS => Want::Existence,
            question::COUNT => Want::Ends,
            _ => Want::Spans,
        };
        self.results.clear();
        let mut count = 0;
        loop {
            self.found.clear();
            let batch = MATCHES_AT_ONCE.min(limit - count);
            let progress = loaded.find_many(text.haystack(), cursor, want, batch, &mut self.found);
            if want == Want::Spans {
                self.write_matches(text, if question == question::SPANS { 2 } else { 3 });
            }
            count += self.found.len();
            if progress != Progress::Paused || count == limit {
                self.publish_results();
                return (count, progress);
            }
        }
    }

    /// Writes the first `width` of start, end and pattern.
    #[inline(never)]
    fn write_matches(&mut self, text: &Text, width: usize) {
        if !text.is_one_to_one() {
            for found in &mut self.found {
                (found.start, found.end) = (text.to_units(found.start), text.to_units(found.end));
            }
        }
        self.results.reserve(3 * self.found.len());
        let (first, mut written) = (self.results.as_mut_ptr(), self.results.len());
        for found in &self.found {
            let record = [found.start as u32, found.end as u32, found.pattern];
            // SAFETY: there is room for three words for each match.
            unsafe { first.add(written).cast::<[u32; 3]>().write(record) };
            written += width;
        }
        // SAFETY: all of those words were just written.
        unsafe { self.results.set_len(written) };
    }
}
