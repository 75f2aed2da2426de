//! The matching core of linrex.

pub mod syntax;
pub mod utf8;
