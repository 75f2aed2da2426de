//! Chooses the rarest literals of which every match must contain one.
//!
//! They may stand anywhere in the pattern. For `\d+-\w+\.example` they are `.example`, and the
//! lead-in says that digits, a dash and word characters may come before.

use super::Encoding;
use super::literal::{Literal, MAX_LEN, SetId, Sets};
use crate::charset::{ByteSet, Class};
use crate::input::{utf8, utf8_ranges};
use crate::syntax::{Around, Kind, Repeat, Tree};
use crate::unicode::diacritics;
use alloc::vec::Vec;

/// A choice inside a sequence may multiply its literals up to this many.
const MAX_FORKS: usize = 64;
/// Nodes to visit before settling for the best so far, which keeps extraction linear.
const WORK: usize = 200_000;
/// Only this many parts of a sequence are tried as the place for a literal.
const MAX_PARTS: usize = 48;
/// Each search for a candidate begins this far back at most.
const MAX_OVERHANG: u32 = 64;
/// What one more literal costs a scan, as a rate of hits.
const RATE_PER_LITERAL: f32 = 2e-5;
/// A literal inside a match must be this much rarer than one at its start to be worth it.
const LEAD_IN_FACTOR: f32 = 3.0;

/// A part of a match that comes before its literal.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    /// The bytes that it may hold.
    pub bytes: ByteSet,
    /// `u32::MAX` if there is no bound.
    pub max_bytes: u32,
}

/// Literals of which every match holds one.
pub struct RequiredLiterals {
    /// One for each way in which the pattern can match.
    pub literals: Vec<Literal>,
    /// What may stand between the start of a match and its literal, last first.
    pub lead_in: Vec<Stretch>,
    /// For a literal in a look-around: it may begin this far before a match, or where it ends.
    pub overhang: Option<u32>,
    rate: f32,
}

/// The UTF-8 of a class: the bytes at each position for each width, and the first and all bytes.
#[derive(Clone, Copy)]
struct Spelling {
    by_width: [Option<[SetId; 4]>; 4],
    first: SetId,
    all: ByteSet,
    /// For a letter with all its accents, of which few are narrowest: the first two bytes of the others.
    wider: Option<[SetId; 2]>,
}

struct Extractor<'a> {
    sets: &'a mut Sets,
    encoding: Encoding,
    recent: Vec<(Class, Spelling)>,
    work: usize,
    /// How many branches will share the lead-in of what is being chosen.
    sharers: usize,
}

impl RequiredLiterals {
    /// The best choice for patterns of which any may match, if each of them has a literal.
    pub fn of(trees: &[Tree], encoding: Encoding, sets: &mut Sets) -> Option<RequiredLiterals> {
        Extractor { sets, encoding, recent: Vec::new(), work: 0, sharers: 1 }.in_any(trees)
    }
}

impl Stretch {
    /// How many bytes a step back over it is likely to take.
    fn likely_len(&self) -> f32 {
        (1.0 / (1.01 - self.bytes.rate())).min(self.max_bytes as f32)
    }
}

impl Extractor<'_> {
    fn within(&mut self, tree: &Tree) -> Option<RequiredLiterals> {
        match tree.kind() {
            _ if tree.properties().min_bytes == 0 => None,
            Kind::Group(_, body) | Kind::Atomic(body) => self.within(body),
            Kind::Alternate(branches) => self.in_any(branches),
            Kind::Concat(parts) => self.in_sequence(parts),
            _ => self.in_sequence(core::slice::from_ref(tree)),
        }
    }

    fn in_any(&mut self, branches: &[Tree]) -> Option<RequiredLiterals> {
        if let [only] = branches {
            return self.within(only);
        }
        let mut all = RequiredLiterals {
            literals: Vec::new(),
            lead_in: Vec::new(),
            overhang: None,
            rate: 0.0,
        };
        // Every candidate steps back over the lead-ins of all the branches. Keeping the bounded
        // stretches apart stops a `.{0,9}` here and a `\w+` there from making a `.*`.
        let mut widest = [Stretch::default(); 2];
        let outer_sharers = self.sharers;
        for branch in branches {
            self.sharers = outer_sharers.saturating_mul(branches.len());
            let required = self.within(branch);
            self.sharers = outer_sharers;
            let required = required?;
            all.literals.extend(required.literals);
            all.rate += required.rate;
            all.overhang = all.overhang.max(required.overhang);
            let bounded =
                required.lead_in.iter().take_while(|stretch| stretch.max_bytes < u32::MAX).count();
            let (near, far) = required.lead_in.split_at(bounded);
            for (widest, stretches) in widest.iter_mut().zip([near, far]) {
                let max_bytes =
                    stretches.iter().fold(0u32, |sum, s| sum.saturating_add(s.max_bytes));
                widest.bytes = stretches.iter().fold(widest.bytes, |all, s| all.union(s.bytes));
                widest.max_bytes = widest.max_bytes.max(max_bytes);
            }
        }
        all.lead_in.extend(widest.into_iter().filter(|stretch| stretch.max_bytes > 0));
        Some(all)
    }

    fn in_sequence(&mut self, parts: &[Tree]) -> Option<RequiredLiterals> {
        let mut best: Option<(f32, usize, RequiredLiterals)> = None;
        let (mut lead_in, mut lead_in_len) = (Vec::new(), 0.0);
        for (index, part) in parts.iter().enumerate().take(MAX_PARTS) {
            let is_zero_width = part.properties().max_bytes == Some(0);
            let inside = match part.kind() {
                Kind::Around(around, body) => self.in_around(*around, body),
                _ if is_zero_width => continue,
                _ if self.work > WORK => None,
                Kind::Group(..) | Kind::Alternate(_) => self.within(part),
                Kind::Repeat(Repeat { min: 1.., .. }, body) => self.within(body),
                _ => None,
            };
            for required in
                [if is_zero_width { None } else { self.beginning(&parts[index..]) }, inside]
                    .into_iter()
                    .flatten()
            {
                let cost = self.cost(&required, lead_in_len);
                if best.as_ref().is_none_or(|&(least, _, _)| cost < least) {
                    best = Some((cost, lead_in.len(), required));
                }
            }
            let is_unbeatable =
                best.as_ref().is_some_and(|best| best.0 <= RATE_PER_LITERAL * LEAD_IN_FACTOR);
            if is_unbeatable || self.work > WORK || index + 1 == parts.len() {
                break;
            }
            let max_bytes = part.properties().max_bytes.unwrap_or(u32::MAX);
            let stretch = Stretch { bytes: self.all_bytes(part), max_bytes };
            lead_in_len += stretch.likely_len();
            lead_in.extend((!is_zero_width).then_some(stretch));
        }
        let (_, stretches, mut required) = best?;
        required.lead_in.extend(lead_in[..stretches].iter().rev());
        Some(required)
    }

    /// What `(?=ing)` or `(?<=Mr\. )` needs next to the position. One character is as cheap to
    /// decide as to scan for.
    fn in_around(&mut self, around: Around, body: &Tree) -> Option<RequiredLiterals> {
        let properties = body.properties();
        if around.negated || properties.min_chars < 2 {
            return None;
        }
        let overhang = if around.behind {
            properties.max_bytes.filter(|&max| max <= MAX_OVERHANG)?
        } else {
            0
        };
        Some(RequiredLiterals {
            overhang: Some(overhang),
            ..self.beginning(core::slice::from_ref(body))?
        })
    }

    fn cost(&self, required: &RequiredLiterals, outer_lead_in_len: f32) -> f32 {
        let lead_in_len =
            outer_lead_in_len + required.lead_in.iter().map(Stretch::likely_len).sum::<f32>();
        let own = required.rate + RATE_PER_LITERAL * required.literals.len() as f32;
        let to_others = RATE_PER_LITERAL * lead_in_len * (self.sharers - 1) as f32 / 16.0;
        if lead_in_len > 0.0 { own * LEAD_IN_FACTOR + to_others } else { own }
    }

    /// The literals that a match of `parts` begins with.
    fn beginning(&mut self, parts: &[Tree]) -> Option<RequiredLiterals> {
        let mut literals = vec![Literal::default()];
        self.extend_by_sequence(&mut literals, parts);
        if literals.iter().any(|literal| literal.ids().is_empty()) {
            return None;
        }
        // A hit that the whole literal confirms costs several times one that it refutes.
        let rate = |literal: &Literal| literal.scan_rate(self.sets) + 3.0 * literal.rate(self.sets);
        Some(RequiredLiterals {
            rate: literals.iter().map(rate).sum(),
            literals,
            lead_in: Vec::new(),
            overhang: None,
        })
    }

    fn extend_by_sequence(&mut self, literals: &mut Vec<Literal>, parts: &[Tree]) {
        for part in parts {
            if literals.iter().all(|literal| literal.is_closed) {
                break;
            }
            self.extend(literals, part);
        }
    }

    fn extend(&mut self, literals: &mut Vec<Literal>, tree: &Tree) {
        self.work += literals.len();
        match tree.kind() {
            Kind::Empty | Kind::Look(_) | Kind::Around(..) => {}
            Kind::Mark(_) | Kind::Condition(_) | Kind::Define(..) => {}
            Kind::Literal(chars) => {
                for &c in chars.iter().take(MAX_LEN) {
                    let (bytes, len) = self.encoding.spell(c);
                    for &byte in &bytes[..len] {
                        literals.iter_mut().for_each(|literal| literal.push(byte.into()));
                    }
                }
            }
            Kind::Class(class) => self.extend_by_class(literals, class),
            Kind::Bytes(_) => {
                let bytes = self.all_bytes(tree);
                let id = self.sets.id(bytes);
                literals.iter_mut().for_each(|literal| literal.push(id));
            }
            _ if self.work > WORK * 2 => close(literals),
            Kind::BackReference(_) | Kind::Call(_) => close(literals),
            Kind::Group(_, body) | Kind::Atomic(body) => self.extend(literals, body),
            Kind::Concat(parts) => self.extend_by_sequence(literals, parts),
            Kind::Alternate(branches) => fork(literals, branches.len(), &mut |literals, branch| {
                self.extend(literals, &branches[branch]);
            }),
            Kind::Repeat(Repeat { min: 0, max, .. }, body) => {
                fork(literals, 2, &mut |literals, branch| {
                    if branch == 1 {
                        self.extend(literals, body);
                        if *max != Some(1) {
                            close(literals);
                        }
                    }
                })
            }
            // Characters of mixed widths make a run of at least as many bytes.
            Kind::Repeat(Repeat { min: min @ 2.., .. }, body) if has_mixed_widths(body) => {
                let bytes = self.all_bytes(body);
                let id = self.sets.id(bytes);
                (0..(*min).min(MAX_LEN as u32))
                    .for_each(|_| literals.iter_mut().for_each(|literal| literal.push(id)));
                close(literals);
            }
            Kind::Repeat(Repeat { min, max, .. }, body) => {
                for _ in 0..(*min).min(MAX_LEN as u32) {
                    self.extend_by_sequence(literals, core::slice::from_ref(body));
                }
                if *max != Some(*min) || *min > MAX_LEN as u32 {
                    close(literals);
                }
            }
        }
    }

    fn extend_by_class(&mut self, literals: &mut Vec<Literal>, class: &Class) {
        let spelling = self.spelling(class);
        let forms: Vec<&[SetId]> = (1..)
            .zip(&spelling.by_width)
            .filter_map(|(width, ids)| Some(&ids.as_ref()?[..width]))
            .collect();
        // Caseless `k` also matches the Kelvin sign, of three bytes. That is worth a fork.
        let is_tiny =
            class.ranges().len() <= 4 && class.ranges().iter().all(|range| range.1 - range.0 < 2);
        let mut append = |literals: &mut Vec<Literal>, form: usize| {
            literals
                .iter_mut()
                .for_each(|literal| forms[form].iter().for_each(|&id| literal.push(id)));
        };
        if forms.len() == 1 {
            append(literals, 0);
        } else if is_tiny {
            fork(literals, forms.len(), &mut append);
        } else if let Some(wider) = spelling.wider {
            fork(literals, 2, &mut |literals, way| {
                if way == 0 {
                    return append(literals, 0);
                }
                literals.iter_mut().for_each(|it| wider.iter().for_each(|&id| it.push(id)));
                close(literals);
            });
        } else {
            literals.iter_mut().for_each(|literal| literal.push(spelling.first));
            close(literals);
        }
    }

    fn spelling(&mut self, class: &Class) -> Spelling {
        if let Some((_, known)) = self
            .recent
            .iter()
            .find(|(recent, _)| recent.ranges().as_ptr() == class.ranges().as_ptr())
        {
            return *known;
        }
        self.work += class.ranges().len();
        let mut by_width = [[ByteSet::default(); 4]; 4];
        for &range in class.ranges() {
            utf8_ranges(range, &mut |bytes| {
                for (set, &(low, high)) in by_width[bytes.len() - 1].iter_mut().zip(bytes) {
                    set.insert_range(low, high);
                }
            });
        }
        if self.encoding == Encoding::LastBytes {
            let [[one, ..], [_, two, ..], [_, _, three, _], [.., four]] = by_width;
            by_width = Default::default();
            by_width[0][0] = one.union(two).union(three);
            if !four.is_empty() {
                by_width[1][0].insert_range(0x80, 0xBF);
                by_width[1][1] = four;
            }
        }
        let first = by_width.iter().fold(ByteSet::default(), |first, sets| first.union(sets[0]));
        let mut forms = by_width.iter().filter(|sets| !sets[0].is_empty());
        forms.next();
        let wider = forms.fold([ByteSet::default(); 2], |[first, second], sets| {
            [first.union(sets[0]), second.union(sets[1])]
        });
        let has_wider = self.encoding == Encoding::Utf8 && is_one_letter(class);
        let spelling = Spelling {
            wider: has_wider.then(|| wider.map(|set| self.sets.id_of_unlikely(set))),
            by_width: by_width
                .map(|sets| (!sets[0].is_empty()).then(|| sets.map(|set| self.sets.id(set)))),
            first: if is_marks(class) {
                self.sets.id_of_unlikely(first)
            } else {
                self.sets.id(first)
            },
            all: by_width.as_flattened().iter().fold(first, |all, &set| all.union(set)),
        };
        if self.recent.len() == 64 {
            self.recent.clear();
        }
        self.recent.push((class.clone(), spelling));
        spelling
    }

    /// Every byte that a match of `tree` may hold.
    fn all_bytes(&mut self, tree: &Tree) -> ByteSet {
        self.work += 1;
        let mut bytes = ByteSet::default();
        match tree.kind() {
            Kind::Empty | Kind::Look(_) | Kind::Around(..) => {}
            Kind::Mark(_) | Kind::Condition(_) | Kind::Define(..) => {}
            Kind::Literal(chars) => {
                for &c in chars {
                    utf8::bytes(c).for_each(|byte| bytes.insert(byte));
                }
            }
            Kind::Class(class) => bytes = self.spelling(class).all,
            Kind::Bytes(class) => {
                class
                    .ranges()
                    .iter()
                    .for_each(|&(low, high)| bytes.insert_range(low as u8, high as u8));
            }
            Kind::BackReference(_) | Kind::Call(_) => bytes.insert_range(0, 0xFF),
            Kind::Repeat(_, body) | Kind::Group(_, body) | Kind::Atomic(body) => {
                bytes = self.all_bytes(body)
            }
            Kind::Concat(trees) | Kind::Alternate(trees) => {
                trees.iter().for_each(|tree| bytes = bytes.union(self.all_bytes(tree)));
            }
        }
        bytes
    }
}

/// Whether the members of the least width are about one letter in both cases. Beyond ASCII, those
/// include some with accents.
fn is_one_letter(class: &Class) -> bool {
    let width = class.bounds().map_or(1, |(least, _)| utf8::width(least));
    let narrowest = class.ranges().iter().take_while(|range| utf8::width(range.0) == width);
    narrowest.map(|(first, last)| last - first + 1).sum::<u32>() <= if width == 1 { 2 } else { 10 }
}

fn is_marks(class: &Class) -> bool {
    class.bounds().is_some_and(|(least, _)| least == diacritics::FIRST_MARK)
        && *class == diacritics::marks()
}

fn has_mixed_widths(tree: &Tree) -> bool {
    let properties = tree.properties();
    matches!(tree.kind(), Kind::Class(_)) && properties.max_bytes != Some(properties.min_bytes)
}

fn close(literals: &mut [Literal]) {
    literals.iter_mut().for_each(|literal| literal.is_closed = true);
}

/// Extends the short, open literals in each of `ways` ways, and closes the long ones, which
/// would gain little. Where that makes too many, it closes them all.
fn fork(
    literals: &mut Vec<Literal>,
    ways: usize,
    extend: &mut dyn FnMut(&mut Vec<Literal>, usize),
) {
    let goes_on = |literal: &Literal| !literal.is_closed && literal.ids().len() < 5;
    let (open, mut forked): (Vec<_>, Vec<_>) =
        literals.iter().partition(|literal| goes_on(literal));
    close(&mut forked);
    close(literals);
    if open.is_empty() || ways > MAX_FORKS {
        return;
    }
    for way in 0..ways {
        let mut extended = open.clone();
        extend(&mut extended, way);
        for literal in extended {
            if !forked.contains(&literal) {
                forked.push(literal);
            }
        }
        if forked.len() > MAX_FORKS {
            return;
        }
    }
    *literals = forked;
}
