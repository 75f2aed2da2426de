//! The DFAs: one kind of table, one set of loops that run it, and several ways to fill it.
//!
//! | Module | Job |
//! | --- | --- |
//! | `table` | The transitions, and the only unchecked reads of them |
//! | `scan`, `interleave` | The loops: a unit at a time, or four parts of a block at once |
//! | `lazy` | Builds a state when a search first reaches it, in a cache of bounded size, as RE2 does |
//! | `full` | Builds every state ahead of time, to be stored |
//! | `captures` | Lazy DFAs that find groups |
//! | `utf16` | A lazy DFA whose table JavaScript keeps, and walks for a short search of a string |

mod accelerator;
mod captures;
pub mod explore;
pub mod full;
mod interleave;
mod lazy;
mod pattern_ids;
mod scan;
mod table;
mod utf16;

pub use captures::CaptureDfa;
pub use interleave::{BLOCK_BYTES, Interleaver};
pub use lazy::{ForwardConfig, ForwardDfa, ReverseDfa};
pub use scan::Dfa;
pub use table::{Entry, MAX_SYMBOLS};
pub use utf16::{Automata, NEW_THREAD, Transition, TransitionFlags, Utf16Dfa};
