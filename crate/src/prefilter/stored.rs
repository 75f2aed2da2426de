//! A prefilter as a precompiled pattern holds it, so that the runtime has none of the choosing.
//!
//! The bounds on what is read keep every scan inside the haystack's padding, and moving. The format
//! has no form for [`Finder::Grams`], so a large dictionary runs on the DFA alone.

use super::check::Check;
use super::pair::{Pair, Probe};
use super::run::Run;
use super::substring::Substring;
use super::teddy::Teddy;
use super::{Finder, Prefilter};
use crate::analysis::literals::{MAX_LEN, Stretch};
use crate::base::stored::{Reader, Writer};
use crate::nfa::Unit;
use alloc::{boxed::Box, vec::Vec};

const MAX_OFFSET: usize = MAX_LEN - 1;
/// A candidate costs a step for each stretch, each check in a bucket and each byte of overhang.
const MAX_STRETCHES: usize = 255;
const MAX_BUCKET: usize = 32;
const MAX_OVERHANG: usize = 64;

const PAIR: usize = 0;
const RUN: usize = 1;
const TEDDY: usize = 2;

impl Prefilter {
    /// The prefilter whose hits are exactly the matches of `substring`, if there is one.
    pub fn of_substring(substring: &Substring, unit: Unit) -> Option<Prefilter> {
        substring.is_plain().then(|| Prefilter {
            finder: Finder::Pair(substring.pair),
            slack: 0,
            lead_in: Vec::new(),
            overhang: None,
            unit,
        })
    }

    /// The inverse of [`Prefilter::of_substring`], for matches of `len` bytes.
    pub fn to_substring(&self, len: usize) -> Option<Box<Substring>> {
        let Finder::Pair(pair) = self.finder else { return None };
        Substring::of_pair(pair, len)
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
        Prefilter::read(from, self.unit);
        (!from.has_failed()).then_some(out.0)
    }

    /// Reads what [`Prefilter::to_stored`] wrote.
    #[inline(never)]
    pub fn read(from: &mut Reader, unit: Unit) -> Box<Prefilter> {
        let finder = match from.up_to(TEDDY) {
            PAIR => Finder::Pair(Pair::read(from)),
            RUN => Finder::Run(Run::read(from)),
            _ => Finder::Teddy(Teddy::read(from)),
        };
        let slack = from.up_to(MAX_OFFSET);
        let overhang = from.up_to(MAX_OVERHANG + 1).checked_sub(1);
        let mut lead_in = Vec::new();
        for _ in 0..from.up_to(MAX_STRETCHES) {
            let mut stretch = Stretch::default();
            stretch.bytes.0.iter_mut().for_each(|word| *word = from.word());
            stretch.max_bytes = from.word();
            lead_in.push(stretch);
        }
        Box::new(Prefilter { finder, slack, lead_in, overhang, unit })
    }
}

impl Check {
    fn write(&self, out: &mut Writer) {
        out.bytes(&self.mask);
        out.bytes(&self.value);
    }

    fn read(from: &mut Reader) -> Check {
        let mut check = Check { mask: [0; 16], value: [0; 16] };
        from.fill(&mut check.mask);
        from.fill(&mut check.value);
        check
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

    fn read(from: &mut Reader) -> Pair {
        let (count, uses_ranges) = (from.up_to(2) + 1, from.up_to(1) != 0);
        let probes = core::array::from_fn(|_| Probe::read(from));
        Pair { probes, count, uses_ranges, check: Check::read(from), cost: 0.0 }
    }
}

impl Probe {
    #[inline(never)]
    fn read(from: &mut Reader) -> Probe {
        let offset = from.up_to(MAX_OFFSET);
        let mut byte = || from.up_to(0xFF) as u8;
        Probe { offset, ignored: byte(), low: byte(), high: byte(), rate: 0.0 }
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
            offsets: core::array::from_fn(|_| from.up_to(MAX_OFFSET)),
            tables: [[[0; 16]; 2]; 4],
            buckets: Default::default(),
            cost: 0.0,
        });
        from.fill(teddy.tables.as_flattened_mut().as_flattened_mut());
        for bucket in &mut teddy.buckets {
            for _ in 0..from.up_to(MAX_BUCKET) {
                bucket.push((Check::read(from), from.up_to(MAX_OFFSET)));
            }
        }
        teddy
    }
}
