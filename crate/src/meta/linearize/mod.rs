//! Readies a pattern that uses Perl's features for the linear engines, or finds that it must backtrack.
//!
//! | Feature | What becomes of it |
//! | --- | --- |
//! | Subroutine calls | `calls` writes them out |
//! | Groups in a look-around in a loop | Here each gets a look-around of its own |
//! | Atomic groups | `nfa/compile/atomic.rs` guards their choices |
//! | Back-references, conditionals | `nfa/spell_out` makes a copy for each text |
//! | `\K`, `\G`, `(*SKIP)(*FAIL)` | `meta/regex/marked.rs` sees to them around each search |

mod calls;

use crate::base::sort::sort;
use crate::input::Look;
use crate::nfa::{MAX_DISTANCE, MAX_TEXTS, Refusal};
use crate::syntax::{
    Around, Budget, Condition, ErrorKind, Kind, Options, Question, RepeatRule, Tree, Uses,
};
use alloc::vec::Vec;

/// The walks here hold trees on the stack, so a pattern whose features lie deeper than this must backtrack.
const MAX_DEPTH: u32 = 600;

/// Whether [`linearize`] has anything to say of a pattern.
pub(super) fn is_special(tree: &Tree, options: &Options) -> bool {
    // In ECMAScript each iteration resets its groups, so only a look-around's last use counts.
    !tree.properties().uses.is_empty()
        || (tree.properties().groups_in_around && !options.dialect.is_ecmascript())
}

/// The tree to compile. That may yet be refused, if spelling it out takes too many states. What it adds
/// is taken off the size limit.
#[inline(never)]
pub(super) fn linearize(written: &Tree, options: &mut Options) -> Result<Tree, Refusal> {
    let mut budget = Budget::new(options.size_limit);
    let expanded = written
        .properties()
        .uses
        .contains(Uses::CALL)
        .then(|| calls::write_out(written, &mut budget));
    let expanded = expanded.transpose()?;
    let tree = expanded.as_ref().unwrap_or(written);
    let (mut referred, mut groups) = (Vec::new(), Vec::new());
    survey(tree, &mut referred, &mut groups);
    sort(&mut referred);
    sort(&mut groups);
    let mut rewriter = Rewriter { options, budget, referred, groups };
    let linear = rewriter.node(tree, Place::default())?;
    options.size_limit = rewriter.budget.bytes_left();
    Ok(linear)
}

/// The greatest distance from the start of a search at which a `\G` of a linear tree can hold.
pub(super) fn search_start_reach(tree: &Tree) -> Option<u32> {
    match tree.kind() {
        _ if !tree.properties().uses.contains(Uses::SEARCH_START) => None,
        Kind::Condition(condition) => Some(condition.number),
        _ => tree.children().iter().filter_map(search_start_reach).max(),
    }
}

/// What can match of a linear tree far from the start of a search, or a little more.
pub(super) fn far_from_search_start(tree: &Tree) -> Tree {
    match tree.kind() {
        _ if !tree.properties().uses.contains(Uses::SEARCH_START) => tree.clone(),
        Kind::Condition(_) => Tree::never(),
        Kind::Around(..) => tree.clone(),
        _ => tree.with_children(tree.children().iter().map(far_from_search_start).collect()),
    }
}

/// Whether [`far_from_search_start`] covers a search from the start of a text too, as it does for `\G(?!^)`.
pub(super) fn is_far_from_text_start(tree: &Tree) -> bool {
    let is_not_start = |part: &Tree| matches!(part.kind(), Kind::Around(Around { negated: true, .. }, body) if holds_at_text_start(body));
    match tree.kind() {
        _ if !tree.properties().uses.contains(Uses::SEARCH_START) => true,
        Kind::Condition(_) => false,
        Kind::Concat(parts) => (0..parts.len()).all(|index| {
            let mut neighbours = parts[index.saturating_sub(1)..parts.len().min(index + 2)].iter();
            let is_mere_test = matches!(parts[index].kind(), Kind::Condition(_));
            (is_mere_test && neighbours.any(is_not_start)) || is_far_from_text_start(&parts[index])
        }),
        _ => tree.children().iter().all(is_far_from_text_start),
    }
}

fn holds_at_text_start(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Look(look) => matches!(look, Look::TextStart | Look::LineStart | Look::CrlfLineStart),
        Kind::Concat(parts) => parts.iter().all(holds_at_text_start),
        Kind::Alternate(branches) => branches.iter().any(holds_at_text_start),
        _ => false,
    }
}

/// Whether every match begins where the search does.
pub(super) fn begins_at_search_start(tree: &Tree) -> bool {
    match tree.kind() {
        _ if !tree.properties().uses.contains(Uses::SEARCH_START) => false,
        Kind::Condition(_) => true,
        Kind::Alternate(branches) => branches.iter().all(begins_at_search_start),
        Kind::Around(Around { negated: false, behind, .. }, body) => {
            (!behind || body.properties().max_bytes == Some(0)) && begins_at_search_start(body)
        }
        Kind::Repeat(repeat, body) => repeat.min > 0 && begins_at_search_start(body),
        Kind::Concat(_) | Kind::Group(..) | Kind::Atomic(_) => {
            tree.children().iter().any(begins_at_search_start)
        }
        _ => false,
    }
}

/// Lists the groups whose text is referred to, and all groups that can take part, as often as they occur.
fn survey(tree: &Tree, referred: &mut Vec<u32>, groups: &mut Vec<u32>) {
    let known = groups.len();
    tree.children().iter().for_each(|child| survey(child, referred, groups));
    match tree.kind() {
        Kind::BackReference(reference) => referred.extend(&reference.groups),
        Kind::Group(index, _) => groups.push(*index),
        Kind::Around(Around { negated: true, .. }, _) => groups.truncate(known),
        _ => {}
    }
}

/// What lies around a node.
#[derive(Clone, Copy, Default)]
struct Place {
    depth: u32,
    in_loop: bool,
    in_around: bool,
    /// The nearest look-around is a look-behind.
    is_backward: bool,
    /// Within any look-behind, how many characters lie between the node and its end, if that is fixed.
    behind: Option<Option<u32>>,
}

impl Place {
    /// For what `tree` follows.
    fn before(self, tree: &Tree) -> Place {
        let moved = |chars: Option<u32>| match fixed_chars(tree)? {
            0 => chars,
            more => chars?.checked_add(more).filter(|_| self.is_backward),
        };
        Place { behind: self.behind.map(moved), ..self }
    }

    fn unknown(self) -> Place {
        Place { behind: self.behind.map(|_| None), ..self }
    }
}

struct Rewriter<'a> {
    options: &'a Options,
    budget: Budget,
    referred: Vec<u32>,
    groups: Vec<u32>,
}

fn refusal(kind: ErrorKind, group: u32) -> Refusal {
    Refusal { pattern: 0, kind, group }
}

impl Rewriter<'_> {
    fn node(&mut self, tree: &Tree, place: Place) -> Result<Tree, Refusal> {
        let place = Place { depth: place.depth + 1, ..place };
        let properties = tree.properties();
        if properties.uses.is_empty()
            && properties.groups.is_none()
            && !matches!(tree.kind(), Kind::Group(..))
        {
            return Ok(tree.clone());
        }
        if place.depth > MAX_DEPTH {
            return if is_special(tree, self.options) {
                Err(refusal(ErrorKind::TooDeep, 0))
            } else {
                Ok(tree.clone())
            };
        }
        let mut inside = place;
        match tree.kind() {
            Kind::Condition(Condition { question: Question::SearchStart, .. }) => {
                return self.search_start(place);
            }
            Kind::Mark(_) if place.in_around => return Err(refusal(ErrorKind::Recursion, 0)),
            Kind::Group(index, body)
                if self.referred.binary_search(index).is_ok() && texts_of(body) > MAX_TEXTS =>
            {
                return Err(refusal(ErrorKind::ReferenceNeedsLimit, *index));
            }
            Kind::Around(around, body) => return self.look_around(*around, body, place),
            // It would have to know where the look-behind ends. With only one length, it has no effect.
            Kind::Atomic(body) if place.is_backward && properties.max_bytes != Some(0) => {
                let is_idle = fixed_chars(body).is_some() && properties.groups.is_none();
                return if is_idle {
                    self.node(body, place)
                } else {
                    Err(refusal(ErrorKind::AtomicNeedsLimit, 0))
                };
            }
            Kind::Repeat(repeat, _) if repeat.max != Some(1) => {
                inside = Place {
                    in_loop: place.in_loop || repeat.rule != RepeatRule::Ecmascript,
                    ..place.unknown()
                };
            }
            _ => {}
        }
        let mut children = Vec::with_capacity(tree.children().len());
        for child in tree.children().iter().rev() {
            children.push(self.node(child, inside)?);
            if place.behind.is_some() && matches!(tree.kind(), Kind::Concat(_)) {
                inside = inside.before(child);
            }
        }
        children.reverse();
        Ok(tree.with_children(children))
    }

    #[inline(never)]
    fn search_start(&self, place: Place) -> Result<Tree, Refusal> {
        // Where a pattern may step on bytes, its characters cannot be counted.
        let is_countable =
            |&chars: &u32| chars == 0 || (chars <= MAX_DISTANCE && !self.options.bytes);
        let distance = place.behind.unwrap_or(Some(0)).filter(is_countable);
        let distance = distance.ok_or(refusal(ErrorKind::SearchStart, 1))?;
        Ok(Tree::condition(Condition::new(Question::SearchStart, distance)))
    }

    #[inline(never)]
    fn look_around(&mut self, around: Around, body: &Tree, place: Place) -> Result<Tree, Refusal> {
        let behind = match around.behind {
            true => place.behind.or(Some(Some(0))),
            false if body.properties().max_bytes == Some(0) => place.behind,
            false => place.unknown().behind,
        };
        let has_references = body.properties().uses.contains(Uses::REFERENCE);
        let in_loop = place.in_loop && !around.negated;
        let inside =
            Place { in_around: true, in_loop, is_backward: around.behind, behind, ..place };
        let (written, body) = (body, self.node(body, inside)?);
        let Some((first, last)) = body.properties().groups.filter(|_| !around.negated) else {
            return Ok(Tree::around(around, body));
        };
        let refused = refusal(ErrorKind::GroupInAround, first);
        let (mut referred, mut own) = (Vec::new(), Vec::new());
        survey(written, &mut referred, &mut own);
        own.retain(|&group| group <= last);
        sort(&mut own);
        // Under a branch reset, a group outside may have the same number.
        let all = self.groups.partition_point(|&it| it <= last)
            - self.groups.partition_point(|&it| it < first);
        if all > own.len() {
            return Err(refused);
        }
        if !place.in_loop || body.properties().static_groups == Some(last + 1 - first) {
            return Ok(Tree::around(around, body));
        }
        own.dedup();
        self.one_for_each_group(around, &body, &own).filter(|_| !has_references).ok_or(refused)
    }

    /// A look-around's groups are found by running it again where it was last used. But in `(?:(?=(a)|(b)).)*`
    /// each group needs the last use in which it took part. So each gets an optional look-around of its own,
    /// which holds only if its first path passes that group.
    fn one_for_each_group(&mut self, around: Around, body: &Tree, groups: &[u32]) -> Option<Tree> {
        // From left to right with a fixed length, the first path is the first one that reaches the end.
        let length =
            if around.behind { fixed_chars(body).filter(|_| !self.options.bytes)? } else { 0 };
        (!has_empty_loop(body)).then_some(())?;
        let mut parts = vec![Tree::around(around, with_only(0, body))];
        for &group in groups {
            self.budget.charge_for(body, MAX_DEPTH).ok()?;
            let passes = Tree::condition(Condition::new(Question::GroupIsSet, Tree::LOCAL_GROUP));
            let path = Tree::atomic(with_only(group, body)).then(passes);
            let mut own = Tree::around(Around::ahead(false), path);
            if length > 0 {
                own = Tree::around(
                    Around { left_to_right: true, ..around },
                    own.then(with_only(0, body)),
                );
            }
            parts.push(own.or(Tree::empty()));
        }
        Some(Tree::concat(parts))
    }
}

/// `tree` with no other group than this one, or for 0 with none. The local group is set wherever it takes part.
fn with_only(group: u32, tree: &Tree) -> Tree {
    if tree.properties().groups.is_none() {
        return tree.clone();
    }
    let mut children: Vec<_> =
        tree.children().iter().map(|child| with_only(group, child)).collect();
    let kept = match *tree.kind() {
        Kind::Group(index @ ..Tree::FIRST_HIDDEN_GROUP, _) if index != group => {
            return children.remove(0);
        }
        _ => tree.with_children(children),
    };
    // The look-arounds within have been seen to, so a group in one takes part whenever it holds.
    let sets_group = matches!(
        kept.kind(),
        Kind::Group(..Tree::FIRST_HIDDEN_GROUP, _) | Kind::Around(Around { negated: false, .. }, _)
    );
    if sets_group && kept.properties().groups.is_some() {
        Tree::group(Tree::LOCAL_GROUP, kept)
    } else {
        kept
    }
}

/// How such a loop ends depends on the path into it, which a guard cannot know.
fn has_empty_loop(tree: &Tree) -> bool {
    let is_one = matches!(tree.kind(), Kind::Repeat(repeat, body)
        if repeat.rule == RepeatRule::Thompson && repeat.max.is_none() && body.properties().min_bytes == 0);
    is_one || tree.children().iter().any(has_empty_loop)
}

fn fixed_chars(tree: &Tree) -> Option<u32> {
    tree.max_chars().filter(|&most| most == tree.properties().min_chars)
}

/// At least as many as the texts that `tree` can match, unless a back-reference in it has several.
fn texts_of(tree: &Tree) -> u32 {
    let each = tree.children().iter().map(texts_of);
    match tree.kind() {
        _ if tree.properties().max_bytes == Some(0) => 1,
        Kind::Class(class) | Kind::Bytes(class) => {
            class.ranges().iter().map(|(first, last)| last - first + 1).sum()
        }
        Kind::Alternate(_) => each.fold(0, u32::saturating_add),
        Kind::Repeat(repeat, body) => {
            let (texts, most) = (texts_of(body), repeat.max.unwrap_or(u32::MAX));
            let counts = (repeat.min..=most).take(MAX_TEXTS as usize + 1);
            counts.map(|count| texts.saturating_pow(count).max(1)).fold(0, u32::saturating_add)
        }
        _ => each.fold(1, u32::saturating_mul),
    }
}
