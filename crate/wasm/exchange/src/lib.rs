//! What the engine and the runtime share: texts go in, and matches come out. So one binding serves both.
//!
//! A text or a program is known to JavaScript by the address of its box.

#![cfg(target_arch = "wasm32")]
#![no_std]

extern crate alloc;

mod search;
mod shared;
mod texts;

pub use search::{Job, MATCHES_AT_ONCE};
pub use shared::{Shared, shared};
pub use texts::{refill, text_at};
