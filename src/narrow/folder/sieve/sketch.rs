//! The sketch of a row of terms: which subterms stand at which places. Unlike a key, it looks into sums.
//!
//! A *place* is a way down from a component, through argument after argument. It passes over the operators that are
//! associative or have an identity, so it holds a multiset of *atoms*: variables, and terms with another top symbol.
//! An identity element holds none. The two arguments of a commutative operator share one place.
//!
//! In `exp(X, Y * inv(X * Z))` the places are the top, `exp.1`, `exp.2` and `exp.2.inv.1`. The atom `X` is at the second
//! and the last. Instantiation keeps each other atom at its places, and puts the atoms of a value at its variable's.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::signature::OpId;
use crate::term::{Store, TermId};
use crate::util::{Short, index_type};

/// A row with a larger term has no sketch.
const LARGEST: u32 = 256;

index_type! {
    pub struct PlaceId(u8);
}

/// A set of places, with a bit for each.
pub type Places = u128;

impl PlaceId {
    #[inline]
    pub fn bit(self) -> Places {
        1 << self.index()
    }

    /// The members of a set, in ascending order.
    #[inline]
    pub fn all_in(mut places: Places) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let lowest = (places != 0).then(|| places.trailing_zeros())?;
            places &= places - 1;
            Some(Self::new(lowest as usize))
        })
    }
}

/// Whether every instance of the row has an atom for this one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Nature {
    Application,
    Variable,
    /// Its value may be an identity element.
    VanishingVariable,
}

/// An atom that is several times at one place is listed once for each copy, with the places that have so many.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Layer {
    Only,
    First,
    Further,
}

pub struct Atom {
    pub term: TermId,
    pub nature: Nature,
    pub layer: Layer,
    pub places: Places,
    /// The places of its first argument. A constant has such a place too, which stays empty.
    pub below: Places,
}

#[derive(Default)]
pub struct Sketch {
    pub atoms: Vec<Atom>,
    /// The places that the row has, each as often as some way down leads to it.
    pub visits: Vec<PlaceId>,
    pub present: Places,
    /// The places that several ways lead to.
    pub repeated: Places,
}

impl Sketch {
    /// Equal for rows that are renamings of each other.
    pub fn digest(&self) -> u64 {
        let mut digest = FxBuildHasher.hash_one(self.present);
        for atom in &self.atoms {
            // A sum does not depend on the order of the atoms. The square keeps it from being linear in their places.
            let hash = FxBuildHasher.hash_one((atom.places, atom.below));
            digest = digest.wrapping_add(hash.wrapping_mul(hash >> 32 | 1));
        }
        digest
    }

    /// The variables, in an order that does not depend on their names unless two have the same places.
    pub fn variables(&self) -> Vec<TermId> {
        let mut atoms: Vec<&Atom> = self.atoms.iter().collect();
        atoms.retain(|atom| atom.nature != Nature::Application && atom.layer != Layer::Further);
        atoms.sort_by_key(|atom| atom.places);
        atoms.into_iter().map(|atom| atom.term).collect()
    }

    #[inline]
    fn visit(&mut self, place: PlaceId) {
        self.visits.push(place);
        self.repeated |= self.present & place.bit();
        self.present |= place.bit();
    }

    #[inline]
    fn add_atom(&mut self, term: TermId, nature: Nature, place: PlaceId, below: Places) {
        let mut layer = Layer::Only;
        for atom in &mut self.atoms {
            if atom.term != term {
                continue;
            }
            if atom.places & place.bit() == 0 {
                atom.places |= place.bit();
                atom.below |= below;
                return;
            }
            if atom.layer == Layer::Only {
                atom.layer = Layer::First;
            }
            layer = Layer::Further;
        }
        self.atoms.push(Atom { term, nature, layer, places: place.bit(), below });
    }
}

/// The row is too large, the places have run out, or an axiom can remove an atom.
pub struct Unsketchable;

/// A step down: an operator, and the index of one of its arguments.
type Turn = (OpId, usize);

/// Numbers the places of all rows of one folder. The first ones are the components.
#[derive(Default)]
pub struct Atlas {
    /// By place: the ways on from it.
    turns: Vec<Short<(Turn, PlaceId)>>,
}

impl Atlas {
    /// Makes `sketch` that of the row.
    pub fn sketch(&mut self, store: &Store, row: &[TermId], sketch: &mut Sketch) -> Result<(), Unsketchable> {
        let has_compound_identity = store.units().iter().any(|&unit| store.arity(unit) > 0);
        if has_compound_identity || row.iter().any(|&term| store.size(term) > LARGEST) {
            return Err(Unsketchable);
        }
        while self.turns.len() < row.len() {
            self.new_place()?;
        }
        sketch.atoms.clear();
        sketch.visits.clear();
        sketch.present = 0;
        sketch.repeated = 0;
        for (place, &term) in PlaceId::enumerate(row) {
            sketch.visit(place);
            self.add_atoms(store, term, place, sketch)?;
        }
        Ok(())
    }

    fn add_atoms(
        &mut self,
        store: &Store,
        term: TermId,
        place: PlaceId,
        sketch: &mut Sketch,
    ) -> Result<(), Unsketchable> {
        let axioms = store.axioms(term);
        if store.is_variable(term) {
            let may_vanish = store.units().iter().any(|&unit| store.fits(unit, store.sort(term)));
            let nature = if may_vanish { Nature::VanishingVariable } else { Nature::Variable };
            sketch.add_atom(term, nature, place, 0);
        } else if axioms.idem {
            return Err(Unsketchable);
        } else if axioms.assoc || axioms.has_identity() {
            for &argument in store.args(term) {
                self.add_atoms(store, argument, place, sketch)?;
            }
        } else if !store.units().contains(&term) {
            self.add_application(store, term, place, sketch)?;
        }
        Ok(())
    }

    fn add_application(
        &mut self,
        store: &Store,
        term: TermId,
        place: PlaceId,
        sketch: &mut Sketch,
    ) -> Result<(), Unsketchable> {
        let op = store.op(term);
        let axioms = store.axioms(term);
        let first = self.follow(place, (op, 0))?;
        sketch.add_atom(term, Nature::Application, place, first.bit());

        // An instance of a tower may be higher, so it counts as a constant.
        if store.arity(term) == 0 || axioms.iter {
            sketch.visit(first);
            return Ok(());
        }
        for (index, &argument) in store.args(term).iter().enumerate() {
            let below = if index == 0 || axioms.comm { first } else { self.follow(place, (op, index))? };
            sketch.visit(below);
            self.add_atoms(store, argument, below, sketch)?;
        }
        Ok(())
    }

    #[inline]
    fn follow(&mut self, from: PlaceId, turn: Turn) -> Result<PlaceId, Unsketchable> {
        if let Some(&(_, known)) = self.turns[from].iter().find(|(other, _)| *other == turn) {
            return Ok(known);
        }
        let place = self.new_place()?;
        self.turns[from].push((turn, place));
        Ok(place)
    }

    fn new_place(&mut self) -> Result<PlaceId, Unsketchable> {
        if self.turns.len() == Places::BITS as usize {
            return Err(Unsketchable);
        }
        self.turns.push(Short::new());
        Ok(PlaceId::new(self.turns.len() - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn the_digest_tells_which_sums_share_a_variable_but_not_its_name() {
        let mut example = Example::new("sort S . op i : S -> S . op _*_ : S S -> S [assoc comm] . vars X Y Z : S .");
        let rows = [["X * i(Y * Z)", "Y"], ["Z * i(X * Y)", "X"], ["X * i(Y * Z)", "X"]];
        let rows = rows.map(|row| row.map(|text| example.term(text)));
        let mut atlas = Atlas::default();
        let mut sketch = Sketch::default();
        let [first, renamed, other] = rows.map(|row| {
            assert!(atlas.sketch(&example.store, &row, &mut sketch).is_ok());
            sketch.digest()
        });
        assert_eq!(first, renamed);
        assert_ne!(first, other);
    }
}
