//! Choices made once for the whole crate: hash tables, vectors, typed indices, and deep recursion.

use std::ops::ControlFlow;

pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;
pub type Short<T> = smallvec::SmallVec<[T; 8]>;

/// Whether a search goes on. A receiver of solutions answers with it, and the search passes a `Break` up to its caller.
pub type Flow = ControlFlow<()>;

/// `Break` if the search is `done`.
#[inline]
pub fn stop_if(done: bool) -> Flow {
    if done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// Declares a type for one kind of index. Slices and vectors can be indexed by it, and it prints as its number.
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident($number:ty);) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name($number);

        #[allow(dead_code, reason = "not every kind of index needs every method")]
        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= <$number>::MAX as usize);
                Self(index as $number)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` indices.
            pub fn below(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self::new)
            }

            /// The indices from `first` on, without end.
            pub fn starting_at(first: usize) -> impl Iterator<Item = Self> + Clone {
                (first..).map(Self::new)
            }

            /// Each item with its index.
            pub fn enumerate<I: IntoIterator>(items: I) -> impl Iterator<Item = (Self, I::Item)> {
                Self::starting_at(0).zip(items)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                self.0.fmt(out)
            }
        }

        $crate::util::index_type!(@index $name, [T]);
        $crate::util::index_type!(@index $name, Vec<T>);
    };
    (@index $name:ident, $items:ty) => {
        impl<T> std::ops::Index<$name> for $items {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $items {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}
pub(crate) use index_type;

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
