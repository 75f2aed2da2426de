//! One scan for the required literals of many patterns, which tells whose literal it has met.
//!
//! Of `ghp_\w{36}` and `(?i)\w*token=\w+`, a text with `TOKEN=` and no `ghp_` can match only the second.
//! RE2's `FilteredRE2` and Hyperscan choose the patterns to run in the same way.

use super::grams::Grams;
use super::teddy::Teddy;
use crate::analysis::literals::{Encoding, Literal, MAX_LEN, RequiredLiterals, SetId, Sets};
use crate::base::sort::sort_distinct;
use crate::charset::ByteSet;
use crate::input::Haystack;
use crate::search::Meter;
use crate::syntax::Tree;
use alloc::vec::Vec;
use core::ops::Range;

/// A pattern whose literals would stop the scan more often than this, a byte, is left out.
const MAX_RATE: f32 = 0.002;
/// A longer stretch before a literal is stepped back over, and a shorter one is just allowed for.
const MAX_NEAR_BYTES: u32 = 256;
/// A stretch that holds a line feed and this share of all bytes may go back to the start of any text.
const BOUNDLESS_RATE: f32 = 0.9;

/// Finds the literals of some patterns, which it calls its members.
pub struct LiteralIndex {
    grams: Grams,
    /// Where the literals are few, it skips to the places at which `grams` has to look.
    teddy: Option<Teddy>,
    /// For each literal, the number of its member.
    owners: Vec<u32>,
    /// For each member, how far before its literal a match may begin, or `u32::MAX`.
    leads: Vec<u32>,
    /// Any match is a run of one of the `far` sets, up to `near_bytes` of anything, and then its literal.
    far: Vec<ByteSet>,
    near_bytes: usize,
    /// Every match begins at the start of the haystack.
    is_anchored: bool,
}

impl LiteralIndex {
    /// The index of those `trees` that have rare literals, and which they are, in ascending order.
    pub fn new(trees: &[Tree]) -> Option<(LiteralIndex, Vec<u32>)> {
        let (mut sets, mut literals) = (Sets::default(), Vec::<Literal>::new());
        let (mut members, mut owners, mut leads) = (Vec::new(), Vec::new(), Vec::new());
        let (mut far_ids, mut near_bytes) = (Vec::<SetId>::new(), 0);
        for (pattern, tree) in (0..).zip(trees.chunks(1)) {
            let Some(required) = RequiredLiterals::of(tree, Encoding::Utf8, &mut sets) else {
                continue;
            };
            let (near, far) = split_lead_in(&required);
            let rate: f32 = required.literals.iter().map(|it| Grams::rate_of(it, &sets)).sum();
            let is_boundless = far.contains(b'\n') && far.rate() > BOUNDLESS_RATE;
            if rate > MAX_RATE || is_boundless || required.overhang.is_some() {
                continue;
            }
            literals.extend(required.literals);
            owners.resize(literals.len(), members.len() as u32);
            members.push(pattern);
            leads.push(if far.is_empty() { near } else { u32::MAX });
            far_ids.push(sets.id(far));
            near_bytes = near_bytes.max(near as usize);
        }
        sort_distinct(&mut far_ids);
        let far = far_ids.iter().map(|&id| sets.get(id)).collect();
        let grams = Grams::new(&literals, &sets, f32::MAX)?;
        let teddy = Teddy::new(&literals, &sets, grams.cost());
        let is_anchored = members.iter().all(|&it| trees[it as usize].properties().anchored_start);
        Some((LiteralIndex { grams, teddy, owners, leads, far, near_bytes, is_anchored }, members))
    }

    /// Tells `visit` of each literal that lies within `span`, and perhaps of some that do not.
    #[inline(never)]
    pub fn each_hit(
        &self,
        haystack: &Haystack,
        span: Range<usize>,
        meter: &Meter,
        visit: &mut dyn FnMut(Hit),
    ) {
        meter.read(span.len());
        let mut report = |literal: u32, at: usize| {
            let member = self.owners[literal as usize];
            let lead = self.leads[member as usize] as usize;
            // Literals are met by their grams, so the next may begin a little before this one.
            let earliest_start = at.saturating_sub(MAX_LEN).saturating_sub(lead);
            visit(Hit { member, at, earliest_start })
        };
        let Some(teddy) = &self.teddy else {
            return self.grams.each(haystack, span, meter, &mut report);
        };
        let (mut from, mut looked_to) = (span.start, span.start);
        while let Some(hit) = teddy.find(haystack, from, span.end) {
            let first = looked_to.max(hit.saturating_sub(MAX_LEN));
            (from, looked_to) = (hit + 1, hit + MAX_LEN);
            self.grams.each(haystack, first..looked_to, meter, &mut report);
        }
    }

    /// Where a match can begin at the earliest if its literal ends past `span`, or `usize::MAX` if none
    /// can. `known` is that for the start of `span`, which saves stepping back any further.
    pub fn earliest_start(&self, haystack: &Haystack, span: Range<usize>, known: usize) -> usize {
        let [first, last] =
            [span.start, span.end].map(|at| at.saturating_sub(MAX_LEN + self.near_bytes));
        let before = &haystack.bytes()[first..last];
        let least = self.far.iter().try_fold(last, |least, set| {
            Some(least.min(first + 1 + before.iter().rposition(|&byte| !set.contains(byte))?))
        });
        match least.unwrap_or(0).max(known) {
            1.. if self.is_anchored => usize::MAX,
            start => start,
        }
    }
}

/// A literal that the scan has met.
#[derive(Clone, Copy)]
pub struct Hit {
    /// Whose it is.
    pub member: u32,
    /// Where it begins.
    pub at: usize,
    /// No match of the member that uses this hit or a later one begins before this.
    pub earliest_start: usize,
}

/// The length of the short stretches just before a literal, and the bytes of all before those.
fn split_lead_in(required: &RequiredLiterals) -> (u32, ByteSet) {
    let mut stretches = required.lead_in.iter().peekable();
    let mut near = 0;
    while let Some(stretch) = stretches.next_if(|it| it.max_bytes <= MAX_NEAR_BYTES) {
        near += stretch.max_bytes;
    }
    (near, stretches.fold(ByteSet::default(), |all, stretch| all.union(stretch.bytes)))
}
