//! Records what the parser does, so that `linrex/inspect` can tell how a pattern is written.
//!
//! The builders say what is built, and the grammars where each piece of the text ends. `a+` is a
//! `Char`, its `Node` and `End(1)`, then a `Repeat` and `End(2)`.

pub use super::constructs::{Enclosure, Operator};

use super::{Error, Options, Parsed, Repeat, Tree};
use crate::base::per_thread::thread_local;
use crate::charset::Class;
use alloc::vec::Vec;
use core::cell::RefCell;

/// One thing that the parser did.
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
        /// Its code point.
        c: u32,
        /// The flag `i` is on.
        caseless: bool,
    },
    /// Characters that stand for themselves, with no nodes to follow.
    Ascii(Vec<u8>),
    /// Within brackets, it closes the outermost.
    Node(Tree),
    /// A repeat of what came last.
    Repeat(Repeat),
    /// The last repeat is possessive.
    Possessive,
    /// The next branch begins.
    Branch,
    /// A group opens.
    Open(Enclosure),
    /// The innermost group closes.
    Close,

    /// A class opens.
    OpenBracket {
        /// It begins with `^`.
        negated: bool,
        /// Its members are bytes.
        bytes: bool,
    },
    /// Closes inner brackets. Their class follows.
    CloseBracket,
    /// The first and last of some members.
    Range(u32, u32),
    /// A class within brackets. Members beyond the code points stand for strings.
    Class(Class),
    /// An operator within brackets.
    Operator(Operator),
}

thread_local! {
    /// There only during [`record`].
    static EVENTS: RefCell<Option<Vec<Event>>> = const { RefCell::new(None) };
}

/// Parses, and also gives the events of the last reading, as far as it got.
pub fn record(pattern: &[u8], options: &Options) -> (Result<Parsed, Error>, Vec<Event>) {
    EVENTS.with(|events| events.replace(Some(Vec::new())));
    let parsed = super::parse(pattern, options);
    (parsed, EVENTS.with(RefCell::take).unwrap_or_default())
}

/// While it lives, nothing is recorded.
pub(super) struct Pause(Option<Vec<Event>>);

impl Pause {
    pub(super) fn new() -> Pause {
        Pause(EVENTS.with(RefCell::take))
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        EVENTS.with(|events| events.replace(self.0.take()));
    }
}

pub(super) fn note(event: impl FnOnce() -> Event) {
    EVENTS.with(|events| {
        let Some(events) = &mut *events.borrow_mut() else { return };
        match event() {
            Event::Restart => events.clear(),
            event => events.push(event),
        }
    });
}
