//! Numbers the groups, and refuses a name that is used twice.

use super::ErrorKind;
use super::limits::Budget;

pub struct GroupNames {
    by_index: Vec<Option<String>>,
    /// Every name so far. Unlike a hash table, a trie has no input that makes it slow.
    trie: Vec<Node>,
}

/// Links are indices into the trie. Nothing links to the root, so 0 means none.
#[derive(Default)]
struct Node {
    byte: u8,
    /// The group whose name ends here, or 0.
    group: u32,
    first_child: usize,
    next_sibling: usize,
}

impl GroupNames {
    pub fn new() -> GroupNames {
        GroupNames { by_index: vec![None], trie: Vec::new() }
    }

    /// Adds a group and gives its number.
    pub fn add(&mut self, name: Option<&str>, budget: &mut Budget) -> Result<u32, ErrorKind> {
        budget.charge(size_of::<Option<String>>())?;
        if let Some(name) = name {
            budget.charge(name.len().saturating_mul(1 + size_of::<Node>()))?;
            if self.trie.is_empty() {
                self.trie.push(Node::default());
            }
            let end = name.bytes().fold(0, |node, byte| self.child(node, byte));
            if std::mem::replace(&mut self.trie[end].group, self.by_index.len() as u32) != 0 {
                return Err(ErrorKind::DuplicateGroupName);
            }
        }
        self.by_index.push(name.map(String::from));
        Ok(self.count())
    }

    /// How many groups there are so far, without the whole match.
    pub fn count(&self) -> u32 {
        self.by_index.len() as u32 - 1
    }

    pub fn find(&self, name: &[u8]) -> Option<u32> {
        let end = name.iter().try_fold(0, |node, &byte| self.existing_child(node, byte))?;
        Some(self.trie.get(end)?.group).filter(|&group| group != 0)
    }

    pub fn rename(&mut self, index: u32, name: String) {
        self.by_index[index as usize] = Some(name);
    }

    pub fn into_list(self) -> Vec<Option<String>> {
        self.by_index
    }

    fn existing_child(&self, parent: usize, byte: u8) -> Option<usize> {
        let mut node = self.trie.get(parent)?.first_child;
        while node != 0 && self.trie[node].byte != byte {
            node = self.trie[node].next_sibling;
        }
        (node != 0).then_some(node)
    }

    fn child(&mut self, parent: usize, byte: u8) -> usize {
        self.existing_child(parent, byte).unwrap_or_else(|| {
            let node = self.trie.len();
            let next_sibling = std::mem::replace(&mut self.trie[parent].first_child, node);
            self.trie.push(Node { byte, next_sibling, ..Node::default() });
            node
        })
    }
}
