//! The matching core of linrex.

pub mod syntax;
pub mod unicode;
pub mod utf8;
