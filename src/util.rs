//! Choices made once for the whole crate: hash tables, short and long vectors, and deep recursion.

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;
pub type Short<T> = smallvec::SmallVec<[T; 8]>;

const LEAPING_BYTES: std::ops::Range<usize> = 8 << 10..512 << 10;
const LEAP: usize = 16;
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;

/// Reserves for `more` items. A vector of middle size grows in large leaps: each move touches fresh pages, which cost
/// more than most work on them, and reserved pages cost nothing.
#[inline]
pub fn make_room<T>(items: &mut Vec<T>, more: usize) {
    #[cold]
    fn leap<T>(items: &mut Vec<T>, more: usize) {
        let wanted = items.len() + more;
        let leaps = LEAPING_BYTES.contains(&(wanted * size_of::<T>()));
        items.reserve(if leaps { wanted * LEAP } else { more.max(16) });
    }
    if items.capacity() - items.len() < more {
        leap(items, more);
    }
}

/// Runs one level of a recursion whose depth follows the input, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
