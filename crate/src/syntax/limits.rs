//! Keeps a pattern from taking more memory than it was granted.

use super::{ErrorKind, Kind, Tree};
use crate::charset::Class;

/// The most that `nest_limit` can be, so that recursion over a tree fits a 1 MB stack.
///
/// One level of nesting is at most three nodes: a group, an alternation and a sequence.
pub const MAX_NEST_LIMIT: u32 = 1000;

/// Enough for the few classes that a long pattern repeats, and cheap to search.
const RECENT_CLASSES: usize = 8;

/// What is left of the size limit.
pub struct Budget {
    bytes_left: usize,
    recent: [Option<Class>; RECENT_CLASSES],
    oldest: usize,
}

impl Budget {
    /// All of it, in bytes.
    pub fn new(size_limit: usize) -> Budget {
        Budget { bytes_left: size_limit, recent: Default::default(), oldest: 0 }
    }

    /// What has not been charged.
    pub fn bytes_left(&self) -> usize {
        self.bytes_left
    }

    /// Pays, or fails if too little is left.
    pub fn charge(&mut self, bytes: usize) -> Result<(), ErrorKind> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(ErrorKind::TooBig)?;
        Ok(())
    }

    /// Pays for a copy of `tree`, which may be `max_depth` nodes deep.
    pub fn charge_for(&mut self, tree: &Tree, max_depth: u32) -> Result<(), ErrorKind> {
        let inside = max_depth.checked_sub(1).ok_or(ErrorKind::TooDeep)?;
        let chars = if let Kind::Literal(chars) = tree.kind() { chars.len() } else { 0 };
        self.charge(Tree::BYTES + chars * size_of::<u32>())?;
        tree.children().iter().try_for_each(|child| self.charge_for(child, inside))
    }

    /// Pays for holding on to `class`, unless an equal one that is paid for can stand in.
    pub fn keep(&mut self, class: Class) -> Result<Class, ErrorKind> {
        if class.is_shared() {
            return Ok(class);
        }
        if let Some(equal) = self.recent.iter().flatten().find(|known| **known == class) {
            return Ok(equal.clone());
        }
        self.charge(size_of::<Class>() + size_of_val(class.ranges()))?;
        self.recent[self.oldest] = Some(class.clone());
        self.oldest = (self.oldest + 1) % RECENT_CLASSES;
        Ok(class)
    }
}
