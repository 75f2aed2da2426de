//! The algebra of classes, against sets that hold each member.

use crate::support::seeded;
use linrex::base::sort::sort;
use linrex::charset::Class;
use proptest::prelude::*;
use std::collections::BTreeSet;

const MAX: u32 = 140;

fn ranges() -> impl Strategy<Value = Vec<(u32, u32)>> {
    let range = (0..=MAX, 0..20_u32).prop_map(|(first, more)| (first, MAX.min(first + more)));
    prop::collection::vec(range, 0..10)
}

fn members(ranges: &[(u32, u32)]) -> BTreeSet<u32> {
    ranges.iter().flat_map(|&(first, last)| first..=last).collect()
}

fn class_of(members: BTreeSet<u32>) -> Class {
    Class::new(members.into_iter().map(|member| (member, member)).collect())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_sort_agrees_with_the_standard_one(runs in prop::collection::vec(ranges(), 0..12)) {
        let (mut items, mut expected) = (runs.concat(), runs.concat());
        sort(&mut items);
        expected.sort_unstable();
        prop_assert_eq!(items, expected);
    }

    #[test]
    fn operations_agree_with_plain_sets(left in ranges(), right in ranges()) {
        let (a, b) = (members(&left), members(&right));
        let (left, right) = (Class::new(left), Class::new(right));
        prop_assert_eq!(&members(left.ranges()), &a);
        prop_assert!(left.ranges().is_sorted_by(|x, y| x.1 + 1 < y.0));
        prop_assert_eq!(left.union(&right), class_of(&a | &b));
        prop_assert_eq!(left.intersect(&right), class_of(&a & &b));
        prop_assert_eq!(left.subtract(&right), class_of(&a - &b));
        prop_assert_eq!(left.symmetric_difference(&right), class_of(&a ^ &b));
        prop_assert_eq!(left.negate(100), class_of(&members(&[(0, 100)]) - &a));
        for &(first, last) in right.ranges() {
            prop_assert_eq!(left.contains(first), a.contains(&first));
            prop_assert_eq!(left.covers(first, last), (first..=last).all(|c| a.contains(&c)));
        }
    }

    #[test]
    fn ascii_folding_adds_the_other_case(ranges in ranges()) {
        let bytes = members(&ranges).into_iter().map(|member| member as u8);
        let both = bytes.flat_map(|byte| [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()]);
        prop_assert_eq!(linrex::unicode::Folding::Ascii.fold(&Class::new(ranges)), class_of(both.map(u32::from).collect()));
    }
}
