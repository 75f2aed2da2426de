//! Cuts a pattern into the pieces that the parser read, each with what came of it.
//!
//! Under the flag `x`, `a+ #b` is `a`, `+`, a space and a comment. Ignored text within a piece, as in
//! `a{1, 2}`, stays part of it.

use super::json::list;
use super::offsets::string_indices;
use crate::syntax::transcript::Event;
use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// Text that means nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filler {
    Space,
    Comment,
    Quote,
}

pub struct Piece {
    /// In bytes, and never empty.
    pub span: Range<usize>,
    pub filler: Option<Filler>,
    pub events: Vec<Event>,
}

/// In order and without gaps.
pub struct Pieces<'a> {
    pub pattern: &'a [u8],
    pub list: Vec<Piece>,
    indices: Vec<u32>,
}

impl<'a> Pieces<'a> {
    pub fn new(pattern: &'a [u8], events: Vec<Event>) -> Pieces<'a> {
        let fillers = find_fillers(pattern, &events);
        let mut pieces = Pieces { pattern, list: Vec::new(), indices: string_indices(pattern) };
        let mut pending = Vec::new();
        for event in events {
            match event {
                Event::Skipping(_) | Event::Skipped(_) | Event::Quote(_) => {}
                Event::End(end) => {
                    pieces.add_fillers(&fillers[..end]);
                    let start = pieces.end();
                    if let Some(last) = (start..end).rfind(|&at| fillers[at].is_none()) {
                        let events = core::mem::take(&mut pending);
                        pieces.list.push(Piece { span: start..last + 1, filler: None, events });
                    }
                }
                event => pending.push(event),
            }
        }
        pieces.add_fillers(&fillers);
        pieces
    }

    pub fn text(&self, piece: &Piece) -> &'a [u8] {
        &self.pattern[piece.span.clone()]
    }

    /// Whether a piece that is a character spells it with a backslash.
    pub fn is_escape(&self, piece: &Piece) -> bool {
        matches!(self.text(piece), [b'\\', _, ..])
    }

    /// As JSON, in UTF-16.
    pub fn span(&self, span: &Range<usize>) -> String {
        list([self.indices[span.start], self.indices[span.end]])
    }

    fn end(&self) -> usize {
        self.list.last().map_or(0, |piece| piece.span.end)
    }

    /// Adds those that come next.
    fn add_fillers(&mut self, fillers: &[Option<Filler>]) {
        while let Some(&filler @ Some(_)) = fillers.get(self.end()) {
            let start = self.end();
            let len = fillers[start..].iter().take_while(|&&next| next == filler).count();
            self.list.push(Piece { span: start..start + len, filler, events: Vec::new() });
        }
    }
}

/// For each byte, the filler that it is part of.
fn find_fillers(pattern: &[u8], events: &[Event]) -> Vec<Option<Filler>> {
    let (mut fillers, mut start) = (vec![None; pattern.len()], 0);
    for event in events {
        match *event {
            Event::Skipping(at) => start = at,
            Event::Skipped(end) if end > start => {
                fillers[start..end].fill(Some(match pattern[start] {
                    b'#' | b'(' => Filler::Comment,
                    b'\\' => Filler::Quote,
                    _ => Filler::Space,
                }));
                start = end;
            }
            Event::Quote(end) => fillers[end - 2..end].fill(Some(Filler::Quote)),
            _ => {}
        }
    }
    fillers
}
