//! All solutions of `n` equations in `n` unknowns inside a box, with no starting guess.
//!
//! Each equation is split into its visible factors, and every choice of one factor per equation is
//! searched on its own. That makes zeros on coordinate planes exact, and most multiple zeros of
//! population models simple. One rational equation that the search cannot settle is solved exactly.

mod contract;
mod search;

use super::{Interval, Number, Numbers};
use crate::expr::{Arithmetic, Expr, Node, Operator, Rational, Symbol, rational};
pub(crate) use search::Cell;
use search::{Cluster, add_cluster, meet};

/// The work limit for two unknowns; a cell costs more with more of them, so fewer are allowed.
const MOST_CELLS: usize = 600_000;
const MOST_COMBINATIONS: usize = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Zero {
    pub point: Vec<Number>,
    /// A zero is proved to lie within the bounds. Otherwise the equations only vanish there to rounding.
    pub exists: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Zeros {
    /// In lexicographic order.
    pub found: Vec<Zero>,
    /// Parts of the box that may hold further zeros. The rest is proved empty.
    pub unresolved: Vec<Cell>,
}

pub(crate) struct Problem<'a> {
    pub equations: &'a [Expr],
    pub unknowns: &'a [Symbol],
    pub numbers: &'a Numbers,
    /// The closed range of each unknown.
    pub ranges: &'a [[Number; 2]],
}

impl Zero {
    fn cell(&self) -> Cell {
        self.point.iter().map(|x| x.bounds).collect()
    }

    fn is_exact(&self) -> bool {
        self.point.iter().all(|x| x.exact.is_some())
    }

    pub fn values(&self) -> Vec<f64> {
        self.point.iter().map(|x| x.value).collect()
    }
}

impl Problem<'_> {
    pub fn solve(&self) -> Zeros {
        self.solve_with_effort(1.0)
    }

    /// With this share of the usual work limit.
    pub fn solve_with_effort(&self, effort: f64) -> Zeros {
        let (candidates, clusters) = self.search_factors(effort);
        let mut zeros = self.collect(candidates, clusters);
        if !zeros.unresolved.is_empty()
            && let Some(exact) = self.solve_exactly()
        {
            zeros = self.collect(exact, Vec::new());
        }
        if zeros.found.is_empty() && self.divides_by_a_constant_zero() {
            zeros.unresolved = vec![self.bounds()];
        }
        zeros
    }

    /// The equations then have no value anywhere, although their limit may have zeros.
    fn divides_by_a_constant_zero(&self) -> bool {
        let is_zero =
            |b: Expr| !self.unknowns.iter().any(|&x| b.depends_on(x)) && self.numbers.bounds(b).is_zero();
        let divides = |node: Expr| matches!(*node.node(), Node::Binary(Operator::Divide, _, b) if is_zero(b));
        self.numbers
            .interval_tape(self.equations, self.unknowns)
            .run(&self.bounds())
            .iter()
            .any(|value| value.is_empty())
            && Expr::nodes_under(self.equations).into_iter().any(divides)
    }

    fn bounds(&self) -> Cell {
        self.ranges.iter().map(|[a, b]| Interval::new(a.bounds.low, b.bounds.high)).collect()
    }

    /// An unresolved part of the box that is more than a speck around a multiple zero that was found.
    pub fn gap(&self, zeros: &Zeros) -> Option<Cell> {
        let is_speck = |cell: &Cell| {
            let is_small =
                cell.iter().zip(self.ranges).all(|(side, [a, b])| side.width() <= 1e-3 * (b.value - a.value));
            is_small && zeros.found.iter().any(|zero| meet(&zero.cell(), cell))
        };
        zeros.unresolved.iter().find(|cell| !is_speck(cell)).cloned()
    }

    fn search_factors(&self, effort: f64) -> (Vec<Zero>, Vec<Cluster>) {
        let (bounds, n) = (self.bounds(), self.unknowns.len());
        let size = Expr::nodes_under(self.equations).len();
        let mut cells_left = (effort * MOST_CELLS as f64) as usize / (1 + n * n * n / 100 + n * size / 400);
        let (mut candidates, mut clusters) = (Vec::new(), Vec::new());
        // A first pass finishes the easy combinations; the hard ones then share what work is left.
        let mut pending = factor_combinations(self.equations, self.unknowns, self.numbers, MOST_COMBINATIONS);
        for last_pass in [false, true] {
            let share = cells_left / pending.len().max(1) / if last_pass { 1 } else { 8 };
            pending.retain(|equations| {
                let findings = search::search(equations, self.unknowns, self.numbers, &bounds, share.max(50));
                cells_left = cells_left.saturating_sub(findings.cells);
                if !last_pass && findings.cells >= share.max(50) {
                    return true;
                }
                let exists = |cell: &Cell| Zero { point: self.identify(equations, cell), exists: true };
                candidates.extend(findings.zeros.iter().map(|(cell, _)| exists(cell)));
                findings.clusters.into_iter().for_each(|cluster| add_cluster(&mut clusters, cluster));
                false
            });
        }
        (candidates, without_fringes(clusters))
    }

    /// The point in `cell`: exact if it is a simple fraction that solves the equations.
    fn identify(&self, equations: &[Expr], cell: &[Interval]) -> Vec<Number> {
        let simple: Option<Vec<Number>> =
            cell.iter().map(|side| simple_fraction(*side).map(Number::exact)).collect();
        let solves = |point: &Vec<Number>| {
            let numbers = self.numbers.with(self.unknowns, point);
            numbers.with_algebra(|algebra| equations.iter().all(|&f| algebra.is_zero(f)))
        };
        simple.filter(solves).unwrap_or_else(|| {
            let proved = equations.iter().all(|&f| self.numbers.all_proved(f));
            let coordinate = |(side, x): (&Interval, &Symbol)| match equations.contains(&x.expr()) {
                true => Number::exact(Rational::default()),
                false => Number::within(*side, proved),
            };
            cell.iter().zip(self.unknowns).map(coordinate).collect()
        })
    }

    fn solve_exactly(&self) -> Option<Vec<Zero>> {
        let (&[equation], &[x], [[low, high]]) = (self.equations, self.unknowns, self.ranges) else {
            return None;
        };
        let mut numbers = self.numbers.clone();
        numbers.0.remove(&x);
        let polynomial =
            numbers.with_algebra(|algebra| algebra.numerator_in(equation, x)).filter(|p| !p.is_zero())?;
        let end = |end: &Number, outer: f64| end.exact.clone().or_else(|| Rational::from_float(outer));
        let roots = polynomial.roots_in(&end(low, low.bounds.low)?, &end(high, high.bounds.high)?);
        let number = |[a, b]: [Rational; 2]| match a == b {
            true => Number::exact(a),
            false => Number::within(Interval::constant(&a).hull(Interval::constant(&b)), true),
        };
        Some(roots.into_iter().map(|range| Zero { point: vec![number(range)], exists: true }).collect())
    }

    /// Keeps the candidates that are in the box and in the equations' domain, each once.
    fn collect(&self, mut candidates: Vec<Zero>, clusters: Vec<Cluster>) -> Zeros {
        for cluster in clusters.iter().filter(|cluster| cluster.pointlike) {
            let mut zero = Zero { point: self.identify(self.equations, &cluster.cell), exists: false };
            zero.exists = zero.is_exact();
            zero.point.iter_mut().for_each(|x| x.proved &= zero.exists);
            candidates.push(zero);
        }
        let mut zeros =
            Zeros { found: Vec::new(), unresolved: clusters.into_iter().map(|c| c.cell).collect() };
        for zero in candidates.into_iter().filter(|zero| self.in_box(zero)) {
            let cell = zero.cell();
            let twin = zeros.found.iter().find(|other| meet(&other.cell(), &cell));
            let defined = self.is_defined(&zero);
            let is_doubtful =
                defined.is_none() || twin.is_some_and(|twin| !(zero.is_exact() && twin.point == zero.point));
            if is_doubtful && !zeros.unresolved.iter().any(|known| meet(known, &cell)) {
                zeros.unresolved.push(cell);
            }
            if twin.is_none() && defined == Some(true) {
                zeros.found.push(zero);
            }
        }
        // Twelve digits, so that rounding does not decide between equal coordinates.
        let key = |x: f64| format!("{x:.11e}").parse().unwrap_or(x);
        let order = |a: Vec<f64>, b: Vec<f64>| a.partial_cmp(&b).unwrap_or(std::cmp::Ordering::Equal);
        let keys = |zero: &Zero| zero.values().into_iter().map(key).collect();
        zeros.found.sort_by(|a, b| order(keys(a), keys(b)));
        let corner = |cell: &Cell| cell.iter().map(|side| side.low).collect();
        zeros.unresolved.sort_by(|a, b| order(corner(a), corner(b)));
        zeros
    }

    /// A zero within rounding of a face counts as on it.
    fn in_box(&self, zero: &Zero) -> bool {
        let ordered = |a: &Number, b: &Number| match (&a.exact, &b.exact) {
            (Some(a), Some(b)) => a <= b,
            _ => a.bounds.low <= b.bounds.high,
        };
        zero.point.iter().zip(self.ranges).all(|(x, [low, high])| ordered(low, x) && ordered(x, high))
    }

    /// Whether the equations are defined at a zero of their factors, if that can be told.
    fn is_defined(&self, zero: &Zero) -> Option<bool> {
        let numbers = self.numbers.with(self.unknowns, &zero.point);
        let values = numbers.interval_tape(self.equations, &[]).run(&[]).to_vec();
        if values.iter().all(|value| value.regular) {
            return Some(true);
        }
        numbers.with_algebra(|algebra| {
            let divides_by_zero = Expr::nodes_under(self.equations).into_iter().any(
                |node| matches!(*node.node(), Node::Binary(Operator::Divide, _, b) if algebra.is_zero(b)),
            );
            if self.equations.iter().all(|&f| algebra.is_zero(f)) {
                Some(true)
            } else {
                let is_undefined = divides_by_zero || values.iter().any(|value| value.is_empty());
                (is_undefined && !self.may_be_removable(zero)).then_some(false)
            }
        })
    }

    /// Whether a quotient is 0/0 on a whole plane through the point, where it may well have a limit.
    fn may_be_removable(&self, zero: &Zero) -> bool {
        let vanishes = |f: Expr, x: Symbol, value: &Number| {
            let numbers = self.numbers.with(&[x], std::slice::from_ref(value));
            f.depends_on(x) && numbers.with_algebra(|algebra| algebra.is_zero(f))
        };
        Expr::nodes_under(self.equations).into_iter().any(|node| match *node.node() {
            Node::Binary(Operator::Divide, above, below) => (self.unknowns.iter().zip(&zero.point))
                .any(|(&x, value)| vanishes(below, x, value) && vanishes(above, x, value)),
            _ => false,
        })
    }
}

/// Around a multiple zero, rounding frays the edge of the unresolved part into crumbs. Each crumb within
/// that part's own width of it belongs to the same zero.
fn without_fringes(mut clusters: Vec<Cluster>) -> Vec<Cluster> {
    let size = |cluster: &Cluster| cluster.cell.iter().map(|side| side.width()).fold(0.0, f64::max);
    clusters.sort_by(|a, b| size(b).total_cmp(&size(a)));
    let mut kept: Vec<(Cell, Cluster)> = Vec::new();
    for cluster in clusters {
        match kept
            .iter_mut()
            .find(|(reach, core)| core.pointlike && cluster.pointlike && meet(reach, &cluster.cell))
        {
            Some((_, core)) => {
                core.cell.iter_mut().zip(&cluster.cell).for_each(|(side, other)| *side = side.hull(*other))
            }
            None => kept.push((
                cluster.cell.iter().map(|side| Interval::around(side.middle(), 1.5 * side.width())).collect(),
                cluster,
            )),
        }
    }
    kept.into_iter().map(|(_, cluster)| cluster).collect()
}

/// Every choice of one factor from each equation. Equations stay whole where there would be more than `most`.
pub(crate) fn factor_combinations(
    equations: &[Expr],
    unknowns: &[Symbol],
    numbers: &Numbers,
    most: usize,
) -> Vec<Vec<Expr>> {
    equations.iter().fold(vec![Vec::new()], |chosen, &equation| {
        let mut factors = equation.vanishing_factors(unknowns);
        // A factor without unknowns is usually a rate constant, and cannot vanish.
        factors.retain(|&f| unknowns.iter().any(|&x| f.depends_on(x)) || numbers.bounds(f).contains(0.0));
        if factors.len() * chosen.len() > most {
            factors = vec![equation];
        }
        chosen.iter().flat_map(|start| factors.iter().map(move |&f| [&start[..], &[f]].concat())).collect()
    })
}

/// A short decimal or small fraction in `side`.
fn simple_fraction(side: Interval) -> Option<Rational> {
    if side.contains(0.0) {
        return Some(Rational::default());
    }
    let x = side.middle();
    let near = |candidate: f64| Interval::around(candidate, f64::EPSILON * candidate.abs()).meets(side);
    // The convergents of the continued fraction, while they stay small.
    let (mut previous, mut current, mut rest) = ((1.0, 0.0), (x.floor(), 1.0), x - x.floor());
    while (current.0 * current.1).abs() < 1e12 {
        if near(current.0 / current.1) {
            return Some(Rational::new((current.0 as i64).into(), (current.1 as i64).into()));
        }
        let whole = (1.0 / rest).floor();
        rest = 1.0 / rest - whole;
        (previous, current) = (current, (whole * current.0 + previous.0, whole * current.1 + previous.1));
    }
    let decimals = [2, 5, 10].map(|places| format!("{x:.places$e}"));
    decimals.iter().find(|text| text.parse().is_ok_and(near)).and_then(|text| rational::parse_decimal(text))
}
