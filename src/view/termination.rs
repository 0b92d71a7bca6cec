//! A proof of termination in a few lines: a line for each step, with its order.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::report::Reporter;
use super::{Out, Shown, counted};
use crate::rewrite::quote;
use crate::term::Store;
use crate::termination::{
    Domain, Entry, Filter, Interpretation, KnuthBendix, Monomial, Name, Order, PathOrder, Polynomial, Proof, Status,
    Step, Symbol,
};

/// Longer lists are cut.
const MOST_STEPS: usize = 8;
const MOST_SYMBOLS: usize = 24;
const VARIABLES: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

pub fn show(out: Out, reporter: Reporter, store: &Store, proof: &Proof) -> Shown {
    let style = reporter.style;
    let lines = Words { reporter, store }.lines(proof.steps());
    if let [only] = &lines[..] {
        return style.paragraph(out, "  ", only);
    }
    for line in lines.iter().take(MOST_STEPS) {
        let mut indented = Vec::new();
        style.paragraph(&mut indented, "    ", line)?;
        write!(out, "  - {}", String::from_utf8_lossy(&indented).trim_start())?;
    }
    if lines.len() > MOST_STEPS {
        writeln!(out, "  - and {}", counted(lines.len() - MOST_STEPS, "more step"))?;
    }
    Ok(())
}

struct Words<'a> {
    reporter: Reporter<'a>,
    store: &'a Store,
}

impl Words<'_> {
    fn lines(&self, steps: &[Step]) -> Vec<String> {
        match steps {
            [] => return vec!["there are no equations".into()],
            [Step::Rules { order, .. }] => return vec![format!("by {}", self.order(order))],
            _ => {}
        }
        let is_subterm = |step: &Step| matches!(step, Step::Subterm { .. });
        let mut lines = Vec::new();
        for run in steps.chunk_by(|step, next| is_subterm(step) && is_subterm(next)) {
            lines.push(match &run[0] {
                Step::Size => {
                    "every equation lowers the size of a term: the number of its symbols, identities aside".into()
                }
                Step::Rules { order, removed } => format!("{} by {}", counted(*removed, "rule"), self.order(order)),
                Step::Pairs { count, cyclic } => {
                    let lead = if lines.is_empty() { "by" } else { "the other rules by" };
                    format!("{lead} dependency pairs: {count}, of which {cyclic} on cycles")
                }
                Step::Subterm { .. } => self.projections(run),
                Step::Reduction { order, removed } => format!("{} by {}", counted(*removed, "pair"), self.order(order)),
            });
        }
        lines
    }

    fn name(&self, symbol: Symbol) -> String {
        let name = match symbol.name {
            Name::Op(op) => self.reporter.op(op).into(),
            Name::Literal(literal) => quote(self.store.text(literal).unwrap_or_default()),
            Name::Other => "(other)".into(),
        };
        if symbol.marked { format!("{name}#") } else { name }
    }

    /// The symbol applied to a variable for each argument.
    fn call(&self, symbol: Symbol) -> String {
        let arity = symbol.arity(self.store.signature());
        let variables: Vec<String> = (0..arity).map(variable).collect();
        if arity == 0 { self.name(symbol) } else { format!("{}({})", self.name(symbol), variables.join(", ")) }
    }

    fn projections(&self, steps: &[Step]) -> String {
        let argument = |(&symbol, place): (&Symbol, &usize)| format!("argument {} of {}", place + 1, self.name(symbol));
        let mut shown = Vec::new();
        let mut total = 0;
        for step in steps {
            if let Step::Subterm { projection, removed } = step {
                shown.push(listed(projection.iter().map(argument).collect(), ", "));
                total += removed;
            }
        }
        shown.dedup();
        format!("{} by the subterm criterion: {}", counted(total, "pair"), listed(shown, "; "))
    }

    fn order(&self, order: &Order) -> String {
        match order {
            Order::Path(order) => self.path_order(order),
            Order::KnuthBendix(KnuthBendix(symbols)) => {
                let weighed = symbols.iter().map(|&(symbol, weight)| format!("{} ({weight})", self.name(symbol)));
                format!("a Knuth-Bendix order, with the precedence and weights {}", listed(weighed.collect(), " > "))
            }
            Order::Interpretation(interpretation) => self.interpretation(interpretation),
        }
    }

    fn path_order(&self, PathOrder(entries): &PathOrder) -> String {
        let mut ranked = Vec::new();
        let mut collapsed = Vec::new();
        for entry in entries {
            match &entry.filter {
                Filter::Keep(kept) => ranked.push(self.with_status(entry, kept)),
                &Filter::Collapse(place) => {
                    collapsed.push(format!("{} = {}", self.call(entry.symbol), variable(place)))
                }
            }
        }
        let filters = if collapsed.is_empty() { String::new() } else { format!(", where {}", listed(collapsed, ", ")) };
        format!("a recursive path order, with the precedence {}{filters}", listed(ranked, " > "))
    }

    /// The arguments that count, in the order in which they do; in braces if they are a multiset. The usual is not shown.
    fn with_status(&self, entry: &Entry, kept: &[bool]) -> String {
        let name = self.name(entry.symbol);
        let mut variables: Vec<String> = (0..kept.len()).filter(|&place| kept[place]).map(variable).collect();
        let is_commutative = entry.symbol.commutes(self.store.signature());
        let status = if variables.len() < 2 || is_commutative { Status::FromLeft } else { entry.status };
        match status {
            Status::FromLeft if variables.len() == kept.len() => name,
            Status::FromLeft => format!("{name}({})", variables.join(", ")),
            Status::FromRight => {
                variables.reverse();
                format!("{name}({})", variables.join(", "))
            }
            Status::Multiset => format!("{name}{{{}}}", variables.join(", ")),
        }
    }

    fn interpretation(&self, interpretation: &Interpretation) -> String {
        let Interpretation { domain, dimension, meanings } = interpretation;
        let mut definitions = Vec::new();
        for (&symbol, meaning) in meanings {
            let shown = if symbol.marked { &meaning[..1] } else { meaning };
            let parts: Vec<String> = shown.iter().map(|part| formula(part, *domain, *dimension)).collect();
            let value = if let [only] = &parts[..] { only.clone() } else { format!("[{}]", parts.join(", ")) };
            definitions.push(format!("{} = {value}", self.call(symbol)));
        }
        let kind = if *dimension == 1 { "the interpretation" } else { "the matrix interpretation" };
        format!("{kind} {}", listed(definitions, ", "))
    }
}

fn listed(mut items: Vec<String>, separator: &str) -> String {
    if items.len() > MOST_SYMBOLS {
        let more = items.len() - MOST_SYMBOLS;
        items.truncate(MOST_SYMBOLS);
        items.push(format!("... ({more} more)"));
    }
    items.join(separator)
}

fn variable(place: usize) -> String {
    VARIABLES[place % VARIABLES.len()].to_owned() + &"'".repeat(place / VARIABLES.len())
}

/// With the higher degrees first. The components of a vector `x` are `x1`, `x2` and so on.
fn formula(polynomial: &Polynomial<BigInt>, domain: Domain, dimension: usize) -> String {
    let mut entries: Vec<(&Monomial, &BigInt)> = polynomial.iter().collect();
    entries.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.len()));
    let mut parts = Vec::new();
    for (monomial, coefficient) in entries {
        let mut factors = Vec::new();
        for unknown in monomial {
            let component = if dimension == 1 { String::new() } else { (unknown.component + 1).to_string() };
            factors.push(variable(unknown.variable) + &component);
        }
        parts.push(scaled(&factors.concat(), coefficient, domain));
    }
    match (domain, &parts[..]) {
        (_, [only]) => only.clone(),
        (Domain::Natural, []) => "0".into(),
        (Domain::Natural, _) => parts.join(" + "),
        (Domain::Arctic, []) => "-inf".into(),
        (Domain::Arctic, _) => format!("max({})", parts.join(", ")),
    }
}

fn scaled(product: &str, coefficient: &BigInt, domain: Domain) -> String {
    match domain {
        _ if product.is_empty() => coefficient.to_string(),
        Domain::Natural if coefficient.is_one() => product.into(),
        Domain::Natural => format!("{coefficient}{product}"),
        Domain::Arctic if coefficient.is_zero() => product.into(),
        Domain::Arctic if coefficient.is_negative() => format!("{product} - {}", coefficient.abs()),
        Domain::Arctic => format!("{product} + {coefficient}"),
    }
}
