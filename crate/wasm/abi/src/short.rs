//! What the binding is told for short searches of strings.

use crate::record::record;

record! {
    /// A [`linrex::analysis::Probe`]. Eight words follow, each with the bits of 16 characters, which V8 keeps as a small integer.
    ProbeRecord {
        /// Its offset, which may be negative.
        offset,
    }
}

record! {
    /// A [`linrex::analysis::RequiredChar`].
    RareCharRecord {
        /// The character.
        char,
        /// Where it is in its text.
        index,
        /// The most that a match has before it, or [`crate::NONE`].
        lead,
        /// That of its text, which follows.
        length,
    }
}

record! {
    /// A new [`linrex::dfa::Utf16Dfa`]. Its [`LookAheadRecord`]s follow.
    TableRecord {
        /// How many states it has.
        states,
        /// How many symbols.
        symbols,
        /// The symbol for either end of the string.
        edge,
        /// 1 if the symbol behind a start can matter.
        looks_behind,
        /// 1 if each half of a surrogate pair is a character.
        counts_code_units,
    }
}

record! {
    /// A look-ahead with groups.
    LookAheadRecord {
        /// The index of the pattern that it is part of.
        pattern,
        /// Its first slot.
        slot,
        /// The state that starts it.
        start,
    }
}

record! {
    /// A [`linrex::dfa::Transition`].
    TransitionRecord {
        /// Its flags.
        flags,
        /// The state that it leads to.
        next,
        /// Its note.
        note,
        /// How many states there now are.
        states,
        /// The NFA states that were visited to compute it.
        visits,
    }
}
