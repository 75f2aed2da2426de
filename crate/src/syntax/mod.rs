//! Turns a pattern into a [`Tree`].

mod class;
mod look;
mod tree;

pub use class::{Class, MAX_CHAR};
pub use look::{Look, LookSet, Side};
pub use tree::{Kind, Properties, Repeat, Tree};
