//! The matching core of linrex: regular expressions in linear time. It knows nothing of WebAssembly.
//!
//! A pattern goes through [`syntax`] to a tree, and through [`nfa`] to an automaton. A [`meta::Regex`]
//! runs each search on the quickest of the engines. docs/architecture.md is the tour.
//!
//! The modules are listed in layers: each imports only those before it.

// Without `std`, a Wasm module can choose how it panics. The runtime just traps, and so leaves out
// the messages and their formatting, which would be a fifth of its size.
#![no_std]
#![warn(missing_docs)]

#[macro_use]
extern crate alloc;
#[cfg(not(target_arch = "wasm32"))]
extern crate std;

pub mod base;

pub mod charset;

pub mod unicode;

pub mod input;

pub mod search;

pub mod syntax;

pub mod analysis;

pub mod nfa;

pub mod prefilter;

pub mod dfa;

pub mod engines;

pub mod meta;

pub mod lines;

pub mod precompiled;

#[cfg(feature = "tools")]
pub mod inspect;
