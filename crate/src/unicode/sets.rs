//! Decodes sets of code points, each stored as its difference from something already known.
//!
//! The general categories are stored once, as runs that cover the code space. Every set has a
//! recipe: its length in bytes, then these numbers.
//!
//! 1. A mask of the categories to start from.
//! 2. Twice the distance back to a set whose members to flip (0 for none), plus 1 if reserved
//!    code points are removed at the end. That spares a script from listing its gaps.
//! 3. The steps between the edges of further ranges to flip.

use super::Set;
use super::fold::Folding;
use super::tables::categories::{CATEGORIES, LENGTHS};
use super::tables::recipes::RECIPES;
use crate::base::per_thread::thread_local;
use crate::base::varint::Varints;
use crate::charset::{Class, MAX_CHAR};
use alloc::vec::Vec;
use core::cell::RefCell;

/// The mask of the unassigned code points other than noncharacters.
const RESERVED: u32 = 1;

thread_local! {
    /// Four slots to a set, one for each way of asking for it.
    static DECODED: RefCell<Vec<Option<Class>>> = const { RefCell::new(Vec::new()) };
}

impl Set {
    /// Its members.
    pub fn class(self) -> Class {
        self.variant(false, false)
    }

    /// Whether `c` is a member.
    pub fn contains(self, c: u32) -> bool {
        self.class().contains(c)
    }

    /// Folding comes before negation, so that a caseless `\P{Lu}` leaves out `a` as well as `A`.
    pub fn variant(self, folded: bool, negated: bool) -> Class {
        let slot = self.0 as usize * 4 + usize::from(folded) * 2 + usize::from(negated);
        if let Some(class) = DECODED.with(|decoded| decoded.borrow().get(slot).cloned().flatten()) {
            return class;
        }
        let class = match (folded, negated) {
            (_, true) => self.variant(folded, false).negate(MAX_CHAR),
            (true, false) => Folding::Simple.fold(&self.class()),
            (false, false) => self.decode(),
        };
        DECODED.with(|decoded| {
            let decoded = &mut *decoded.borrow_mut();
            decoded.resize(decoded.len().max(slot + 1), None);
            decoded[slot] = Some(class.clone());
        });
        class
    }

    fn decode(self) -> Class {
        let mut recipe = self.recipe();
        let categories = recipe.next().unwrap_or(0);
        let link = recipe.next().unwrap_or(0);
        let mut class = read_ranges(recipe);
        if categories != 0 {
            class = class.symmetric_difference(&in_categories(categories));
        }
        if link >> 1 != 0 {
            class = class.symmetric_difference(&Set(self.0 - (link >> 1)).class());
        }
        if link & 1 != 0 {
            class = class.subtract(&in_categories(RESERVED));
        }
        class
    }

    fn recipe(self) -> Varints {
        let mut rest = Varints(RECIPES);
        let mut recipe: &[u8] = &[];
        for _ in 0..=self.0 {
            let length = rest.next().unwrap_or(0);
            (recipe, rest.0) = rest.0.split_at(length as usize);
        }
        Varints(recipe)
    }
}

fn read_ranges(mut steps: Varints) -> Class {
    let mut ranges = Vec::with_capacity(steps.0.len() / 2);
    let mut end = 0;
    while let (Some(gap), Some(length)) = (steps.next(), steps.next()) {
        let first = end + gap;
        end = first + length;
        ranges.push((first, end - 1));
    }
    Class::from_canonical(ranges)
}

fn in_categories(mask: u32) -> Class {
    let mut ranges: Vec<(u32, u32)> = Vec::new();
    let mut first = 0;
    for (category, length) in CATEGORIES.iter().zip(Varints(LENGTHS)) {
        if mask >> category & 1 != 0 {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == first => *last += length,
                _ => ranges.push((first, first + length - 1)),
            }
        }
        first += length;
    }
    Class::from_canonical(ranges)
}
