//! Which characters are the same, diacritics aside.
//!
//! The **base** of `é` is `e`: its canonical decomposition, less the diacritic marks. `が` is its own
//! base, since its mark spells another sound. It has two **parts**, as a Hangul syllable has.

use super::strings::decode;
use super::tables::decompositions::DECOMPOSITIONS;
use super::tables::names::DIACRITIC_MARK;
use crate::base::per_thread::thread_local;
use crate::base::sort::sort;
use crate::base::varint::Varints;
use crate::charset::Class;
use alloc::vec::Vec;
use core::ops::Range;

/// The least of the [`marks`].
pub const FIRST_MARK: u32 = 0x300;

// Hangul's syllables are numbered by their consonant, their vowel and their final, of which the first is none.
const SYLLABLES: Range<u32> = 0xAC00..0xD7A4;
const CONSONANTS: Range<u32> = 0x1100..0x1113;
const VOWELS: Range<u32> = 0x1161..0x1176;
const FINALS: Range<u32> = 0x11A7..0x11C3;
const FINAL_COUNT: u32 = FINALS.end - FINALS.start;
const PER_CONSONANT: u32 = (VOWELS.end - VOWELS.start) * FINAL_COUNT;

#[derive(Default)]
struct Tables {
    /// Each character that is not its own base, with that base, in order.
    bases: Vec<(u32, u32)>,
    /// The same pairs the other way round, in order.
    variants: Vec<(u32, u32)>,
    /// Each character that has two parts, with those, in order.
    composites: Vec<(u32, [u32; 2])>,
}

thread_local! {
    static TABLES: Tables = Tables::decode();
    static NOT_BASES: Class = TABLES.with(|tables| {
        Class::new(tables.bases.iter().map(|&(c, _)| (c, c)).collect()).union(&marks())
    });
}

impl Tables {
    fn decode() -> Tables {
        let mut tables = Tables::default();
        decode(Varints(DECOMPOSITIONS), &mut |entry| match *entry {
            [c, first, second] => tables.composites.push((c, [first, second])),
            _ => {
                tables.bases.push((entry[0], entry[1]));
                tables.variants.push((entry[1], entry[0]));
            }
        });
        sort(&mut tables.variants);
        tables
    }
}

/// The marks that are ignored.
pub fn marks() -> Class {
    DIACRITIC_MARK.class()
}

/// Whether `c` is one of the [`marks`].
pub fn is_mark(c: u32) -> bool {
    c >= FIRST_MARK && DIACRITIC_MARK.contains(c)
}

/// `c` without its diacritics.
pub fn base_of(c: u32) -> u32 {
    TABLES.with(|tables| entries(&tables.bases, (c, c)).first().map_or(c, |&(_, base)| base))
}

/// `class` and the bases of its members.
pub fn with_bases(class: &Class) -> Class {
    TABLES.with(|tables| class.union(&images(class, &tables.bases)))
}

/// The characters whose base is in `class`. No mark is among them.
pub fn based_in(class: &Class) -> Class {
    let variants = TABLES.with(|tables| images(class, &tables.variants));
    NOT_BASES.with(|others| class.subtract(others)).union(&variants)
}

/// The two characters that `c` is composed of, if the second is not a diacritic.
pub fn parts_of(c: u32) -> Option<[u32; 2]> {
    if !SYLLABLES.contains(&c) {
        return TABLES.with(|tables| Some(entries(&tables.composites, (c, c)).first()?.1));
    }
    let index = c - SYLLABLES.start;
    Some(match index % FINAL_COUNT {
        0 => [
            CONSONANTS.start + index / PER_CONSONANT,
            VOWELS.start + index % PER_CONSONANT / FINAL_COUNT,
        ],
        last => [c - last, FINALS.start + last],
    })
}

/// The character that has these parts, if there is one.
pub fn composite_of(parts @ [first, second]: [u32; 2]) -> Option<u32> {
    let composite = if second < FIRST_MARK {
        return None;
    } else if CONSONANTS.contains(&first) && VOWELS.contains(&second) {
        let consonant = (first - CONSONANTS.start) * PER_CONSONANT;
        SYLLABLES.start + consonant + (second - VOWELS.start) * FINAL_COUNT
    } else if FINALS.contains(&second) {
        first + (second - FINALS.start)
    } else {
        TABLES.with(|tables| Some(tables.composites.iter().find(|it| it.1 == parts)?.0))?
    };
    (parts_of(composite) == Some(parts)).then_some(composite)
}

/// What a table gives for the members of `class`.
fn images(class: &Class, table: &[(u32, u32)]) -> Class {
    let mut images = Vec::new();
    for &range in class.ranges() {
        images.extend(entries(table, range).iter().map(|&(_, image)| (image, image)));
    }
    Class::new(images)
}

fn entries<T>(table: &[(u32, T)], (first, last): (u32, u32)) -> &[(u32, T)] {
    let rest = &table[table.partition_point(|entry| entry.0 < first)..];
    &rest[..rest.partition_point(|entry| entry.0 <= last)]
}
