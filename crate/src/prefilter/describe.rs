//! Tells `linrex/inspect` what a prefilter looks for, and how.

use super::fingerprint::Sets;
use super::{Encoding, Finder, Prefilter, extract};
use crate::charset::Class;
use crate::syntax::Tree;

#[derive(Clone, Copy)]
pub enum Method {
    Pair,
    Run,
    Teddy,
    Grams,
}

pub struct Scan {
    pub method: Method,
    /// The first few fingerprints, each as the bytes that its positions allow.
    pub prints: Vec<Vec<Class>>,
    pub print_count: usize,
    pub steps_back: bool,
    pub is_in_around: bool,
}

impl Prefilter {
    /// `trees` are those that it was made of. It keeps no fingerprints, so they are extracted again.
    pub fn describe(&self, trees: &[Tree], most_prints: usize) -> Option<Scan> {
        let mut sets = Sets::default();
        let prints = extract::required(trees, Encoding::Utf8, &mut sets)?.prints;
        let class =
            |&id: &u32| Class::new(sets.get(id).bytes().map(|b| (b.into(), b.into())).collect());
        let listed = prints.iter().take(most_prints);
        Some(Scan {
            method: match self.finder {
                Finder::Pair(_) => Method::Pair,
                Finder::Run(_) => Method::Run,
                Finder::Teddy(_) => Method::Teddy,
                Finder::Grams(_) => Method::Grams,
            },
            prints: listed.map(|print| print.ids().iter().map(class).collect()).collect(),
            print_count: prints.len(),
            steps_back: !self.lead_in.is_empty(),
            is_in_around: self.overhang.is_some(),
        })
    }
}
