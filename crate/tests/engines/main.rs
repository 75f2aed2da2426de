//! Seeded property tests of the engines. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` run more of them.

mod against_reference;
mod against_regex_crate;
mod compare;
mod edits;
mod generate;
mod large_counts;
mod linear_time;
mod lines;
mod naive_lines;
#[cfg(feature = "tools")]
mod precompiled;
mod search;
mod sets;
#[cfg(feature = "interrupts")]
mod stopping;
mod stored;
mod string_lists;
mod text;
mod walk;

use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    let from_environment = Config::default();
    let is_set = |name: &str| std::env::var_os(name).is_some();
    Config {
        cases: if is_set("PROPTEST_CASES") { from_environment.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") {
            from_environment.rng_seed
        } else {
            RngSeed::Fixed(1)
        },
        failure_persistence: None,
        max_shrink_iters: 100_000,
        max_shrink_time: 10_000,
        ..from_environment
    }
}
