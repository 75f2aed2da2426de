//! Tells `linrex/inspect` what a searcher has chosen, by asking one that is warmed up.

use super::placed::placements_of;
use super::{Program, Searcher};
use crate::prefilter::describe::Scan;

/// What `Searcher::advance` does with a long haystack, before the text has had a say.
pub enum Route {
    /// Some patterns of a set may stay linear.
    Backtrack {
        has_linear_part: bool,
    },
    Anchored,
    FromEnd,
    Exact,
    Everywhere,
}

pub struct Choices {
    pub route: Route,
    /// The prefilter, if the route uses it.
    pub scan: Option<Scan>,
    pub runs_dfa: bool,
    pub sweeps: bool,
    /// Groups lie at fixed distances from the ends of a match.
    pub places_groups: bool,
    /// Every match has this many bytes.
    pub fixed_len: Option<usize>,
}

impl Searcher {
    pub fn with_choices(program: Program, most_prints: usize) -> (Searcher, Choices) {
        let has_linear_part = program.linear_part.is_some();
        let mut searcher = Searcher::new(program);
        searcher.warm_up();
        let program = &searcher.program;
        let route = if program.backtracks {
            Route::Backtrack { has_linear_part }
        } else if program.properties.anchored_start {
            Route::Anchored
        } else if searcher.can_search_from_end() {
            Route::FromEnd
        } else if searcher.exact.is_some() {
            Route::Exact
        } else {
            Route::Everywhere
        };
        let skips = matches!(route, Route::Backtrack { .. } | Route::Everywhere);
        let prefilter = searcher.prefilter.as_ref().filter(|_| skips);
        let choices = Choices {
            route,
            scan: prefilter.and_then(|prefilter| prefilter.describe(&program.trees, most_prints)),
            runs_dfa: searcher.runs_dfa(),
            sweeps: searcher.runs_dfa() && searcher.can_sweep(),
            places_groups: placements_of(program).is_some(),
            fixed_len: searcher.program.fixed_len(),
        };
        (searcher, choices)
    }
}
