//! What the binding needs for short searches of strings: probes, and the contents of the table that it walks.

use crate::programs::compiled_at;
use linrex::analysis::{Probe, RequiredChar, probes};
use linrex::dfa::Transition;
use linrex::nfa::RESET;
use linrex_abi::{NONE, ProbeRecord, RareCharRecord, TableRecord, TransitionRecord};
use linrex_exchange::shared;
use wasm_bindgen::prelude::wasm_bindgen;

/// The results are a [`ProbeRecord`] for each probe of a program.
#[wasm_bindgen(js_name = programProbes)]
pub fn program_probes(program: u32) {
    compiled_at(program).run(shared(), |shared, regex| {
        for Probe { offset, ascii } in probes(&regex.program().trees) {
            shared.results.extend(ProbeRecord { offset: offset as u32 }.words());
            let pairs = ascii.to_le_bytes();
            shared.results.extend(
                pairs.as_chunks().0.iter().map(|&pair| u32::from(u16::from_le_bytes(pair))),
            );
        }
    })
}

/// Returns how many rare characters a program has. For each, the results are a [`RareCharRecord`] and its text.
#[wasm_bindgen(js_name = programRareChars)]
pub fn program_rare_chars(program: u32) -> usize {
    compiled_at(program).run(shared(), |shared, regex| {
        let chars = regex.program().rare_chars();
        for &RequiredChar { char, text, index, lead } in &chars {
            let (index, lead, length) = (index as u32, lead.unwrap_or(NONE), text.len() as u32);
            shared.results.extend(RareCharRecord { char, index, lead, length }.words());
            shared.results.extend(text);
        }
        chars.len()
    })
}

/// Returns whether a program can have a table, and then the results are its [`TableRecord`].
#[wasm_bindgen(js_name = tableOpen)]
pub fn table_open(program: u32) -> bool {
    compiled_at(program).run(shared(), |shared, regex| {
        let counts_code_units = regex.program().counts_code_units().into();
        let Some(dfa) = regex.utf16_dfa() else { return false };
        let record = TableRecord {
            states: dfa.state_count(),
            symbols: dfa.alphabet.count(),
            edge: dfa.alphabet.edge(),
            looks_behind: dfa.looks_behind.into(),
            counts_code_units,
        };
        shared.results.extend(record.words());
        shared.results.extend(dfa.groups_ahead.as_flattened());
        true
    })
}

/// The results are the symbols of the 256 code units from `first` on.
#[wasm_bindgen(js_name = tableSymbols)]
pub fn table_symbols(program: u32, first: u32) {
    compiled_at(program).run(shared(), |shared, regex| {
        let alphabet = &regex.utf16_dfa().expect("the table is open").alphabet;
        for unit in first..first + 256 {
            let near = alphabet.latin1().get(unit as usize).copied();
            shared.results.push(near.unwrap_or_else(|| alphabet.of_code_point(unit)));
        }
    })
}

/// Computes a transition. The results are a [`TransitionRecord`], and the DFA's lists after the `known_words` that the binding has.
#[wasm_bindgen(js_name = tableTransition)]
pub fn table_transition(program: u32, state: u32, symbol: u32, known_words: usize) {
    compiled_at(program).run(shared(), |shared, regex| {
        let visited = regex.meter().states_visited();
        let Transition { flags, next, note } = regex.utf16_transition(state, symbol);
        let visits = (regex.meter().states_visited() - visited) as u32;
        let dfa = regex.utf16_dfa().expect("the table is open");
        let record =
            TransitionRecord { flags: flags.bits(), next, note, states: dfa.state_count(), visits };
        shared.results.extend(record.words());
        shared.results.extend(dfa.lists()[known_words..].iter().copied().map(as_small_integer));
    })
}

/// A reset of the slot `n` becomes `-2 - n`, since V8 would keep the whole list as floats for one word with a high bit.
fn as_small_integer(word: u32) -> u32 {
    if word & RESET != 0 && word != NONE { NONE - 1 - (word & !RESET) } else { word }
}
