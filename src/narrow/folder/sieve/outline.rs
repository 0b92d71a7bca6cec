//! Whether the atoms of one row can come from those of another, as far as their places tell.
//!
//! Each atom of a pattern has an atom in the instance that is at all its places. Conversely, take a place that the
//! pattern has, and that one way only leads to in the instance. An atom there is the instance of an application in the
//! pattern, or else part of the value of a variable there, and then it is at all places of that variable too.

use super::sketch::{Atom, Layer, Nature, Places, Sketch};
use crate::util::{Map, Short, index_type};

/// For an atom at more places, the search for variables that share no place could take long.
const MOST_PARTITIONED: u32 = 8;

index_type! {
    pub struct ShapeId(u32);
}

/// An atom without its term. Few shapes make up many rows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Shape {
    places: Places,
    /// Those of them that one way only leads to.
    unambiguous: Places,
    below: Places,
    nature: Nature,
    layer: Layer,
}

/// What is kept of a row's sketch.
#[derive(Clone, Default)]
pub struct Outline {
    present: Places,
    /// Distinct, with those of variables first.
    pub shapes: Vec<ShapeId>,
    variables: usize,
}

/// Numbers the shapes of all rows of one folder.
#[derive(Default)]
pub struct Shapes {
    shapes: Vec<Shape>,
    ids: Map<Shape, ShapeId>,
}

impl Shapes {
    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    /// Makes `outline` that of the sketch.
    pub fn outline(&mut self, sketch: &Sketch, outline: &mut Outline) {
        outline.present = sketch.present;
        outline.shapes.clear();
        outline.variables = 0;
        for atom in sketch.atoms.iter().filter(|atom| atom.layer != Layer::Further) {
            let id = self.shape_of(atom, sketch);
            if outline.shapes.contains(&id) {
                continue;
            }
            outline.shapes.push(id);
            if atom.nature != Nature::Application {
                let last = outline.shapes.len() - 1;
                outline.shapes.swap(outline.variables, last);
                outline.variables += 1;
            }
        }
    }

    fn shape_of(&mut self, atom: &Atom, sketch: &Sketch) -> ShapeId {
        let Atom { places, below, nature, layer, .. } = *atom;
        let shape = Shape { places, unambiguous: places & !sketch.repeated, below, nature, layer };
        *self.ids.entry(shape).or_insert_with(|| {
            self.shapes.push(shape);
            ShapeId::new(self.shapes.len() - 1)
        })
    }

    /// False only if some atom of the pattern can have no image in the instance.
    pub fn has_images(&self, pattern: &Outline, instance: &Outline) -> bool {
        pattern.shapes.iter().all(|&id| {
            let Shape { places, nature, .. } = self.shapes[id];
            let is_image = |&other: &ShapeId| places & !self.shapes[other].places == 0;
            nature == Nature::VanishingVariable || instance.shapes.iter().any(is_image)
        })
    }

    /// False only if no instance of the pattern has an atom of this shape.
    pub fn can_yield(&self, pattern: &Outline, id: ShapeId) -> bool {
        let atom = &self.shapes[id];
        let wanted = atom.unambiguous & pattern.present;
        let may_be_from_application = atom.below & pattern.present != 0;
        if wanted == 0 || may_be_from_application {
            return true;
        }

        // Only a variable that is nowhere else can hold the atom.
        let mut holders: Short<Places> = Short::new();
        let mut reached = 0;
        for &variable in &pattern.shapes[..pattern.variables] {
            let places = self.shapes[variable].places;
            if places & !atom.places == 0 {
                holders.push(places);
                reached |= places;
            }
        }
        if wanted & !reached != 0 {
            return false;
        }

        // Two holders at one place would give two copies there.
        let must_be_disjoint = atom.layer == Layer::Only && atom.places.count_ones() <= MOST_PARTITIONED;
        !must_be_disjoint || has_disjoint_cover(&holders, wanted, 0)
    }
}

/// Whether some of the sets, which share no place with each other or with `taken`, hold all of `wanted`.
fn has_disjoint_cover(sets: &[Places], wanted: Places, taken: Places) -> bool {
    let missing = wanted & !taken;
    if missing == 0 {
        return true;
    }
    let lowest: Places = 1 << missing.trailing_zeros();
    sets.iter().any(|&set| set & lowest != 0 && set & taken == 0 && has_disjoint_cover(sets, wanted, taken | set))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_that_overlap_are_no_cover() {
        assert!(has_disjoint_cover(&[0b011, 0b110, 0b001], 0b111, 0));
        assert!(!has_disjoint_cover(&[0b011, 0b110], 0b111, 0));
    }
}
