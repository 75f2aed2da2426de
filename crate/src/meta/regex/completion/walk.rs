//! Steps an NFA over a text, and then over every symbol until it matches or meets nothing new.
//!
//! So `a\bb` and `a$b` could never match. A negative look-ahead, such as the guard in an atomic group, may
//! depend on text to come. A thread that passes one takes its threads along, and ends if one of those matches.

use crate::base::interner::Interner;
use crate::base::sort::sort_distinct;
use crate::input::{Haystack, Side};
use crate::meta::program::Program;
use crate::nfa::{Alphabet, Reached, State, StateId, Stepper, SubNfa, Symbol, Unit};
use crate::search::Meter;
use crate::syntax::Around;
use alloc::vec::Vec;

/// Threads can differ in their look-aheads in exponentially many ways. The walk gives up at this many in one
/// place, or this many in all of the text to come.
const MAX_WAYS: usize = 256;
const MAX_WAYS_TO_COME: usize = 10_000;

/// Where a character begins that the haystack ends within, and the least and the greatest that it may be.
pub(super) type Unfinished = (usize, (u32, u32));

/// Threads of look-aheads that must not match, each as its sub-NFA and its state, in order.
type Forbidden = Vec<(u32, StateId)>;

/// The sides of a position, and the unit after it.
type Place = ((Side, Side), u32);

/// Threads at one position that are bound by the same look-aheads.
#[derive(Clone, PartialEq)]
struct Way {
    before: Side,
    states: Vec<StateId>,
    forbidden: Forbidden,
}

/// Why a walk ends early.
pub(super) enum End {
    Match,
    GaveUp,
}

pub(super) struct Walk<'a> {
    /// It has no counters.
    pub(super) program: &'a Program,
    pub(super) alphabet: &'a Alphabet,
    pub(super) steppers: &'a mut [Stepper],
    pub(super) meter: &'a Meter,
}

impl Walk<'_> {
    /// Looks for a match that begins after some character.
    pub(super) fn after_any_text(&mut self) -> Result<(), End> {
        let mut ways = Vec::new();
        for symbol in 0..self.alphabet.edge() {
            self.begin_after(symbol, &mut ways)?;
        }
        self.explore(ways)
    }

    /// Looks for a match that begins in `haystack`.
    pub(super) fn over(
        &mut self,
        haystack: &Haystack,
        unfinished: Option<Unfinished>,
    ) -> Result<(), End> {
        let (mut ways, mut finished, mut at) = (Vec::new(), Vec::new(), 0);
        self.begin_after(self.alphabet.edge(), &mut ways)?;
        while at < haystack.bytes().len() && !ways.is_empty() {
            if let Some((_, chars)) = unfinished.filter(|&(start, _)| start == at) {
                finished = self.finish(ways.clone(), &haystack.bytes()[at..], chars)?;
            }
            let (symbol, width) = self.alphabet.at(haystack, at);
            for way in core::mem::take(&mut ways) {
                self.step(&way, symbol, &mut ways)?;
            }
            if !self.program.properties.anchored_start {
                self.begin_after(symbol, &mut ways)?;
            }
            self.meter.read(width);
            at += width;
        }
        self.explore(finished)?;
        self.explore(ways)
    }

    fn begin_after(&self, symbol: Symbol, ways: &mut Vec<Way>) -> Result<(), End> {
        let (before, states) =
            (self.alphabet.sample(symbol).as_before, vec![self.program.nfa.start]);
        add(ways, Way { before, states, forbidden: Vec::new() })
    }

    /// Steps `ways` over each character that `bytes` may begin.
    fn finish(
        &mut self,
        mut ways: Vec<Way>,
        bytes: &[u8],
        chars: (u32, u32),
    ) -> Result<Vec<Way>, End> {
        let unit = self.program.nfa.unit;
        let classes = self.alphabet.classes(unit.greatest());
        // Even a byte's symbol may depend on the rest of its character.
        for &byte in if unit == Unit::Char { &bytes[..1] } else { bytes } {
            let (first, last) = if unit == Unit::Char { chars } else { (byte.into(), byte.into()) };
            for way in core::mem::take(&mut ways) {
                for (symbol, class) in (0..).zip(&classes) {
                    if !class.overlapping(first, last).is_empty() {
                        self.step(&way, symbol, &mut ways)?;
                    }
                }
            }
        }
        Ok(ways)
    }

    /// Follows `ways` over any text. It goes depth first, since most ways lead to a match.
    fn explore(&mut self, mut ways: Vec<Way>) -> Result<(), End> {
        let (mut seen, mut path, mut bound_ways) = (Interner::default(), Vec::new(), 0);
        while bound_ways < MAX_WAYS_TO_COME {
            while let Some(mut way) = ways.pop() {
                let mut key = vec![0, way.before.0];
                way.forbidden.iter().for_each(|&(index, state)| key.extend([index, state]));
                way.states.retain(|&state| {
                    key[0] = state;
                    seen.insert(&key)
                });
                if !way.states.is_empty() {
                    bound_ways += usize::from(!way.forbidden.is_empty());
                    path.push((way, self.alphabet.edge()));
                }
            }
            let Some((way, symbol)) = path.pop() else { return Ok(()) };
            self.step(&way, symbol, &mut ways)?;
            path.extend(symbol.checked_sub(1).map(|next| (way, next)));
        }
        Err(End::GaveUp)
    }

    /// Moves `way` over a symbol, and adds what is left of it to `onward`.
    #[inline(never)]
    fn step(&mut self, way: &Way, symbol: Symbol, onward: &mut Vec<Way>) -> Result<(), End> {
        let (Program { nfa, sub_nfas, .. }, sample) = (self.program, self.alphabet.sample(symbol));
        let place = ((way.before, sample.as_after), sample.unit);
        let [others @ .., stepper] = self.steppers else { unreachable!("the NFA has a stepper") };
        let mut look_ahead =
            |threads: &[_]| step_forbidden(threads, place, sub_nfas, others, self.meter);
        let Some(forbidden) = look_ahead(&way.forbidden) else { return Ok(()) };
        // Each further branch goes on from behind a look-ahead that is yet to be decided.
        let mut branches =
            vec![Way { before: sample.as_before, states: way.states.clone(), forbidden }];
        let mut done = 0;
        while let Some(mut branch) = branches.get(done).cloned() {
            done += 1;
            if done > MAX_WAYS || self.meter.must_stop() {
                return Err(End::GaveUp);
            }
            stepper.begin(nfa, place.0, place.1);
            branch.states.iter().for_each(|&state| stepper.enter(state));
            branch.states.clear();
            let mut undecided = Forbidden::new();
            let mut holds = |index: u32| {
                let sub_nfa = &sub_nfas[index as usize];
                let start =
                    sub_nfa.any_nfa().filter(|_| sub_nfa.around() == Some(Around::ahead(true)));
                let Some(start) = start.map(|nfa| nfa.start) else { return Some(true) };
                let threads = look_ahead(&[(index, start)]);
                undecided.extend(threads.as_deref().unwrap_or_default());
                Some(threads.is_some_and(|threads| threads.is_empty()))
            };
            while let Some(reached) = stepper.next(nfa, &mut holds) {
                branch.states.push(match reached {
                    Reached::Thread { next, .. } => next,
                    Reached::Match { .. } if branch.forbidden.is_empty() => return Err(End::Match),
                    // It waits in its match state for the look-aheads to fail.
                    Reached::Match { pattern } => pattern,
                });
            }
            let searched = if undecided.is_empty() { 0 } else { nfa.state_count() as StateId };
            self.meter.visit(stepper.take_visits() + u64::from(searched));
            for id in (0..searched).filter(|&id| stepper.has_followed(id)) {
                let State::Around { index, next, .. } = nfa.state(id) else { continue };
                let mut behind =
                    Way { states: vec![next], forbidden: branch.forbidden.clone(), ..branch };
                undecided
                    .iter()
                    .filter(|it| it.0 == index)
                    .for_each(|&it| behind.forbidden.push(it));
                if behind.forbidden.len() > branch.forbidden.len() {
                    sort_distinct(&mut behind.forbidden);
                    if !branches.contains(&behind) {
                        branches.push(behind);
                    }
                }
            }
            add(onward, branch)?;
        }
        Ok(())
    }
}

#[inline(never)]
fn add(ways: &mut Vec<Way>, way: Way) -> Result<(), End> {
    match ways.iter_mut().find(|it| it.before == way.before && it.forbidden == way.forbidden) {
        _ if way.states.is_empty() => {}
        Some(alike) => alike.states.extend_from_slice(&way.states),
        None => ways.push(way),
    }
    if ways.len() > MAX_WAYS { Err(End::GaveUp) } else { Ok(()) }
}

/// The threads after the unit, or `None` if one matches before it. A look-around within them ends a thread.
#[inline(never)]
fn step_forbidden(
    threads: &[(u32, StateId)],
    (sides, unit): Place,
    sub_nfas: &[SubNfa],
    steppers: &mut [Stepper],
    meter: &Meter,
) -> Option<Forbidden> {
    let mut onward = Vec::new();
    for own in threads.chunk_by(|a, b| a.0 == b.0) {
        let index = own[0].0;
        let (nfa, stepper) = (sub_nfas[index as usize].any_nfa()?, &mut steppers[index as usize]);
        stepper.begin(nfa, sides, unit);
        own.iter().for_each(|&(_, state)| stepper.enter(state));
        while let Some(reached) = stepper.next(nfa, &mut |_| Some(false)) {
            let Reached::Thread { next, .. } = reached else { return None };
            onward.push((index, next));
        }
        meter.visit(stepper.take_visits());
    }
    sort_distinct(&mut onward);
    Some(onward)
}
