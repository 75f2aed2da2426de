//! The numbers that pass between the Wasm modules and TypeScript, each defined once.
//!
//! Exports take and return only numbers. Whatever is more than one is a record of 32-bit words in
//! Wasm's memory. The build runs this crate's program, which writes the same definitions as TypeScript.

#![no_std]

mod lines;
#[cfg(target_arch = "wasm32")]
pub mod memory;
mod programs;
mod record;
mod search;
mod settings;
mod short;

pub use lines::{LineFlags, LineKind, LineRecord, LineState};
pub use programs::{Description, ProgramFlags, TransferKind};
pub use record::{Layout, NONE, Numbered};
pub use search::{CaptureRecord, MatchRecord, Mode, Reply, Request};
pub use settings::{Settings, SyntaxFlags};
pub use short::{LookAheadRecord, ProbeRecord, RareCharRecord, TableRecord, TransitionRecord};
