//! Finds single characters that every match contains.
//!
//! JavaScript looks for one with `indexOf`, which reads a string where it lies. Text that lacks it is
//! then never copied into Wasm. `https?://\S+` has the `:` of `://`, at most five bytes into a match.
//! `(?i)cat` and `cat|dog` have none. `[<>&]` and `@\w+|#\d+` have none either, but each match has one of a few.

use super::frequency::byte_rate;
use crate::input::utf8;
use crate::syntax::{Kind, Tree};
use alloc::vec::Vec;

/// The characters that are kept on either side of a required one.
const CONTEXT: usize = 4;
/// A more common character would be found too often to rule anything out.
const MAX_RATE: f32 = 0.02;
/// A longer lead counts as unbounded, since the binding copies little more than this at a hit.
const MAX_LEAD: u32 = 128;
/// With no bound on what precedes it, a character helps only by being absent.
const UNBOUNDED_FACTOR: f32 = 16.0;
/// Any further ones are left out, which keeps the search linear.
const MAX_CHARS: usize = 64;
/// Looking for each of more characters than this takes as long as copying the text.
const MAX_CHOICES: usize = 8;

/// A character that every match contains, with the literal text around it.
#[derive(Clone, Copy)]
pub struct RequiredChar<'a> {
    /// It is one UTF-16 code unit, as those of `text` are.
    pub char: u32,
    /// Empty if nothing more is known.
    pub text: &'a [u32],
    /// Where the character is in `text`.
    pub index: usize,
    /// A match begins at most this many bytes before the character.
    pub lead: Option<u32>,
}

impl RequiredChar<'_> {
    /// What is known where the same character stands in either of two places. The text around them may differ, and is left out.
    fn or(self, other: RequiredChar) -> Self {
        let lead = self.lead.zip(other.lead).map(|(a, b)| a.max(b));
        RequiredChar {
            text: self.text.get(self.index..=self.index).unwrap_or(&[]),
            index: 0,
            lead,
            ..self
        }
    }
}

/// The rare characters that a match of any of some patterns contains.
pub struct RequiredChars<'a>(Vec<RequiredChar<'a>>);

impl<'a> RequiredChars<'a> {
    /// Those of patterns of which any may match.
    pub fn of(trees: &'a [Tree]) -> RequiredChars<'a> {
        let mut chars = RequiredChars(Vec::new());
        chars.add_common(trees, Some(0));
        chars
    }

    /// The best for ruling out a whole string.
    pub fn rarest_ascii(&self) -> Option<u8> {
        let ascii = self.0.iter().map(|it| it.char).filter(|&c| c < 0x80);
        ascii.min_by(|&a, &b| rate(a).total_cmp(&rate(b)).then(a.cmp(&b))).map(|c| c as u8)
    }

    /// The best for skipping through a long string.
    pub fn best_for_skipping(&self) -> Option<RequiredChar<'a>> {
        let cost = |it: &RequiredChar| rate(it.char) * it.lead.map_or(UNBOUNDED_FACTOR, |_| 1.0);
        let usable = self.0.iter().copied().filter(|it| is_quick_to_find(it.char));
        usable.min_by(|a, b| cost(a).total_cmp(&cost(b)))
    }

    /// Adds those of `tree`, before which a match has at most `lead` bytes.
    fn add(&mut self, tree: &'a Tree, mut lead: Option<u32>) {
        match tree.kind() {
            _ if tree.properties().min_bytes == 0 => {}
            Kind::Literal(chars) => self.add_literal(chars, lead),
            Kind::Repeat(_, body) | Kind::Group(_, body) | Kind::Atomic(body) => {
                self.add(body, lead)
            }
            Kind::Concat(parts) => {
                for part in parts {
                    self.add(part, lead);
                    lead =
                        lead.zip(part.properties().max_bytes).and_then(|(a, b)| a.checked_add(b));
                }
            }
            Kind::Alternate(branches) => self.add_common(branches, lead),
            _ => {}
        }
    }

    fn add_literal(&mut self, chars: &'a [u32], lead: Option<u32>) {
        let mut lead = lead.unwrap_or(u32::MAX);
        for run in chars.split(|c| !is_one_unit(c)) {
            for (index, &c) in run.iter().enumerate() {
                let first = index.saturating_sub(CONTEXT);
                self.push(RequiredChar {
                    char: c,
                    text: &run[first..run.len().min(index + 1 + CONTEXT)],
                    index: index - first,
                    lead: Some(lead).filter(|&lead| lead <= MAX_LEAD),
                });
                lead = lead.saturating_add(utf8::width(c) as u32);
            }
            lead = lead.saturating_add(4);
        }
    }

    /// Adds those that all of `branches` have.
    fn add_common(&mut self, branches: &'a [Tree], lead: Option<u32>) {
        let [first, others @ ..] = branches else { return };
        let mut common = RequiredChars(Vec::new());
        common.add(first, lead);
        let mut own = RequiredChars(Vec::new());
        for branch in others {
            if common.0.is_empty() {
                return;
            }
            own.0.clear();
            own.add(branch, lead);
            common.0.retain_mut(|it| {
                let Some(same) = own.find(it.char) else { return false };
                *it = it.or(*same);
                true
            });
        }
        common.0.into_iter().for_each(|it| self.push(it));
    }

    /// Of two places for one character the first is kept, since it has the lesser lead.
    fn push(&mut self, required: RequiredChar<'a>) {
        let c = required.char;
        if rate(c) <= MAX_RATE && self.0.len() < MAX_CHARS && self.find(c).is_none() {
            self.0.push(required);
        }
    }

    fn find(&self, c: u32) -> Option<&RequiredChar<'a>> {
        self.0.iter().find(|it| it.char == c)
    }
}

/// A few different rare characters, of which every match of any of `trees` contains one.
pub fn one_of_few(trees: &[Tree]) -> Option<Vec<RequiredChar<'_>>> {
    let mut few = Vec::new();
    add_choices(trees, &mut few)?;
    (few.iter().map(|it| rate(it.char)).sum::<f32>() <= 2.0 * MAX_RATE).then_some(few)
}

/// Adds a choice for each of `branches`. They stand at the start of a match, so leads count from there.
fn add_choices<'a>(branches: &'a [Tree], few: &mut Vec<RequiredChar<'a>>) -> Option<()> {
    let mut common = RequiredChars(Vec::new());
    common.add_common(branches, Some(0));
    if let Some(best) = common.best_for_skipping() {
        return add_choice(best, few);
    }
    let [tree] = branches else {
        return branches.chunks(1).try_for_each(|branch| add_choices(branch, few));
    };
    match tree.kind() {
        _ if tree.properties().min_bytes == 0 => None,
        Kind::Class(class) => {
            class.ranges().iter().flat_map(|&(first, last)| first..=last).try_for_each(|char| {
                let is_usable = is_one_unit(&char) && is_quick_to_find(char);
                add_choice(
                    is_usable.then_some(RequiredChar {
                        char,
                        text: &[],
                        index: 0,
                        lead: Some(0),
                    })?,
                    few,
                )
            })
        }
        Kind::Repeat(..) | Kind::Group(..) | Kind::Atomic(_) | Kind::Alternate(_) => {
            add_choices(tree.children(), few)
        }
        // Only its first part that consumes anything is tried, which keeps the search linear.
        Kind::Concat(parts) => {
            let first = parts.iter().position(|part| part.properties().max_bytes != Some(0))?;
            add_choices(&parts[first..=first], few)
        }
        _ => None,
    }
}

fn add_choice<'a>(choice: RequiredChar<'a>, few: &mut Vec<RequiredChar<'a>>) -> Option<()> {
    match few.iter_mut().find(|it| it.char == choice.char) {
        Some(same) => *same = same.or(choice),
        None => few.push(choice),
    }
    (few.len() <= MAX_CHOICES).then_some(())
}

fn is_one_unit(c: &u32) -> bool {
    *c <= 0xFFFF && !utf8::SURROGATES.contains(c)
}

fn rate(c: u32) -> f32 {
    // Many characters beyond ASCII share each last byte.
    if c < 0x80 { byte_rate(c as u8) } else { byte_rate(0x80 | c as u8 & 0x3F) / 4.0 }
}

/// V8 scans for a unit's greater byte, and would stop at each letter of a script that has it as its
/// high byte: the alphabets below U+2000, kana, emoji or the full-width forms.
fn is_quick_to_find(c: u32) -> bool {
    !matches!((c >> 8).max(c & 0xFF), ..0x20 | 0x30 | 0xD8 | 0xFF)
}
