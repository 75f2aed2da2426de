//! The lazy DFAs. A state is a list of NFA threads, built when a search first reaches it and kept
//! in a table of bounded size.

mod captures;
mod codes;
mod detours;
#[cfg(feature = "tools")]
pub mod explore;
mod forward;
pub mod full;
mod loops;
mod one_pass;
mod questions;
mod reverse;
mod scan;
mod slots;
mod sweep;
mod table;
mod tagged;
mod winners;

pub use captures::CaptureDfa;
pub use forward::{Forward, ForwardConfig};
pub use reverse::Reverse;
pub use sweep::{SWEEP_BYTES, Sweeper};
pub use table::MAX_SYMBOLS;
