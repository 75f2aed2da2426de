//! The one tree that every dialect parses to and every engine starts from.
//!
//! Flags are gone by now: `(?i)a` is the class `[Aa]`. Nodes are made only by the constructors,
//! which tidy as they go and compute the [`Properties`], so nothing has to walk a tree to learn them.

use super::uses::{Condition, Mark, Question, Uses};
use crate::charset::Class;
use crate::input::{Direction, Look, LookSet, utf8};
use crate::unicode::Folding;
use alloc::{boxed::Box, vec::Vec};

/// A node, with what holds for its matches. It is one pointer, since trees are often moved, and a larger
/// copy is a call out of Wasm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree(Box<Node>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Node {
    kind: Kind,
    properties: Properties,
}

/// What a node matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The empty string.
    Empty,
    /// One or more code points.
    Literal(Vec<u32>),
    /// Any one of these code points. With none, it never matches.
    Class(Class),
    /// Any one of these bytes, of which at least one is not ASCII.
    Bytes(Class),
    /// An assertion about the two neighbours of a position.
    Look(Look),
    /// The body, some number of times.
    Repeat(Repeat, Tree),
    /// A capturing group and its number, from 1.
    Group(u32, Tree),
    /// Two or more parts: none empty, none a sequence, no two literals in a row.
    Concat(Vec<Tree>),
    /// Two or more branches, the preferred one first.
    Alternate(Vec<Tree>),
    /// Asserts that the body matches next to the position, or that it does not.
    Around(Around, Tree),
    /// The text that a group last matched.
    BackReference(BackReference),
    /// The body's first match, which is never given up for another.
    Atomic(Tree),
    /// Changes how the match is reported.
    Mark(Mark),
    /// An assertion about the path so far.
    Condition(Condition),
    /// Matches as the [`Kind::Define`] of this group does, and then puts all groups back as they were.
    Call(u32),
    /// The body of a group that is called, or for 0 of the pattern. It matches the empty string. All of them stand
    /// first in the pattern, in the order of their groups.
    Define(u32, Tree),
}

/// Which of the four look-arounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Around {
    /// The body ends at the position.
    pub behind: bool,
    /// The body must not match.
    pub negated: bool,
    /// A look-behind is matched from left to right, from the earliest start that works, as in
    /// PCRE2. It is set only where that can be told.
    pub left_to_right: bool,
}

impl Around {
    /// `(?=` or, when `negated`, `(?!`.
    pub fn ahead(negated: bool) -> Around {
        Around { behind: false, negated, left_to_right: false }
    }

    /// The way that its body is matched.
    pub fn direction(self) -> Direction {
        if self.behind && !self.left_to_right { Direction::Backward } else { Direction::Forward }
    }
}

/// Which text a back-reference matches again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BackReference {
    /// The first of these that took part counts. Only a name can stand for several.
    pub groups: Vec<u32>,
    /// Which characters count as the same.
    pub folding: Folding,
    /// Only the bases of the characters count.
    pub ignores_diacritics: bool,
    /// If none took part it matches the empty string, as in ECMAScript, and does not fail.
    pub empty_if_unset: bool,
    /// The group has no more characters than this, where that is known.
    pub max_chars: Option<u32>,
}

/// How often a body is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The least count.
    pub min: u32,
    /// The greatest count, if there is one.
    pub max: Option<u32>,
    /// More iterations are preferred to fewer.
    pub greedy: bool,
    /// What becomes of an iteration that consumes nothing.
    pub rule: RepeatRule,
}

/// How a loop whose body can match the empty string comes to an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepeatRule {
    /// As in RE2 and the `regex` crate: a path never makes the same choice twice at one position.
    Thompson,
    /// An unbounded loop keeps an empty iteration, and tries no further one.
    Perl,
    /// An optional iteration that is empty fails. Each iteration also resets the groups inside.
    Ecmascript,
}

/// What holds for every match of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Properties {
    /// No match has fewer bytes.
    pub min_bytes: u32,
    /// No match has more bytes; `None` if there is no such bound.
    pub max_bytes: Option<u32>,
    /// No match has fewer characters, a raw byte counting as one.
    pub min_chars: u32,
    /// Every assertion in the tree.
    pub looks: LookSet,
    /// Every match begins at the start of the haystack.
    pub anchored_start: bool,
    /// Every match ends at the end of the haystack.
    pub anchored_end: bool,
    /// Only whole characters are matched, never a raw byte.
    pub utf8: bool,
    /// How many groups take part in a match, where that is always the same.
    pub static_groups: Option<u32>,
    /// The least and the greatest number of a group in the tree.
    pub groups: Option<(u32, u32)>,
    /// Some literal has a character beyond ASCII.
    pub has_wide_literal: bool,
    /// It has a look-around.
    pub has_arounds: bool,
    /// A look-around holds a group.
    pub groups_in_around: bool,
    /// The constructs that a plain automaton lacks.
    pub uses: Uses,
    /// It is a whole pattern, and was found to need the budgeted backtracker.
    pub backtracks: bool,
}

impl Properties {
    const EMPTY: Properties = Properties {
        min_bytes: 0,
        max_bytes: Some(0),
        min_chars: 0,
        looks: LookSet::EMPTY,
        anchored_start: false,
        anchored_end: false,
        utf8: true,
        static_groups: Some(0),
        groups: None,
        has_wide_literal: false,
        has_arounds: false,
        groups_in_around: false,
        uses: Uses::empty(),
        backtracks: false,
    };

    /// What holds for a tree with both as parts, however they are joined.
    #[inline(always)]
    fn with_parts_of(self, other: Properties) -> Properties {
        let both = self.groups.zip(other.groups).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1)));
        Properties {
            looks: self.looks.union(other.looks),
            utf8: self.utf8 && other.utf8,
            groups: both.or(self.groups).or(other.groups),
            has_wide_literal: self.has_wide_literal || other.has_wide_literal,
            has_arounds: self.has_arounds || other.has_arounds,
            groups_in_around: self.groups_in_around || other.groups_in_around,
            uses: self.uses | other.uses,
            backtracks: self.backtracks || other.backtracks,
            ..self
        }
    }

    fn consuming(min_bytes: u32, max_bytes: u32, min_chars: u32) -> Properties {
        Properties { min_bytes, max_bytes: Some(max_bytes), min_chars, ..Properties::EMPTY }
    }

    #[inline(always)]
    fn then(self, next: Properties) -> Properties {
        Properties {
            min_bytes: self.min_bytes.saturating_add(next.min_bytes),
            max_bytes: self.max_bytes.zip(next.max_bytes).and_then(|(a, b)| a.checked_add(b)),
            min_chars: self.min_chars.saturating_add(next.min_chars),

            // `x?^` can only match at the start too: whatever precedes `^` must be empty.
            anchored_start: self.anchored_start || next.anchored_start,
            anchored_end: self.anchored_end || next.anchored_end,

            static_groups: self.static_groups.zip(next.static_groups).map(|(a, b)| a + b),
            ..self.with_parts_of(next)
        }
    }

    /// What holds for a match of either tree.
    pub fn or(self, other: Properties) -> Properties {
        Properties {
            min_bytes: self.min_bytes.min(other.min_bytes),
            max_bytes: self.max_bytes.zip(other.max_bytes).map(|(a, b)| a.max(b)),
            min_chars: self.min_chars.min(other.min_chars),
            anchored_start: self.anchored_start && other.anchored_start,
            anchored_end: self.anchored_end && other.anchored_end,
            static_groups: self.static_groups.filter(|_| self.static_groups == other.static_groups),
            ..self.with_parts_of(other)
        }
    }

    fn repeated(self, Repeat { min, max, .. }: Repeat) -> Properties {
        let required = Properties {
            min_bytes: self.min_bytes.saturating_mul(min),
            max_bytes: match self.max_bytes {
                Some(0) => Some(0),
                bytes => bytes.zip(max).and_then(|(bytes, times)| bytes.checked_mul(times)),
            },
            min_chars: self.min_chars.saturating_mul(min),
            ..self
        };
        if min == 0 { required.or(Properties::EMPTY) } else { required }
    }
}

impl Tree {
    /// What one node takes of the size limit.
    pub const BYTES: usize = size_of::<Node>();

    #[inline(always)]
    fn new(kind: Kind, properties: Properties) -> Tree {
        Tree(Box::new(Node { kind, properties }))
    }

    /// What it matches.
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The units that it matches, if it consumes exactly one character or byte.
    pub fn as_class(&self) -> Option<Class> {
        match self.kind() {
            Kind::Literal(chars) if chars.len() == 1 => Some(Class::of(chars[0])),
            Kind::Class(class) | Kind::Bytes(class) => Some(class.clone()),
            _ => None,
        }
    }

    /// What holds for its matches.
    pub fn properties(&self) -> &Properties {
        &self.0.properties
    }

    /// The nodes directly inside it.
    #[inline]
    pub fn children(&self) -> &[Tree] {
        match &self.0.kind {
            Kind::Concat(trees) | Kind::Alternate(trees) => trees,
            Kind::Repeat(_, body)
            | Kind::Group(_, body)
            | Kind::Around(_, body)
            | Kind::Define(_, body)
            | Kind::Atomic(body) => core::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The same kind of node around as many other [`Tree::children`].
    pub fn with_children(&self, mut children: Vec<Tree>) -> Tree {
        match self.0.kind {
            Kind::Concat(_) => return Tree::concat(children),
            Kind::Alternate(_) => return Tree::alternate(children),
            _ => {}
        }
        match (&self.0.kind, children.pop()) {
            (&Kind::Repeat(repeat, _), Some(body)) => Tree::repeat(repeat, body),
            (&Kind::Group(index, _), Some(body)) => Tree::group(index, body),
            (&Kind::Around(around, _), Some(body)) => Tree::around(around, body),
            (&Kind::Define(group, _), Some(body)) => Tree::define(group, body),
            (_, Some(body)) => Tree::atomic(body),
            (_, None) => self.clone(),
        }
    }

    /// Rebuilds it from the leaves up. `join` makes each new node, of the old one and its new children.
    pub fn rewrite(&self, join: &mut dyn FnMut(&Tree, Vec<Tree>) -> Tree) -> Tree {
        let mut children = Vec::with_capacity(self.children().len());
        for child in self.children() {
            children.push(child.rewrite(join));
        }
        join(self, children)
    }

    /// No match has more characters; `None` if there is no such bound. It walks the tree.
    pub fn max_chars(&self) -> Option<u32> {
        let mut children = self.children().iter();
        match &self.0.kind {
            _ if self.0.properties.max_bytes == Some(0) => Some(0),
            Kind::Literal(chars) => Some(chars.len() as u32),
            Kind::Class(_) | Kind::Bytes(_) => Some(1),
            Kind::BackReference(reference) => reference.max_chars,
            Kind::Call(_) => None,
            Kind::Repeat(repeat, body) => repeat.max?.checked_mul(body.max_chars()?),
            Kind::Alternate(_) => {
                children.try_fold(0, |most, branch| Some(branch.max_chars()?.max(most)))
            }
            _ => children.try_fold(0, |sum, part| part.max_chars()?.checked_add(sum)),
        }
    }

    /// The empty string.
    pub fn empty() -> Tree {
        Tree::new(Kind::Empty, Properties::EMPTY)
    }

    /// What never matches.
    pub fn never() -> Tree {
        Tree::class(Class::default())
    }

    /// Whether it is [`Tree::never`].
    pub fn is_never(&self) -> bool {
        matches!(&self.0.kind, Kind::Class(class) if class.is_empty())
    }

    /// These code points in a row.
    pub fn literal(chars: Vec<u32>) -> Tree {
        if chars.is_empty() {
            return Tree::empty();
        }
        let bytes = chars.iter().map(|&c| utf8::width(c) as u32).sum();
        let count = chars.len() as u32;
        let properties = Properties {
            has_wide_literal: bytes > count,
            ..Properties::consuming(bytes, bytes, count)
        };
        Tree::new(Kind::Literal(chars), properties)
    }

    /// Any one of these code points.
    pub fn class(class: Class) -> Tree {
        let (least, greatest) = match class.bounds() {
            Some((only, same)) if only == same => return Tree::literal(vec![only]),
            bounds => bounds.unwrap_or_default(),
        };
        let properties =
            Properties::consuming(utf8::width(least) as u32, utf8::width(greatest) as u32, 1);
        Tree::new(Kind::Class(class), properties)
    }

    /// Any one of these bytes.
    pub fn bytes(class: Class) -> Tree {
        if class.bounds().is_none_or(|(_, greatest)| greatest < 0x80) {
            return Tree::class(class);
        }
        let properties = Properties { utf8: false, ..Properties::consuming(1, 1, 1) };
        Tree::new(Kind::Bytes(class), properties)
    }

    /// An assertion.
    pub fn look(look: Look) -> Tree {
        let properties = Properties {
            looks: LookSet::of(look),
            anchored_start: look == Look::TextStart,
            anchored_end: look == Look::TextEnd,
            ..Properties::EMPTY
        };
        Tree::new(Kind::Look(look), properties)
    }

    /// A repeat, or what it comes to if its counts are trivial.
    pub fn repeat(mut repeat: Repeat, body: Tree) -> Tree {
        // Matching nothing twice is matching it once, so `(?:\b){1000000}` stays small.
        // In Perl it is not: a back-reference can see that `(?:()|()){2}` has set both groups.
        let Properties { max_bytes, uses, groups, .. } = body.0.properties;
        if max_bytes == Some(0)
            && uses.is_empty()
            && (groups.is_none() || repeat.rule != RepeatRule::Perl)
        {
            repeat.min = repeat.min.min(1);
            repeat.max = Some(repeat.max.map_or(1, |max| max.min(1)));
        }
        match (repeat.min, repeat.max) {
            (_, Some(0)) => Tree::empty(),
            (1, Some(1)) => body,
            _ => {
                let properties = body.0.properties.repeated(repeat);
                Tree::new(Kind::Repeat(repeat, body), properties)
            }
        }
    }

    /// Groups from this number on are seen only by back-references and conditions, and have no slots.
    pub const FIRST_HIDDEN_GROUP: u32 = 1 << 28;

    /// A hidden group that each look-around has to itself. It is unset on entering one, and not seen outside.
    pub const LOCAL_GROUP: u32 = Tree::FIRST_HIDDEN_GROUP;

    /// The capturing group with this number.
    pub fn group(index: u32, body: Tree) -> Tree {
        let mut properties = body.0.properties;
        if index < Tree::FIRST_HIDDEN_GROUP {
            let (first, last) = properties.groups.unwrap_or((index, index));
            properties.groups = Some((first.min(index), last.max(index)));
            properties.static_groups = properties.static_groups.map(|inner| inner + 1);
        }
        Tree::new(Kind::Group(index, body), properties)
    }

    /// A look-around.
    pub fn around(around: Around, body: Tree) -> Tree {
        let properties = Properties {
            static_groups: if around.negated { Some(0) } else { body.0.properties.static_groups },
            has_arounds: true,
            groups_in_around: body.0.properties.groups.is_some(),
            ..Properties::EMPTY.with_parts_of(body.0.properties)
        };
        Tree::new(Kind::Around(around, body), properties)
    }

    /// A look-behind as PCRE2 runs it: left to right, and with `by_branch` one branch of `body`
    /// after the other. Only groups and backtracking can tell that from right to left.
    pub fn pcre2_look_behind(around: Around, body: Tree, by_branch: bool) -> Tree {
        let (has_groups, uses) = (body.0.properties.groups.is_some(), body.0.properties.uses);
        let backtracks = uses.intersects(Uses::ATOMIC | Uses::REFERENCE);
        // PCRE2 refuses one of unbounded length. Trying each start for it is slow, so that is done
        // only where a reference may need a group to its left.
        let left_to_right = (has_groups && backtracks)
            || uses.contains(Uses::CALL)
            || ((has_groups || backtracks) && body.max_chars().is_some());
        let around = Around { left_to_right, ..around };
        match body.0.kind {
            Kind::Alternate(branches) if by_branch && left_to_right && !around.negated => {
                let each = branches.into_iter().map(|branch| Tree::around(around, branch));
                Tree::atomic(Tree::alternate(each.collect()))
            }
            _ => Tree::around(around, body),
        }
    }

    /// A back-reference.
    pub fn back_reference(reference: BackReference) -> Tree {
        Tree::special(Kind::BackReference(reference), Uses::REFERENCE, None)
    }

    /// An atomic group.
    pub fn atomic(body: Tree) -> Tree {
        let properties =
            Properties { uses: body.0.properties.uses | Uses::ATOMIC, ..body.0.properties };
        Tree::new(Kind::Atomic(body), properties)
    }

    /// `\K` or `(*SKIP)(*FAIL)`.
    pub fn mark(mark: Mark) -> Tree {
        Tree::special(
            Kind::Mark(mark),
            if mark == Mark::Keep { Uses::KEEP } else { Uses::SKIP },
            Some(0),
        )
    }

    /// `\G`, or the test of a conditional.
    pub fn condition(condition: Condition) -> Tree {
        let is_start = condition.question == Question::SearchStart;
        let uses = if is_start { Uses::SEARCH_START } else { Uses::REFERENCE };
        Tree::special(Kind::Condition(condition), uses, Some(0))
    }

    /// `yes` where `test` holds, which consumes nothing, and else `no`.
    pub fn conditional(test: Tree, yes: Tree, no: Tree) -> Tree {
        let opposite = match &test.0.kind {
            Kind::Empty => return yes,
            _ if test.is_never() => return no,
            &Kind::Condition(condition) => {
                Tree::condition(Condition { negated: true, ..condition })
            }
            Kind::Around(around, body) => {
                Tree::around(Around { negated: !around.negated, ..*around }, body.clone())
            }
            _ => Tree::around(Around::ahead(true), test.clone()),
        };
        test.then(yes).or(opposite.then(no))
    }

    /// A call of a group, or for 0 of the whole pattern.
    pub fn call(group: u32) -> Tree {
        Tree::special(Kind::Call(group), Uses::CALL, None)
    }

    /// What the calls of `group` run.
    pub fn define(group: u32, body: Tree) -> Tree {
        let properties =
            Properties { groups: None, ..Properties::EMPTY.with_parts_of(body.0.properties) };
        Tree::new(Kind::Define(group, body), properties)
    }

    /// What a call of `group` runs, if this is the whole pattern.
    pub fn definition_of(&self, group: u32) -> Option<&Tree> {
        let is_earlier = |part: &Tree| matches!(*part.kind(), Kind::Define(its, _) if its < group);
        match self.children().get(self.children().partition_point(is_earlier))?.kind() {
            Kind::Define(its, body) if *its == group => Some(body),
            _ => None,
        }
    }

    /// The same whole pattern, for the budgeted backtracker or not.
    pub fn backtracking(mut self, backtracks: bool) -> Tree {
        self.0.properties.backtracks = backtracks;
        self
    }

    #[inline(never)]
    fn special(kind: Kind, uses: Uses, max_bytes: Option<u32>) -> Tree {
        Tree::new(kind, Properties { uses, max_bytes, ..Properties::EMPTY })
    }

    /// The trees one after the other.
    pub fn concat(trees: Vec<Tree>) -> Tree {
        let mut properties = Properties::EMPTY;
        let mut parts = Vec::with_capacity(trees.len());
        for tree in trees {
            properties = properties.then(tree.0.properties);
            match tree.0.kind {
                Kind::Empty => {}
                Kind::Concat(inner) => inner.into_iter().for_each(|part| append(&mut parts, part)),
                _ => append(&mut parts, tree),
            }
        }
        if parts.len() < 2 {
            return parts.pop().unwrap_or_else(Tree::empty);
        }
        Tree::new(Kind::Concat(parts), properties)
    }

    /// It, and then `next`.
    #[inline(never)]
    pub fn then(self, next: Tree) -> Tree {
        Tree::concat(vec![self, next])
    }

    /// It, or else `other`.
    #[inline(never)]
    pub fn or(self, other: Tree) -> Tree {
        Tree::alternate(vec![self, other])
    }

    /// With no branches, the tree never matches.
    pub fn alternate(mut branches: Vec<Tree>) -> Tree {
        match branches.iter().map(|branch| branch.0.properties).reduce(Properties::or) {
            None => Tree::never(),
            Some(_) if branches.len() == 1 => branches.remove(0),
            Some(properties) => Tree::new(Kind::Alternate(branches), properties),
        }
    }
}

fn append(parts: &mut Vec<Tree>, part: Tree) {
    if let Kind::Literal(more) = part.kind()
        && let Some(Tree(last)) = parts.last_mut()
        && let Kind::Literal(chars) = &mut last.kind
    {
        chars.extend_from_slice(more);
        let (own, more) = (&mut last.properties, part.properties());
        own.min_bytes = own.min_bytes.saturating_add(more.min_bytes);
        own.max_bytes = Some(own.min_bytes);
        own.min_chars = own.min_chars.saturating_add(more.min_chars);
        own.has_wide_literal |= more.has_wide_literal;
    } else {
        parts.push(part);
    }
}
