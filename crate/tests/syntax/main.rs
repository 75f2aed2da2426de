//! Tests of the parsers. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` run more or other cases.

mod classes;
mod dialects;
mod ecmascript;
mod limits;
mod oracle;
mod rust;
mod support;
mod unicode;
