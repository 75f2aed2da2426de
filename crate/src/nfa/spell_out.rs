//! Spells out back-references to a group that has few possible texts, so that a DFA can match them.
//!
//! `(['"]).*?\1` becomes `(').*?'|(").*?"`, by the product of the NFA and the group's text so far. That
//! works for the fences of Markdown too, ``(`{3,}).*?\1``, up to some length. Where the text is not known,
//! as in `(\w+) \1`, a DFA that reaches the back-reference gives way to the backtracker.

use super::{Nfa, RESET, State, StateId, SubNfa, Test};
use crate::base::interner::Interner;
use crate::unicode::Folding;
use alloc::vec::Vec;
use core::cell::OnceCell;

/// The group's text is not followed past this length, or this many texts, or through a class with
/// more members.
const MAX_CHARS: usize = 40;
const MAX_TEXTS: u32 = 128;
const MAX_MEMBERS: u32 = 4;
/// Any further states give way.
const MAX_STATES: u32 = 8000;
/// As any state that only a backtracker can follow, it makes a DFA give way.
const GIVING_WAY: State = State::Keep { next: 0 };

/// What is known of the group's text: one of these, and then its characters.
const UNKNOWN: u32 = 0;
const UNSET: u32 = 1;
const OPEN: u32 = 2;
const CLOSED: u32 = 3;

/// The automata with their back-references spelt out. `None` unless all refer to the same group.
pub fn spell_out(nfa: &Nfa, sub_nfas: &[SubNfa]) -> Option<(Nfa, Vec<SubNfa>)> {
    let all = || sub_nfas.iter().filter_map(|sub| sub.directed.as_ref()).chain([nfa]);
    let mut groups = all().flat_map(|nfa| &nfa.back_references).flat_map(|it| &it.groups);
    let group = *groups.next()?;
    // The rule for empty loops is about the states of the original.
    if groups.any(|&other| other != group) || all().any(|nfa| nfa.has_empty_loop) {
        return None;
    }
    let mut speller = Speller {
        sub_nfas,
        opening_slot: 2 * group - 2,
        copies: Vec::new(),
        copy_keys: Interner::default(),
        copy_of_key: Vec::new(),
        states_left: MAX_STATES,
        texts_left: MAX_TEXTS,
    };
    Some((speller.copy(nfa, &[UNSET]), speller.copies))
}

struct Speller<'a> {
    sub_nfas: &'a [SubNfa],
    opening_slot: u32,
    /// The look-aheads, once for each text with which they are reached.
    copies: Vec<SubNfa>,
    /// The index of an original, and that text.
    copy_keys: Interner,
    copy_of_key: Vec<u32>,
    states_left: u32,
    texts_left: u32,
}

/// The states of one copy. The key of each is its original, a detail, and the text.
///
/// The detail is how many characters of a back-reference have been matched, or the member of a class
/// that is being tried, plus one.
#[derive(Default)]
struct Product {
    keys: Interner,
    branches: Vec<StateId>,
}

impl Product {
    fn id(&mut self, original: StateId, detail: u32, text: &[u32]) -> StateId {
        self.keys.intern(&[&[original, detail], text].concat())
    }

    fn union(&mut self, choices: impl Iterator<Item = (StateId, u32)>, text: &[u32]) -> State {
        let branches = self.branches.len() as u32;
        for (original, detail) in choices {
            let id = self.id(original, detail, text);
            self.branches.push(id);
        }
        State::Union { branches, count: self.branches.len() as u32 - branches }
    }
}

impl Speller<'_> {
    /// `nfa`, for where the group has `text` at its start.
    fn copy(&mut self, nfa: &Nfa, text: &[u32]) -> Nfa {
        let (mut product, mut states) = (Product::default(), Vec::new());
        let start = product.id(nfa.start, 0, text);
        while states.len() < product.keys.count() as usize {
            let key = product.keys.get(states.len() as u32).to_vec();
            self.states_left = self.states_left.saturating_sub(1);
            states.push(self.state(nfa, &mut product, (key[0], key[1]), &key[2..]));
        }
        // Through an empty back-reference, any state may lead to an assertion.
        let looks_behind = vec![nfa.facts != 0; states.len()];
        Nfa {
            states,
            branches: product.branches,
            looks_behind,
            start,
            classes: nfa.classes.clone(),
            around_classes: nfa.around_classes.clone(),
            alphabet: OnceCell::new(),
            sub_nfas_used: Vec::new(),
            back_references: Vec::new(),
            pattern_starts: Vec::new(),
            ..*nfa
        }
    }

    fn state(
        &mut self,
        nfa: &Nfa,
        product: &mut Product,
        (id, detail): (StateId, u32),
        text: &[u32],
    ) -> State {
        let mut then = |next: StateId| product.id(next, 0, text);
        match nfa.state(id) {
            _ if self.states_left == 0 => GIVING_WAY,
            State::Step { next, .. } if detail > 0 => {
                let longer = [text, &[detail - 1]].concat();
                State::Step { test: Test(detail - 1), next: product.id(next, 0, &longer) }
            }
            State::Step { test, next } if text[0] == OPEN => {
                let members = nfa.ascii_accepted_by(test);
                let is_followed = text.len() <= MAX_CHARS
                    && self.texts_left >= members.count_ones()
                    && members.count_ones() <= MAX_MEMBERS
                    && nfa.accepts_only_ascii(test);
                if !is_followed {
                    return State::Step { test, next: product.id(next, 0, &[UNKNOWN]) };
                }
                self.texts_left -= members.count_ones();
                product
                    .union((0..0x80).filter(|c| members >> c & 1 != 0).map(|c| (id, c + 1)), text)
            }
            State::Step { test, next } => State::Step { test, next: then(next) },
            State::Split { first, second, .. } => {
                State::Split { first: then(first), second: then(second), chain: 0 }
            }
            State::Union { branches, count } => {
                product.union(nfa.branches(branches, count).iter().map(|&it| (it, 0)), text)
            }
            State::Look { look, next } => State::Look { look, next: then(next) },
            State::Save { slot, next } => {
                State::Save { slot, next: product.id(next, 0, &self.after_save(slot, text)) }
            }
            State::Around { index, next, .. } if self.is_plain_look_ahead(index) => {
                let index = self.copy_look_ahead(index, text);
                State::Around { index, next: then(next), first_set: None }
            }
            State::BackReference { index, next, if_empty } => {
                let about = &nfa.back_references[index as usize];
                let is_caseless = about.folding != Folding::None
                    && text[1..].iter().any(|&c| (c as u8).is_ascii_alphabetic());
                match text {
                    [UNSET] if !about.empty_if_unset => product.union([].into_iter(), text),
                    [UNSET | CLOSED] => product.union([(if_empty, 0)].into_iter(), text),
                    [CLOSED, chars @ ..] if !is_caseless => {
                        let is_last = detail as usize + 1 == chars.len();
                        let next =
                            if is_last { then(next) } else { product.id(id, detail + 1, text) };
                        State::Step { test: Test(chars[detail as usize]), next }
                    }
                    _ => GIVING_WAY,
                }
            }
            found @ State::Match { .. } => found,
            _ => GIVING_WAY,
        }
    }

    fn after_save(&self, slot: u32, text: &[u32]) -> Vec<u32> {
        match text {
            _ if slot & !(RESET | 1) != self.opening_slot => text.to_vec(),
            _ if slot & RESET != 0 => vec![UNSET],
            _ if slot == self.opening_slot => vec![OPEN],
            [OPEN, chars @ ..] => [&[CLOSED], chars].concat(),
            _ => vec![UNKNOWN],
        }
    }

    fn is_plain_look_ahead(&self, index: u32) -> bool {
        let sub_nfa = &self.sub_nfas[index as usize];
        sub_nfa.groups.is_none() && sub_nfa.around.is_some_and(|around| !around.behind)
    }

    /// The index of its copy, which comes after those within it.
    fn copy_look_ahead(&mut self, index: u32, text: &[u32]) -> u32 {
        let original = &self.sub_nfas[index as usize];
        let nfa = original.directed.as_ref().expect("an NFA that backtracks has directed sub-NFAs");
        let may_refer = !nfa.back_references.is_empty() || !nfa.sub_nfas_used.is_empty();
        // Its steps must not add to a text that is open.
        let text = if may_refer && text[0] != OPEN { text } else { &[UNKNOWN] };
        let key = self.copy_keys.intern(&[&[index], text].concat()) as usize;
        if key == self.copy_of_key.len() {
            self.copy_of_key.push(0);
            let directed = Some(self.copy(nfa, text));
            self.copy_of_key[key] = self.copies.len() as u32;
            self.copies.push(SubNfa { forward: None, directed, ..*original });
        }
        self.copy_of_key[key]
    }
}
