//! The one sort. The standard library's takes 7 KB of Wasm for each type that it sorts.

use alloc::vec::Vec;

/// So few items are sorted by insertion.
const FEW: usize = 12;

/// A merge sort, which is quick on the usual input: a few runs that are in order, or all in reverse.
#[inline(never)]
pub fn sort<T: Copy + Ord>(items: &mut [T]) {
    if items.first() > items.last() {
        items.reverse();
    }
    if items.len() <= FEW {
        for next in 1..items.len() {
            let (item, mut place) = (items[next], next);
            while place > 0 && items[place - 1] > item {
                items[place] = items[place - 1];
                place -= 1;
            }
            items[place] = item;
        }
    } else if !items.is_sorted() {
        let middle = items.len() / 2;
        sort(&mut items[..middle]);
        sort(&mut items[middle..]);
        let (mut merged, mut right) = (0, middle);
        for item in Vec::from(&items[..middle]) {
            while let Some(&less) = items.get(right).filter(|&&other| other < item) {
                items[merged] = less;
                (merged, right) = (merged + 1, right + 1);
            }
            items[merged] = item;
            merged += 1;
        }
    }
}

/// Sorts `items`, and keeps one of each.
#[inline(never)]
pub fn sort_distinct<T: Copy + Ord>(items: &mut Vec<T>) {
    sort(items);
    items.dedup();
}
