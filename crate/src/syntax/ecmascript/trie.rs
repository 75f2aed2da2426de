//! Gives each distinct text a number. Unlike a hash table, a trie has no input that makes it slow.

use super::ErrorKind;
use crate::syntax::limits::Budget;
use crate::utf8;

/// A text's number is the index of its last node. The root is the empty text.
#[derive(Default)]
pub struct Trie(Vec<Node>);

/// Nothing has the root as a child or sibling, so there 0 means none.
#[derive(Default)]
struct Node {
    /// Branching on bytes keeps the lists of siblings short.
    byte: u8,
    parent: u32,
    first_child: u32,
    next_sibling: u32,
}

impl Trie {
    pub fn number_of(&mut self, text: &[u32], budget: &mut Budget) -> Result<u32, ErrorKind> {
        if self.0.is_empty() {
            self.0.push(Node::default());
        }
        let mut node = 0;
        for &c in text {
            for &byte in &utf8::encode(c)[..utf8::width(c)] {
                node = self.child(node, byte, budget)?;
            }
        }
        Ok(node)
    }

    /// The WTF-8 of the text with this number.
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

    fn child(&mut self, parent: u32, byte: u8, budget: &mut Budget) -> Result<u32, ErrorKind> {
        let eldest = self.0[parent as usize].first_child;
        let mut node = eldest;
        while node != 0 && self.0[node as usize].byte != byte {
            node = self.0[node as usize].next_sibling;
        }
        if node == 0 {
            budget.charge(size_of::<Node>())?;
            node = self.0.len() as u32;
            self.0.push(Node { byte, parent, first_child: 0, next_sibling: eldest });
            self.0[parent as usize].first_child = node;
        }
        Ok(node)
    }
}
