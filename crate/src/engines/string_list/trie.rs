//! A radix tree of strings, which tells which of them a text begins with.
//!
//! It has a node only where strings end or part, so at most two for each string however long that is.
//! An Aho-Corasick automaton would have one for each byte.

use super::strings::{NONE, Strings, word_at};
use alloc::vec::Vec;

pub(super) struct Trie {
    pub(super) strings: Strings,
    /// The root is first, and the children of a node lie together.
    nodes: Vec<Node>,
    /// For each node, the byte that leads to it. A word of padding follows.
    labels: Vec<u8>,
    /// For each pattern.
    pub(super) links: Vec<Links>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Where one of the strings below it begins, in [`Strings::bytes`].
    offset: u32,
    /// The bytes from the root to it.
    depth: u32,
    /// The first pattern that ends here, or [`NONE`].
    pattern: u32,
    first_child: u32,
    children: u32,
}

/// What else begins wherever a pattern does. Each is a pattern, or [`NONE`].
#[derive(Clone, Copy, Default)]
pub(super) struct Links {
    /// The longest of its proper prefixes.
    pub(super) shorter: u32,
    /// The earliest listed among it and its prefixes.
    pub(super) preferred: u32,
    /// The next that is the same string. Only this link is set in such a duplicate.
    pub(super) duplicate: u32,
}

/// How far a text leads from the root.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The node that it has come to, or was on the way to.
    node: u32,
    /// The bytes of the text that agree.
    pub(super) depth: u32,
    /// The longest pattern among them, or [`NONE`].
    pub(super) longest: u32,
    pub(super) longest_len: u32,
}

impl Reach {
    pub(super) const ROOT: Reach = Reach { node: 0, depth: 0, longest: NONE, longest_len: 0 };
}

/// A node that is yet to be built.
struct Pending {
    node: usize,
    /// Where its patterns are in the order that is being sorted.
    range: core::ops::Range<usize>,
    /// They agree on this many bytes.
    depth: usize,
    /// The longest pattern above it, or [`NONE`].
    shorter: u32,
}

impl Trie {
    /// Sorts `patterns`, which are ascending, by one byte after another. Each bucket becomes a node.
    #[inline(never)]
    pub(super) fn new(strings: Strings, mut patterns: Vec<u32>) -> Trie {
        let most_nodes = 2 * patterns.len() + 1;
        let mut trie = Trie {
            nodes: Vec::with_capacity(most_nodes),
            labels: Vec::with_capacity(most_nodes + 8),
            links: vec![Links::default(); strings.count()],
            strings,
        };
        trie.add_node(0);
        let mut sorter = Sorter::new(patterns.len());
        let root = Pending { node: 0, range: 0..patterns.len(), depth: 0, shorter: NONE };
        let mut stack = if patterns.is_empty() { Vec::new() } else { vec![root] };
        while let Some(Pending { node, range, depth, mut shorter }) = stack.pop() {
            let own = &mut patterns[range.clone()];
            let depth = sorter.sort(&trie.strings, own, depth);
            let offset = trie.strings.span(own[0]).start as u32;
            let (mut pattern, first_child, mut start) = (NONE, trie.nodes.len(), 0);
            for &(key, end) in &sorter.buckets {
                if key == ENDED {
                    pattern = own[0];
                    trie.link(&own[..end], shorter);
                    shorter = pattern;
                } else {
                    let range = range.start + start..range.start + end;
                    stack.push(Pending {
                        node: trie.nodes.len(),
                        range,
                        depth: depth + 1,
                        shorter,
                    });
                    trie.add_node((key - 1) as u8);
                }
                start = end;
            }
            let children = (trie.nodes.len() - first_child) as u32;
            let (depth, first_child) = (depth as u32, first_child as u32);
            trie.nodes[node] = Node { offset, depth, pattern, first_child, children };
        }
        trie.labels.extend([0; 8]);
        trie.nodes.shrink_to_fit();
        trie
    }

    fn add_node(&mut self, label: u8) {
        self.nodes.push(Node { pattern: NONE, ..Node::default() });
        self.labels.push(label);
    }

    /// `equals` are patterns of one string, ascending.
    #[inline(never)]
    fn link(&mut self, equals: &[u32], shorter: u32) {
        let above = self.links.get(shorter as usize).map_or(NONE, |links| links.preferred);
        let mut duplicate = NONE;
        for &pattern in equals.iter().rev() {
            self.links[pattern as usize] =
                Links { shorter, preferred: above.min(pattern), duplicate };
            duplicate = pattern;
        }
    }

    /// Goes on from `reach` as far as the first `len` bytes of `text` lead. A word of padding follows those.
    /// With `takes_shortest` it stops at the first pattern.
    #[inline(never)]
    pub(super) fn descend(
        &self,
        mut reach: Reach,
        (text, len): (&[u8], usize),
        takes_shortest: bool,
    ) -> Reach {
        loop {
            let node = &self.nodes[reach.node as usize];
            let depth = node.depth as usize;
            if reach.depth < node.depth {
                let string = &self.strings.bytes[node.offset as usize..];
                reach.depth =
                    first_difference(string, text, reach.depth as usize, depth.min(len)) as u32;
                if reach.depth < node.depth {
                    return reach;
                }
            }
            if node.pattern != NONE {
                (reach.longest, reach.longest_len) = (node.pattern, node.depth);
            }
            if takes_shortest && reach.longest != NONE {
                return reach;
            }
            match self.child(node, text[depth]) {
                Some(child) if depth < len => (reach.node, reach.depth) = (child, node.depth + 1),
                _ => return reach,
            }
        }
    }

    /// Where the bytes that led to `reach` end in [`Strings::bytes`].
    pub(super) fn end_in_strings(&self, reach: Reach) -> u32 {
        self.nodes[reach.node as usize].offset + reach.depth
    }

    /// Compares eight labels at a time.
    #[inline(always)]
    fn child(&self, node: &Node, byte: u8) -> Option<u32> {
        const ONES: u64 = u64::MAX / 0xFF;
        let (mut at, end) = (node.first_child, node.first_child + node.children);
        while at < end {
            let differences = word_at(&self.labels, at as usize) ^ (ONES * u64::from(byte));
            let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
            at += zeros.trailing_zeros() / 8;
            if zeros != 0 {
                break;
            }
        }
        (at < end).then_some(at)
    }
}

/// The first index from `at` at which two padded texts differ, or else `end`.
#[inline(always)]
fn first_difference(a: &[u8], b: &[u8], mut at: usize, end: usize) -> usize {
    while at < end {
        let differences = word_at(a, at) ^ word_at(b, at);
        at += differences.trailing_zeros() as usize / 8;
        if differences != 0 {
            break;
        }
    }
    at.min(end)
}

/// The key of a string that has no further byte. Any other key is that byte, plus one.
const ENDED: u16 = 0;

/// A stable counting sort.
struct Sorter {
    /// From the last sort: each key, ascending, and where its patterns end.
    buckets: Vec<(u16, usize)>,
    unsorted: Vec<(u16, u32)>,
    /// All zero between sorts.
    counts: [usize; 257],
}

impl Sorter {
    fn new(most_patterns: usize) -> Sorter {
        Sorter {
            buckets: Vec::new(),
            unsorted: Vec::with_capacity(most_patterns),
            counts: [0; 257],
        }
    }

    /// Sorts at the first depth, from `depth` on, where the strings end or part. Returns that depth.
    #[inline(never)]
    fn sort(&mut self, strings: &Strings, patterns: &mut [u32], mut depth: usize) -> usize {
        self.buckets.clear();
        if let [only] = *patterns {
            self.buckets.push((ENDED, 1));
            return strings.span(only).len();
        }
        let keys = loop {
            let (mut least, mut greatest) = (u16::MAX, 0);
            self.unsorted.clear();
            for &pattern in &*patterns {
                let key =
                    strings.get(pattern).get(depth).map_or(ENDED, |&byte| u16::from(byte) + 1);
                (least, greatest) = (least.min(key), greatest.max(key));
                self.unsorted.push((key, pattern));
            }
            if least < greatest || least == ENDED {
                break least..greatest + 1;
            }
            depth += 1;
        };
        for &(key, _) in &self.unsorted {
            self.counts[usize::from(key)] += 1;
        }
        let mut end = 0;
        for key in keys {
            let count = &mut self.counts[usize::from(key)];
            if *count > 0 {
                end += core::mem::replace(count, end);
                self.buckets.push((key, end));
            }
        }
        for &(key, pattern) in &self.unsorted {
            let next = &mut self.counts[usize::from(key)];
            patterns[*next] = pattern;
            *next += 1;
        }
        self.buckets.iter().for_each(|&(key, _)| self.counts[usize::from(key)] = 0);
        depth
    }
}
