//! Puts into words how a set is searched in parts.

use crate::meta::{Program, SplitStrategy};
use alloc::string::String;

/// Why and how `program` is split for a long text, if it is before its DFA has been tried.
pub(super) fn describe(program: &Program) -> Option<String> {
    let why = match SplitStrategy::suits(program) {
        true if SplitStrategy::comes_first(program) => {
            "One DFA for so many counted repeats would keep building states."
        }
        true if SplitStrategy::skips_better(program) => {
            "Each pattern can skip through the text better than all of them together."
        }
        _ => return None,
    };
    let SplitStrategy { indexed, parts, .. } = SplitStrategy::choose(program);
    let (all, groups) = (program.trees.len(), parts.len() - indexed);
    let others = match groups {
        _ if groups == all - indexed => "alone".into(),
        1 => "as one smaller set".into(),
        _ => format!("as {groups} smaller sets"),
    };
    let scan =
        "is run on its own, and only where one scan for all their literals finds one of its own";
    Some(match indexed {
        0 => format!("{why} They are searched {others}."),
        _ if indexed == all => format!("{why} Each {scan}."),
        _ => format!("{why} Each of {indexed} of the {all} {scan}; the rest run {others}."),
    })
}
