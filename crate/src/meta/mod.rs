//! The meta engine: it compiles patterns, and chooses among the other engines for each search.
//!
//! A [`Regex`] is four parts, which differ in how long they hold:
//!
//! | Part | Holds | Changes |
//! | --- | --- | --- |
//! | [`Program`] | Trees, NFA and options | Never |
//! | [`Strategy`] | Which engines serve the program | Once, when it warms up |
//! | `Cache` | Lazy tables and scratch space | With each search. Clearing it changes no result |
//! | `Policy` | When to give up on a shortcut | With each search. It changes only speed |
//!
//! A search goes from [`Regex`] to the `driver`, which follows the strategy from one match to the
//! next. The driver asks `dispatch` to run an engine, and serves precompiled patterns in the same way.

mod barriers;
mod cache;
mod config;
mod dispatch;
mod driver;
mod edits;
mod iteration;
mod linearize;
mod patterns;
mod policy;
mod program;
mod regex;
mod relax;
mod split;
mod strategy;
mod transfer;
mod within_lines;

pub use config::Config;
pub use iteration::{Iteration, Matcher, Previous, Progress};
pub use program::{CompileError, Program};
pub use regex::{Cuts, Groups, Regex};
pub(crate) use regex::{Edge, FoundLines, text_end};
pub use split::SplitStrategy;
pub use strategy::{Engine, GroupStrategy, Route, Strategy};
pub use transfer::Transfer;

pub(crate) use driver::{Engines, find_matches};
