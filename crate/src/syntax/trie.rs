//! Gives each distinct text a number. Unlike a hash table, a trie has no input that makes it slow.

use super::ErrorKind;
use super::limits::Budget;
use alloc::vec::Vec;

/// A text's number is the index of its last node. The root is the empty text.
#[derive(Default)]
pub struct Trie(Vec<Node>);

/// Nothing has the root as a child or sibling, so there 0 means none.
#[derive(Default)]
struct Node {
    /// Branching on bytes, not characters, keeps the lists of siblings short.
    byte: u8,
    parent: u32,
    first_child: u32,
    next_sibling: u32,
}

impl Trie {
    pub fn number_of(&mut self, text: &[u8], budget: &mut Budget) -> Result<u32, ErrorKind> {
        if self.0.is_empty() {
            self.0.push(Node::default());
        }
        text.iter().try_fold(0, |node, &byte| match self.child(node, byte) {
            Some(child) => Ok(child),
            None => self.add_child(node, byte, budget),
        })
    }

    /// The number of a text that has one already. So has whatever such a text begins with.
    pub fn find(&self, text: &[u8]) -> Option<u32> {
        text.iter().try_fold(0, |node, &byte| self.child(node, byte))
    }

    pub fn text(&self, mut number: u32) -> Vec<u8> {
        let mut bytes = Vec::new();
        while number != 0 {
            let node = &self.0[number as usize];
            bytes.push(node.byte);
            number = node.parent;
        }
        bytes.reverse();
        bytes
    }

    fn child(&self, parent: u32, byte: u8) -> Option<u32> {
        let mut node = self.0.get(parent as usize)?.first_child;
        while node != 0 && self.0[node as usize].byte != byte {
            node = self.0[node as usize].next_sibling;
        }
        (node != 0).then_some(node)
    }

    fn add_child(&mut self, parent: u32, byte: u8, budget: &mut Budget) -> Result<u32, ErrorKind> {
        budget.charge(size_of::<Node>())?;
        let node = self.0.len() as u32;
        let next_sibling = core::mem::replace(&mut self.0[parent as usize].first_child, node);
        self.0.push(Node { byte, parent, first_child: 0, next_sibling });
        Ok(node)
    }
}
