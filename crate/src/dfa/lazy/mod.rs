//! Lazy DFAs, after RE2. A state is a list of NFA threads, built when a search first reaches it.

mod forward;
mod reverse;
mod states;

pub use forward::{ForwardConfig, ForwardDfa};
pub use reverse::ReverseDfa;
pub(super) use states::States;
