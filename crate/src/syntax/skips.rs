//! Moves each `(*SKIP)(*FAIL)` to the very end of its path, where it is a match that is not reported.
//!
//! `(?:"[^"]*"(*SKIP)(*FAIL)|a)b` becomes `"[^"]*"(*SKIP)(*FAIL)|ab`. That cannot be done in a loop, as in
//! `(?:a(*SKIP)(*FAIL)|b)+`, nor in a look-around, an atomic group or a subroutine.

use super::limits::Budget;
use super::{ErrorKind, Kind, Repeat, Tree, Uses};
use alloc::vec::Vec;

/// No tree that holds a skip is deeper, which keeps this within the stack.
const MAX_DEPTH: u32 = 400;

#[inline(never)]
pub(super) fn move_to_ends(tree: &Tree, budget: &mut Budget) -> Result<Tree, ErrorKind> {
    budget.charge_for(tree, MAX_DEPTH)?;
    followed_by(tree, &Tree::empty(), budget)
}

fn skips(tree: &Tree) -> bool {
    tree.properties().uses.contains(Uses::SKIP)
}

fn always_skips(tree: &Tree) -> bool {
    match tree.kind() {
        Kind::Concat(parts) => parts.iter().any(always_skips),
        Kind::Alternate(_) | Kind::Group(..) => tree.children().iter().all(always_skips),
        kind => matches!(kind, Kind::Mark(_)) && skips(tree),
    }
}

/// `tree`, and then `rest` on those of its paths that do not skip.
fn followed_by(tree: &Tree, rest: &Tree, budget: &mut Budget) -> Result<Tree, ErrorKind> {
    Ok(match tree.kind() {
        _ if !skips(tree) => {
            budget.charge_for(rest, MAX_DEPTH)?;
            tree.clone().then(rest.clone())
        }
        Kind::Mark(_) => tree.clone(),
        Kind::Concat(parts) => {
            parts.iter().try_rfold(rest.clone(), |rest, part| followed_by(part, &rest, budget))?
        }
        Kind::Alternate(branches) => {
            let mut each = Vec::new();
            for run in branches.chunk_by(|a, b| !skips(a) && !skips(b)) {
                each.push(followed_by(&Tree::alternate(run.to_vec()), rest, budget)?);
            }
            Tree::alternate(each)
        }
        Kind::Repeat(Repeat { min: 0, max: Some(1), greedy, .. }, body) => {
            let ways = if *greedy {
                body.clone().or(Tree::empty())
            } else {
                Tree::empty().or(body.clone())
            };
            followed_by(&ways, rest, budget)?
        }
        Kind::Group(index, body) => match body.kind() {
            _ if *rest.kind() == Kind::Empty || always_skips(body) => {
                Tree::group(*index, followed_by(body, &Tree::empty(), budget)?)
            }
            Kind::Alternate(branches) => {
                let each = branches.iter().map(|branch| Tree::group(*index, branch.clone()));
                followed_by(&Tree::alternate(each.collect()), rest, budget)?
            }
            _ => return Err(ErrorKind::MisplacedSkip),
        },
        _ => return Err(ErrorKind::MisplacedSkip),
    })
}
