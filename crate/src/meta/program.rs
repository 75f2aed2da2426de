//! The compiled form of one or many patterns, which no search changes.

use super::confine::confine;
use crate::dfa::MAX_SYMBOLS;
use crate::engines::reference::Reference;
use crate::input::Haystack;
use crate::input::utf8::SURROGATES;
use crate::nfa::{self, Body, Nfa, Refusal, Unit};
use crate::search::{Preference, Shortcuts};
use crate::syntax::{self, Error, ErrorKind, Kind, Properties, Tree};

#[derive(Clone, Debug)]
pub struct Config {
    pub syntax: syntax::Options,
    pub preference: Preference,
    /// The bytes that each lazy DFA may hold.
    pub cache_limit: usize,
    /// The steps that one search may backtrack, if the syntax options allow it at all.
    pub backtrack_limit: u64,
    pub shortcuts: Shortcuts,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            syntax: syntax::Options::default(),
            preference: Preference::First,
            cache_limit: 16 << 20,
            backtrack_limit: 1 << 20,
            shortcuts: Shortcuts::ALL,
        }
    }
}

impl Config {
    /// Only where each iteration resets its groups is a look-around's last use all that counts.
    pub(crate) fn needs_budget(&self, of: &Properties) -> bool {
        of.backtracks || (of.groups_in_around && !self.syntax.dialect.is_ecmascript())
    }
}

#[derive(Debug)]
pub struct CompileError {
    pub pattern: usize,
    pub error: Error,
}

pub struct Program {
    pub config: Config,
    pub trees: Vec<Tree>,
    /// For each pattern, the name of each group, the whole match first.
    pub group_names: Vec<Vec<Option<String>>>,
    /// What holds for a match of any pattern.
    pub properties: Properties,
    /// Enough slots for the groups of any one pattern.
    pub slot_count: usize,
    pub nfa: Nfa,
    pub bodies: Vec<Body>,
    /// `nfa` is for the budgeted backtracker, and holds only the patterns that need it.
    pub backtracks: bool,
    /// The other patterns of such a set, which stay linear.
    pub(super) linear_part: Option<Box<Program>>,
}

impl Program {
    /// Patterns are WTF-8. An earlier one is preferred to a later one.
    pub fn new(patterns: &[&[u8]], config: Config) -> Result<Program, CompileError> {
        let (mut trees, mut group_names) =
            (Vec::with_capacity(patterns.len()), Vec::with_capacity(patterns.len()));
        let mut options = config.syntax.clone();
        for (pattern, text) in patterns.iter().enumerate() {
            let parsed =
                syntax::parse(text, &options).map_err(|error| CompileError { pattern, error })?;
            options.size_limit = parsed.bytes_left;
            trees.push(parsed.tree);
            group_names.push(parsed.group_names);
        }
        if config.syntax.within_lines.is_some() {
            trees = confine(trees, &config);
        }
        Program::from_trees(trees, group_names, config).map_err(|Refusal { pattern, kind }| {
            CompileError { pattern, error: kind.at(0..patterns[pattern].len()) }
        })
    }

    fn from_trees(
        trees: Vec<Tree>,
        group_names: Vec<Vec<Option<String>>>,
        config: Config,
    ) -> Result<Program, Refusal> {
        let never = || Tree::alternate(Vec::new());
        let properties = trees.iter().map(|tree| *tree.properties()).reduce(Properties::or);
        let properties = properties.unwrap_or_else(|| *never().properties());
        let needs_budget = |of: &Properties| config.needs_budget(of);
        let backtracks = needs_budget(&properties);
        let nfa_config = |unit| nfa::Config {
            unit,
            sees_strings: !config.syntax.bytes,
            line_terminator: config.syntax.line_terminator,
            words: config.syntax.dialect.words(),
            size_limit: config.syntax.size_limit,
            shortcuts: config.shortcuts,
            backtracks,
        };
        let part = |budgeted: bool| -> Vec<Tree> {
            trees
                .iter()
                .map(|tree| {
                    if needs_budget(tree.properties()) == budgeted { tree.clone() } else { never() }
                })
                .collect()
        };
        let is_mixed = backtracks && trees.iter().any(|tree| !needs_budget(tree.properties()));
        let budgeted_part = is_mixed.then(|| part(true));
        let compile =
            |unit| Nfa::new(budgeted_part.as_deref().unwrap_or(&trees), &nfa_config(unit));
        let (nfa, bodies) = match unit_for(&properties, &config.syntax) {
            Unit::Char if properties.min_bytes > 0 && has_many_characters(&trees) => {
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
        if let Some(body) = bodies.iter().find(|body| {
            body.forward.as_ref().is_some_and(|nfa| !nfa.has_fewer_symbols_than(MAX_SYMBOLS))
        }) {
            return Err(Refusal {
                pattern: body.pattern as usize,
                kind: ErrorKind::AroundTooVaried,
            });
        }
        let slot_count = group_names.iter().map(|names| 2 * (names.len() - 1)).max().unwrap_or(0);
        Ok(Program {
            config,
            trees,
            group_names,
            properties,
            slot_count,
            nfa,
            bodies,
            backtracks,
            linear_part,
        })
    }

    /// The set whose patterns are the branches of this program's only one. It resolves no groups.
    pub(super) fn of_branches(&self, branches: &[Tree]) -> Option<Program> {
        let no_groups = vec![vec![None]; branches.len()];
        Program::from_trees(branches.to_vec(), no_groups, self.config.clone()).ok()
    }

    /// Whether a search may look further from its match than [`super::Cursor::MARGIN`] allows, and
    /// so needs all of the text.
    pub fn looks_far(&self) -> bool {
        const NEAR_BYTES: u32 = 16;
        self.backtracks
            || (!self.bodies.is_empty()
                && self.trees.iter().any(|tree| reach_of(tree) > NEAR_BYTES))
    }

    /// Whether each half of a surrogate pair must be a character of its own, as in ECMAScript
    /// without `u`. A pattern that can match neither half, nor between them, does not mind.
    pub fn splits_pairs(&self) -> bool {
        let syntax = &self.config.syntax;
        syntax.dialect.is_ecmascript()
            && !syntax.unicode
            && (self.nfa.matches_empty || self.trees.iter().any(names_surrogates))
    }

    /// The bytes in every match, if that is always the same.
    pub fn fixed_len(&self) -> Option<usize> {
        let properties = &self.properties;
        properties.max_bytes.filter(|&max| max == properties.min_bytes).map(|len| len as usize)
    }

    /// The matcher that defines what this program finds.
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

/// Characters, unless a match or an assertion can tell one byte of a character from the next.
fn unit_for(properties: &Properties, options: &syntax::Options) -> Unit {
    let sees_bytes =
        !properties.utf8 || properties.min_bytes == 0 || options.line_terminator >= 0x80;
    if options.bytes && sees_bytes { Unit::Byte } else { Unit::Char }
}

/// How many bytes the look-arounds in `tree` may read beyond a match.
fn reach_of(tree: &Tree) -> u32 {
    let within = tree.children().iter().map(reach_of).max().unwrap_or(0);
    match tree.kind() {
        Kind::Around(_, body) => {
            within.saturating_add(body.properties().max_bytes.unwrap_or(u32::MAX))
        }
        _ => within,
    }
}

fn names_surrogates(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Literal(chars) => chars.iter().any(|c| SURROGATES.contains(c)),
        Kind::Class(class) => class
            .ranges()
            .iter()
            .any(|&(first, last)| first <= *SURROGATES.end() && last >= *SURROGATES.start()),
        _ => tree.children().iter().any(names_surrogates),
    }
}

/// A Chinese dictionary names thousands of characters, and each would be a column of every DFA row.
/// Its bytes make few.
fn has_many_characters(trees: &[Tree]) -> bool {
    const MANY: usize = 400;
    fn collect(tree: &Tree, wide: &mut Vec<u32>) {
        match tree.kind() {
            Kind::Literal(chars) => wide.extend(chars.iter().filter(|&&c| c >= 0x80)),
            _ => tree.children().iter().for_each(|child| collect(child, wide)),
        }
    }
    let mut wide = Vec::new();
    trees.iter().for_each(|tree| collect(tree, &mut wide));
    wide.sort_unstable();
    wide.dedup();
    wide.len() > MANY && !wide.iter().any(|c| SURROGATES.contains(c))
}
