//! Runs match cases on the reference matcher and on every engine: our own from tests/cases, and
//! the `regex` crate's where that data is at hand.

mod case;
mod own;
mod run;
mod shared;

use case::Case;
use std::path::{Path, PathBuf};

#[test]
fn our_own_cases_hold_on_every_engine() {
    let cases = read_folder(&root().join("tests/cases"), own::read);
    assert_all_hold(&cases);
}

#[test]
#[ignore = "it needs the regex crate's test data; `npm test` runs it where that is at hand"]
fn the_regex_crates_cases_hold_on_every_engine() {
    let named = std::env::var_os("LINREX_CONFORMANCE").unwrap_or("../shared/conformance".into());
    assert_all_hold(&read_folder(&root().join(named).join("regex"), shared::read));
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read_folder(folder: &Path, read: fn(&toml::Table) -> Vec<Case>) -> Vec<Case> {
    let mut cases = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            cases.extend(read_folder(&path, read));
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            let table = std::fs::read_to_string(&path).unwrap().parse().unwrap();
            let file = path.file_stem().unwrap().display();
            let named = |case: Case| Case { name: format!("{file}: {}", case.name), ..case };
            cases.extend(read(&table).into_iter().map(named));
        }
    }
    cases
}

fn assert_all_hold(cases: &[Case]) {
    assert!(!cases.is_empty(), "no cases were read");
    let faults: Vec<String> = cases.iter().filter_map(run::fault).collect();
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
