//! A model's equations read as flows between compartments.
//!
//! A term that one equation loses and another gains, whole or in part, is a flow between them. Every other term enters
//! from outside, or leaves. A bracket is opened only if that brings such a pair to light.

use super::keys::list;
use super::scene::Scene;
use crate::expr::algebra::{Algebra, Tidier};
use crate::expr::{Expr, Node, Operator, Symbol};
use crate::model::Model;
use crate::numerics::Numbers;
use crate::results::{Axis, Figure, FigureKind, Scheme, Transfer, markup};
use crate::source::toml::Table;
use crate::source::{Result, Span};

/// More do not fit in a row.
const MOST_COMPARTMENTS: usize = 8;
/// A term whose brackets give more parts stays closed, and so many are compared with each other at most.
const MOST_PARTS: usize = 16;
const MOST_TERMS: usize = 200;

#[derive(Clone)]
pub(super) struct Compartments {
    pub models: Vec<Span>,
    show: Vec<Span>,
    rates: bool,
}

impl Compartments {
    pub fn read(table: &Table) -> Result<Self> {
        let names = |key| list(table, key, |item| item.text().cloned());
        Ok(Self {
            models: names("models")?,
            show: names("show")?,
            rates: table.flag("rates")?.unwrap_or(true),
        })
    }

    pub fn compute(&self, scene: &mut Scene) -> Result<Figure> {
        let setup = scene.setup;
        let names: Vec<_> = if self.models.is_empty() {
            vec![setup.model.as_ref()]
        } else {
            self.models.iter().map(Some).collect()
        };
        scene.idle.extend((!self.models.is_empty() && setup.model.is_some()).then(|| "model".into()));
        scene.idle.extend((!setup.definitions.is_empty()).then(|| "let".into()));
        let mut figure =
            Figure::new(FigureKind::CompartmentDiagram, Axis::new(String::new(), [0.0, 1.0]), None);
        for name in names {
            let model = &scene.context.model(name)?.1;
            let find = |name: &Span| {
                model.find("variable", name.text(), &model.variables).map_err(|error| error.at(name))
            };
            let shown = if self.show.is_empty() {
                model.variables.clone()
            } else {
                self.show.iter().map(find).collect::<Result<_>>()?
            };
            let terms = terms_of(model, &shown);
            if model.is_map || !(1..=MOST_COMPARTMENTS).contains(&shown.len()) || terms.len() > MOST_TERMS {
                let limits =
                    format!("1 to {MOST_COMPARTMENTS} differential equations, with up to {MOST_TERMS} terms");
                return Err(setup.place.error(format!("a compartment diagram needs a model of {limits}")));
            }
            let transfer = |([from, to], rate): Flow| Transfer {
                from,
                to,
                rate: self.rates.then(|| markup::maths(rate)),
            };
            let transfers = Ledger { model, shown: &shown }.flows(terms).into_iter().map(transfer).collect();
            figure
                .schemes
                .push(Scheme { compartments: shown.iter().map(markup::maths).collect(), transfers });
        }
        Ok(figure)
    }
}

#[derive(Clone, Copy)]
struct Term {
    compartment: usize,
    is_gain: bool,
    rate: Expr,
}

/// The terms of a sum, each with whether it is added.
fn terms(expr: Expr) -> Vec<(bool, Expr)> {
    let negated = |expr| terms(expr).into_iter().map(|(is_gain, term)| (!is_gain, term));
    match *expr.node() {
        Node::Binary(Operator::Add, a, b) => [terms(a), terms(b)].concat(),
        Node::Binary(Operator::Subtract, a, b) => terms(a).into_iter().chain(negated(b)).collect(),
        Node::Negate(a) => negated(a).collect(),
        // A leading minus belongs to the first factor.
        Node::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b)
            if let Node::Negate(a) = *a.node() =>
        {
            negated(Expr::binary(operator, a, b)).collect()
        }
        Node::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b) => match terms(a)[..] {
            [(is_gain, a)] => vec![(is_gain, Expr::binary(operator, a, b))],
            _ => vec![(true, expr)],
        },
        Node::Number(ref value) if num_traits::Signed::is_negative(value) => {
            vec![(false, Expr::number(-value))]
        }
        _ if expr.is_zero() => Vec::new(),
        _ => vec![(true, expr)],
    }
}

/// The factors of a product, each with whether it is in the numerator.
fn factors(expr: Expr) -> Vec<(bool, Expr)> {
    match *expr.node() {
        Node::Binary(Operator::Multiply, a, b) => [factors(a), factors(b)].concat(),
        Node::Binary(Operator::Divide, a, b) => factors(a)
            .into_iter()
            .chain(factors(b).into_iter().map(|(is_above, factor)| (!is_above, factor)))
            .collect(),
        _ => vec![(true, expr)],
    }
}

fn product(factors: &[(bool, Expr)]) -> Expr {
    let side = |wanted: bool| {
        factors
            .iter()
            .filter(|(is_above, _)| *is_above == wanted)
            .map(|(_, factor)| *factor)
            .reduce(Expr::times)
    };
    let above = side(true).unwrap_or(Expr::integer(1));
    side(false).map_or(above, |below| above / below)
}

fn terms_of(model: &Model, shown: &[Symbol]) -> Vec<Term> {
    let written = shown.iter().enumerate().flat_map(|(index, x)| {
        model.written.iter().filter(move |(name, _)| name == x).map(move |(_, rate)| (index, *rate))
    });
    written
        .flat_map(|(compartment, rate)| {
            terms(rate).into_iter().map(move |(is_gain, rate)| Term { compartment, is_gain, rate })
        })
        .collect()
}

/// Between the compartments with these indices, or the outside.
type Flow = ([Option<usize>; 2], Expr);

struct Ledger<'a> {
    model: &'a Model,
    shown: &'a [Symbol],
}

impl Ledger<'_> {
    fn written_out(&self, expr: Expr) -> Expr {
        expr.substitute(|name| self.model.quantities.get(&name).copied())
    }

    /// Its value, if it depends on parameters alone.
    fn constant(&self, expr: Expr) -> Option<f64> {
        let closed = self.model.close(self.written_out(expr), &[]);
        closed
            .symbols()
            .is_empty()
            .then(|| Numbers::default().evaluate(closed))
            .flatten()
            .map(|number| number.value)
    }

    /// The terms of a sum with its brackets multiplied out. A difference of parameters, such as `1 - p`, is a share and stays whole.
    fn parts(&self, expr: Expr) -> Vec<(bool, Expr)> {
        let opened = |(is_gain, term): (bool, Expr)| {
            let mut products = vec![(is_gain, Vec::new())];
            for (is_above, factor) in factors(term) {
                let own = terms(factor);
                let is_whole = !is_above
                    || own.len() < 2
                    || (own.iter().any(|(is_added, _)| !is_added) && self.constant(factor).is_some());
                let own: Vec<_> = match is_whole {
                    true => vec![(true, vec![(is_above, factor)])],
                    false => self
                        .parts(factor)
                        .into_iter()
                        .map(|(is_added, part)| (is_added, factors(part)))
                        .collect(),
                };
                if products.len() * own.len() > MOST_PARTS {
                    return vec![(is_gain, term)];
                }
                products = products
                    .iter()
                    .flat_map(|(first, a)| {
                        own.iter().map(move |(second, b)| (first == second, [&a[..], b].concat()))
                    })
                    .collect();
            }
            products.into_iter().map(|(is_gain, factors)| (is_gain, product(&factors))).collect()
        };
        terms(expr).into_iter().flat_map(opened).collect()
    }

    fn are_equal(&self, loss: &Term, gain: &Term) -> bool {
        !loss.is_gain
            && gain.is_gain
            && loss.compartment != gain.compartment
            && Algebra::is_identically_zero(self.written_out(loss.rate - gain.rate))
    }

    /// The share of a loss that a gain is: 1, or its further factors if those make a constant up to 1. The loss must depend
    /// on its compartment.
    fn share(&self, loss: &Term, gain: &Term) -> Option<(Expr, f64)> {
        if loss.is_gain
            || !gain.is_gain
            || loss.compartment == gain.compartment
            || !self.written_out(loss.rate).depends_on(self.shown[loss.compartment])
        {
            return None;
        }
        if self.are_equal(loss, gain) {
            return Some((Expr::integer(1), 1.0));
        }
        let mut rest = factors(gain.rate);
        for factor in factors(loss.rate) {
            rest.remove(rest.iter().position(|own| *own == factor)?);
        }
        // A loss that is a bare variable would be a factor of any gain that depends on it.
        let value = self
            .constant(product(&rest))
            .filter(|value| (0.0..=1.0).contains(value) && loss.rate.as_symbol().is_none())?;
        Some((product(&rest), value))
    }

    /// Takes each loss that `is_paired` with a gain out of `left`.
    fn take_pairs(left: &mut Vec<Term>, is_paired: impl Fn(&Term, &Term) -> bool) -> Vec<Flow> {
        let (mut flows, mut index) = (Vec::new(), 0);
        while let Some(&loss) = left.get(index) {
            match left.iter().position(|gain| is_paired(&loss, gain)) {
                Some(partner) => {
                    flows.push(([Some(loss.compartment), Some(left[partner].compartment)], loss.rate));
                    left.remove(index.max(partner));
                    left.remove(index.min(partner));
                    index -= usize::from(partner < index);
                }
                None => index += 1,
            }
        }
        flows
    }

    /// A term is opened if it has no partner as a whole, and one of its parts has.
    fn opened(&self, terms: &[Term]) -> Vec<Term> {
        let parts_of = |term: &Term| {
            let part = |(is_added, rate)| Term { rate, is_gain: is_added == term.is_gain, ..*term };
            self.parts(term.rate).into_iter().map(part).collect::<Vec<_>>()
        };
        let parts: Vec<_> = terms.iter().map(parts_of).collect();
        let has_partner = |term: &Term| {
            terms
                .iter()
                .chain(parts.iter().flatten())
                .any(|other| self.share(term, other).or_else(|| self.share(other, term)).is_some())
        };
        terms
            .iter()
            .zip(&parts)
            .flat_map(|(term, own)| {
                if !has_partner(term) && own.iter().any(has_partner) { own.clone() } else { vec![*term] }
            })
            .collect()
    }

    fn flows(&self, mut left: Vec<Term>) -> Vec<Flow> {
        let mut flows = Self::take_pairs(&mut left, |loss, gain| self.are_equal(loss, gain));
        left = self.opened(&left);
        flows.extend(Self::take_pairs(&mut left, |loss, gain| {
            self.share(loss, gain).is_some_and(|(share, _)| share.is_one())
        }));
        let (mut gains, losses): (Vec<_>, Vec<_>) = left.into_iter().partition(|term| term.is_gain);
        for loss in losses {
            let (mut rest, mut spare) = (Expr::integer(1), 1.0 + 1e-12);
            gains.retain(|gain| {
                let Some((share, value)) = self.share(&loss, gain).filter(|(_, value)| *value <= spare)
                else {
                    return true;
                };
                flows.push(([Some(loss.compartment), Some(gain.compartment)], gain.rate));
                (rest, spare) = (rest - share, spare - value);
                false
            });
            if !Algebra::is_identically_zero(self.written_out(rest)) {
                let rate = if rest.is_one() {
                    loss.rate
                } else {
                    product(&[vec![(true, Tidier::new(&[]).tidy(rest))], factors(loss.rate)].concat())
                };
                flows.push(([Some(loss.compartment), None], rate));
            }
        }
        flows.sort_by_key(|([from, _], _)| *from);
        let mut merged: Vec<Flow> = Vec::new();
        for (ends, rate) in
            flows.into_iter().chain(gains.iter().map(|gain| ([None, Some(gain.compartment)], gain.rate)))
        {
            match merged.iter_mut().find(|(known, _)| *known == ends) {
                Some((_, sum)) => *sum = *sum + rate,
                None => merged.push((ends, rate)),
            }
        }
        merged
    }
}
