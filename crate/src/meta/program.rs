//! The compiled form of one or many patterns, which no search changes.

use super::config::Config;
use super::linearize::{far_from_search_start, search_start_reach};
use super::relax::relax;
use super::within_lines::works_in_place;
use crate::analysis::{has_many_characters, look_around_reach, names_surrogates};
use crate::dfa::MAX_SYMBOLS;
use crate::engines::reference::Reference;
use crate::engines::string_list::StringList;
use crate::input::Haystack;
use crate::nfa::{self, Nfa, Refusal, Role, SubNfa, Unit};
use crate::prefilter::Utf16Prefilter;
use crate::search::{Goal, Preference, Shortcuts};
use crate::syntax::{self, Error, ErrorKind, Mark, Properties, Tree, Uses};
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

/// A look-around that reads no more than this stays within the context that any search is given.
const NEAR_BYTES: u32 = 16;

/// A list is long with this many strings or bytes. Below both, its NFA is quick to compile, and the
/// prefilters and the DFA mostly search more quickly.
const LONG_LIST_STRINGS: usize = 10_000;
const LONG_LIST_BYTES: usize = 1 << 20;

/// Why patterns were refused.
#[derive(Debug)]
pub struct CompileError {
    /// The index of the one at fault.
    pub pattern: usize,
    /// What is wrong with it.
    pub error: Error,
}

/// One or many compiled patterns.
pub struct Program {
    /// The options that they were compiled with.
    pub config: Config,
    /// One for each pattern.
    pub trees: Vec<Tree>,
    /// For each pattern, the name of each group, the whole match first.
    pub group_names: Vec<Vec<Option<String>>>,
    /// What holds for a match of any pattern.
    pub properties: Properties,
    /// Enough slots for the groups of any one pattern.
    pub slot_count: usize,
    /// One automaton for all of the patterns. No DFA can be built from it if it `backtracks`, or
    /// [`Program::has_counters`].
    pub nfa: Nfa,
    /// The look-arounds and atomic groups that have automata of their own.
    pub sub_nfas: Vec<SubNfa>,
    /// `nfa` is for the budgeted backtracker, and holds only the patterns that need it.
    pub backtracks: bool,
    /// A search may read further from its match than [`super::Iteration::MARGIN`] allows for.
    pub looks_far: bool,
    /// Some choice in an atomic group depends on the text ahead.
    pub has_guards: bool,
    /// If it has `\K`, `\G` or `(*SKIP)(*FAIL)`: the programs for matches that begin 0, 1, 2… units after the start of
    /// the search. This one is for all later matches.
    pub near: Option<Vec<Program>>,
    /// A long list of plain strings. `trees`, `group_names` and `nfa` then hold no pattern.
    pub string_list: Option<Box<StringList>>,
    /// The other patterns of a set that backtracks, which stay linear.
    pub(super) linear_part: Option<Box<Program>>,
    /// For a linear program with counters, the same without their bounds.
    pub(super) relaxed: Option<Box<Program>>,
    /// Under `max_edits`, the program that allows them all.
    pub(super) last_level: Option<Box<Program>>,
    /// If matches may have edits, a tree for each pattern that leads up to a piece which they leave whole.
    pub(super) pieces: Vec<Tree>,
    /// For each pattern, a relaxed match with fewer bytes keeps the bounds.
    bound_bytes: Vec<u32>,
    /// It prefers such matches in the same order as this one.
    is_relaxed_in_order: bool,
}

impl Program {
    /// Patterns are WTF-8. An earlier one is preferred to a later one.
    pub fn new(patterns: &[&[u8]], config: Config) -> Result<Program, CompileError> {
        if let Some(program) = Program::of_string_list(patterns, &config)? {
            return Ok(program);
        }
        let exact = Program::parse(patterns, &config)?;
        let Some(count) = config.max_edits else { return Ok(exact) };
        exact.with_levels(count).map_err(|Refusal { pattern, kind, .. }| CompileError {
            pattern,
            error: kind.at(0..patterns[pattern].len()),
        })
    }

    /// As [`Program::from_trees`], with what `\K`, `\G` and `(*SKIP)(*FAIL)` need beside that.
    pub(super) fn assemble(
        trees: Vec<Tree>,
        group_names: Vec<Vec<Option<String>>>,
        mut config: Config,
    ) -> Result<Program, Refusal> {
        let uses = trees.iter().fold(Uses::empty(), |all, tree| all | tree.properties().uses);
        config.mark_slot =
            uses.intersects(Uses::KEEP | Uses::SKIP).then(|| group_slots(&group_names));
        let linear = trees.iter().filter(|tree| !tree.properties().backtracks);
        let places = linear.filter_map(search_start_reach).max().map_or(0, |reach| reach + 1);
        let mut near = Vec::new();
        for distance in 0..places {
            let mut config = Config { distance: Some(distance), ..config.clone() };
            config.syntax.size_limit /= places as usize;
            config.cache_limit /= places as usize;
            near.push(Program::from_trees(trees.clone(), group_names.clone(), config)?);
        }
        let mut program = Program::from_trees(trees, group_names, config)?;
        program.has_guards |= near.iter().any(|it| it.has_guards);
        program.looks_far |= near.iter().any(|it| it.looks_far);
        program.near = uses.intersects(Uses::AFTER_ENGINES).then_some(near);
        Ok(program)
    }

    /// The same for searches whose bounds end before the haystack does.
    pub(super) fn fenced(&self) -> Option<Program> {
        // These would compile parts later, which would not know of the fence.
        let shortcuts = self.config.shortcuts - Shortcuts::SPLIT - Shortcuts::FIXED_GROUPS;
        let mut config = Config { is_fenced: true, shortcuts, ..self.config.clone() };
        config.syntax.size_limit =
            config.syntax.size_limit.saturating_mul(4).max(Config::default().syntax.size_limit);
        Program::assemble(self.trees.clone(), self.group_names.clone(), config).ok()
    }

    /// Whether it has `\G`, and leaves the places where that can hold to [`Program::near`].
    fn is_far_from_search_start(&self) -> bool {
        self.properties.uses.contains(Uses::SEARCH_START)
            && self.config.distance.is_none()
            && !self.backtracks
    }

    /// The trees whose literals its own searches skip to.
    pub fn prefilter_trees(&self) -> Cow<'_, [Tree]> {
        match self.is_far_from_search_start() {
            true => self.trees.iter().map(far_from_search_start).collect(),
            false => self.literal_trees().into(),
        }
    }

    /// One of its patterns.
    pub(super) fn alone(&self, pattern: usize) -> Option<Program> {
        let (tree, names) = (self.trees[pattern].clone(), self.group_names[pattern].clone());
        Program::assemble(vec![tree], vec![names], self.config.clone()).ok()
    }

    #[inline(never)]
    fn of_string_list(
        patterns: &[&[u8]],
        config: &Config,
    ) -> Result<Option<Program>, CompileError> {
        let is_long = patterns.len() >= LONG_LIST_STRINGS
            || (patterns.len() > 1
                && patterns.iter().map(|it| it.len()).sum::<usize>() >= LONG_LIST_BYTES);
        let is_due = is_long || !config.shortcuts.has(Shortcuts::DEFER_STRING_LIST);
        if !is_due || config.max_edits.is_some() || !config.shortcuts.has(Shortcuts::STRING_LIST) {
            return Ok(None);
        }
        let list = StringList::new(patterns, &config.syntax, config.preference)
            .map_err(|(pattern, error)| CompileError { pattern, error })?;
        Ok(list.and_then(|list| {
            let mut program = Program::from_trees(Vec::new(), Vec::new(), config.clone()).ok()?;
            (program.properties, program.string_list) = (list.properties, Some(list));
            Some(program)
        }))
    }

    pub(super) fn from_trees(
        trees: Vec<Tree>,
        group_names: Vec<Vec<Option<String>>>,
        config: Config,
    ) -> Result<Program, Refusal> {
        let never = Tree::never;
        let properties = trees.iter().map(|tree| *tree.properties()).reduce(Properties::or);
        let properties = properties.unwrap_or_else(|| *never().properties());
        let backtracks = properties.backtracks;
        let nfa_config = |unit| nfa::Config {
            unit,
            sees_strings: !config.syntax.bytes,
            line_terminator: config.syntax.line_terminator,
            words: config.syntax.dialect.words(),
            size_limit: config.syntax.size_limit,
            max_copies: config.max_copies,
            shortcuts: config.shortcuts,
            backtracks,
            mark_slot: config.mark_slot.unwrap_or(0) as u32,
            distance: config.distance,
            is_fenced: config.is_fenced,
        };
        let part =
            |budgeted: bool| -> Vec<Tree> {
                trees
                    .iter()
                    .map(|tree| {
                        if tree.properties().backtracks == budgeted {
                            tree.clone()
                        } else {
                            never()
                        }
                    })
                    .collect()
            };
        let is_mixed = backtracks && trees.iter().any(|tree| !tree.properties().backtracks);
        let budgeted_part = is_mixed.then(|| part(true));
        let compile =
            |unit| Nfa::new(budgeted_part.as_deref().unwrap_or(&trees), &nfa_config(unit));
        let (nfa, sub_nfas) = match unit_for(&properties, &config.syntax) {
            // An edit is of a character.
            _ if config.max_edits.is_some() && properties.utf8 => compile(Unit::Char),
            Unit::Char
                if properties.min_bytes > 0
                    && !properties.uses.contains(Uses::SEARCH_START)
                    && has_many_characters(&trees) =>
            {
                compile(Unit::Byte).or_else(|_| compile(Unit::Char))
            }
            unit => compile(unit),
        }?;
        let linear_part = is_mixed
            .then(|| {
                Program::from_trees(part(false), group_names.clone(), config.clone()).map(Box::new)
            })
            .transpose()?;
        // A look-around has no engine but the DFA.
        if let Some(sub_nfa) = sub_nfas.iter().find(|sub_nfa| {
            sub_nfa.forward.as_ref().is_some_and(|nfa| !nfa.has_fewer_symbols_than(MAX_SYMBOLS))
        }) {
            return Err(Refusal::new(sub_nfa.pattern as usize, ErrorKind::AroundTooVaried));
        }
        let (mut relaxed, mut bound_bytes) = (None, Vec::new());
        if let Some(counting) = nfa.counting
            && !backtracks
            && !properties.uses.contains(Uses::REFERENCE)
            && config.shortcuts.has(Shortcuts::RELAX)
        {
            let (trees, bytes) = relax(&trees, counting);
            let config = Config { max_copies: u32::MAX, ..config.clone() };
            relaxed = Program::from_trees(trees, group_names.clone(), config).ok().map(Box::new);
            bound_bytes = bytes;
        }
        let is_relaxed_in_order = relaxed.as_ref().is_some_and(|it| !it.nfa.has_empty_loop);
        let reaches_far = |tree| look_around_reach(tree) > NEAR_BYTES;
        let guards_far = sub_nfas.iter().any(|it| matches!(it.role, Role::Guard { .. }));
        let looks_far =
            backtracks || guards_far || (!sub_nfas.is_empty() && trees.iter().any(reaches_far));
        let has_guards = nfa.has_guards || linear_part.as_ref().is_some_and(|it| it.has_guards);
        let slot_count =
            config.mark_slot.map_or_else(|| group_slots(&group_names), |slot| slot + Mark::SLOTS);
        Ok(Program {
            config,
            trees,
            group_names,
            properties,
            slot_count,
            nfa,
            sub_nfas,
            backtracks,
            looks_far,
            has_guards,
            near: None,
            string_list: None,
            linear_part,
            relaxed,
            last_level: None,
            pieces: Vec::new(),
            bound_bytes,
            is_relaxed_in_order,
        })
    }

    /// The set whose patterns are the branches of this program's only one. It resolves no groups.
    pub(super) fn of_branches(&self, branches: &[Tree]) -> Option<Program> {
        let no_groups = vec![vec![None]; branches.len()];
        Program::from_trees(branches.to_vec(), no_groups, self.config.clone()).ok()
    }

    /// How many patterns it was compiled from.
    pub fn pattern_count(&self) -> usize {
        self.string_list.as_ref().map_or(self.trees.len(), |list| list.pattern_count())
    }

    /// The states of its automata together, which tells how long it takes to analyse.
    pub fn state_count(&self) -> usize {
        let in_sub_nfas = self.sub_nfas.iter().filter_map(SubNfa::any_nfa).map(Nfa::state_count);
        let others = [&self.linear_part, &self.last_level].into_iter().flatten();
        let others = others.map(Box::as_ref).chain(self.near.iter().flatten());
        self.nfa.state_count() + in_sub_nfas.chain(others.map(Program::state_count)).sum::<usize>()
    }

    /// What its matches are made of.
    pub(super) fn unit(&self) -> Unit {
        match self.string_list {
            Some(_) => unit_for(&self.properties, &self.config.syntax),
            None => self.nfa.unit,
        }
    }

    /// The set of some of this one's patterns, if no search of it can fail.
    pub(super) fn of_patterns(&self, patterns: &[u32]) -> Option<Program> {
        let own =
            |&it: &u32| (self.trees[it as usize].clone(), self.group_names[it as usize].clone());
        let (trees, group_names) = patterns.iter().map(own).unzip();
        Program::from_trees(trees, group_names, self.config.clone())
            .ok()
            .filter(|it| !it.has_counters())
    }

    /// Whether it is a set in which some patterns backtrack, and others do not.
    pub fn has_linear_part(&self) -> bool {
        self.backtracks && self.trees.iter().any(|tree| !tree.properties().backtracks)
    }

    /// Whether some repeat was too large to write out, so that `nfa` has a [`nfa::State::Count`].
    #[inline(always)]
    pub fn has_counters(&self) -> bool {
        self.nfa.counting.is_some()
    }

    /// Whether the relaxed program's match of a pattern, if it has at most this many bytes, answers `goal`
    /// for this program too.
    pub(super) fn is_relaxed_exact(&self, pattern: u32, bytes: usize, goal: Goal) -> bool {
        self.bound_bytes.get(pattern as usize).is_some_and(|&bound| bytes < bound as usize)
            && match goal {
                Goal::Exists | Goal::Patterns => true,
                Goal::Earliest => false,
                _ => self.is_relaxed_in_order,
            }
    }

    /// Whether an optimisation is switched on.
    #[inline(always)]
    pub fn uses(&self, shortcut: Shortcuts) -> bool {
        self.config.shortcuts.has(shortcut)
    }

    /// Whether lines can be searched where they lie. If not, each must be a haystack of its own.
    pub fn searches_lines_in_place(&self) -> bool {
        // A search with counters may fail, and must then name its line.
        works_in_place(&self.properties, &self.config) && !self.has_counters()
    }

    /// What leaves out the parts of a string that cannot match, if this program can have that.
    pub fn utf16_prefilter(&self) -> Option<Box<Utf16Prefilter>> {
        let is_possible = self.sub_nfas.is_empty()
            && self.properties.uses.is_empty()
            && !self.backtracks
            && !self.has_counters()
            && self.is_exact()
            && self.string_list.is_none();
        (is_possible && self.uses(Shortcuts::LITERALS)).then(|| Utf16Prefilter::new(&self.trees))?
    }

    /// Whether each half of a surrogate pair must be a character of its own, as in ECMAScript
    /// without `u`. A pattern that can match neither half, nor between them, does not mind.
    pub fn splits_pairs(&self) -> bool {
        let has_empty_string = self.string_list.is_some() && self.properties.min_bytes == 0;
        self.counts_code_units()
            && (self.nfa.matches_empty
                || has_empty_string
                || self.trees.iter().any(names_surrogates))
    }

    /// Whether its characters are UTF-16 code units.
    pub fn counts_code_units(&self) -> bool {
        self.config.syntax.dialect.is_ecmascript() && !self.config.syntax.unicode
    }

    /// The bytes in every match, if that is always the same.
    pub fn fixed_len(&self) -> Option<usize> {
        let properties = &self.properties;
        properties.max_bytes.filter(|&max| max == properties.min_bytes).map(|len| len as usize)
    }

    /// The matcher that defines what this program finds, unless it is a list of strings, or was compiled with
    /// [`Shortcuts::LINEARIZE`].
    pub fn reference<'a>(&'a self, haystack: &'a Haystack, step_limit: u64) -> Reference<'a> {
        Reference {
            trees: &self.trees,
            haystack,
            slot_count: self.slot_count,
            line_terminator: self.config.syntax.line_terminator,
            words: self.config.syntax.dialect.words(),
            bytes: self.config.syntax.bytes,
            longest: self.config.preference == Preference::Longest,
            step_limit,
        }
    }
}

fn group_slots(group_names: &[Vec<Option<String>>]) -> usize {
    group_names.iter().map(|names| 2 * (names.len() - 1)).max().unwrap_or(0)
}

/// Characters, unless a match or an assertion can tell one byte of a character from the next.
fn unit_for(properties: &Properties, options: &syntax::Options) -> Unit {
    let sees_bytes =
        !properties.utf8 || properties.min_bytes == 0 || options.line_terminator >= 0x80;
    if options.bytes && sees_bytes { Unit::Byte } else { Unit::Char }
}
