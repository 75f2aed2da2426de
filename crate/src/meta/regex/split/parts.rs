//! The regexes of a set's parts. Most rules of a large set never meet their literal, and are never
//! compiled.

use crate::meta::program::Program;
use crate::meta::regex::Regex;
use crate::meta::split::SplitStrategy;
use crate::nfa::states_written_out;
use crate::search::{GaveUp, Meter};
use alloc::rc::Rc;
use alloc::{boxed::Box, vec::Vec};

/// The tables of all parts may take this many times the limit for one DFA.
const CACHE_SHARES: usize = 2;
/// What compiling a part and choosing its strategy cost apart from its states.
const VISITS_TO_COMPILE: u64 = 1000;
/// Compiling a larger part may take a millisecond.
const MAX_UNPREPARED_STATES: usize = 2048;

/// What a part is made of and shares: the set's program and its meter.
pub(super) type Whole<'a> = (&'a Program, &'a Rc<Meter>);

pub(super) struct Parts {
    strategy: SplitStrategy,
    /// For each pattern of the set, its part and its number there.
    places: Vec<(u32, u32)>,
    regexes: Vec<Option<Box<Regex>>>,
    table_bytes: usize,
}

impl Parts {
    #[cold]
    pub(super) fn new(program: &Program) -> Parts {
        let strategy = SplitStrategy::choose(program);
        let (mut places, mut regexes) = (vec![(0, 0); program.trees.len()], Vec::new());
        for (part, patterns) in (0..).zip(&strategy.parts) {
            (0..).zip(patterns).for_each(|(own, &pattern)| places[pattern as usize] = (part, own));
            regexes.push(None);
        }
        Parts { strategy, places, regexes, table_bytes: 0 }
    }

    pub(super) fn strategy(&self) -> &SplitStrategy {
        &self.strategy
    }

    /// The part that has a pattern, and the pattern's number there.
    pub(super) fn place_of(&self, pattern: u32) -> (usize, u32) {
        let (part, own) = self.places[pattern as usize];
        (part as usize, own)
    }

    /// Lends a part's regex to `search`. It gives up if the part is refused on its own, or the search
    /// must stop.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        part: usize,
        (program, meter): Whole,
        search: &mut dyn FnMut(&mut Regex),
    ) -> Result<(), GaveUp> {
        let regex = match &mut self.regexes[part] {
            Some(regex) => regex,
            absent => {
                let own = program.of_patterns(&self.strategy.parts[part]).ok_or(GaveUp)?;
                meter.visit(VISITS_TO_COMPILE + own.nfa.state_count() as u64);
                absent.insert(Box::new(Regex::with_meter(own, meter.clone())))
            }
        };
        self.table_bytes -= regex.table_bytes();
        search(regex);
        self.table_bytes += regex.table_bytes();
        if self.table_bytes / CACHE_SHARES > program.config.cache_limit {
            self.drop_tables();
        }
        if meter.must_stop() { Err(GaveUp) } else { Ok(()) }
    }

    /// Compiles and prepares the large parts.
    pub(super) fn prepare(&mut self, whole @ (program, _): Whole) {
        let states = |&pattern: &u32| states_written_out(&program.trees[pattern as usize]);
        for part in 0..self.regexes.len() {
            if self.strategy.parts[part].iter().map(states).sum::<usize>() > MAX_UNPREPARED_STATES {
                _ = self.run(part, whole, &mut Regex::prepare_searches);
            }
        }
    }

    pub(super) fn forget_text(&mut self) {
        self.regexes.iter_mut().flatten().for_each(|regex| regex.forget_text());
    }

    /// What the parts have learnt of the text stays, since linear time rests on it.
    #[cold]
    fn drop_tables(&mut self) {
        for regex in self.regexes.iter_mut().flatten() {
            regex.cache.engines.drop_tables();
            regex.split.iter_mut().for_each(|split| split.parts.drop_tables());
        }
        self.table_bytes = 0;
    }
}

impl Regex {
    fn table_bytes(&self) -> usize {
        self.cache.engines.table_bytes() + self.split.as_ref().map_or(0, |it| it.parts.table_bytes)
    }
}
