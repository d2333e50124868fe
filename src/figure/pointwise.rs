//! Expressions of a figure that depend on its axes through an analysis, and so are evaluated at each point.

use super::scene::Scene;
use crate::expr::{Expr, Symbol, Syntax};
use crate::numerics::multilevel;
use crate::numerics::polyline::Point;
use crate::numerics::sampled::{Reading, Trouble};
use crate::query::{Answer, Evaluator};
use crate::results::Axis;
use crate::source::Result;
use crate::warning::{Doubt, Place, Warning};

/// With the four digits that a warning needs.
pub(super) fn place(names: &[Symbol], values: &[f64]) -> Place {
    names
        .iter()
        .zip(values)
        .map(|(name, x)| (name.to_string(), format!("{x:.3e}").parse().unwrap_or(*x)))
        .collect()
}

impl Scene<'_> {
    /// Runs `work` on one member, and notes the names that it reads as used.
    fn on_member<T>(&mut self, member: usize, work: impl FnOnce(&mut Evaluator) -> T) -> T {
        let (result, names) = self.members[member].names_read_by(work);
        self.used.extend(names.into_iter().map(Symbol::expr));
        result
    }

    /// Its values along an axis of `x`, whether it depends on the family, and its warnings.
    pub fn sampled_graph(
        &mut self,
        member: usize,
        syntax: &Syntax,
        x: Symbol,
        axis: &Axis,
    ) -> Result<(Vec<Point>, bool, Vec<Warning>)> {
        let (known, [low, high], mut line, mut troubles) =
            (self.used.len(), axis.range, Vec::new(), Vec::new());
        // Each power of ten gets points of its own.
        let parts = if axis.logarithmic { (high - low).ceil().min(16.0) } else { 1.0 };
        for k in (0..parts as u32).map(f64::from) {
            let ends = [k, k + 1.0]
                .map(|k| axis.scale().value(if k == parts { high } else { low + (high - low) * k / parts }));
            let found = self.on_member(member, |evaluator| evaluator.sampled_graph(syntax, x, ends));
            let (own, own_troubles) = found.map_err(|failure| failure.into_error(&syntax.span))?;
            line.extend(own);
            troubles.extend(own_troubles);
        }
        let warning = |trouble| match trouble {
            Trouble::Doubt(at) => Doubt::UnsettledValues.at(place(&[x], &[at])),
            _ => Doubt::CoarseGraph.into(),
        };
        let varies = self.family.is_some_and(|name| self.used[known..].contains(&name.expr()));
        Ok((line, varies, troubles.into_iter().map(warning).collect()))
    }

    /// The first of the `sides`, less the second if there is one, at each node of a grid. `nodes` has the values of the
    /// `names` at one after another. The warning names the first node at which an analysis failed.
    pub fn sampled_grid(
        &mut self,
        sides: &[Syntax],
        names: &[Symbol],
        nodes: &[f64],
    ) -> Result<(Vec<f64>, Option<Warning>)> {
        let (source, mut warning) = (&sides[0].span, None);
        let query = |own: &mut Evaluator| {
            let values: Vec<_> = sides.iter().map(|side| own.scalar(side)).collect::<Answer<_>>()?;
            Ok(values[0] - values.get(1).copied().unwrap_or(Expr::integer(0)))
        };
        let values = self.on_member(0, |evaluator| {
            multilevel::sample(|node| {
                let at = &nodes[node * names.len()..][..names.len()];
                match at
                    .iter()
                    .all(|x| x.is_finite())
                    .then(|| evaluator.reading_at(&query, names, at, source))
                {
                    Some(Ok(Reading::Value(value, _))) => return Ok(value),
                    Some(Ok(Reading::Doubt)) => {
                        _ = warning.get_or_insert(Doubt::UnsettledValues.at(place(&names[..2], at)))
                    }
                    Some(Err(failure)) => return Err(failure.into_error(source)),
                    _ => {}
                }
                Ok(f64::NAN)
            })
        });
        Ok((values?, warning))
    }
}
