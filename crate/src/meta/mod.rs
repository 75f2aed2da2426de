//! Compiles patterns into a [`Program`], and chooses among the engines for each search.

mod backtracking;
mod captures;
mod confine;
#[cfg(feature = "tools")]
pub mod describe;
mod forward;
mod glance;
mod iterate;
mod overshoot;
mod patterns;
mod placed;
mod program;
mod searcher;
mod skip;

pub use captures::Groups;
pub use iterate::{Behind, Cursor, Progress, Want};
pub use program::{CompileError, Config, Program};
pub use searcher::Searcher;

pub(crate) use iterate::{Outcome, Search};
pub(crate) use skip::Pace;
