//! The finite variant property. `finite` has the theorem behind `yes`; `pumping` and `divergence` have those behind
//! `no`. `docs/fvp.md` gives the proofs.

mod assess;
mod basis;
mod divergence;
mod erasure;
mod finite;
mod flat;
mod inner;
mod loops;
mod pumping;
mod redexes;
mod refutation;
mod row;
mod search;
mod unfolding;

pub use assess::{Assessment, Conclusion, assess};
pub use basis::{Basis, Marking};
pub use finite::Obstacle;
pub use refutation::{Argument, Refutation};
pub use row::{Outcome, Row};
pub use search::MOST_NODES;

pub use super::theory::Verdict;
