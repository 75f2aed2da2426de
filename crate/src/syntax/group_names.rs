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
    ends_name: bool,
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
            if std::mem::replace(&mut self.trie[end].ends_name, true) {
                return Err(ErrorKind::DuplicateGroupName);
            }
        }
        self.by_index.push(name.map(String::from));
        Ok(self.by_index.len() as u32 - 1)
    }

    pub fn rename(&mut self, index: u32, name: String) {
        self.by_index[index as usize] = Some(name);
    }

    pub fn into_list(self) -> Vec<Option<String>> {
        self.by_index
    }

    fn child(&mut self, parent: usize, byte: u8) -> usize {
        let eldest = self.trie[parent].first_child;
        let mut node = eldest;
        while node != 0 && self.trie[node].byte != byte {
            node = self.trie[node].next_sibling;
        }
        if node == 0 {
            node = self.trie.len();
            self.trie.push(Node { byte, next_sibling: eldest, ..Node::default() });
            self.trie[parent].first_child = node;
        }
        node
    }
}
