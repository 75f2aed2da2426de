//! Tells whether a text has a match, or could have one with more text after it.
//!
//! `^\d{3}-\d{4}$` could match `12`, and not `12a`. `regular` rewrites the patterns to what automata can
//! decide, and `walk` steps those over the text, and then over any that may come.

mod regular;
mod walk;

use super::Regex;
use crate::engines::counting::CountingVm;
use crate::input::{Bounds, Haystack, utf8};
use crate::meta::config::Config;
use crate::meta::program::Program;
use crate::nfa::{Alphabet, Edits, Stepper, SubNfa};
use crate::search::{
    Goal, Halt, Meter, NO_PAUSE, Oracle, OutOfSteps, Preference, Search, Shortcuts,
};
use alloc::{boxed::Box, vec::Vec};
use regular::Rewriter;
use walk::{End, Unfinished, Walk};

/// The patterns in a form that needs only automata, and what is known of that.
pub(super) struct Completion {
    /// Absent if they have no such form. The alphabet serves the sub-NFAs too.
    automata: Option<Box<(Program, Alphabet)>>,
    /// One for each sub-NFA, and the last for the NFA.
    steppers: Vec<Stepper>,
    /// There is a look-around or a back-reference, so the answer may be wrongly true.
    may_guess: bool,
    /// Whether a match can lie wholly in the text to come, once that is known.
    is_always_possible: Option<bool>,
}

/// Takes every look-around to hold.
struct Hopeful;

impl Oracle for Hopeful {
    fn holds(&mut self, _: u32, _: usize) -> bool {
        true
    }
}

impl Regex {
    /// Whether `haystack`, or it with more text after it, has a match. It is never wrongly false, and wrongly
    /// true only with a look-around or a back-reference. It fails if it is stopped, or else cannot tell.
    pub fn could_match(&mut self, haystack: &Haystack) -> Result<bool, OutOfSteps> {
        // The strings of a list can all still come.
        if self.program.string_list.is_some() {
            return Ok(true);
        }
        let completion = self.completion.get_or_insert_with(|| Completion::new(&self.program));
        let could = completion.could_match(haystack, &self.meter);
        let could = could.or(completion.may_guess.then_some(true));
        could.filter(|_| !self.meter.has_stopped()).ok_or(OutOfSteps)
    }
}

impl Completion {
    #[inline(never)]
    pub(super) fn new(exact: &Program) -> Box<Completion> {
        let mut rewriter = Rewriter::default();
        let automata = compile(exact, &mut rewriter).filter(|program| {
            let is_nested =
                |nfa: &SubNfa| nfa.forward.iter().any(|it| !it.sub_nfas_used.is_empty());
            let is_exact = !rewriter.has_lost && !walked(program).sub_nfas.iter().any(is_nested);
            (is_exact || rewriter.may_guess) && !walked(program).has_counters()
        });
        let mut steppers = Vec::new();
        let automata = automata.map(|program| {
            let Program { nfa, sub_nfas, .. } = walked(&program);
            steppers.resize_with(sub_nfas.len() + 1, Stepper::default);
            let mut nfas = vec![nfa];
            sub_nfas.iter().for_each(|it| nfas.extend(&it.forward));
            let alphabet = Alphabet::shared_by(&nfas);
            Box::new((program, alphabet))
        });
        Box::new(Completion {
            automata,
            steppers,
            may_guess: rewriter.may_guess,
            is_always_possible: None,
        })
    }

    fn could_match(&mut self, haystack: &Haystack, meter: &Meter) -> Option<bool> {
        let (program, alphabet) = self.automata.as_deref()?;
        let mut walk =
            Walk { program: walked(program), alphabet, steppers: &mut self.steppers, meter };
        let has_match = |walked: Result<(), End>| match walked {
            Ok(()) => Some(false),
            Err(End::Match) => Some(true),
            Err(End::GaveUp) => None,
        };
        self.is_always_possible =
            self.is_always_possible.or_else(|| has_match(walk.after_any_text()));
        let unfinished = unfinished_character(haystack).filter(|_| !program.splits_pairs());
        let whole_chars = unfinished.map_or(haystack.bytes().len(), |(start, _)| start);
        Some(
            self.is_always_possible?
                || (has_match(walk.over(haystack, unfinished))?
                    && keeps_bounds(program, haystack, whole_chars, meter)),
        )
    }
}

fn compile(exact: &Program, rewriter: &mut Rewriter) -> Option<Program> {
    let mut config = Config { mark_slot: None, ..exact.config.clone() };
    let count = config.max_edits.unwrap_or(0);
    // With this option, an NFA steps on characters wherever it can.
    config.max_edits = config.syntax.line_terminator.is_ascii().then_some(count);
    config.shortcuts |= Shortcuts::RELAX | Shortcuts::CHAR_AROUNDS;
    let trees = exact.trees.iter().map(|tree| rewriter.pattern(tree, count == 0)).collect();
    let program = Program::from_trees(trees, vec![vec![None]; exact.trees.len()], config).ok()?;
    if count > 0 { program.level(Edits { count, at_start: false }) } else { Some(program) }
}

/// The form of `program` that has no counters, if it has one.
fn walked(program: &Program) -> &Program {
    program.relaxed.as_deref().unwrap_or(program)
}

/// Whether the text up to `end` is within the bounds of the repeats that are too large to write out.
fn keeps_bounds(program: &Program, haystack: &Haystack, end: usize, meter: &Meter) -> bool {
    if !program.has_counters() || !program.properties.anchored_start {
        return true;
    }
    let (bounds, oracle) = (Bounds { start: 0, end, anchored: true }, &mut Hopeful);
    let search =
        &mut Search { haystack, bounds, goal: Goal::Exists, is_partial: false, meter, oracle };
    let mut counting = CountingVm::new(program.config.syntax.size_limit);
    match counting.find(&program.nfa, search, Preference::First, NO_PAUSE) {
        Halt::Done(outcome) => outcome.found.is_some() || outcome.stopped_at >= end,
        _ => true,
    }
}

fn unfinished_character(haystack: &Haystack) -> Option<Unfinished> {
    let bytes = haystack.bytes();
    if let Some((high @ 0xD800..0xDC00, width)) = haystack.char_before(bytes.len()) {
        let first = 0x1_0000 + ((high - 0xD800) << 10);
        return Some((bytes.len() - width, (first, first + 0x3FF)));
    }
    let known = 1 + bytes.iter().rev().take(3).position(|&byte| !utf8::is_continuation(byte))?;
    let start = bytes.len() - known;
    // Some first bytes limit the second, and so the second is searched for.
    let finished = |second: u8, rest: u8| {
        let mut four = [rest, second, rest, rest];
        four[..known].copy_from_slice(&bytes[start..]);
        let (c, width) = utf8::decode(&four)?;
        (width > known && !utf8::SURROGATES.contains(&c)).then_some(c)
    };
    let least = (0x80..=0xBF).find_map(|second| finished(second, 0x80))?;
    Some((start, (least, (0x80..=0xBF).rev().find_map(|second| finished(second, 0xBF))?)))
}
