//! What `linrex/inspect` needs to know of an NFA, and no engine does.

use super::{Nfa, Test};
use crate::charset::Class;

impl Nfa {
    /// The units that pass `test`.
    pub fn class_of(&self, test: Test) -> Class {
        test.class_index()
            .map_or_else(|| Class::of(test.0), |index| self.classes[index].all.clone())
    }

    /// The units that a one-character look-around looks for. A built-in fact has none.
    pub fn class_of_fact(&self, fact: u8) -> Option<Class> {
        self.around_classes
            .iter()
            .find(|char_around| char_around.0 == 1 << fact)
            .map(|char_around| self.class_of(char_around.1))
    }

    /// About how much memory its states and classes take.
    pub fn bytes_used(&self) -> usize {
        let classes = self.classes.iter().map(|class| size_of_val(class.all.ranges()));
        size_of_val(&self.states[..])
            + size_of_val(&self.branches[..])
            + size_of_val(&self.looks_behind[..])
            + size_of_val(&self.classes[..])
            + classes.sum::<usize>()
    }
}
