//! Spells out back-references, conditions and `\G`, so that the linear engines can match them.
//!
//! `(['"]).*?\1` becomes `(').*?'|(").*?"`. That is the product of the NFA and a **context**, which holds what
//! later states may ask about the path so far. It works where a group has few possible texts.
//!
//! For a pattern that backtracks, such as ``(`{3,}).*?\1``, the product can still be made in part, for the shorter texts.
//! A DFA that comes to its edge then gives way to the backtracker.

mod needs;

use super::sub_nfa::{MAX_FACTS, Role, add_fact};
use super::{Assertion, Nfa, RESET, State, StateId, SubNfa, Test, Unit};
use crate::base::interner::Interner;
use crate::charset::Class;
use crate::input::{Direction, Side};
use crate::syntax::{Around, Condition, Question, Tree};
use alloc::vec::Vec;
use needs::{DISTANCE, Mask, Summary, Variables};

/// The most possible texts of a group that count as few.
pub const MAX_TEXTS: u32 = 1024;
/// The greatest distance from the start of a search that `\G` in a look-behind may ask about.
pub const MAX_DISTANCE: u32 = 255;

/// What spelling out may add to a small pattern.
const STATES_PER_PATTERN: usize = 1 << 15;

/// As any state that only a backtracker can follow, it makes a DFA give way.
const GIVING_WAY: State = State::Enter { index: 0, next: 0, if_empty: 0 };

/// The value of a variable: one of these, or [`FIRST_TEXT`] plus the number of a text. A distance is one more
/// than its units, or [`UNSET`] if it is too far to matter.
const UNSET: u32 = 0;
/// The group has taken part, with any text.
const UNKNOWN: u32 = 1;
/// The empty text.
const FIRST_TEXT: u32 = 2;

/// How far a group's text is followed.
struct Limits {
    units: usize,
    /// Of one class.
    members: u32,
    texts: u32,
    states: usize,
}

/// The product cannot be made. This is the group to blame, or else 0.
pub struct Unspelt(pub u32);

/// The linear automata, with at most `max_states` states. `distance` is how many units after the start of the
/// search every match begins, if `\G` can tell. `facts` has the classes of the one-character look-arounds.
#[inline(never)]
pub(super) fn spell_out(
    (nfa, sub_nfas): (&Nfa, &[SubNfa]),
    facts: Vec<Class>,
    distance: Option<u32>,
    max_states: usize,
) -> Result<(Nfa, Vec<SubNfa>), Unspelt> {
    let own: usize =
        sub_nfas.iter().filter_map(SubNfa::any_nfa).chain([nfa]).map(Nfa::state_count).sum();
    let states = max_states
        .min(STATES_PER_PATTERN.saturating_mul(nfa.pattern_count as usize).saturating_add(8 * own));
    let limits = Limits { units: 256, members: MAX_TEXTS, texts: u32::MAX, states };
    let mut speller = Speller::new(nfa, sub_nfas, limits, Some(facts))?;
    let mut context = vec![UNSET; speller.variables.count()];
    context[DISTANCE] = distance.map_or(UNSET, |units| units + 1);
    Ok((speller.copy(nfa, &context, false)?, speller.copies))
}

/// The automata of a pattern that backtracks, as far as they can be spelt out with few states.
pub fn spell_out_in_part(nfa: &Nfa, sub_nfas: &[SubNfa]) -> Option<(Nfa, Vec<SubNfa>)> {
    let limits = Limits { units: 40, members: 4, texts: 128, states: 8000 };
    let mut speller = Speller::new(nfa, sub_nfas, limits, None).ok()?;
    let context = vec![UNSET; speller.variables.count()];
    (context.len() > 1).then_some(())?;
    Some((speller.copy(nfa, &context, false).ok()?, speller.copies))
}

struct Speller<'a> {
    sub_nfas: &'a [SubNfa],
    variables: Variables,
    summaries: Vec<Summary>,
    /// What is left of them.
    limits: Limits,
    /// Absent where the product is made in part.
    facts: Option<Vec<Class>>,
    texts: Interner,
    /// The sub-NFAs, once for each context with which they are reached.
    copies: Vec<SubNfa>,
    /// The index of an original, and that context.
    copy_keys: Interner,
    copy_of_key: Vec<Option<Copied>>,
    has_copy: Vec<bool>,
}

#[derive(Clone, Copy)]
enum Copied {
    SubNfa(u32),
    /// It has come to one character, as `(?!\1)` may.
    Fact(u8),
}

/// One copy while it is made. The key of each state is its original, a detail, and its context.
///
/// The detail is how many units of a back-reference have been matched, or the member of a class that is
/// being tried, plus one.
struct Product<'a> {
    original: &'a Nfa,
    needs: Vec<Mask>,
    /// In a look-behind, the distance stays that of its end.
    is_behind: bool,
    keys: Interner,
    nfa: Nfa,
    /// The tests for the cases of a letter.
    variants: Vec<(Class, Test)>,
}

impl Product<'_> {
    fn id(&mut self, original: StateId, detail: u32, context: &[u32]) -> StateId {
        id_in(&mut self.keys, &self.needs, (original, detail), context)
    }

    fn union(&mut self, choices: impl Iterator<Item = (StateId, u32)>, context: &[u32]) -> State {
        let branches = self.nfa.branches.len() as u32;
        for (original, detail) in choices {
            let id = self.id(original, detail, context);
            self.nfa.branches.push(id);
        }
        State::Union { branches, count: self.nfa.branches.len() as u32 - branches }
    }

    /// A state that goes on at `next`, or for `None` fails.
    #[inline(never)]
    fn jump(&mut self, next: Option<StateId>, context: &[u32]) -> State {
        self.union(next.into_iter().map(|next| (next, 0)), context)
    }
}

#[inline(never)]
fn id_in(
    keys: &mut Interner,
    needs: &[Mask],
    (original, detail): (StateId, u32),
    context: &[u32],
) -> StateId {
    keys.intern(&masked(&[original, detail], context, needs[original as usize]))
}

/// `head`, and then `context` without what is not needed.
fn masked(head: &[u32], context: &[u32], needs: Mask) -> Vec<u32> {
    let kept = (0..)
        .zip(context)
        .map(|(place, &value)| if needs >> place & 1 != 0 { value } else { UNSET });
    let mut key = head.to_vec();
    key.extend(kept);
    key
}

impl<'a> Speller<'a> {
    fn new(
        nfa: &Nfa,
        sub_nfas: &'a [SubNfa],
        limits: Limits,
        facts: Option<Vec<Class>>,
    ) -> Result<Speller<'a>, Unspelt> {
        let variables = Variables::of(nfa, sub_nfas).ok_or(Unspelt(0))?;
        let mut summaries = Vec::new();
        for sub_nfa in sub_nfas {
            let nfa = sub_nfa.any_nfa().ok_or(Unspelt(0))?;
            let needs = variables.needs(nfa, &summaries).ok_or(Unspelt(0))?;
            let summary = variables.summary(nfa, &needs, &summaries);
            let is_negated = sub_nfa.around().is_some_and(|around| around.negated);
            // From right to left, its groups would close in another order than they do in a forward NFA.
            let is_backward =
                sub_nfa.around().is_some_and(|it| it.direction() == Direction::Backward);
            if is_backward && summary.sets != 0 && facts.is_some() {
                return Err(Unspelt(variables.group_at(summary.sets.trailing_zeros() as usize)));
            }
            summaries.push(Summary { sets: if is_negated { 0 } else { summary.sets }, ..summary });
        }
        let mut texts = Interner::default();
        texts.intern(&[]);
        let (copies, copy_keys, copy_of_key) = Default::default();
        let has_copy = vec![false; sub_nfas.len()];
        Ok(Speller {
            sub_nfas,
            variables,
            summaries,
            limits,
            facts,
            texts,
            copies,
            copy_keys,
            copy_of_key,
            has_copy,
        })
    }

    /// `original`, for where its start has this context.
    fn copy(&mut self, original: &Nfa, context: &[u32], is_behind: bool) -> Result<Nfa, Unspelt> {
        let needs = self.variables.needs(original, &self.summaries);
        let (needs, nfa) = (needs.ok_or(Unspelt(0))?, original.without_states());
        let mut product = Product {
            original,
            needs,
            is_behind,
            keys: Interner::default(),
            nfa,
            variants: Vec::new(),
        };
        (0..original.pattern_count).for_each(|pattern| _ = product.id(pattern, 0, context));
        product.nfa.start = product.id(original.start, 0, context);
        while product.nfa.state_count() < product.keys.count() as usize {
            let key = product.keys.get(product.nfa.state_count() as u32).to_vec();
            self.limits.states = self.limits.states.saturating_sub(1);
            let state = match self.state(&mut product, (key[0], key[1]), &key[2..]) {
                Err(_) if self.facts.is_none() => GIVING_WAY,
                state => state?,
            };
            product.nfa.states.push(state);
        }
        product.nfa.back_references.clear();
        product.nfa.finish_copy();
        Ok(product.nfa)
    }

    #[inline(never)]
    fn state(
        &mut self,
        product: &mut Product,
        (id, detail): (StateId, u32),
        context: &[u32],
    ) -> Result<State, Unspelt> {
        if self.limits.states == 0
            || product.keys.count() as usize
                > product.nfa.state_count() + self.limits.states + MAX_TEXTS as usize
        {
            let place = (1..context.len()).find(|&place| context[place] != UNSET);
            return Err(Unspelt(place.map_or(0, |place| self.variables.group_at(place))));
        }
        Ok(match product.original.state(id) {
            State::Step { next, .. } if detail > 0 => {
                let after = self.after_unit(product, Some(detail - 1), context);
                State::Step { test: Test(detail - 1), next: product.id(next, 0, &after) }
            }
            State::Step { test, next } => match self.members(product.original, test, context) {
                Some(members) => {
                    let units = members.ranges().iter().flat_map(|&(first, last)| first..=last);
                    product.union(units.map(|unit| (id, unit + 1)), context)
                }
                None => State::Step {
                    test,
                    next: product.id(next, 0, &self.after_unit(product, None, context)),
                },
            },
            State::Save { slot, next } => {
                let after = self.after_save(slot, context);
                match (slot & !RESET) / 2 + 1 >= Tree::FIRST_HIDDEN_GROUP {
                    true => product.jump(Some(next), &after),
                    false => State::Save { slot, next: product.id(next, 0, &after) },
                }
            }
            State::Condition { condition, next } => {
                product.jump(Some(next).filter(|_| self.holds(condition, context)), context)
            }
            State::BackReference { .. } => self.back_reference(product, (id, detail), context)?,
            State::Around { index, next, first_set } => {
                let seen_outside =
                    self.summaries[index as usize].sets & product.needs[next as usize];
                if seen_outside != 0 {
                    return Err(Unspelt(
                        self.variables.group_at(seen_outside.trailing_zeros() as usize),
                    ));
                }
                let around = self.sub_nfas[index as usize].around().ok_or(Unspelt(0))?;
                let (copy, next) = (
                    self.copy_sub_nfa(index, around, product.is_behind, context)?,
                    product.id(next, 0, context),
                );
                match copy {
                    Copied::SubNfa(index) => State::Around { index, next, first_set },
                    Copied::Fact(fact) => {
                        let class = &self.facts.as_deref().unwrap_or_default()
                            [usize::from(fact) - Side::BUILT_IN_FACTS as usize];
                        product.nfa.use_around_fact(fact, around, |nfa| nfa.add_class(class));
                        State::Look { look: Assertion::CharAround { fact, around }, next }
                    }
                }
            }
            State::Enter { .. } => return Err(Unspelt(0)),
            state => {
                let Product { original, needs, keys, nfa, .. } = product;
                nfa.adopt(original, state, &mut |next| id_in(keys, needs, (next, 0), context))
            }
        })
    }

    /// The units that pass `test`, if they are to be told apart since a group is open.
    fn members(&mut self, nfa: &Nfa, test: Test, context: &[u32]) -> Option<Class> {
        let open = context[1..].as_chunks().0.iter().map(|&[_, text]| text);
        let open = open.filter(|&text| text >= FIRST_TEXT);
        let longest = open.map(|text| self.texts.get(text - FIRST_TEXT).len()).max()?;
        let members = nfa.class_of(test);
        let count: u32 = members.ranges().iter().map(|(first, last)| last - first + 1).sum();
        (longest < self.limits.units && count <= self.limits.members).then_some(())?;
        self.limits.texts = self.limits.texts.checked_sub(count)?;
        Some(members)
    }

    /// The context after one more unit, which is `None` if it is not known.
    fn after_unit(&mut self, product: &Product, unit: Option<u32>, context: &[u32]) -> Vec<u32> {
        let mut after = context.to_vec();
        if !product.is_behind && after[DISTANCE] != UNSET {
            after[DISTANCE] = if after[DISTANCE] > self.variables.greatest_distance {
                UNSET
            } else {
                after[DISTANCE] + 1
            };
        }
        for [_, text] in after[1..].as_chunks_mut().0.iter_mut().filter(|it| it[1] >= FIRST_TEXT) {
            *text = unit.map_or(UNKNOWN, |unit| {
                FIRST_TEXT
                    + self.texts.intern(&[self.texts.get(*text - FIRST_TEXT), &[unit]].concat())
            });
        }
        after
    }

    /// A group changes only when it closes, so that `(a|b\1)+` sees the iteration before.
    fn after_save(&self, slot: u32, context: &[u32]) -> Vec<u32> {
        let mut after = context.to_vec();
        match self.variables.place_of_slot(slot) {
            None => {}
            Some(place) if slot & RESET != 0 => after[place] = UNSET,
            Some(place) if slot.is_multiple_of(2) => after[place + 1] = FIRST_TEXT,
            Some(place) => after[place] = core::mem::take(&mut after[place + 1]).max(UNKNOWN),
        }
        after
    }

    fn holds(&self, Condition { question, number, negated }: Condition, context: &[u32]) -> bool {
        let answer = match question {
            Question::GroupIsSet => {
                self.variables.place_of(number).is_some_and(|place| context[place] != UNSET)
            }
            Question::SearchStart => context[DISTANCE] == number + 1,
            // No call is followed.
            Question::InCallOf | Question::InAnyCall => false,
        };
        answer != negated
    }

    /// Matches the next unit of a back-reference, of which `done` have been matched.
    fn back_reference(
        &mut self,
        product: &mut Product,
        (id, done): (StateId, u32),
        context: &[u32],
    ) -> Result<State, Unspelt> {
        let State::BackReference { index, next, if_empty } = product.original.state(id) else {
            unreachable!()
        };
        let about = &product.original.back_references[index as usize];
        let mut values = about
            .groups
            .iter()
            .filter_map(|&group| Some((group, context[self.variables.place_of(group)?])));
        let (group, text) = match values.find(|&(_, value)| value != UNSET) {
            None => {
                return Ok(product.jump(Some(if_empty).filter(|_| about.empty_if_unset), context));
            }
            Some((_, FIRST_TEXT)) => return Ok(product.jump(Some(if_empty), context)),
            Some((group, text)) if text == UNKNOWN || about.ignores_diacritics => {
                return Err(Unspelt(group));
            }
            Some((group, text)) => (group, self.texts.get(text - FIRST_TEXT)),
        };
        let (place, _) = product.nfa.direction.order(done as usize, text.len() - 1 - done as usize);
        let (unit, is_last) = (text[place], done as usize + 1 == text.len());
        let variants = about.folding.variants(unit);
        let is_wide = |class: &Class| class.bounds().is_some_and(|(_, last)| last >= 0x80);
        if product.nfa.unit == Unit::Byte
            && about.folding.goes_beyond_ascii()
            && (unit >= 0x80 || variants.as_ref().is_some_and(is_wide))
        {
            return Err(Unspelt(group));
        }
        let after = self.after_unit(product, Some(unit).filter(|_| variants.is_none()), context);
        let test = variants.map_or(Test(unit), |class| {
            let known = product.variants.iter().find(|(known, _)| *known == class).map(|it| it.1);
            known.unwrap_or_else(|| {
                let test = product.nfa.add_class(&class);
                product.variants.push((class, test));
                test
            })
        });
        Ok(State::Step {
            test,
            next: if is_last {
                product.id(next, 0, &after)
            } else {
                product.id(id, done + 1, &after)
            },
        })
    }

    /// Its copy comes after those within it.
    fn copy_sub_nfa(
        &mut self,
        index: u32,
        around: Around,
        is_behind: bool,
        context: &[u32],
    ) -> Result<Copied, Unspelt> {
        let original = &self.sub_nfas[index as usize];
        let key = masked(&[index], context, self.summaries[index as usize].needs);
        let number = self.copy_keys.intern(&key) as usize;
        if let Some(&copy) = self.copy_of_key.get(number) {
            return copy.ok_or(Unspelt(0));
        }
        self.copy_of_key.push(None);
        // One slot notes where a look-around with groups was used, and cannot tell which copy it was.
        let is_second = core::mem::replace(&mut self.has_copy[index as usize], true);
        let is_in_part = self.facts.is_none();
        // The DFA that runs a partial product has rows only for look-aheads with no groups.
        if (original.groups.is_some() && (is_second || is_in_part)) || (around.behind && is_in_part)
        {
            return Err(Unspelt(0));
        }
        let mut copy = |nfa: &Option<Nfa>| {
            nfa.as_ref()
                .map(|nfa| self.copy(nfa, &key[1..], is_behind || around.behind))
                .transpose()
        };
        let (forward, directed) = (copy(&original.forward)?, copy(&original.directed)?);
        let is_plain =
            original.groups.is_none() && !matches!(original.role, Role::Guard { is_fenced: true });
        let class = forward.as_ref().filter(|_| is_plain).and_then(only_unit_of);
        let fact = class
            .zip(self.facts.as_mut())
            .and_then(|(class, facts)| add_fact(facts, class, MAX_FACTS));
        let copied = fact.map_or(Copied::SubNfa(self.copies.len() as u32), Copied::Fact);
        self.copy_of_key[number] = Some(copied);
        if fact.is_none() {
            self.copies.push(SubNfa { forward, directed, ..*original });
        }
        Ok(copied)
    }
}

/// The units that `nfa` matches, if it is one step.
fn only_unit_of(nfa: &Nfa) -> Option<Class> {
    match nfa.state(nfa.start) {
        State::Step { test, next: 0 } => Some(nfa.class_of(test)),
        _ => None,
    }
}
