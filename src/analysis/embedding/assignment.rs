//! Puts items into slots of limited capacity: bipartite matching by augmenting paths (Kuhn's algorithm).

use crate::util::deep;

/// `fits[item]` lists the slots that may take the item, the preferred ones first. Gives the items of each slot, if every
/// item can have a place.
pub fn assign(fits: &[Vec<usize>], capacities: &[usize]) -> Option<Vec<Vec<usize>>> {
    let mut assignment = Assignment {
        fits,
        capacities,
        held: vec![Vec::new(); capacities.len()],
        visited: vec![false; capacities.len()],
    };
    for item in 0..fits.len() {
        assignment.visited.fill(false);
        assignment.place(item)?;
    }
    Some(assignment.held)
}

struct Assignment<'a> {
    fits: &'a [Vec<usize>],
    capacities: &'a [usize],
    held: Vec<Vec<usize>>,
    /// The slots in which the present search has tried to make room.
    visited: Vec<bool>,
}

impl Assignment<'_> {
    /// Gives the slot that has taken the item.
    fn place(&mut self, item: usize) -> Option<usize> {
        let fits = self.fits;
        // A slot with room to spare disturbs nobody.
        for &slot in &fits[item] {
            if self.held[slot].len() < self.capacities[slot] {
                self.held[slot].push(item);
                return Some(slot);
            }
        }
        // Otherwise the item takes the place of one that can move on.
        for &slot in &fits[item] {
            if self.visited[slot] {
                continue;
            }
            self.visited[slot] = true;
            for place in 0..self.held[slot].len() {
                let other = self.held[slot][place];
                if deep(|| self.place(other)).is_some() {
                    self.held[slot][place] = item;
                    return Some(slot);
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::assign;

    #[test]
    fn an_item_moves_on_to_make_room() {
        assert_eq!(assign(&[vec![0, 1], vec![0]], &[1, 1]), Some(vec![vec![1], vec![0]]));
        assert_eq!(assign(&[vec![0], vec![0]], &[1, 1]), None);
    }
}
