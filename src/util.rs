//! Choices made once for the whole crate: hash tables, short vectors and deep recursion.

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;
pub type Short<T> = smallvec::SmallVec<[T; 8]>;

const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs one level of a recursion whose depth follows the input, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
