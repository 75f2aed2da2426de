//! The engines. Each answers one kind of question about an NFA; the plan chooses among them.
//!
//! For an NFA that steps on characters, all of them expect bounds that split no character.

pub mod arounds;
mod back_reference;
pub mod backtrack;
pub mod budgeted;
pub mod liveness;
pub mod pike;
pub mod reference;
