//! A match case, whichever format it was read from.

use linrex::input::Bounds;
use linrex::meta::Config;
use toml::Value;

pub type Span = (usize, usize);

pub struct Case {
    pub name: String,
    pub patterns: Vec<String>,
    pub config: Config,
    pub haystack: Vec<u8>,
    pub bounds: Bounds,
    /// The kind of error with which the patterns are refused.
    pub error: Option<String>,
    /// The first search runs out of its budget for backtracking.
    pub exhausts: bool,
    pub is_match: bool,
    /// The first `match_limit` matches of an iteration, where the case gives them.
    pub matches: Option<Vec<Found>>,
    pub match_limit: usize,
    /// Every pattern that matches anywhere.
    pub matching: Option<Vec<usize>>,
    pub shortest: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    pub pattern: usize,
    pub span: Span,
    /// Without the whole match. `None` where the case does not give them.
    pub groups: Option<Vec<Option<Span>>>,
}

pub fn number(value: &Value) -> usize {
    value.as_integer().unwrap() as usize
}

pub fn list<T>(value: &Value, read: impl FnMut(&Value) -> T) -> Vec<T> {
    value.as_array().unwrap().iter().map(read).collect()
}

/// `[]` is a group that took no part.
pub fn span(value: &Value) -> Option<Span> {
    Some((number(value.get(0)?), number(&value[1])))
}

pub fn patterns(value: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_string();
    if value.is_array() { list(value, text) } else { vec![text(value)] }
}

pub fn flag(table: &Value, key: &str) -> Option<bool> {
    table.get(key).map(|value| value.as_bool().unwrap())
}
