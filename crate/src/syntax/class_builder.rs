//! Evaluates what stands between one pair of brackets, such as `\w+-&&\p{Latin}--a-f`.
//!
//! Applying each item to the result so far would be quadratic: think of a huge class and then
//! `--a` many times. So items are gathered, and combined in halves.

use super::ErrorKind;
use super::constructs::Operator;
use super::flags::Flags;
use super::limits::Budget;
use crate::charset::{Class, MAX_CHAR};
use alloc::vec::Vec;

/// Operators bind more loosely than union, and apply from the left.
#[derive(Default)]
pub struct ClassBuilder {
    /// The ranges of the current operand, not yet folded.
    ranges: Vec<(u32, u32)>,
    /// The classes of the current operand, each already folded.
    classes: Vec<Class>,
    /// The earlier operands, each with the operator that follows it.
    chain: Vec<(Class, Operator)>,
}

impl ClassBuilder {
    pub fn add_range(
        &mut self,
        first: u32,
        last: u32,
        budget: &mut Budget,
    ) -> Result<(), ErrorKind> {
        budget.charge(size_of::<(u32, u32)>())?;
        self.ranges.push((first, last));
        note!(Range(first, last));
        Ok(())
    }

    pub fn add_class(&mut self, class: Class, budget: &mut Budget) -> Result<(), ErrorKind> {
        budget.charge(size_of::<Class>())?;
        let class = budget.keep(class)?;
        note!(Class(class.clone()));
        self.classes.push(class);
        Ok(())
    }

    pub fn add_operator(
        &mut self,
        operator: Operator,
        flags: Flags,
        budget: &mut Budget,
    ) -> Result<(), ErrorKind> {
        budget.charge(size_of::<(Class, Operator)>())?;
        let operand = budget.keep(self.take_operand(flags))?;
        self.chain.push((operand, operator));
        note!(Operator(operator));
        Ok(())
    }

    pub fn finish(mut self, flags: Flags) -> Class {
        let last = self.take_operand(flags);
        match self.chain.as_slice() {
            [] => last,
            [(first, Operator::Intersect)] => first.intersect(&last),
            [(first, Operator::Subtract)] => first.subtract(&last),
            chain @ [(first, _), ..] => Effect::of_chain(chain, &last).apply(first),
        }
    }

    /// Set operations keep folded classes folded, so only the ranges need folding.
    fn take_operand(&mut self, flags: Flags) -> Class {
        if !self.ranges.is_empty() {
            self.classes.push(flags.fold(Class::new(core::mem::take(&mut self.ranges))));
        }
        union_of(&core::mem::take(&mut self.classes))
    }
}

fn union_of(classes: &[Class]) -> Class {
    match classes {
        [] => Class::default(),
        [only] => only.clone(),
        _ => {
            let (left, right) = classes.split_at(classes.len() / 2);
            union_of(left).union(&union_of(right))
        }
    }
}

/// What any run of operations does to the class on its left: it keeps some members, then flips some.
struct Effect {
    kept: Class,
    flipped: Class,
}

impl Effect {
    /// The effect on the first operand of `chain` of all that follows it, ending with `last`.
    fn of_chain(chain: &[(Class, Operator)], last: &Class) -> Effect {
        if let [(_, operator)] = chain {
            let none = Class::default();
            let (kept, flipped) = match operator {
                Operator::Intersect => (last.clone(), none),
                Operator::Subtract => (last.negate(MAX_CHAR), none),
                Operator::SymmetricDifference => (none.negate(MAX_CHAR), last.clone()),
            };
            return Effect { kept, flipped };
        }
        let (left, right) = chain.split_at(chain.len() / 2);
        let (earlier, later) = (Effect::of_chain(left, &right[0].0), Effect::of_chain(right, last));
        Effect { kept: earlier.kept.intersect(&later.kept), flipped: later.apply(&earlier.flipped) }
    }

    fn apply(&self, class: &Class) -> Class {
        class.intersect(&self.kept).symmetric_difference(&self.flipped)
    }
}
