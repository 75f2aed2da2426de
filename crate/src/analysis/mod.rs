//! Facts about a pattern that take a walk of its tree.
//!
//! Lengths and anchors take none: the tree's constructors keep them in [`crate::syntax::Properties`].

mod first_set;
mod frequency;
mod group_offsets;
pub mod literals;
mod measures;
mod pieces;
mod probe;
mod required_chars;

pub use first_set::{first_ascii, first_set, nearest_ascii};
pub use frequency::byte_rate;
pub use group_offsets::GroupOffsets;
pub use measures::{has_many_characters, look_around_reach, max_code_units, names_surrogates};
pub use pieces::up_to_piece;
pub use probe::{Probe, probes};
pub use required_chars::{RequiredChar, RequiredChars, one_of_few};
