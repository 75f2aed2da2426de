//! Full DFAs: every state is built ahead of time, minimised and stored, and a search needs no NFA.
//!
//! The states are those of the lazy DFAs, so both find the same matches with the same loops.
//! `[ab]*a[ab]{30}` cannot have one: it would take a billion states.

mod determinize;
mod format;
mod loaded;
mod minimize;
mod write;

pub use determinize::{Budget, Draft, TooBig};
pub use format::Layout;
pub use loaded::FullDfa;
pub use minimize::merge_symbols;
