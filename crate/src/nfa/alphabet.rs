//! Groups the units that an NFA cannot tell apart into symbols, the columns of every DFA.
//!
//! `\b\w+\b` has four: word characters, other characters, invalid bytes and the edge. So it runs
//! on Russian with the very states that it uses on English.

mod stored;

use super::{NO_UNIT, Nfa, State, Unit};
use crate::base::sort::sort_distinct;
use crate::charset::Class;
use crate::input::{Haystack, Side, byte_facts, invalid_facts, is_latin1_letter, wide_facts};
use crate::unicode::Words;
use alloc::vec::Vec;
use core::cell::OnceCell;

/// A class of units that the NFA cannot tell apart: a column of a DFA's table.
pub type Symbol = u32;

/// Past this much work, units are no longer grouped: each interval stays a symbol of its own.
const MAX_REFINEMENT: usize = 1 << 22;

/// How a byte beyond ASCII finds its symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wide {
    /// By the byte alone.
    Direct,
    /// By the character that it begins.
    Decode,
    /// By the byte, and by whether a word character begins or ends with it.
    InContext,
    /// As `Decode`, and invalid bytes that are letters in Latin-1 have a symbol of their own.
    DecodeOrLatin1,
}

/// A unit that stands for a symbol, and what assertions see of it from the left and the right.
#[derive(Clone, Copy)]
pub struct Sample {
    /// Any one of the symbol's units, or [`NO_UNIT`] for invalid bytes and the edge.
    pub unit: u32,
    /// Its facts when it stands after a position.
    pub as_after: Side,
    /// Its facts when it stands before a position.
    pub as_before: Side,
}

/// Maps units to symbols. Every symbol that it gives is less than [`Alphabet::count`].
pub struct Alphabet {
    by_byte: [Symbol; 256],
    /// Bytes from this value on are not settled by `by_byte`.
    first_wide: u32,
    wide: Wide,
    /// The first unit of each interval, ascending from 0, and the interval's symbol.
    starts: Vec<u32>,
    symbols: Vec<Symbol>,
    /// The symbols of intervals come first, then the ones in context, invalid bytes and the edge.
    interval_symbols: u32,
    count: u32,
    /// A stored alphabet has none.
    samples: Vec<Sample>,
    /// For symbols in context: the code points at which word characters begin and end, in turn.
    word_edges: Vec<u32>,
    /// For each 64 code points below U+10000, where their symbols begin in this same vector.
    pages: OnceCell<Vec<Symbol>>,
}

/// The symbols of the characters of two and three bytes. Only the bits that carry a code point are
/// read of each byte. An overlong form has none, and neither has a surrogate, which is a character
/// only in some haystacks.
#[derive(Clone, Copy)]
pub struct Pages<'a>(&'a [Symbol]);

impl Pages<'_> {
    /// The symbol of the character with these two bytes.
    #[inline(always)]
    pub fn of_two(self, first: u32, last: u32) -> Option<Symbol> {
        (first & 0x1E != 0).then(|| self.look_up(first & 0x1F, last))
    }

    /// The symbol of the character with these three bytes.
    #[inline(always)]
    pub fn of_three(self, first: u32, second: u32, last: u32) -> Option<Symbol> {
        const VALID_SLICES: u32 = !(1 | 1 << (0xD800 / 0x800));
        let page = (first & 0x0F) << 6 | second & 0x3F;
        (VALID_SLICES >> (page / 32) & 1 != 0).then(|| self.look_up(page, last))
    }

    #[inline(always)]
    fn look_up(self, page: u32, last: u32) -> Symbol {
        // SAFETY: only `build_pages` makes the slice. It begins with an entry for each of the 1024
        // pages, and each is the index of 64 symbols that it pushed, whatever the intervals are.
        unsafe {
            *self.0.get_unchecked(
                (*self.0.get_unchecked(page as usize % 1024) + (last & 0x3F)) as usize,
            )
        }
    }
}

impl Alphabet {
    /// The alphabet of all of `nfas`, which are parts of one program.
    #[cold]
    pub fn shared_by(nfas: &[&Nfa]) -> Alphabet {
        let (nfa, facts) = (nfas[0], nfas.iter().fold(0, |all, nfa| all | nfa.facts));
        let matches_empty = nfas.iter().any(|nfa| nfa.matches_empty);
        let mut classes = Vec::new();
        nfas.iter().for_each(|nfa| add_distinctions(nfa, &mut classes));
        let starts = interval_starts(&classes, nfa.unit.greatest());
        let (symbols, interval_symbols) = group_intervals(&starts, &classes);
        let wide = match nfa.unit {
            Unit::Byte if facts & Side::UNICODE_WORD != 0 => Wide::InContext,
            Unit::Byte => Wide::Direct,
            // An ASCII pattern cannot end inside a character, unless it matches nothing there.
            Unit::Char if !matches_empty && classes.iter().all(is_ascii) => Wide::Direct,
            Unit::Char if facts & Side::UNICODE_WORD != 0 && nfa.words == Words::Glibc => {
                Wide::DecodeOrLatin1
            }
            Unit::Char => Wide::Decode,
        };
        let mut alphabet = Alphabet::of_intervals(wide, starts, symbols, interval_symbols);
        alphabet.samples = alphabet.take_samples(nfas, facts);
        if wide == Wide::InContext {
            for &(first, last) in nfa.words.set().class().ranges() {
                alphabet.word_edges.extend([first, last + 1]);
            }
        }
        alphabet
    }

    fn of_intervals(
        wide: Wide,
        starts: Vec<u32>,
        symbols: Vec<Symbol>,
        interval_symbols: u32,
    ) -> Alphabet {
        let mut alphabet = Alphabet {
            by_byte: [0; 256],
            first_wide: if wide == Wide::Direct { 0x100 } else { 0x80 },
            wide,
            starts,
            symbols,
            interval_symbols,
            count: interval_symbols * if wide == Wide::InContext { 5 } else { 1 }
                + u32::from(wide == Wide::DecodeOrLatin1)
                + 2,
            samples: Vec::new(),
            word_edges: Vec::new(),
            pages: OnceCell::new(),
        };
        let mut interval = 0;
        for (byte, symbol) in (0..).zip(&mut alphabet.by_byte) {
            interval += usize::from(alphabet.starts.get(interval + 1) == Some(&byte));
            *symbol = alphabet.symbols[interval];
        }
        alphabet
    }

    /// `facts_read` are those that any of `nfas` reads.
    fn take_samples(&self, nfas: &[&Nfa], facts_read: u32) -> Vec<Sample> {
        let nfa = nfas[0];
        let around_facts = |unit, side: usize| {
            nfas.iter()
                .fold(0, |all, nfa| all | nfa.around_facts(unit) & nfa.around_facts_read[side])
        };
        let sample = |unit, after: u32, before: u32| Sample {
            unit,
            as_after: Side(after & facts_read | around_facts(unit, 1)),
            as_before: Side(before & facts_read | around_facts(unit, 0)),
        };
        let mut samples = Vec::new();
        for (&unit, &symbol) in self.starts.iter().zip(&self.symbols) {
            if symbol as usize == samples.len() {
                let facts = match nfa.unit {
                    _ if unit < 0x80 => byte_facts(unit as u8, nfa.line_terminator),
                    Unit::Byte => {
                        byte_facts(unit as u8, nfa.line_terminator)
                            | invalid_facts(unit as u8, nfa.words)
                    }
                    Unit::Char if facts_read & Side::UNICODE_WORD == 0 => 0,
                    Unit::Char => wide_facts(unit, nfa.words),
                };
                samples.push(sample(unit, facts, facts));
            }
        }
        if self.wide == Wide::InContext {
            let (broken, word) = (Side::BROKEN, Side::UNICODE_WORD);
            for (after, before) in [(0, broken), (word, broken), (broken, 0), (broken, word)] {
                for symbol in 0..self.interval_symbols as usize {
                    let rest = samples[symbol].as_after.0 & !(broken | word);
                    samples.push(sample(samples[symbol].unit, rest | after, rest | before));
                }
            }
        }
        if self.wide == Wide::DecodeOrLatin1 {
            let facts = Side::BROKEN | Side::UNICODE_WORD;
            samples.push(sample(NO_UNIT, facts, facts));
        }
        samples.push(sample(NO_UNIT, Side::BROKEN, Side::BROKEN));
        samples.push(sample(NO_UNIT, Side::EDGE, Side::EDGE));
        samples
    }

    /// How many symbols there are, invalid bytes and the edge included.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// What to step the NFA with, to build a transition on `symbol`. Not for a stored alphabet.
    pub fn sample(&self, symbol: Symbol) -> Sample {
        self.samples[symbol as usize]
    }

    /// The units of each symbol, as far as `last_unit`. Invalid bytes and the edge have none.
    pub fn classes(&self, last_unit: u32) -> Vec<Class> {
        let mut ranges = vec![Vec::new(); self.samples.len()];
        let lasts = self.starts[1..].iter().map(|start| start - 1).chain([last_unit]);
        for ((&first, last), &symbol) in self.starts.iter().zip(lasts).zip(&self.symbols) {
            let in_context = (symbol..self.invalid()).step_by(self.interval_symbols as usize);
            for symbol in in_context.take(if first < 0x80 || self.wide != Wide::InContext {
                1
            } else {
                usize::MAX
            }) {
                ranges[symbol as usize].push((first, last));
            }
        }
        ranges.into_iter().map(Class::new).collect()
    }

    fn invalid(&self) -> Symbol {
        self.count() - 2
    }

    /// The symbol that stands before the haystack's start and after its end.
    pub fn edge(&self) -> Symbol {
        self.count() - 1
    }

    /// The symbol of a byte that has one whatever surrounds it.
    #[inline(always)]
    pub fn of_byte(&self, byte: u8) -> Option<Symbol> {
        (u32::from(byte) < self.first_wide).then(|| self.by_byte[usize::from(byte)])
    }

    /// Each ASCII byte and its symbol.
    pub fn ascii(&self) -> impl Iterator<Item = (u8, Symbol)> {
        (0..0x80).map(|byte| (byte, self.by_byte[usize::from(byte)]))
    }

    /// Where units are characters, the symbol of each below U+0100.
    pub fn latin1(&self) -> &[Symbol; 256] {
        &self.by_byte
    }

    /// Where units are characters, the symbol of any.
    #[inline]
    pub fn of_code_point(&self, c: u32) -> Symbol {
        if c >= 0x1_0000 {
            return self.search(c);
        }
        let pages = self.page_words();
        pages[(pages[c as usize / 64] + c % 64) as usize]
    }

    /// For each 64 code points below U+10000, where their symbols begin in this same slice.
    #[inline]
    pub fn page_words(&self) -> &[Symbol] {
        self.pages.get_or_init(|| self.build_pages())
    }

    /// Whether every unit beyond ASCII passes `test`: in any bytes, and in well-formed text.
    pub fn all_wide(&self, test: impl Fn(Symbol) -> bool) -> (bool, bool) {
        let first = self.starts.partition_point(|&start| start < 0x80);
        let valid = self.wide != Wide::InContext && self.symbols[first..].iter().all(|&s| test(s));
        (valid && self.wide == Wide::Direct, valid)
    }

    /// The symbol of a typical letter that is not ASCII.
    pub fn of_letter_beyond_ascii(&self) -> Symbol {
        self.search('é' as u32)
    }

    /// The symbol at `at` and its width. At the end of the haystack it is the edge.
    #[inline(always)]
    pub fn at(&self, haystack: &Haystack, at: usize) -> (Symbol, usize) {
        let Some(&byte) = haystack.bytes().get(at) else { return (self.edge(), 0) };
        self.of_byte(byte).map_or_else(|| self.wide_at(haystack, at), |symbol| (symbol, 1))
    }

    /// [`Alphabet::at`] for the first unit in the four bytes of `word`, if that takes no call.
    /// V8 keeps a loop's variables in registers only while the loop calls nothing.
    #[inline(always)]
    pub fn quick(&self, word: u32) -> Option<(Symbol, usize)> {
        if let Some(symbol) = self.of_byte(word as u8) {
            Some((symbol, 1))
        } else if word & 0xC0E0 == 0x80C0 {
            Some((self.pages()?.of_two(word, word >> 8)?, 2))
        } else if word & 0xC0_C0F0 == 0x80_80E0 {
            Some((self.pages()?.of_three(word, word >> 8, word >> 16)?, 3))
        } else {
            None
        }
    }

    /// The look-up tables for characters beyond ASCII, once [`Alphabet::at`] has decoded one.
    #[inline(always)]
    pub fn pages(&self) -> Option<Pages<'_>> {
        self.pages.get().map(|pages| Pages(pages))
    }

    /// The symbol that ends at `at` and its width. At the start of the haystack it is the edge.
    #[inline(always)]
    pub fn before(&self, haystack: &Haystack, at: usize) -> (Symbol, usize) {
        let Some(&byte) = haystack.bytes()[..at].last() else { return (self.edge(), 0) };
        self.of_byte(byte).map_or_else(|| self.wide_before(haystack, at), |symbol| (symbol, 1))
    }

    #[inline(never)]
    fn wide_at(&self, haystack: &Haystack, at: usize) -> (Symbol, usize) {
        if self.wide == Wide::InContext {
            return (self.in_context(haystack, at), 1);
        }
        self.of_char(haystack.char_at(at), haystack.bytes()[at])
    }

    #[inline(never)]
    fn wide_before(&self, haystack: &Haystack, at: usize) -> (Symbol, usize) {
        if self.wide == Wide::InContext {
            return (self.in_context(haystack, at - 1), 1);
        }
        self.of_char(haystack.char_before(at), haystack.bytes()[at - 1])
    }

    #[inline(always)]
    fn of_char(&self, decoded: Option<(u32, usize)>, byte: u8) -> (Symbol, usize) {
        match decoded {
            None if self.wide == Wide::DecodeOrLatin1 && is_latin1_letter(byte) => {
                (self.invalid() - 1, 1)
            }
            None => (self.invalid(), 1),
            Some((c, width)) => (self.of_code_point(c), width),
        }
    }

    #[inline(never)]
    fn in_context(&self, haystack: &Haystack, at: usize) -> Symbol {
        let is_word = |c: u32| self.word_edges.partition_point(|&edge| edge <= c) as u32 % 2;
        let variant = match (haystack.char_at(at), haystack.char_before(at + 1)) {
            (Some((c, _)), _) => 1 + is_word(c),
            (_, Some((c, _))) => 3 + is_word(c),
            _ => 0,
        };
        self.by_byte[usize::from(haystack.bytes()[at])] + variant * self.interval_symbols
    }

    #[inline(never)]
    fn search(&self, unit: u32) -> Symbol {
        self.symbols[self.starts.partition_point(|&start| start <= unit) - 1]
    }

    #[cold]
    fn build_pages(&self) -> Vec<Symbol> {
        let mut pages = vec![0; 0x1_0000 / 64];
        let mut uniform_page = vec![0; self.interval_symbols as usize];
        let end_of = |interval: usize| self.starts.get(interval + 1).copied().unwrap_or(u32::MAX);
        let mut interval = 0;
        for page in 0..0x1_0000 / 64 {
            let (first, fresh) = (page as u32 * 64, pages.len() as u32);
            interval += usize::from(end_of(interval) == first);
            pages[page] = fresh;
            if end_of(interval) >= first + 64 {
                let shared = &mut uniform_page[self.symbols[interval] as usize];
                if *shared != 0 {
                    pages[page] = *shared;
                    continue;
                }
                *shared = fresh;
            }
            for unit in first..first + 64 {
                interval += usize::from(end_of(interval) == unit);
                pages.push(self.symbols[interval]);
            }
        }
        pages
    }
}

impl AsRef<Alphabet> for Alphabet {
    #[inline(always)]
    fn as_ref(&self) -> &Alphabet {
        self
    }
}

impl AsRef<Alphabet> for Nfa {
    #[inline(always)]
    fn as_ref(&self) -> &Alphabet {
        self.alphabet()
    }
}

fn is_ascii(class: &Class) -> bool {
    class.bounds().is_none_or(|(_, greatest)| greatest < 0x80)
}

/// Adds every set of units that a state or an assertion tells from the rest.
fn add_distinctions(nfa: &Nfa, classes: &mut Vec<Class>) {
    let mut is_seen = [false; 256];
    let mut units = Vec::new();
    for state in &nfa.states {
        if let State::Step { test, .. } = *state
            && test.class_index().is_none()
            && !is_seen.get_mut(test.0 as usize).is_some_and(|seen| core::mem::replace(seen, true))
        {
            units.push(test.0);
        }
    }
    for (fact, byte) in
        [(Side::CR, b'\r'), (Side::LF, b'\n'), (Side::TERMINATOR, nfa.line_terminator)]
    {
        if nfa.facts & fact != 0 {
            units.push(byte.into());
        }
    }
    sort_distinct(&mut units);
    units.iter().for_each(|&unit| classes.push(Class::of(unit)));
    nfa.classes.iter().for_each(|class| classes.push(class.all.clone()));
    if nfa.facts & (Side::ASCII_WORD | Side::UNICODE_WORD) != 0 {
        classes.push(Class::new(vec![(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)]));
    }
    if nfa.facts & Side::UNICODE_WORD != 0 {
        classes.push(match nfa.unit {
            Unit::Char => nfa.words.set().class(),
            Unit::Byte => Class::new(vec![(0x80, 0xFF)]),
        });
        if nfa.unit == Unit::Byte && nfa.words == Words::Glibc {
            let letters = (0x80..=0xFF).filter(|&byte| is_latin1_letter(byte));
            classes.push(Class::new(letters.map(|byte| (byte.into(), byte.into())).collect()));
        }
    }
}

/// Cuts `0..=last_unit` wherever a class begins or ends, and at the end of ASCII.
fn interval_starts(classes: &[Class], last_unit: u32) -> Vec<u32> {
    let mut starts = vec![0, 0x80];
    for class in classes {
        let known = starts.len();
        starts.resize(known + 2 * class.ranges().len(), 0);
        for (cuts, &(first, last)) in starts[known..].chunks_exact_mut(2).zip(class.ranges()) {
            (cuts[0], cuts[1]) = (first, last + 1);
        }
    }
    sort_distinct(&mut starts);
    starts.truncate(starts.partition_point(|&start| start <= last_unit));
    starts
}

/// Gives the same symbol to intervals that lie in the same classes, numbered as they first occur.
fn group_intervals(starts: &[u32], classes: &[Class]) -> (Vec<Symbol>, u32) {
    let mut groups = vec![0u32; starts.len()];
    // For each group: the class that last split it, and the group that its members moved to.
    let mut moves = vec![(usize::MAX, 0)];
    let mut work = 0;
    for (splitter, class) in classes.iter().enumerate() {
        let mut at = 0;
        for &(first, last) in class.ranges() {
            // Most gaps of a large class such as `\w` are a single interval.
            at += 1;
            if starts.get(at) != Some(&first) {
                at = starts.partition_point(|&start| start < first);
            }
            while starts.get(at).is_some_and(|&start| start <= last) {
                let group = &mut groups[at];
                if moves[*group as usize].0 != splitter {
                    moves[*group as usize] = (splitter, moves.len() as u32);
                    moves.push((usize::MAX, 0));
                }
                *group = moves[*group as usize].1;
                (at, work) = (at + 1, work + 1);
            }
        }
        if work > MAX_REFINEMENT {
            return ((0..starts.len() as u32).collect(), starts.len() as u32);
        }
    }
    let mut symbols = vec![Symbol::MAX; moves.len()];
    let mut count = 0;
    for group in &mut groups {
        let symbol = &mut symbols[*group as usize];
        if *symbol == Symbol::MAX {
            *symbol = count;
            count += 1;
        }
        *group = *symbol;
    }
    (groups, count)
}
