//! Finds probes: places at a fixed distance from an end of every match, where one look can rule a string out.
//!
//! The routes `^/api/users` and `^/api/teams/(\d+)` begin alike, and differ in their last fixed characters. `\.tsx?$`
//! has probes at the end of the string. `\w+/x` has only its first character.

use crate::charset::ascii_bits;
use crate::syntax::{Kind, Tree};
use alloc::vec::Vec;

/// A set of distances in UTF-16 code units. Those that do not fit are dropped.
type Distances = u64;
const PLACES: usize = Distances::BITS as usize;
/// A place at which more ASCII characters can stand rules out too little.
const MAX_CHARS: u32 = 4;
/// These are the furthest from the end, since the strings that are tested for `\.test\.js$` mostly end alike.
const PROBES_AT_END: usize = 3;

/// A place, and what can stand there.
pub struct Probe {
    /// In UTF-16 code units from the start of the match or, if negative, from the end of the string.
    pub offset: i32,
    /// A bit for each ASCII character. Any other may stand there too.
    pub ascii: u128,
}

/// The probes of a set of patterns. Those from the start of the match come first.
pub fn probes(trees: &[Tree]) -> Vec<Probe> {
    let is_narrow = |probe: &Probe| probe.ascii.count_ones() <= MAX_CHARS;
    let mut ahead = places(trees, false);
    let mut probes: Vec<Probe> = ahead.next().into_iter().collect();
    probes.extend(ahead.rfind(is_narrow));
    if trees.iter().all(|tree| tree.properties().anchored_end) {
        probes.extend(places(trees, true).rev().filter(is_narrow).take(PROBES_AT_END));
    }
    probes
}

/// Each place that every match has, the nearest first.
fn places(trees: &[Tree], behind: bool) -> impl DoubleEndedIterator<Item = Probe> {
    let mut places = Places { ascii: [0; PLACES], known: PLACES, behind };
    for tree in trees {
        let ends = places.add(tree, 1);
        places.give_up(ends);
    }
    (0..places.known as i32).map(move |distance| Probe {
        offset: if behind { -1 - distance } else { distance },
        ascii: places.ascii[distance as usize],
    })
}

struct Places {
    ascii: [u128; PLACES],
    /// Anything may stand at the places from this one on.
    known: usize,
    behind: bool,
}

impl Places {
    /// Adds what `tree` puts at each place if it begins at any of `starts`. Returns where it may end.
    fn add(&mut self, tree: &Tree, starts: Distances) -> Distances {
        if starts.trailing_zeros() as usize >= self.known {
            return 0;
        }
        let behind = self.behind;
        let in_order = |len: usize| (0..len).map(move |i| if behind { len - 1 - i } else { i });
        match tree.kind() {
            Kind::Empty | Kind::Look(_) | Kind::Around(..) => starts,
            Kind::Literal(chars) => in_order(chars.len())
                .take(PLACES)
                .fold(starts, |at, index| self.add_char(&[(chars[index], chars[index])], at)),
            Kind::Class(class) => self.add_char(class.ranges(), starts),
            Kind::Group(_, body) | Kind::Atomic(body) => self.add(body, starts),
            Kind::Concat(parts) => {
                in_order(parts.len()).fold(starts, |at, index| self.add(&parts[index], at))
            }
            Kind::Alternate(branches) => {
                branches.iter().fold(0, |ends, branch| ends | self.add(branch, starts))
            }
            Kind::Repeat(repeat, body) => {
                let once = self.add(body, starts);
                let once = if repeat.max == Some(1) { once } else { self.give_up(once) };
                once | if repeat.min == 0 { starts } else { 0 }
            }
            _ => self.give_up(starts),
        }
    }

    fn add_char(&mut self, ranges: &[(u32, u32)], starts: Distances) -> Distances {
        let (ascii, mut rest) = (ascii_bits(ranges), starts);
        while rest != 0 {
            self.ascii[rest.trailing_zeros() as usize] |= ascii;
            rest &= rest - 1;
        }
        let may_be_pair = ranges.last().is_some_and(|&(_, last)| last > 0xFFFF);
        starts << 1 | if may_be_pair { starts << 2 } else { 0 }
    }

    /// Notes that anything may follow from `starts` on, so that no end is of interest.
    fn give_up(&mut self, starts: Distances) -> Distances {
        self.known = self.known.min(starts.trailing_zeros() as usize);
        0
    }
}
