//! Steps the NFA and the DFA through a text side by side, and notes what is alive at each position.

use super::dfa::Dfa;
use super::json::{list, nullable, object};
use super::nfa::Numbering;
use super::offsets::string_indices;
use crate::dfa::explore::Row;
use crate::engines::look_around::LookAroundCache;
use crate::input::{Haystack, utf8};
use crate::meta::Program;
use crate::nfa::{Reached, State, StateId, Stepper, Unit};
use crate::search::{Match, Meter, Oracle, Preference};
use alloc::{string::String, vec::Vec};

/// Every step may list every state.
const MAX_LISTED_STATES: usize = 10_000_000;

/// What to trace a search of. It decides the unit of the offsets.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    /// A JavaScript string, as UTF-16.
    String(&'a [u16]),
    /// Any bytes.
    Bytes(&'a [u8]),
}

/// One search under way.
struct Attempt {
    at: usize,
    /// In order of preference: a state, and where the thread began.
    threads: Vec<(StateId, usize)>,
    row: Option<Row>,
    candidate: Option<Match>,
}

struct Tracer<'a> {
    program: &'a Program,
    haystack: &'a Haystack,
    stepper: Stepper,
    arounds: LookAroundCache,
    meter: Meter,
}

pub fn write(
    program: &Program,
    (numbering, mut dfa): (&Numbering, Option<Dfa>),
    text: Text,
    step_limit: usize,
) -> String {
    let (nfa, haystack) = (&program.nfa, &haystack_of(text, program.splits_pairs()));
    let len = haystack.bytes().len();
    let step_limit = step_limit.min(MAX_LISTED_STATES / numbering.order.len());
    // No step reads further than a character past the ones before it.
    let reach = haystack.ceil_boundary(step_limit.saturating_mul(4).min(len));
    let indices = haystack.is_from_string().then(|| string_indices(&haystack.bytes()[..reach]));
    let index = |at: usize| indices.as_ref().map_or(at, |indices| indices[at] as usize);
    let write_match = |found: Option<Match>| {
        nullable(found.map(|Match { start, end, pattern }| {
            object!("start": index(start), "end": index(end), "patternIndex": pattern)
        }))
    };
    let arounds = LookAroundCache::new(&program.sub_nfas, true, program.config.cache_limit);
    let mut tracer =
        Tracer { program, haystack, stepper: Stepper::default(), arounds, meter: Meter::default() };
    let (mut steps, mut last_end) = (Vec::new(), None);
    let mut next_search = tracer.begin(0, dfa.as_mut());
    while let Some(search) = next_search.as_mut().filter(|_| steps.len() < step_limit) {
        let at = search.at;
        let (unit, width) = nfa.unit_at(haystack, at, len);
        let (mut dfa_state, mut dfa_edge) = (None, None);
        if let Some((dfa, row)) = dfa.as_mut().zip(search.row) {
            let oracle = &mut tracer.arounds.oracle(&program.sub_nfas, haystack, &tracer.meter);
            let symbol = nfa.alphabet().at(haystack, at).0;
            (dfa_state, dfa_edge, search.row) = dfa.follow((row, symbol), oracle, at);
        }
        let is_settled = tracer.step(search, unit) || at == len;
        search.at += width;
        let candidate = search.candidate;
        // An empty match does not count right after another match.
        let reported = candidate.filter(|found| is_settled && Some(found.end) != last_end);
        let live = || numbering.order.iter().copied().filter(|&id| tracer.stepper.has_followed(id));
        let consumes = |&id: &StateId| match nfa.state(id) {
            State::Step { test, .. } => nfa.accepts(test, unit),
            _ => false,
        };
        steps.push(object!(
            "span": list([index(at), index(len.min(at + width))]),
            "live": numbering.list(live()),
            "consuming": numbering.list(live().filter(consumes)),
            "dfaState": nullable(dfa_state),
            "dfaEdge": nullable(dfa_edge),
            "candidate": write_match(candidate),
            "match": write_match(reported),
        ));
        if is_settled {
            last_end = candidate.map(|found| found.end);
            next_search = candidate.and_then(|Match { start, end, .. }| {
                tracer.begin(end + usize::from(start == end), dfa.as_mut())
            });
        }
    }
    object!("steps": list(steps), "complete": next_search.is_none())
}

impl Tracer<'_> {
    /// The search from the first unit at or after `at`, if a match could begin there.
    fn begin(&self, at: usize, dfa: Option<&mut Dfa>) -> Option<Attempt> {
        let Program { nfa, properties, .. } = self.program;
        if at > self.haystack.bytes().len() || (at > 0 && properties.anchored_start) {
            return None;
        }
        let at = if nfa.unit == Unit::Char { self.haystack.ceil_boundary(at) } else { at };
        let row = dfa.map(|dfa| dfa.start(nfa.alphabet().before(self.haystack, at).0));
        Some(Attempt { at, threads: Vec::new(), row, candidate: None })
    }

    /// Moves the threads over `unit`, as the PikeVM does. Returns whether the result is settled.
    fn step(&mut self, search: &mut Attempt, unit: u32) -> bool {
        let Program { nfa, sub_nfas, properties, config, .. } = self.program;
        let (at, oracle) =
            (search.at, &mut self.arounds.oracle(sub_nfas, self.haystack, &self.meter));
        if search.candidate.is_none() && (at == 0 || !properties.anchored_start) {
            search.threads.push((nfa.start, at));
        }
        self.stepper.begin(nfa, nfa.sides(self.haystack, at), unit);
        'threads: for (state, start) in core::mem::take(&mut search.threads) {
            if search.candidate.is_some_and(|found| start > found.start) {
                break;
            }
            self.stepper.enter(state);
            while let Some(reached) =
                self.stepper.next(nfa, &mut |around| Some(oracle.holds(around, at)))
            {
                match reached {
                    Reached::Thread { next, .. } => search.threads.push((next, start)),
                    Reached::Match { .. }
                        if search.candidate.is_some_and(|found| found.end == at) => {}
                    Reached::Match { pattern } => {
                        search.candidate = Some(Match { start, end: at, pattern });
                        if config.preference == Preference::First {
                            break 'threads;
                        }
                    }
                }
            }
        }
        search.threads.is_empty() && (search.candidate.is_some() || properties.anchored_start)
    }
}

fn haystack_of(text: Text, splits_pairs: bool) -> Haystack {
    let units = match text {
        Text::Bytes(bytes) => return Haystack::new(bytes, false),
        Text::String(units) => units,
    };
    let mut bytes = Vec::with_capacity(units.len());
    let mut add = |c: u32| bytes.extend(utf8::bytes(c));
    if splits_pairs {
        units.iter().for_each(|&unit| add(unit.into()));
    } else {
        for decoded in char::decode_utf16(units.iter().copied()) {
            add(decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from));
        }
    }
    Haystack::new(&bytes, true)
}
