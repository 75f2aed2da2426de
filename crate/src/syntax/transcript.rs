//! Records what the parser does, so that `linrex/inspect` can tell how a pattern is written.
//!
//! The builders say what is built, and the grammars where each piece of the text ends. `a+` is a
//! `Char`, its `Node` and `End(1)`, then a `Repeat` and `End(2)`. ECMAScript's `v` flag, which only
//! `LinearRegExp` has, is not covered.

pub use super::builder::Enclosure;
pub use super::class_builder::Operator;

use super::{Error, Options, Parsed, Repeat, Tree};
use crate::charset::Class;
use std::cell::RefCell;

pub enum Event {
    /// The pattern is read from its start, perhaps not for the first time.
    Restart,
    /// The events since the last end came of the text up to this offset.
    End(usize),
    /// Text that means nothing may begin here. Looking ahead can report it twice.
    Skipping(usize),
    /// One comment, space or empty quotation ends here.
    Skipped(usize),
    /// A `\Q` or its `\E` ends here.
    Quote(usize),

    /// The nodes that follow stand for this character.
    Char {
        c: u32,
        caseless: bool,
    },
    /// Characters that stand for themselves, with no nodes to follow.
    Ascii(Vec<u8>),
    /// Within brackets, it closes the outermost.
    Node(Tree),
    Repeat(Repeat),
    Possessive,
    Branch,
    Open(Enclosure),
    Close,

    OpenBracket {
        negated: bool,
        bytes: bool,
    },
    /// Closes inner brackets. Their class follows.
    CloseBracket,
    Range(u32, u32),
    Class(Class),
    Operator(Operator),
}

thread_local! {
    /// There only during [`record`].
    static EVENTS: RefCell<Option<Vec<Event>>> = const { RefCell::new(None) };
}

/// Parses, and also gives the events of the last reading, as far as it got.
pub fn record(pattern: &[u8], options: &Options) -> (Result<Parsed, Error>, Vec<Event>) {
    EVENTS.set(Some(Vec::new()));
    let parsed = super::parse(pattern, options);
    (parsed, EVENTS.take().unwrap_or_default())
}

pub(super) fn note(event: impl FnOnce() -> Event) {
    EVENTS.with_borrow_mut(|events| {
        let Some(events) = events else { return };
        match event() {
            Event::Restart => events.clear(),
            event => events.push(event),
        }
    });
}
