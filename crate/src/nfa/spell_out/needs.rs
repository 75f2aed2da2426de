//! Finds which facts about the path so far each state may yet ask for. This is a compiler's analysis of
//! live variables. Past the last `\1`, the copies for each text of the group can then be one again.

use crate::base::sort::sort;
use crate::nfa::{Nfa, RESET, State, StateId, SubNfa};
use crate::syntax::{Question, Tree};
use alloc::vec::Vec;

/// Each pass sees into one more level of loops.
const MAX_PASSES: usize = 64;

/// A set of variables, by their places in a context.
pub(super) type Mask = u64;

/// How many units a path has consumed since the search began.
pub(super) const DISTANCE: usize = 0;

/// The groups that something refers to. Each has two variables: what it last matched, and its text so far while it is open.
pub(super) struct Variables {
    /// Its number, and 1 if all that matters is that it took part, or else 0.
    groups: Vec<(u32, u32)>,
    /// The most units after the start of the search at which a `\G` can hold.
    pub(super) greatest_distance: u32,
}

/// Of one sub-NFA.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    /// What its start needs.
    pub(super) needs: Mask,
    /// The groups that it sets.
    pub(super) sets: Mask,
}

impl Variables {
    /// `None` if they are too many.
    pub(super) fn of(nfa: &Nfa, sub_nfas: &[SubNfa]) -> Option<Variables> {
        let (mut groups, mut greatest_distance) = (Vec::new(), 0);
        for nfa in sub_nfas.iter().filter_map(SubNfa::any_nfa).chain([nfa]) {
            for state in &nfa.states {
                match *state {
                    State::BackReference { index, .. } => groups.extend(
                        nfa.back_references[index as usize].groups.iter().map(|&it| (it, 0)),
                    ),
                    State::Condition { condition, .. }
                        if condition.question == Question::GroupIsSet =>
                    {
                        groups.push((condition.number, 1))
                    }
                    State::Condition { condition, .. }
                        if condition.question == Question::SearchStart =>
                    {
                        greatest_distance = condition.number.max(greatest_distance)
                    }
                    _ => {}
                }
            }
        }
        // Any mention of a group's text sorts first, and is kept.
        sort(&mut groups);
        groups.dedup_by_key(|&mut (group, _)| group);
        Some(Variables { groups, greatest_distance }).filter(|it| it.count() <= Mask::BITS as usize)
    }

    pub(super) fn count(&self) -> usize {
        1 + 2 * self.groups.len()
    }

    /// The place of what `group` last matched. That of its open text is the next.
    pub(super) fn place_of(&self, group: u32) -> Option<usize> {
        Some(1 + 2 * self.groups.iter().position(|it| it.0 == group)?)
    }

    /// The group that has a place.
    pub(super) fn group_at(&self, place: usize) -> u32 {
        self.groups[(place - 1) / 2].0
    }

    /// The place of the group to which a save belongs.
    pub(super) fn place_of_slot(&self, slot: u32) -> Option<usize> {
        self.place_of((slot & !RESET) / 2 + 1)
    }

    fn bit_of(&self, group: u32) -> Mask {
        self.place_of(group).map_or(0, |place| 1 << place)
    }

    /// What each state needs. `summaries` has those of the sub-NFAs that `nfa` uses.
    pub(super) fn needs(&self, nfa: &Nfa, summaries: &[Summary]) -> Option<Vec<Mask>> {
        let mut needs = vec![0; nfa.state_count()];
        for _ in 0..MAX_PASSES {
            let mut has_changed = false;
            for id in 0..nfa.state_count() {
                let (state, mut after) = (nfa.state(id as StateId), 0);
                nfa.each_target(state, &mut |next| after |= needs[next as usize]);
                let before = self.before(nfa, state, after, summaries);
                has_changed |= core::mem::replace(&mut needs[id], before) != before;
            }
            if !has_changed {
                return Some(needs);
            }
        }
        None
    }

    fn before(&self, nfa: &Nfa, state: State, after: Mask, summaries: &[Summary]) -> Mask {
        match state {
            State::Save { slot, .. } => match self.place_of_slot(slot) {
                None => after,
                Some(place) if slot & RESET != 0 => after & !(1 << place),
                Some(place) if slot % 2 == 0 => after & !(2 << place),
                Some(place) => {
                    let needs_text = after >> place & 1 != 0 && self.groups[place / 2].1 == 0;
                    after & !(1 << place) | Mask::from(needs_text) << (place + 1)
                }
            },
            State::BackReference { index, .. } => nfa.back_references[index as usize]
                .groups
                .iter()
                .fold(after, |all, &it| all | self.bit_of(it)),
            State::Condition { condition, .. } => match condition.question {
                Question::GroupIsSet => after | self.bit_of(condition.number),
                _ => after | 1 << DISTANCE,
            },
            State::Around { index, .. } => {
                after | summaries.get(index as usize).map_or(0, |it| it.needs)
            }
            _ => after,
        }
    }

    pub(super) fn summary(&self, nfa: &Nfa, needs: &[Mask], summaries: &[Summary]) -> Summary {
        let sets = nfa.states.iter().map(|state| match *state {
            State::Save { slot, .. } => self.place_of_slot(slot).map_or(0, |place| 1 << place),
            State::Around { index, .. } => summaries.get(index as usize).map_or(0, |it| it.sets),
            _ => 0,
        });
        let shared = !self.bit_of(Tree::LOCAL_GROUP);
        Summary {
            needs: needs[nfa.start as usize] & shared,
            sets: sets.fold(0, |all, it| all | it) & shared,
        }
    }
}
