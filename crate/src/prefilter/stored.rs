//! A prefilter as a precompiled pattern holds it, so that the runtime has none of the choosing.
//!
//! The bounds on what is read keep every scan inside the haystack's padding, and moving. Grams are
//! not stored: the runtime has no room for them, and sweeps a large dictionary.

use super::extract::Stretch;
use super::fingerprint::{Check, MAX_LEN};
use super::pair::{Pair, Probe};
use super::run::Run;
use super::teddy::Teddy;
use super::{Exact, Finder, Prefilter};
use crate::base::stored::{Reader, Writer};
use std::mem::{forget, replace};

const MAX_OFFSET: usize = MAX_LEN - 1;
/// A candidate costs a step for each stretch, each check in a bucket and each byte of overhang.
const MAX_STRETCHES: usize = 255;
const MAX_BUCKET: usize = 32;
const MAX_OVERHANG: usize = 64;

const PAIR: usize = 0;
const RUN: usize = 1;
const TEDDY: usize = 2;

impl Prefilter {
    /// The prefilter whose hits are exactly the matches of the literal, if there is one.
    pub fn of_exact(exact: Exact) -> Option<Prefilter> {
        exact.is_one_fingerprint().then(|| Prefilter {
            finder: Finder::Pair(exact.pair),
            slack: 0,
            lead_in: Vec::new(),
            overhang: None,
        })
    }

    /// The stored form, if it has one within the bounds.
    pub fn to_stored(&self) -> Option<Vec<u8>> {
        let mut out = Writer::default();
        match &self.finder {
            Finder::Pair(pair) => pair.write(&mut out),
            Finder::Run(run) => run.write(&mut out),
            Finder::Teddy(teddy) => teddy.write(&mut out),
            Finder::Grams(_) => return None,
        }
        out.size(self.slack);
        out.size(self.overhang.map_or(0, |bytes| bytes + 1));
        out.size(self.lead_in.len());
        for stretch in &self.lead_in {
            stretch.bytes.0.iter().for_each(|word| out.bytes(&word.to_le_bytes()));
            out.bytes(&stretch.max_bytes.to_le_bytes());
        }
        let from = &mut Reader::new(&out.0);
        Prefilter::read(from);
        (!from.has_failed()).then_some(out.0)
    }

    /// It is filled in where it lies, since moving its parts would take the runtime more code.
    #[inline(never)]
    pub fn read(from: &mut Reader) -> Box<Prefilter> {
        let pair = Pair {
            probes: [Probe::NONE; 3],
            count: 0,
            uses_ranges: false,
            check: Check::NONE,
            cost: 0.0,
        };
        let mut prefilter = Box::new(Prefilter {
            finder: Finder::Pair(pair),
            slack: 0,
            lead_in: Vec::new(),
            overhang: None,
        });
        match (from.up_to(TEDDY), &mut prefilter.finder) {
            (PAIR, Finder::Pair(pair)) => pair.read(from),
            // A pair owns nothing, so no code for dropping a finder is needed.
            (RUN, finder) => forget(replace(finder, Finder::Run(Run::read(from)))),
            (_, finder) => forget(replace(finder, Finder::Teddy(Teddy::read(from)))),
        }
        prefilter.slack = from.up_to(MAX_OFFSET);
        prefilter.overhang = from.up_to(MAX_OVERHANG + 1).checked_sub(1);
        for _ in 0..from.up_to(MAX_STRETCHES) {
            let mut stretch = Stretch::default();
            stretch.bytes.0.iter_mut().for_each(|word| *word = from.word());
            stretch.max_bytes = from.word();
            prefilter.lead_in.push(stretch);
        }
        prefilter
    }
}

impl Check {
    const NONE: Check = Check { mask: [0; 16], value: [0; 16] };

    fn write(&self, out: &mut Writer) {
        out.bytes(&self.mask);
        out.bytes(&self.value);
    }

    fn read(&mut self, from: &mut Reader) {
        from.fill(&mut self.mask);
        from.fill(&mut self.value);
    }
}

impl Pair {
    fn write(&self, out: &mut Writer) {
        out.size(PAIR);
        out.size(self.count - 1);
        out.number(self.uses_ranges.into());
        for probe in &self.probes {
            [probe.offset as u8, probe.ignored, probe.low, probe.high]
                .into_iter()
                .for_each(|byte| out.number(byte.into()));
        }
        self.check.write(out);
    }

    fn read(&mut self, from: &mut Reader) {
        (self.count, self.uses_ranges) = (from.up_to(2) + 1, from.up_to(1) != 0);
        for probe in &mut self.probes {
            probe.read(from);
        }
        self.check.read(from);
    }
}

impl Probe {
    const NONE: Probe = Probe { offset: 0, ignored: 0, low: 0, high: 0, rate: 0.0 };

    #[inline(never)]
    fn read(&mut self, from: &mut Reader) {
        self.offset = from.up_to(MAX_OFFSET);
        let mut byte = || from.up_to(0xFF) as u8;
        (self.ignored, self.low, self.high) = (byte(), byte(), byte());
    }
}

impl Run {
    fn write(&self, out: &mut Writer) {
        out.size(RUN);
        out.bytes(&self.ascii);
        out.number((self.wide != 0).into());
        self.shifts.iter().for_each(|&shift| out.number(shift));
    }

    fn read(from: &mut Reader) -> Run {
        let mut ascii = [0; 16];
        from.fill(&mut ascii);
        let wide = from.up_to(1) as u8 * 0x80;
        let shifts = [from.below(2), from.below(3), from.below(5), from.below(9)];
        Run { ascii, wide, shifts, slack: 0, cost: 0.0 }
    }
}

impl Teddy {
    fn write(&self, out: &mut Writer) {
        let (count, reads_high) = self.shape;
        out.size(TEDDY);
        out.size(count - 1);
        out.number(reads_high.into());
        self.offsets.iter().for_each(|&offset| out.size(offset % MAX_LEN));
        out.bytes(self.tables.as_flattened().as_flattened());
        for bucket in &self.buckets {
            out.size(bucket.len());
            for (check, shift) in bucket {
                check.write(out);
                out.size(*shift);
            }
        }
    }

    fn read(from: &mut Reader) -> Box<Teddy> {
        let mut teddy = Box::new(Teddy {
            shape: (from.up_to(3) + 1, from.up_to(1) != 0),
            offsets: std::array::from_fn(|_| from.up_to(MAX_OFFSET)),
            tables: [[[0; 16]; 2]; 4],
            buckets: Default::default(),
            cost: 0.0,
        });
        from.fill(teddy.tables.as_flattened_mut().as_flattened_mut());
        for bucket in &mut teddy.buckets {
            for _ in 0..from.up_to(MAX_BUCKET) {
                let mut check = Check::NONE;
                check.read(from);
                bucket.push((check, from.up_to(MAX_OFFSET)));
            }
        }
        teddy
    }
}
