//! Finds a rare character that every match contains, and the literal text around it.
//!
//! The binding looks for it in a long string, where that lies, and copies only from there on.
//! `https?://\S+` has the `:` of `://`, at most five bytes in. `(?i)cat` and `cat|dog` have none.

use crate::charset::byte_set::rate;
use crate::input::utf8;
use crate::syntax::{Kind, Tree};

/// The characters that are kept on either side of the rare one.
const AROUND: usize = 4;
/// A more common character would be found too often to skip anything.
const MAX_RATE: f32 = 0.02;
/// A longer lead counts as unbounded, since the binding copies little more than this at a landmark.
const MAX_LEAD: u32 = 128;
/// With no bound on what precedes it, a landmark helps only by being absent.
const UNBOUNDED_FACTOR: f32 = 16.0;

#[derive(Default)]
pub struct Landmark<'a> {
    /// Characters of one UTF-16 code unit each.
    pub text: &'a [u32],
    /// Where the rare one is in `text`.
    pub rare: usize,
    /// A match begins at most this many bytes before the rare character.
    pub lead: Option<u32>,
}

impl Landmark<'_> {
    pub fn of(trees: &[Tree]) -> Option<Landmark<'_>> {
        let [only] = trees else { return None };
        within(only, Some(0))
    }

    fn cost(&self) -> f32 {
        char_rate(self.text[self.rare]) * if self.lead.is_some() { 1.0 } else { UNBOUNDED_FACTOR }
    }
}

/// `lead` bounds the bytes of a match before `tree`.
fn within(tree: &Tree, mut lead: Option<u32>) -> Option<Landmark<'_>> {
    match tree.kind() {
        _ if tree.properties().min_bytes == 0 => None,
        Kind::Literal(chars) => in_literal(chars, lead),
        Kind::Repeat(_, body) | Kind::Group(_, body) => within(body, lead),
        Kind::Concat(parts) => {
            let in_parts = parts.iter().filter_map(|part| {
                let found = within(part, lead);
                lead = lead.zip(part.properties().max_bytes).and_then(|(a, b)| a.checked_add(b));
                found
            });
            in_parts.min_by(|a, b| a.cost().total_cmp(&b.cost()))
        }
        _ => None,
    }
}

fn in_literal(chars: &[u32], lead: Option<u32>) -> Option<Landmark<'_>> {
    let is_one_unit = |c: &u32| *c <= 0xFFFF && !utf8::SURROGATES.contains(c);
    let chars = chars.split(|c| !is_one_unit(c)).next()?;
    let rare =
        (0..chars.len()).min_by(|&a, &b| char_rate(chars[a]).total_cmp(&char_rate(chars[b])))?;
    let first = rare.saturating_sub(AROUND);
    let before: usize = chars[..rare].iter().map(|&c| utf8::width(c)).sum();
    (char_rate(chars[rare]) <= MAX_RATE).then(|| Landmark {
        text: &chars[first..chars.len().min(rare + 1 + AROUND)],
        rare: rare - first,
        lead: lead
            .and_then(|lead| lead.checked_add(before as u32))
            .filter(|&lead| lead <= MAX_LEAD),
    })
}

fn char_rate(c: u32) -> f32 {
    // V8 scans for a unit's greater byte, and would stop at each letter of a script that has it
    // as its high byte: the alphabets below U+2000, kana, emoji or the full-width forms.
    if matches!((c >> 8).max(c & 0xFF), ..0x20 | 0x30 | 0xD8 | 0xFF) {
        return 1.0;
    }
    // Many characters beyond ASCII share each last byte.
    if c < 0x80 { rate(c as u8) } else { rate(0x80 | c as u8 & 0x3F) / 4.0 }
}
