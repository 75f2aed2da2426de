//! The module's one import.

#[link(wasm_import_module = "binding")]
unsafe extern "C" {
    /// It calls no export and throws nothing, so no other call begins while one is under way.
    safe fn mustStop() -> u32;
}

/// Whether the call that is under way is out of time, or no longer wanted.
pub(crate) fn must_stop() -> bool {
    mustStop() != 0
}
