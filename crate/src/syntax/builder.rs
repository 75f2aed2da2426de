//! Assembles a tree from the pieces that a grammar reads, within the limits.
//!
//! All unfinished work is on one stack. Partway through `a|b(c|d\b`, it holds `a`, `b`, `c`, `d`
//! and `\b`, and each open group knows where its branches begin.

use super::constructs::Enclosure;
use super::flags::Flags;
use super::group_names::GroupNames;
use super::limits::{Budget, MAX_NEST_LIMIT};
use super::{Dialect, ErrorKind, Kind, Options, Parsed, Repeat, Suspects, Tree};
use crate::base::sort::sort_distinct;
use crate::charset::Class;
use crate::input::Look;
use crate::unicode::{self, diacritics};
use alloc::{string::String, vec::Vec};
use core::ops::Range;

pub struct Builder {
    /// A change lasts to the end of the group.
    pub flags: Flags,
    pub budget: Budget,
    pub names: GroupNames,
    stack: Vec<Tree>,
    /// Literal characters that follow the stack, and will be one node.
    run: Vec<u32>,
    operand: Operand,
    level: Level,
    outer_levels: Vec<Level>,
    nest_limit: u32,
    case: Case,
    /// The class of each ASCII letter met under `i`: first without Unicode, then with.
    letters: Vec<Option<Class>>,
    /// The characters that the pattern must not spell out.
    refused: Class,
    /// With any number of marks, a group has too many texts for the linear engines.
    refuses_references: bool,
    has_pcre2_look_behind: bool,
    /// For such look-behinds: the most bytes in each group that is closed, if there is a bound.
    group_bytes: Vec<Option<u32>>,
    /// A number may then stand for several groups.
    has_branch_reset: bool,
    /// The groups that are called.
    called: Vec<u32>,
    /// Parts that never run, as under `{0}`, but whose groups may be called.
    dropped: Vec<Tree>,
    suspects: Suspects,
}

/// An open group, or the whole pattern.
struct Level {
    opening: Range<usize>,
    enclosure: Enclosure,
    /// It is a look-around, or lies within one.
    in_around: bool,
    outer_flags: Flags,
    /// Where on the stack its finished branches begin.
    branches: usize,
    /// Where on the stack the parts of its current branch begin.
    parts: usize,
    /// The deepest nesting within it so far.
    height: u32,
    /// The last group that was opened before it, and the greatest in its finished branches.
    groups: (u32, u32),
    /// The test of a conditional, once that is read.
    test: Option<Tree>,
}

/// What a repeat would apply to.
#[derive(Clone, Copy)]
enum Operand {
    Missing,
    LastOfRun,
    Stacked { from: usize, height: u32 },
}

/// What smart case knows about the literals so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    NoLiterals,
    AllLower,
    /// There is an upper-case literal, or nobody is asking.
    Settled,
}

impl Builder {
    #[inline(never)]
    pub fn new(flags: Flags, options: &Options) -> Builder {
        note!(Restart);
        let level = Level {
            opening: 0..0,
            enclosure: Enclosure::Plain,
            in_around: false,
            outer_flags: flags,
            branches: 0,
            parts: 0,
            height: 0,
            groups: (0, 0),
            test: None,
        };
        Builder {
            flags,
            budget: Budget::new(options.size_limit),
            stack: Vec::new(),
            run: Vec::new(),
            operand: Operand::Missing,
            level,
            outer_levels: Vec::new(),
            names: GroupNames::new(),
            nest_limit: options.nest_limit.min(MAX_NEST_LIMIT),
            case: if options.smart_case { Case::NoLiterals } else { Case::Settled },
            letters: Vec::new(),
            refuses_references: options.ignore_diacritics && !options.may_backtrack,
            has_pcre2_look_behind: options.dialect == Dialect::Perl,
            group_bytes: Vec::new(),
            has_branch_reset: false,
            called: Vec::new(),
            dropped: Vec::new(),
            suspects: Suspects::default(),
            refused: match options.within_lines {
                Some(lines) if lines.refuses_terminator => options.line_breaks(),
                _ => Class::default(),
            },
        }
    }

    pub fn push_char(&mut self, mut c: u32) -> Result<(), ErrorKind> {
        self.check_allowed(c)?;
        self.note_literal(c);
        if self.flags.contains(Flags::IGNORE_DIACRITICS) {
            if diacritics::is_mark(c) {
                return self.pass_over_mark();
            }
            c = diacritics::base_of(c);
        }
        if self.flags.contains(Flags::CASELESS)
            && let Some(variants) = self.case_variants(c)
        {
            return self.push(Tree::class(variants), 0);
        }
        let node = if self.run.is_empty() { Tree::BYTES } else { 0 };
        self.budget.charge(node + size_of::<u32>())?;
        self.run.push(c);
        note!(Node(Tree::literal(vec![c])));
        self.operand = Operand::LastOfRun;
        Ok(())
    }

    /// A repeat after a mark applies to what bears it.
    fn pass_over_mark(&mut self) -> Result<(), ErrorKind> {
        if matches!(self.operand, Operand::Missing) {
            return self.push(Tree::empty(), 0);
        }
        note!(Node(Tree::empty()));
        Ok(())
    }

    /// Adds each character of `text`, all at once where none needs a look of its own.
    pub fn push_ascii(&mut self, text: &[u8]) -> Result<(), ErrorKind> {
        let is_plain = !self.flags.contains(Flags::CASELESS) && self.case == Case::Settled;
        if !is_plain || !self.refused.is_empty() || self.run.is_empty() || text.is_empty() {
            return text.iter().try_for_each(|&byte| self.push_char(byte.into()));
        }
        self.budget.charge(text.len().saturating_mul(size_of::<u32>()))?;
        self.run.extend(text.iter().map(|&byte| u32::from(byte)));
        note!(Ascii(text.to_vec()));
        self.operand = Operand::LastOfRun;
        Ok(())
    }

    /// Adds a class that is already folded, and was written with brackets `height` deep.
    #[inline(never)]
    pub fn push_class(&mut self, class: Class, height: u32) -> Result<(), ErrorKind> {
        let class = self.budget.keep(class)?;
        self.push(self.class_tree(class), height)
    }

    #[inline(never)]
    pub fn class_tree(&self, class: Class) -> Tree {
        if self.flags.matches_bytes() { Tree::bytes(class) } else { Tree::class(class) }
    }

    #[inline(never)]
    pub fn push_look(&mut self, look: Look) -> Result<(), ErrorKind> {
        self.push(Tree::look(look), 0)
    }

    /// Makes a repeat that follows at once an error.
    pub fn forbid_repeat(&mut self) {
        self.operand = Operand::Missing;
    }

    pub fn repeat(&mut self, repeat: Repeat) -> Result<(), ErrorKind> {
        let (from, height) = match self.operand {
            Operand::Missing => return Err(ErrorKind::NothingToRepeat),
            Operand::Stacked { from, height } => (from, height),
            Operand::LastOfRun => {
                let last = self.run.pop();
                self.end_run();
                self.run.extend(last);
                self.end_run();
                (self.stack.len() - 1, 0)
            }
        };
        self.set_operand(from, height + 1)?;
        note!(Repeat(repeat));
        // Joining the parts for `{1}` would copy them again at every level of nesting.
        if (repeat.min, repeat.max) != (1, Some(1)) {
            self.budget.charge(2 * Tree::BYTES)?;
            let body = self.pop_sequence(from);
            if repeat.max == Some(0) {
                self.dropped.push(body);
                self.stack.push(Tree::empty());
            } else {
                self.stack.push(Tree::repeat(repeat, body));
            }
        }
        Ok(())
    }

    /// Makes the repeat that was just applied possessive.
    pub fn make_atomic(&mut self) -> Result<(), ErrorKind> {
        note!(Possessive);
        if let Operand::Stacked { from, .. } = self.operand {
            self.budget.charge(2 * Tree::BYTES)?;
            let body = self.pop_sequence(from);
            self.stack.push(Tree::atomic(body));
        }
        Ok(())
    }

    /// The last node that is finished, such as a repeat that was just applied.
    pub fn last(&self) -> Option<&Tree> {
        self.stack.last()
    }

    pub fn next_branch(&mut self) -> Result<(), ErrorKind> {
        note!(Branch);
        match self.level.enclosure {
            Enclosure::Conditional if self.has_branches() => return Err(ErrorKind::ThirdBranch),
            Enclosure::BranchReset => {
                let (before, greatest) = &mut self.level.groups;
                *greatest = core::mem::replace(&mut self.names.opened, *before).max(*greatest);
            }
            _ => {}
        }
        self.end_run();
        // A branch of one part needs no node of its own.
        if self.stack.len() != self.level.parts + 1 {
            self.budget.charge(Tree::BYTES)?;
        }
        self.end_branch();
        self.operand = Operand::Missing;
        Ok(())
    }

    /// Numbers a capturing group, for [`Enclosure::Capture`].
    pub fn add_capture(&mut self, name: Option<&str>) -> Result<u32, ErrorKind> {
        self.names.add(name, &mut self.budget)
    }

    /// Names a group, where the grammar has a rule of its own for names that are used twice.
    pub fn name_capture(&mut self, index: u32, name: String) -> Result<(), ErrorKind> {
        self.budget.charge(name.len())?;
        self.names.rename(index, name);
        Ok(())
    }

    /// Opens any kind of group. The body of a look-behind is in the order written, like any other.
    #[inline(never)]
    pub fn open(&mut self, enclosure: Enclosure, opening: Range<usize>) -> Result<(), ErrorKind> {
        self.check_depth(1)?;
        note!(Open(enclosure));
        self.has_branch_reset |= enclosure == Enclosure::BranchReset;
        self.end_run();
        let (top, outer_flags) = (self.stack.len(), self.flags);
        let in_around = self.in_around() || matches!(enclosure, Enclosure::Around(_));
        let level = Level {
            opening,
            enclosure,
            in_around,
            outer_flags,
            branches: top,
            parts: top,
            height: 0,
            groups: (self.names.opened, 0),
            test: None,
        };
        self.outer_levels.push(core::mem::replace(&mut self.level, level));
        self.operand = Operand::Missing;
        Ok(())
    }

    pub fn close_group(&mut self) -> Result<(), ErrorKind> {
        let outer = self.outer_levels.pop().ok_or(ErrorKind::UnopenedGroup)?;
        note!(Close);
        self.end_run();
        self.names.opened = self.names.opened.max(self.level.groups.1);
        // The parts of a plain `(?:ab)` stay where they are, as parts of the outer branch.
        if self.level.enclosure == Enclosure::Conditional {
            self.close_conditional()?;
        } else if self.level.enclosure != Enclosure::Plain || self.has_branches() {
            self.budget.charge(3 * Tree::BYTES)?;
            let has_branches = self.has_branches();
            let body = self.pop_level();
            if let Enclosure::Capture(index) = self.level.enclosure
                && self.has_pcre2_look_behind
            {
                self.group_bytes.resize(self.names.count() as usize + 1, None);
                self.group_bytes[index as usize] =
                    body.properties().max_bytes.filter(|_| !self.has_branch_reset);
            }
            self.stack.push(match self.level.enclosure {
                Enclosure::Plain | Enclosure::BranchReset | Enclosure::Conditional => body,
                Enclosure::Capture(index) => Tree::group(index, body),
                Enclosure::Around(around) if around.behind && self.has_pcre2_look_behind => {
                    Tree::pcre2_look_behind(around, body, has_branches)
                }
                Enclosure::Around(around) => Tree::around(around, body),
                Enclosure::Atomic => Tree::atomic(body),
            });
        }
        let closed = core::mem::replace(&mut self.level, outer);
        self.flags = closed.outer_flags;
        self.set_operand(closed.branches, closed.height + 1)?;
        if self.level.enclosure == Enclosure::Conditional && self.level.test.is_none() {
            (self.level.test, self.operand) = (self.stack.pop(), Operand::Missing);
        }
        Ok(())
    }

    /// Gives the conditional that was just opened a test that is no look-around.
    pub fn set_condition(&mut self, test: Tree) {
        note!(Node(test.clone()));
        self.level.test = Some(test);
    }

    fn close_conditional(&mut self) -> Result<(), ErrorKind> {
        let test = self.level.test.take().ok_or(ErrorKind::InvalidCondition)?;
        self.budget.charge(6 * Tree::BYTES)?;
        self.budget.charge_for(&test, u32::MAX)?;
        self.end_branch();
        let mut branches = self.pop_from(self.level.branches);
        let yes = branches.remove(0);
        let no = branches.pop().unwrap_or_else(Tree::empty);
        if !matches!(test.kind(), Kind::Condition(_)) && test.children().is_empty() {
            self.dropped.push(if test.is_never() { yes.clone() } else { no.clone() });
        }
        self.stack.push(Tree::conditional(test, yes, no));
        Ok(())
    }

    /// Notes that `group` is called, or for 0 the whole pattern.
    pub fn note_call(&mut self, group: u32) {
        self.called.push(group);
    }

    /// Notes a part that is to blame if the pattern is later refused with `kind`, over `group` or else 0.
    #[inline(never)]
    pub fn suspect(&mut self, kind: ErrorKind, group: u32, span: Range<usize>) {
        self.suspects.add(kind, group, span);
    }

    pub fn in_around(&self) -> bool {
        self.level.in_around
    }

    /// A bound on the characters of `group`, if it is closed and has one.
    pub fn max_chars_of(&self, group: u32) -> Option<u32> {
        *self.group_bytes.get(group as usize)?
    }

    /// The opening of the innermost group that is still open.
    pub fn unclosed_group(&self) -> Option<Range<usize>> {
        self.outer_levels.last().map(|_| self.level.opening.clone())
    }

    /// Checks that there is room for `height` levels inside the open groups.
    pub fn check_depth(&self, height: u32) -> Result<(), ErrorKind> {
        let depth = self.outer_levels.len() as u32 + height;
        if depth > self.nest_limit { Err(ErrorKind::TooDeep) } else { Ok(()) }
    }

    /// Tells smart case of a character that the pattern names, also inside brackets.
    #[inline(never)]
    pub fn note_literal(&mut self, c: u32) {
        note!(Char { c, caseless: self.flags.contains(Flags::CASELESS) });
        if self.case != Case::Settled {
            self.case = if unicode::is_uppercase(c) { Case::Settled } else { Case::AllLower };
        }
    }

    pub fn is_all_lower_case(&self) -> bool {
        self.case == Case::AllLower
    }

    pub fn into_names(self) -> GroupNames {
        self.names
    }

    /// The pattern, and the [`Kind::Define`]s that must precede it.
    pub fn finish(mut self) -> Result<(Parsed, Vec<Tree>), ErrorKind> {
        self.end_run();
        let tree = self.pop_level();
        let definitions =
            if self.called.is_empty() { Vec::new() } else { self.definitions(&tree)? };
        let (bytes_left, group_names) = (self.budget.bytes_left(), self.names.into_list());
        Ok((Parsed { tree, bytes_left, group_names, suspects: self.suspects }, definitions))
    }

    /// In the order of their groups.
    #[inline(never)]
    fn definitions(&mut self, pattern: &Tree) -> Result<Vec<Tree>, ErrorKind> {
        let mut bodies = vec![None; self.names.count() as usize + 1];
        bodies[0] = Some(pattern);
        find_bodies(core::slice::from_ref(pattern), &mut bodies);
        find_bodies(&self.dropped, &mut bodies);
        sort_distinct(&mut self.called);
        let mut definitions = Vec::new();
        for &group in &self.called {
            let body = bodies.get(group as usize).and_then(|&it| it);
            let body = body.ok_or(ErrorKind::NoGroupToReferTo)?;
            self.budget.charge_for(body, u32::MAX)?;
            definitions.push(Tree::define(group, body.clone()));
        }
        Ok(definitions)
    }

    fn check_allowed(&self, c: u32) -> Result<(), ErrorKind> {
        let is_refused = !self.refused.is_empty() && self.refused.contains(c);
        if is_refused { Err(ErrorKind::TerminatorInLine) } else { Ok(()) }
    }

    fn case_variants(&mut self, c: u32) -> Option<Class> {
        let is_unicode = self.flags.contains(Flags::UNICODE);
        if c >= 0x80 {
            return self.flags.folding().variants(c);
        }
        let letter = (c | 0x20).checked_sub(b'a'.into()).filter(|&letter| letter < 26)?;
        if self.letters.is_empty() {
            self.letters.resize(2 * 26, None);
        }
        let slot = &mut self.letters[letter as usize + 26 * usize::from(is_unicode)];
        if slot.is_none() {
            *slot = self.flags.folding().variants(c);
        }
        slot.clone()
    }

    /// Adds a node that was written `height` levels deep.
    #[inline(never)]
    pub fn push(&mut self, tree: Tree, height: u32) -> Result<(), ErrorKind> {
        match tree.kind() {
            Kind::Literal(chars) => chars.iter().try_for_each(|&c| self.check_allowed(c))?,
            Kind::BackReference(_) if self.refuses_references => {
                return Err(ErrorKind::ReferenceWithDiacritics);
            }
            _ => {}
        }
        self.budget.charge(Tree::BYTES)?;
        self.end_run();
        note!(Node(tree.clone()));
        self.stack.push(tree);
        self.set_operand(self.stack.len() - 1, height)
    }

    #[inline(never)]
    fn set_operand(&mut self, from: usize, height: u32) -> Result<(), ErrorKind> {
        self.operand = Operand::Stacked { from, height };
        self.level.height = self.level.height.max(height);
        self.check_depth(height)
    }

    fn end_run(&mut self) {
        if !self.run.is_empty() {
            self.stack.push(Tree::literal(self.run.clone()));
            self.run.clear();
        }
    }

    fn end_branch(&mut self) {
        let branch = self.pop_sequence(self.level.parts);
        self.stack.push(branch);
        self.level.parts = self.stack.len();
    }

    fn has_branches(&self) -> bool {
        self.level.parts > self.level.branches
    }

    fn pop_level(&mut self) -> Tree {
        if !self.has_branches() {
            return self.pop_sequence(self.level.parts);
        }
        self.end_branch();
        Tree::alternate(self.pop_from(self.level.branches))
    }

    #[inline(never)]
    fn pop_sequence(&mut self, from: usize) -> Tree {
        if self.stack.len() == from + 1 {
            return self.stack.pop().unwrap_or_else(Tree::empty);
        }
        Tree::concat(self.pop_from(from))
    }

    fn pop_from(&mut self, from: usize) -> Vec<Tree> {
        if from > 0 {
            return self.stack.split_off(from);
        }
        // Handing over the stack itself saves copying a whole dictionary.
        self.stack.shrink_to_fit();
        core::mem::take(&mut self.stack)
    }
}

/// Notes under each number the body of the first group that has it.
fn find_bodies<'a>(trees: &'a [Tree], bodies: &mut [Option<&'a Tree>]) {
    for tree in trees {
        if let Kind::Group(index, body) = tree.kind() {
            bodies[*index as usize].get_or_insert(body);
        }
        find_bodies(tree.children(), bodies);
    }
}
