//! Numbers lists of words, giving equal lists the same number. DFA states are such lists.

use alloc::vec::Vec;

/// Lists stored back to back, with an open-addressed index that is at most half full.
#[derive(Default)]
pub struct Interner {
    words: Vec<u32>,
    /// Where each list ends in `words`, and its hash.
    lists: Vec<(u32, u32)>,
    /// A list's number plus one, or zero for a free place.
    index: Vec<u32>,
}

impl Interner {
    /// The number of `list`. A new list gets the next number.
    pub fn intern(&mut self, list: &[u32]) -> u32 {
        if self.lists.len() * 2 >= self.index.len() {
            self.grow();
        }
        let hash = hash(list);
        let mut place = self.home(hash);
        while let Some(id) = self.index[place].checked_sub(1) {
            if self.lists[id as usize].1 == hash && self.get(id) == list {
                return id;
            }
            place = (place + 1) & (self.index.len() - 1);
        }
        self.words.extend_from_slice(list);
        self.lists.push((self.words.len() as u32, hash));
        self.index[place] = self.count();
        self.count() - 1
    }

    /// Interns `list`, and returns whether it is new.
    pub fn insert(&mut self, list: &[u32]) -> bool {
        let known = self.count();
        self.intern(list) == known
    }

    /// The list that was given the number `id`.
    #[inline]
    pub fn get(&self, id: u32) -> &[u32] {
        let start = id.checked_sub(1).map_or(0, |previous| self.lists[previous as usize].0);
        &self.words[start as usize..self.lists[id as usize].0 as usize]
    }

    /// As [`Interner::intern`], but returns where the list begins in [`Interner::words`], which is
    /// quicker to read from.
    pub fn place(&mut self, list: &[u32]) -> u32 {
        let id = self.intern(list);
        self.lists[id as usize].0 - list.len() as u32
    }

    /// All the lists, back to back.
    #[inline(always)]
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// How many different lists it holds, which is the number that the next will get.
    pub fn count(&self) -> u32 {
        self.lists.len() as u32
    }

    /// Forgets every list, and keeps the memory.
    pub fn clear(&mut self) {
        self.words.clear();
        self.lists.clear();
        self.index.fill(0);
    }

    /// Forgets every list, in a time that follows their number and not the most that there ever were.
    pub fn clear_and_shrink(&mut self) {
        if self.index.len() > 16 * (self.lists.len() + 1) {
            *self = Interner::default();
        } else if !self.lists.is_empty() {
            self.clear();
        }
    }

    /// About how much memory the lists take, for a cache to hold against its limit.
    pub fn bytes_used(&self) -> usize {
        self.words.len() * 4 + self.lists.len() * 16
    }

    fn home(&self, hash: u32) -> usize {
        hash as usize & (self.index.len() - 1)
    }

    fn grow(&mut self) {
        self.index = vec![0; (self.index.len() * 2).max(16)];
        for (id, &(_, hash)) in self.lists.iter().enumerate() {
            let mut place = self.home(hash);
            while self.index[place] != 0 {
                place = (place + 1) & (self.index.len() - 1);
            }
            self.index[place] = id as u32 + 1;
        }
    }
}

fn hash(list: &[u32]) -> u32 {
    let mix = |hash: u64, &word: &u32| {
        (hash.rotate_left(29) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    (list.iter().fold(list.len() as u64, mix) >> 32) as u32
}
