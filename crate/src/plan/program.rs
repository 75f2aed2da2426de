//! The compiled form of one or many patterns, which no search changes.

use crate::engine::Preference;
use crate::engine::reference::Reference;
use crate::haystack::Haystack;
use crate::nfa::{self, Nfa, Unit};
use crate::shortcuts::Shortcuts;
use crate::syntax::{self, Error, ErrorKind, Properties, Tree};

#[derive(Clone, Debug)]
pub struct Config {
    pub syntax: syntax::Options,
    pub preference: Preference,
    /// The bytes that each lazy DFA may hold.
    pub cache_limit: usize,
    pub shortcuts: Shortcuts,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            syntax: syntax::Options::default(),
            preference: Preference::First,
            cache_limit: 8 << 20,
            shortcuts: Shortcuts::ALL,
        }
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
        let properties = trees.iter().map(|tree| *tree.properties()).reduce(Properties::or);
        let properties = properties.unwrap_or_else(|| *Tree::alternate(Vec::new()).properties());
        let nfa_config = nfa::Config {
            unit: unit_for(&properties, &config.syntax),
            line_terminator: config.syntax.line_terminator,
            size_limit: config.syntax.size_limit,
            shortcuts: config.shortcuts,
        };
        let nfa =
            Nfa::new(&trees, &nfa_config).map_err(|nfa::TooBig { pattern }| CompileError {
                pattern,
                error: Error { kind: ErrorKind::TooBig, span: 0..patterns[pattern].len() },
            })?;
        let slot_count = group_names.iter().map(|names| 2 * (names.len() - 1)).max().unwrap_or(0);
        Ok(Program { config, trees, group_names, properties, slot_count, nfa })
    }

    /// The matcher that defines what this program finds.
    pub fn reference<'a>(&'a self, haystack: &'a Haystack, step_limit: u64) -> Reference<'a> {
        Reference {
            trees: &self.trees,
            haystack,
            slot_count: self.slot_count,
            line_terminator: self.config.syntax.line_terminator,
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
