//! Tells `linrex/inspect` what a prefilter looks for, and how.

use super::{Finder, Prefilter};
use crate::analysis::literals::{Encoding, RequiredLiterals, Sets};
use crate::charset::Class;
use crate::syntax::Tree;
use alloc::vec::Vec;

/// A prefilter in words.
pub struct Description {
    /// The name of its scan in `linrex/inspect`'s types.
    pub name: &'static str,
    /// A heading for the scan.
    pub title: &'static str,
    /// How the scan works, as a clause.
    pub method: &'static str,
    /// The first few literals, each as the bytes that its positions allow.
    pub literals: Vec<Vec<Class>>,
    /// How many there are in all.
    pub literal_count: usize,
    /// A match may begin before its literal.
    pub steps_back: bool,
    /// The literal may be in a look-around.
    pub is_in_around: bool,
}

impl Finder {
    fn name_title_and_method(&self) -> [&'static str; 3] {
        match self {
            Finder::Pair(_) => [
                "pair-scan",
                "Skip ahead with a byte-pair scan",
                "Vectors look for its rarest bytes",
            ],
            Finder::Run(_) => [
                "run-scan",
                "Skip ahead to a run of one class",
                "Vectors look for that many such bytes in a row",
            ],
            Finder::Teddy(_) => {
                ["teddy", "Skip ahead with Teddy", "Vector shuffles test 16 positions at once"]
            }
            Finder::Grams(_) => [
                "gram-scan",
                "Skip ahead with a hashed filter",
                "Hashes of a few bytes rule out most positions",
            ],
        }
    }
}

impl Prefilter {
    /// `trees` are those that it was made of. It keeps no literals, so they are extracted again.
    pub fn describe(&self, trees: &[Tree], most_literals: usize) -> Option<Description> {
        let mut sets = Sets::default();
        let literals = RequiredLiterals::of(trees, Encoding::Utf8, &mut sets)?.literals;
        let class =
            |&id: &u32| Class::new(sets.get(id).bytes().map(|b| (b.into(), b.into())).collect());
        let listed = literals.iter().take(most_literals);
        let [name, title, method] = self.finder.name_title_and_method();
        Some(Description {
            name,
            title,
            method,
            literals: listed.map(|literal| literal.ids().iter().map(class).collect()).collect(),
            literal_count: literals.len(),
            steps_back: !self.lead_in.is_empty(),
            is_in_around: !self.is_within_matches(),
        })
    }
}
