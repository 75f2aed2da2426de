//! The matching core of linrex: regular expressions in linear time.
//!
//! A pattern goes through [`syntax`] to a tree, and through [`nfa`] to an automaton. The [`plan`]
//! runs each search on the quickest of the engines, with [`literal`] scans to skip ahead.
//! [`lines`] builds line search on that.

pub mod base;
pub mod charset;
pub mod dfa;
pub mod engines;
pub mod input;
#[cfg(feature = "tools")]
pub mod inspect;
pub mod lines;
pub mod meta;
pub mod nfa;
pub mod precompiled;
pub mod prefilter;
pub mod search;
pub mod syntax;
pub mod unicode;
#[cfg(all(target_arch = "wasm32", any(feature = "engine", feature = "runtime")))]
mod wasm;
#[cfg(all(target_arch = "wasm32", any(feature = "engine", feature = "tools")))]
mod wasm_settings;
#[cfg(all(target_arch = "wasm32", feature = "tools"))]
mod wasm_tools;

/// Whether this is the runtime for precompiled patterns, in which every kilobyte counts.
const IS_RUNTIME: bool = cfg!(all(target_arch = "wasm32", feature = "runtime"));
