//! Spells a set of units briefly, for the edge of an automaton.
//!
//! `[\w--a]` has some 800 ranges. So a set is spelt with the common classes, and with the properties
//! that the pattern names, where that leaves fewer ranges to list.

use super::json::{Document, extend, intern_class, string};
use crate::base::interner::Interner;
use crate::charset::{Class, MAX_CHAR};
use crate::input::utf8;
use crate::nfa::Unit;
use crate::syntax::{self, Kind, Options};
use crate::unicode;
use alloc::{string::String, vec::Vec};

const COMMON_NAMES: [&str; 6] = [r"\w", r"\d", r"\s", r"\pL", r"\p{Lu}", r"\p{Ll}"];
const MAX_PROPERTIES: usize = 8;
/// With its `\p{` and `}`, no property's name is longer.
const MAX_NAME_BYTES: usize = 64;
/// A set of so few ranges is plainest as it is.
const FEW_RANGES: usize = 4;
const MAX_RANGES: usize = 12;

pub struct Labeller {
    unit: Unit,
    named: Vec<(String, Class)>,
    classes: Interner,
    labels: Vec<String>,
}

/// Names and ranges, less other names and ranges.
#[derive(Clone, Default)]
struct Spelling {
    names: [String; 2],
    name_count: usize,
    /// What the names on each side cover.
    covered: [Class; 2],
}

impl Labeller {
    pub fn new(patterns: &[&[u8]], unit: Unit) -> Labeller {
        let mut names: Vec<String> = COMMON_NAMES.map(String::from).into();
        for name in patterns.iter().flat_map(|pattern| properties_in(pattern)) {
            if names.len() < COMMON_NAMES.len() + MAX_PROPERTIES && !names.contains(&name) {
                names.push(name);
            }
        }
        let meaning = |name: String| match syntax::parse(name.as_bytes(), &Options::default())
            .ok()?
            .tree
            .kind()
        {
            Kind::Class(class) if unit == Unit::Char => Some((name, class.clone())),
            _ => None,
        };
        let named = names.into_iter().filter_map(meaning).collect();
        Labeller { unit, named, classes: Interner::default(), labels: Vec::new() }
    }

    /// Adds `ranges` and `label` to an object.
    pub fn add_units(&mut self, object: String, class: &Class, document: &mut Document) -> String {
        let index = intern_class(&mut self.classes, class);
        if index == self.labels.len() {
            self.labels.push(label(class, self.unit, &self.named));
        }
        extend!(object, "ranges": document.ranges(class), "label": string(&self.labels[index]))
    }
}

/// A literal, given the bytes that each of its positions allows.
pub fn spell_bytes(positions: &[Class]) -> String {
    let only = |class: &Class| class.bounds().filter(|(a, b)| a == b).map(|(byte, _)| byte as u8);
    let (mut text, mut rest, mut has_bytes) = (String::new(), positions, false);
    while let Some(class) = rest.first() {
        let bytes: Vec<u8> = rest.iter().take(4).map_while(only).collect();
        let char = utf8::decode(&bytes).filter(|(c, _)| !utf8::SURROGATES.contains(c));
        has_bytes |= char.is_none() && class.bounds().is_some_and(|(_, last)| last >= 0x80);
        let (spelt, len) = match (char, only(class)) {
            (Some((c, width)), _) => (spell_unit(c, Unit::Char, OUTSIDE_BRACKETS), width),
            (None, Some(byte)) => (spell_unit(byte.into(), Unit::Byte, ""), 1),
            (None, None) => {
                let count = rest.iter().take_while(|&next| next == class).count();
                let repeat = if count > 1 { format!("{{{count}}}") } else { String::new() };
                (format!("[{}]{repeat}", spell_ranges(class.ranges(), Unit::Byte)), count)
            }
        };
        (text, rest) = (text + &spelt, &rest[len..]);
    }
    if has_bytes { format!("(?-u){text}") } else { text }
}

/// Whatever looks like a property. A false one does no harm, since a name counts for what it means.
fn properties_in(pattern: &[u8]) -> impl Iterator<Item = String> {
    (0..pattern.len()).filter_map(|at| {
        let name = match &pattern[at..] {
            [b'\\', b'p' | b'P', name @ ..] if name.starts_with(b"{") => {
                &name[..=name.iter().take(MAX_NAME_BYTES).position(|&byte| byte == b'}')?]
            }
            [b'\\', b'p' | b'P', name @ ..] => name.get(..1)?,
            _ => return None,
        };
        Some(format!(r"\p{}", str::from_utf8(name).ok()?))
    })
}

fn label(class: &Class, unit: Unit, named: &[(String, Class)]) -> String {
    let others = class.negate(unit.greatest());
    match class.ranges() {
        [] => return String::new(),
        [(0x20, 0x20)] => return "[ ]".into(),
        [(first, last)] if first == last => return spell_unit(*first, unit, OUTSIDE_BRACKETS),
        _ if others.is_empty() => return r"[\s\S]".into(),
        _ => {}
    }
    let (plain, negated) = (Spelling::best(class, named), Spelling::best(&others, named));
    let is_negated = negated.cost(&others) < plain.cost(class)
        || (negated.cost(&others) == plain.cost(class) && class.contains(unit.greatest()));
    let (spelling, set) = if is_negated { (negated, &others) } else { (plain, class) };
    let ([names, less_names], [more, less]) = (&spelling.names, spelling.remainders(set));
    if spelling.cost(set) == 1 && spelling.name_count == 1 {
        return if is_negated { negated_name(names) } else { names.clone() };
    }
    let mut text = format!("[{}{names}", if is_negated { "^" } else { "" });
    let shown =
        |class: &Class| spell_ranges(&class.ranges()[..class.ranges().len().min(MAX_RANGES)], unit);
    text += &shown(&more);
    if more.ranges().len() <= MAX_RANGES && !(less_names.is_empty() && less.is_empty()) {
        text += &format!("--{less_names}{}", shown(&less));
    }
    text + if more.ranges().len().max(less.ranges().len()) > MAX_RANGES { "…]" } else { "]" }
}

/// `\W` for `\w`.
fn negated_name(name: &str) -> String {
    name[..2].to_uppercase() + &name[2..]
}

impl Spelling {
    /// Adds the name that saves most, until none saves anything.
    fn best(set: &Class, named: &[(String, Class)]) -> Spelling {
        let mut best = Spelling::default();
        if set.ranges().len() <= FEW_RANGES {
            return best;
        }
        let outside = |(name, class): &(String, Class)| match class.intersect(set) {
            common if common.is_empty() => Some((name.clone(), class.clone())),
            common if common == *set => Some((negated_name(name), class.negate(MAX_CHAR))),
            _ => None,
        };
        let taken: Vec<_> = named.iter().filter_map(outside).collect();
        let sharing: Vec<_> =
            named.iter().filter(|name| !name.1.intersect(set).is_empty()).collect();
        while best.cost(set) > FEW_RANGES {
            let added = sharing.iter().map(|name| best.with(0, name));
            // `[\w--\d]` is no shorter until it has both of its names.
            let both = added.flat_map(|first| {
                let is_near = set.subtract(&first.covered[0]).ranges().len() <= MAX_RANGES;
                let seconds = taken.iter().filter(|_| is_near).map(|name| first.with(1, name));
                let seconds: Vec<_> = seconds.collect();
                [first].into_iter().chain(seconds)
            });
            let next = both.chain(taken.iter().map(|name| best.with(1, name)));
            match next.min_by_key(|next| next.cost(set)) {
                Some(next) if next.cost(set) < best.cost(set) => best = next,
                _ => break,
            }
        }
        best
    }

    fn with(&self, side: usize, (name, class): &(String, Class)) -> Spelling {
        let mut longer = self.clone();
        longer.names[side] += name;
        longer.name_count += 1;
        longer.covered[side] = longer.covered[side].union(class);
        longer
    }

    /// The ranges that each side must list, for it to spell `set`.
    fn remainders(&self, set: &Class) -> [Class; 2] {
        let [added, taken] = &self.covered;
        [set.subtract(added), added.subtract(set).subtract(taken)]
    }

    fn cost(&self, set: &Class) -> usize {
        self.name_count + self.remainders(set).iter().map(|rest| rest.ranges().len()).sum::<usize>()
    }
}

const OUTSIDE_BRACKETS: &str = r"\.+*?()|[]{}^$";
const INSIDE_BRACKETS: &str = r"\[]^-&~";

fn spell_ranges(ranges: &[(u32, u32)], unit: Unit) -> String {
    let spell = |c| spell_unit(c, unit, INSIDE_BRACKETS);
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => spell(first),
        1 => spell(first) + &spell(last),
        _ => spell(first) + "-" + &spell(last),
    };
    ranges.iter().map(range).collect()
}

fn spell_unit(c: u32, unit: Unit, special: &str) -> String {
    let is_visible = || {
        let in_category = |name: &[u8]| unicode::by_name(name).is_ok_and(|set| set.contains(c));
        unit == Unit::Char && [b"L", b"N", b"P", b"S"].iter().any(|name| in_category(*name))
    };
    match char::from_u32(c) {
        Some('\t') => r"\t".into(),
        Some('\n') => r"\n".into(),
        Some('\r') => r"\r".into(),
        Some(char) if special.contains(char) => format!(r"\{char}"),
        Some(char @ ' '..='~') => char.into(),
        // The ellipsis marks what is left out.
        Some(char) if char != '…' && is_visible() => char.into(),
        _ if c <= 0xFF => format!(r"\x{c:02X}"),
        _ => format!(r"\x{{{c:X}}}"),
    }
}
