//! `get variants` and `get irredundant variants`: the answers are the tree's nodes.
//!
//! The most general variants of a term with independent parts are the exception, if there are many. They come from the
//! product of the parts' variants, and the tree is left at its first levels.

use super::halted::Answered;
use super::harvest::{Cursor, Picker};
use super::problem::Problem;
use super::search::{Legend, Method, Minimality, Noun, Question, Search};
use super::source::Answer;
use crate::budget::{Budget, Halt, Limited};
use crate::narrow::{Factors, Goal, Product, Purpose, Stop, Tree};
use crate::term::Store;

/// A tree gets so many nodes before its term is split. Most end sooner, and an endless one has something to show.
const HEAD_START: usize = 400;
/// Up to this many variants the tree is quick, and it gives them in the order of its nodes.
const SMALL_PRODUCT: usize = 2500;

pub struct GetVariants(pub Problem, pub Minimality);

impl Question for GetVariants {
    fn ask(self, budget: &Budget) -> Answered<Search> {
        let Self(mut problem, minimality) = self;
        let legend = Legend::new(&mut problem, Noun::Variant, minimality.into());
        let picker = Variants { minimality, cursor: Cursor::default(), route: Route::Undecided };
        let method = Method::narrowing(problem, Purpose::Variants, minimality.into(), picker, budget)?;
        Ok(Search { legend, method })
    }
}

/// Where the variants come from.
enum Route {
    Undecided,
    /// The parts' trees are growing.
    Factors(Factors),
    Product(Product),
    Tree,
}

struct Variants {
    minimality: Minimality,
    cursor: Cursor,
    route: Route,
}

impl Variants {
    /// Ends on the product or on the tree. After a halt it goes on from where it was.
    fn choose_route(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<()> {
        if let Route::Undecided = self.route {
            let stop = tree.grow(Goal { variants: Some(HEAD_START), ..Goal::default() }, budget)?;
            let factors = if stop == Stop::Complete { None } else { Factors::of(tree, budget)? };
            self.route = factors.map_or(Route::Tree, Route::Factors);
        }
        let Route::Factors(factors) = &mut self.route else { return Ok(()) };
        let grown = factors.grow(budget);
        if let Err(Halt::Time | Halt::Memory | Halt::Interrupt) = grown {
            return grown;
        }

        // Any other halt is a fault of the theory. The tree will meet it too, and can tell it in the user's terms.
        let rewrites = factors.rewrites();
        if let Route::Factors(factors) = std::mem::replace(&mut self.route, Route::Tree)
            && grown.is_ok()
            && let Some(product) = factors.multiply()
            && product.size() > SMALL_PRODUCT
        {
            tree.narrower.rewriter.rewrites += rewrites;
            self.route = Route::Product(product);
        }
        Ok(())
    }
}

impl Picker for Variants {
    fn search_whole(&mut self, tree: &mut Tree, budget: &Budget) -> Limited<Stop> {
        self.choose_route(tree, budget)?;
        if let Route::Product(_) = self.route { Ok(Stop::Complete) } else { tree.grow(Goal::default(), budget) }
    }

    fn own_store(&self) -> Option<&Store> {
        if let Route::Product(product) = &self.route { Some(&product.store) } else { None }
    }

    fn pick(&mut self, tree: &Tree) -> Option<Answer> {
        if let Route::Product(product) = &mut self.route {
            return Some(Answer::variant(&product.next_row()?, 0));
        }
        let nodes = tree.published();
        let is_wanted = |number: usize| self.minimality == Minimality::Any || tree.is_live(nodes[number]);
        let id = nodes[self.cursor.next(nodes.len(), is_wanted)?];
        Some(Answer::variant(tree.row(id), tree.node(id).depth))
    }

    fn enough_nodes(&self, wanted: usize) -> Option<usize> {
        Some(self.cursor.passed.saturating_add(wanted))
    }
}
