//! Parses the patterns of a program, and decides which of them must backtrack.

use super::config::Config;
use super::linearize::{is_special, linearize};
use super::program::{CompileError, Program};
use super::within_lines::confine;
use crate::nfa::Refusal;
use crate::search::Shortcuts;
use crate::syntax::{self, ErrorKind, Suspects, Tree};
use alloc::{string::String, vec::Vec};

/// A pattern with Perl's features, which is first tried on the linear engines.
struct Candidate {
    pattern: usize,
    written: Tree,
    suspects: Suspects,
}

impl Program {
    #[inline(never)]
    pub(super) fn parse(patterns: &[&[u8]], config: &Config) -> Result<Program, CompileError> {
        let (mut trees, mut group_names) =
            (Vec::with_capacity(patterns.len()), Vec::with_capacity(patterns.len()));
        let (mut options, mut candidates) = (config.syntax.clone(), Vec::new());
        let backtracking =
            |Candidate { pattern, written, suspects }, refusal| match config.syntax.may_backtrack {
                true => Ok(written.backtracking(true)),
                false => Err(blame(Refusal { pattern, ..refusal }, &suspects, patterns)),
            };
        for (pattern, text) in patterns.iter().enumerate() {
            let parsed =
                syntax::parse(text, &options).map_err(|error| CompileError { pattern, error })?;
            options.size_limit = parsed.bytes_left;
            group_names.push(parsed.group_names);
            trees.push(if !is_special(&parsed.tree, &options) {
                parsed.tree
            } else if options.may_backtrack && !config.shortcuts.has(Shortcuts::LINEARIZE) {
                parsed.tree.backtracking(true)
            } else {
                let candidate =
                    Candidate { pattern, written: parsed.tree, suspects: parsed.suspects };
                match linearize(&candidate.written, &mut options) {
                    Ok(linear) => {
                        candidates.push(candidate);
                        linear
                    }
                    Err(refusal) => backtracking(candidate, refusal)?,
                }
            });
        }
        // Only compiling tells whether spelling a pattern out takes too many states. First those backtrack that
        // are refused alone, and then all, since in a set the others may have to step on bytes.
        for is_alone in [true, false] {
            if candidates.is_empty() {
                break;
            }
            let of_all = match compile(trees.clone(), group_names.clone(), config) {
                Ok(program) => return Ok(program),
                Err(refusal) => refusal,
            };
            for candidate in core::mem::take(&mut candidates) {
                let (tree, names) =
                    (&mut trees[candidate.pattern], &group_names[candidate.pattern]);
                let refusal = match is_alone && patterns.len() > 1 {
                    true => compile(vec![tree.clone()], vec![names.clone()], config).err(),
                    false => Some(of_all),
                };
                match refusal {
                    Some(refusal) => *tree = backtracking(candidate, refusal)?,
                    None => candidates.push(candidate),
                }
            }
        }
        compile(trees, group_names, config)
            .map_err(|refusal| blame(refusal, &Suspects::default(), patterns))
    }
}

fn compile(
    trees: Vec<Tree>,
    group_names: Vec<Vec<Option<String>>>,
    config: &Config,
) -> Result<Program, Refusal> {
    let trees = if config.syntax.within_lines.is_some() { confine(trees, config) } else { trees };
    Program::assemble(trees, group_names, config.clone())
}

fn blame(
    Refusal { pattern, kind, group }: Refusal,
    suspects: &Suspects,
    patterns: &[&[u8]],
) -> CompileError {
    // The other two are spelt out as back-references are.
    let alike = [kind, ErrorKind::Conditional, ErrorKind::GroupInAround];
    let written =
        alike.into_iter().find(|&it| kind == ErrorKind::ReferenceNeedsLimit && suspects.has(it));
    CompileError {
        pattern,
        error: suspects.blame(written.unwrap_or(kind), group, patterns[pattern].len()),
    }
}
