//! What the fuzz targets share: reading a case from the fuzzer's bytes, and judging a regex.

pub mod case;
#[path = "../../tests/engines/compare.rs"]
pub mod compare;
pub mod input;
pub mod judge;
#[path = "../../tests/engines/naive_lines.rs"]
pub mod naive_lines;
#[path = "../../tests/engines/search.rs"]
pub mod search;
#[path = "../../tests/engines/stored.rs"]
pub mod stored;
pub mod vocabulary;
#[path = "../../tests/engines/walk.rs"]
pub mod walk;
