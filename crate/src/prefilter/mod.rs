//! Finds text that every match contains, so that searches can skip ahead with vectors.
//!
//! `\w+@example` has some: `@example`. `\w+\s\w+` has none that is rare enough.
//! A hit is only a candidate; an engine confirms it.

#[cfg(feature = "tools")]
pub mod describe;
mod exact;
mod extract;
mod fingerprint;
mod grams;
mod landmark;
mod pair;
mod required;
mod run;
mod stored;
mod teddy;
mod utf16;

pub use crate::charset::byte_set::rate as byte_rate;
pub use exact::Exact;
pub use landmark::Landmark;
pub use required::required_ascii;
pub use utf16::Sieve;

use crate::input::{Haystack, utf8};
use crate::nfa::Unit;
use crate::syntax::Tree;
use extract::Stretch;
use fingerprint::{Fingerprint, MAX_LEN, Sets};
use grams::Grams;
use pair::Pair;
use run::Run;
use teddy::Teddy;

/// What leaving a vector loop for a false hit costs, in nanoseconds. Only ratios matter.
const HIT_COST: f32 = 15.0;
/// With more candidates a byte than this, the DFA alone is quicker.
const MAX_RATE: f32 = 0.06;

/// What stands for the text in the bytes that are scanned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// One byte for each UTF-16 code unit: the last of the unit's UTF-8. Only hits mean anything.
    LastBytes,
}

impl Encoding {
    fn spell(self, c: u32) -> ([u8; 4], usize) {
        let last_byte = |unit: u32| utf8::encode(unit)[utf8::width(unit) - 1];
        match (self, c.checked_sub(0x1_0000)) {
            (Encoding::Utf8, _) => (utf8::encode(c), utf8::width(c)),
            (Encoding::LastBytes, None) => ([last_byte(c), 0, 0, 0], 1),
            (Encoding::LastBytes, Some(beyond)) => {
                ([last_byte(0xD800 + (beyond >> 10)), last_byte(c), 0, 0], 2)
            }
        }
    }
}

pub struct Prefilter {
    finder: Finder,
    /// A fingerprint begins at most this far before the position that its finder reports.
    slack: usize,
    /// What may stand between the start of a match and its fingerprint, last first.
    lead_in: Vec<Stretch>,
    /// A fingerprint in a look-around may begin this far before a match, or where it ends.
    pub overhang: Option<usize>,
}

enum Finder {
    Pair(Pair),
    Run(Run),
    Teddy(Box<Teddy>),
    Grams(Grams),
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// No match begins before this.
    pub from: usize,
    /// Where the fingerprint was seen, plus any overhang. Asking again from past it makes progress.
    pub hit: Option<usize>,
}

impl Prefilter {
    pub fn new(trees: &[Tree], encoding: Encoding) -> Option<Prefilter> {
        let mut sets = Sets::default();
        let required = extract::required(trees, encoding, &mut sets)?;
        let prints = &required.prints;
        let rate = |print: &Fingerprint| {
            // Many texts are all ASCII, and in the others a scan that does not pay soon rests.
            let may_be_absent = encoding == Encoding::Utf8
                && print.ids().iter().any(|&id| !sets.get(id).has_ascii());
            if may_be_absent { 0.0 } else { print.rate(&sets) }
        };
        if prints.iter().map(rate).sum::<f32>() > MAX_RATE {
            return None;
        }
        let mut best = None;
        let mut consider = |cost: f32, slack: usize, finder: Finder| {
            if best.as_ref().is_none_or(|&(least, _, _)| cost < least) {
                best = Some((cost, slack, finder));
            }
            cost
        };
        let mut cost = f32::MAX;
        if let [only] = &prints[..] {
            let pair = Pair::new(only, &sets);
            cost = consider(pair.cost, 0, Finder::Pair(pair));
            if let Some(run) = Run::new(only, &sets) {
                cost = cost.min(consider(run.cost, run.slack, Finder::Run(run)));
            }
        }
        if let Some(teddy) = Teddy::new(prints, &sets, cost) {
            cost = consider(teddy.cost, teddy.slack(), Finder::Teddy(Box::new(teddy)));
        }
        if let Some(grams) = Grams::new(prints, &sets, cost) {
            consider(0.0, grams.slack(), Finder::Grams(grams));
        }
        let (_, slack, finder) = best?;
        Some(Prefilter {
            finder,
            slack,
            lead_in: required.lead_in,
            overhang: required.overhang.map(|bytes| bytes as usize),
        })
    }

    /// With no hit, no match lies within `start..end`, and `from` speaks of those that end later.
    #[inline]
    pub fn find(&self, haystack: &Haystack, start: usize, end: usize) -> Candidate {
        let behind = self.overhang.unwrap_or(0);
        let (first, last) = (
            start.saturating_sub(behind),
            if self.overhang.is_some() { end + MAX_LEN } else { end },
        );
        let hit = match &self.finder {
            Finder::Pair(pair) => pair.find(haystack, first, last),
            Finder::Run(run) => run.find(haystack, first, last),
            Finder::Teddy(teddy) => teddy.find(haystack, first, last),
            // No precompiled pattern has them, and the runtime is spared their code.
            Finder::Grams(_) if crate::IS_RUNTIME => None,
            Finder::Grams(grams) => grams.find(haystack, first, last),
        };
        let from = hit.unwrap_or(end).saturating_sub(self.slack).clamp(start, end);
        Candidate { from, hit: hit.map(|hit| hit + behind) }
    }

    /// Moves a candidate's `from` back over whatever may precede the fingerprint.
    ///
    /// Stepping back from a later position never ends up earlier, so this bounds the matches that
    /// use a later hit too. A backward search from the hit would miss those: in `k<=>=`,
    /// `[^<>]*(?:<[^<>]*>)?=` matches from 0 with the second `=`, and from 2 with the first.
    #[inline]
    pub fn step_back(
        &self,
        haystack: &Haystack,
        unit: Unit,
        start: usize,
        mut from: usize,
    ) -> usize {
        for stretch in &self.lead_in {
            let floor = from.saturating_sub(stretch.max_bytes as usize).max(start);
            let passed = haystack.bytes()[floor..from].iter().rev();
            from -= passed.take_while(|&&byte| stretch.bytes.contains(byte)).count();
        }
        if unit == Unit::Char { haystack.ceil_boundary(from) } else { from }
    }
}
