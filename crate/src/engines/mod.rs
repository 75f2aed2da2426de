//! The engines that run an NFA itself, the one for lists of strings, and the reference matcher that all
//! engines must agree with.
//!
//! Each takes a [`crate::search::Search`]. For an NFA that steps on characters, its bounds must split
//! no character.

mod back_reference;
pub mod backtrack;
pub mod bit_parallel;
pub mod budgeted;
pub mod counting;
pub mod liveness;
pub mod look_around;
pub mod pike;
pub mod reference;
pub mod string_list;
pub mod viable;
