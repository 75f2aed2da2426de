//! What the binding needs for short searches of strings: probes, and the table that it walks.

use crate::programs::compiled_at;
use linrex::analysis::{Probe, probes};
use linrex::charset::ascii_words;
use linrex_abi::{NONE, ProbeRecord, WalkLayout};
use linrex_exchange::shared;
use wasm_bindgen::prelude::wasm_bindgen;

/// Returns how many probes a program has. The results are a [`ProbeRecord`] for each.
#[wasm_bindgen(js_name = programProbes)]
pub fn program_probes(program: u32) -> usize {
    compiled_at(program).run(shared(), |shared, regex| {
        for Probe { offset, ascii } in probes(&regex.program().trees) {
            let [ascii0, ascii1, ascii2, ascii3] = ascii_words(ascii);
            let record = ProbeRecord { offset: offset as u32, ascii0, ascii1, ascii2, ascii3 };
            shared.results.extend(record.words());
        }
        shared.results.len() / ProbeRecord::WORDS
    })
}

/// Computes the transition in `cell`, unless that is [`NONE`]. It returns whether the program has a table, and
/// then the results are its [`WalkLayout`].
#[wasm_bindgen(js_name = extendTable)]
pub fn extend_table(program: u32, cell: u32, needs_pages: bool) -> bool {
    compiled_at(program).run(shared(), |shared, regex| {
        let counts_code_units = regex.program().counts_code_units().into();
        let visited = regex.meter().states_visited();
        let Some(table) = regex.utf16_table(Some(cell).filter(|&cell| cell != NONE)) else {
            return false;
        };
        let address = |words: &[u32]| words.as_ptr() as u32 / 4;
        let layout = WalkLayout {
            cells: address(table.cells),
            to_note: table.to_note,
            anchored_starts: table.anchored_starts,
            lists: address(table.lists),
            latin1: address(table.alphabet.latin1()),
            pages: if needs_pages { address(table.alphabet.page_words()) } else { 0 },
            edge: table.alphabet.edge(),
            looks_behind: table.looks_behind.into(),
            counts_code_units,
            groups_ahead: address(table.groups_ahead.as_flattened()),
            groups_ahead_count: table.groups_ahead.len() as u32,
            visits: (regex.meter().states_visited() - visited) as u32,
        };
        shared.results.extend(layout.words());
        true
    })
}
