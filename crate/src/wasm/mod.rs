//! The WebAssembly interface. Its one caller is `ts/binding`, which mirrors the layouts here.
//!
//! Functions take and return only numbers. A text or a program is the address of its box.
//! Offsets count the units that a text came in. What does not fit a return value is left in the
//! reply: a few fixed words, and a list of results.
//!
//! The runtime has the same interface, with precompiled patterns in place of compiled ones.

#[cfg(feature = "engine")]
mod compile;
#[cfg(not(feature = "engine"))]
mod heap;
#[cfg(feature = "engine")]
mod lines;
mod memory;
#[cfg(not(feature = "engine"))]
mod precompiled;
mod request;
#[cfg(feature = "engine")]
mod search;
mod texts;

use crate::search::Match;
use std::cell::UnsafeCell;
use wasm_bindgen::prelude::wasm_bindgen;

/// The fixed words of the reply.
#[repr(C)]
struct Reply {
    /// The address of the results.
    results: u32,
    result_words: u32,
    /// A `Progress`, and the cursor to go on from.
    progress: u32,
    start: u32,
    behind: u32,
}

/// What calls share, so that none of them allocates.
struct Shared {
    reply: Reply,
    results: Vec<u32>,
    found: Vec<Match>,
    #[cfg(feature = "engine")]
    slots: Vec<u32>,
    /// Where the binding writes numbers and UTF-16 for the next call to read.
    inbox: Vec<u32>,
    /// The memory that all programs hold.
    #[cfg(feature = "engine")]
    program_bytes: usize,
}

struct Global(UnsafeCell<Shared>);

// SAFETY: the module is built without threads.
unsafe impl Sync for Global {}

static SHARED: Global = Global(UnsafeCell::new(Shared {
    reply: Reply { results: 0, result_words: 0, progress: 0, start: 0, behind: 0 },
    results: Vec::new(),
    found: Vec::new(),
    #[cfg(feature = "engine")]
    slots: Vec::new(),
    inbox: Vec::new(),
    #[cfg(feature = "engine")]
    program_bytes: 0,
}));

/// Each exported function calls this at most once, and no other function calls it.
#[inline(always)]
fn shared() -> &'static mut Shared {
    // SAFETY: the module imports nothing, so no export runs while another does, and the reference
    // does not outlive the export that took it.
    unsafe { &mut *SHARED.0.get() }
}

impl Shared {
    fn inbox_units(&self) -> &[u16] {
        // SAFETY: any word is two valid code units, and is aligned for them.
        unsafe { self.inbox.align_to() }.1
    }
    #[inline(always)]
    fn publish_results(&mut self) {
        self.reply.results = self.results.as_ptr() as u32;
        self.reply.result_words = self.results.len() as u32;
    }
}

#[wasm_bindgen(js_name = replyAddress)]
pub fn reply_address() -> u32 {
    &raw const shared().reply as u32
}

/// Makes the inbox at least `words` long, and returns its address.
#[wasm_bindgen]
pub fn inbox(words: usize) -> u32 {
    let inbox = &mut shared().inbox;
    inbox.resize(inbox.len().max(words), 0);
    inbox.as_ptr() as u32
}
