//! Tells how many states a tree will take, to choose its counters or to refuse it before any is built.

use super::{BYTES_PER_STATE, Config, Counting, STATES_PER_SUB_NFA, empty_check, slots_of};
use crate::nfa::Unit;
use crate::syntax::{Kind, Repeat, RepeatRule, Tree};

/// Once some repeats must be counted, the others may add this many states by being written out.
const SPARE_STATES: usize = 1 << 16;

/// Bounds on the states of a tree.
#[derive(Clone, Copy)]
struct Size {
    all: usize,
    /// Without the twins of PCRE2's loops. An outer loop makes no more twins than this.
    plain: usize,
}

impl Size {
    fn of(states: usize) -> Size {
        Size { all: states, plain: states }
    }

    fn plus(self, other: Size) -> Size {
        Size {
            all: self.all.saturating_add(other.all),
            plain: self.plain.saturating_add(other.plain),
        }
    }

    fn times(self, copies: usize) -> Size {
        Size { all: self.all.saturating_mul(copies), plain: self.plain.saturating_mul(copies) }
    }
}

/// Counts nothing if the trees fit without. Otherwise it counts the largest repeats, and as few as
/// keep the automaton small, since a DFA runs what is written out.
/// It also gives the first pattern that does not fit even so.
pub(super) fn choose_counting(trees: &[Tree], config: &Config) -> (Counting, Option<usize>) {
    let limit = config.size_limit / BYTES_PER_STATE;
    let measure = |above| {
        let counting = Counting::new(above, config.backtracks);
        let (mut size, mut too_big) = (0, None);
        for (pattern, tree) in trees.iter().enumerate() {
            size =
                most_states(tree, config.unit, counting).all.saturating_add(size).saturating_add(1);
            too_big = too_big.or((size > limit).then_some(pattern));
        }
        (size, (counting, too_big))
    };
    if let (_, fitting @ (_, None)) = measure(config.max_copies) {
        return fitting;
    }
    let sizes: [usize; 32] = core::array::from_fn(|power| measure(1 << power).0);
    let least = sizes.iter().fold(usize::MAX, |least, &size| least.min(size));
    let most = limit.min(least.saturating_add(SPARE_STATES));
    measure(1 << sizes.iter().rposition(|&size| size <= most).unwrap_or(0)).1
}

/// About how many states `tree` has with no counters.
pub fn states_written_out(tree: &Tree) -> usize {
    most_states(tree, Unit::Char, Counting::NEVER).all
}

/// Finds the size of `tree` without building any state.
fn most_states(tree: &Tree, unit: Unit, counting: Counting) -> Size {
    let (mut inside, within) = (Size::of(0), counting.inside(tree.kind()));
    for child in tree.children() {
        inside = inside.plus(match child.kind() {
            Kind::Literal(_) | Kind::Class(_) if unit == Unit::Char => {
                Size::of(child.properties().min_chars as usize)
            }
            _ => most_states(child, unit, within),
        });
    }
    let own = match tree.kind() {
        Kind::Literal(_) if unit == Unit::Byte => tree.properties().min_bytes as usize,
        Kind::Literal(chars) => chars.len(),
        Kind::Class(class) if unit == Unit::Byte && tree.properties().max_bytes != Some(1) => {
            32 + class.ranges().len() * 6
        }
        Kind::Empty | Kind::Class(_) | Kind::Bytes(_) | Kind::Look(_) => 1,
        Kind::BackReference(_) | Kind::Condition(_) | Kind::Call(_) => 1,
        Kind::Define(..) => STATES_PER_SUB_NFA,
        Kind::Around(_, body) | Kind::Atomic(body) if body.as_class().is_some() => 1,
        Kind::Around(..) | Kind::Atomic(_) => STATES_PER_SUB_NFA,
        Kind::Group(..) | Kind::Mark(_) => 2,
        Kind::Concat(_) => 0,
        Kind::Alternate(branches) => branches.len(),
        Kind::Repeat(repeat, body) if counting.limit_of(*repeat).is_some() => {
            // One copy serves all optional iterations. It has twins, and a state at each end.
            let once_more = Repeat { max: Some(repeat.min + 1), ..*repeat };
            let twins = Size { all: inside.plain, plain: 0 };
            return size_of_repeat(once_more, body, inside).plus(twins).plus(Size::of(2));
        }
        Kind::Repeat(repeat, body) => return size_of_repeat(*repeat, body, inside),
    };
    inside.plus(Size::of(own))
}

#[inline(never)]
fn size_of_repeat(repeat: Repeat, body: &Tree, inside: Size) -> Size {
    let Repeat { min, max, rule, .. } = repeat;
    let check = empty_check(repeat, body);
    let must_consume = check == Some(RepeatRule::Ecmascript);
    let copies = max.unwrap_or(min.saturating_add(must_consume.into())).max(1) as usize;
    let resets = if rule == RepeatRule::Ecmascript { slots_of(body).len() } else { 0 };
    let iteration = inside.plus(Size::of(resets + 2 * usize::from(must_consume)));
    let splits = max.map_or(2, |max| max - min) as usize;
    let twins = if check == Some(RepeatRule::Perl) { inside.plain } else { 0 };
    iteration.times(copies).plus(Size::of(splits)).plus(Size { all: twins, plain: 0 })
}
