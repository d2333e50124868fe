//! What all kinds of figure share: the model with its values, ranges, and curves' expressions.

use super::Request;
use crate::expr::algebra::Algebra;
use crate::expr::{Expr, Form, Relation, Symbol, Syntax, parse};
use crate::model::{System, require_width};
use crate::numerics::Number;
use crate::numerics::polyline::Point;
use crate::results::{Figure, Quantity, Setting, markup};
use crate::source::toml::{Item, Table, Value};
use crate::source::{Result, Span, unknown_name};
use crate::study::Study;
use crate::study::query::{Evaluator, Failure};

pub(super) struct Scene<'a> {
    pub study: &'a Study,
    pub table: &'a Table,
    pub model_name: Option<String>,
    /// One for each value of the parameter that has several, or else just one.
    pub members: Vec<Evaluator<'a>>,
    /// That parameter.
    pub family: Option<Symbol>,
    /// Names that run along an axis, and so have no value to list.
    pub varied: Vec<Symbol>,
    /// What the picture was computed from.
    pub used: Vec<Expr>,
    given: Vec<(&'a Span, bool)>,
}

/// An expression to draw.
pub(super) struct Plotted {
    pub source: Span,
    pub label: String,
}

impl<'a> Scene<'a> {
    pub fn new(study: &'a Study, request: &'a Request) -> Result<Self> {
        let table = &request.table;
        let (model_name, model) = study.model(table.text("model")?)?;
        let members = vec![Evaluator::new(study, model, &request.definitions, &[])];
        let mut scene = Self {
            study,
            table,
            model_name,
            members,
            family: None,
            varied: Vec::new(),
            used: Vec::new(),
            given: Vec::new(),
        };
        for (key, chosen) in [("set", false), ("chosen", true)] {
            for (name, values) in table.entries_of(key)? {
                scene.set(name, values)?;
                scene.given.push((name, chosen));
            }
        }
        Ok(scene)
    }

    fn set(&mut self, name: &Span, values: &Item) -> Result<()> {
        let values = values.items();
        if values.is_empty() || (values.len() > 1 && self.family.replace(Symbol::new(name.text())).is_some())
        {
            return Err(name.error("one parameter may have several values; each other needs exactly one"));
        }
        let mut members = Vec::new();
        for (member, value) in
            self.members.iter().flat_map(|member| values.iter().map(move |value| (member, value)))
        {
            let (mut member, syntax) = (member.clone(), parse(value.expression()?)?);
            member.set_to(name, &syntax).map_err(|failure| failure.into_error(&syntax.span))?;
            members.push(member);
        }
        self.members = members;
        Ok(())
    }

    /// Refuses a family, for a kind of figure that shows one set of values.
    pub fn require_single(&self) -> Result<()> {
        match self.given.iter().find(|(name, _)| Some(Symbol::new(name.text())) == self.family) {
            Some((name, _)) => Err(name.error("this kind of figure takes one value for each parameter")),
            None => Ok(()),
        }
    }

    pub fn variables(&self) -> Vec<Symbol> {
        self.members[0].model.variables.clone()
    }

    pub fn number(&mut self, member: usize, source: &Span) -> Result<Number> {
        let (syntax, evaluator) = (parse(source)?, &mut self.members[member]);
        let number = evaluator.scalar(&syntax).and_then(|expr| {
            self.used.push(expr);
            evaluator.number_of(expr, source)
        });
        number.map_err(|failure| failure.into_error(source))
    }

    /// An expression with all values put in, as a function of `unknowns`; and whether it depends on the family.
    pub fn function(&mut self, member: usize, source: &Span, unknowns: &[Symbol]) -> Result<(Expr, bool)> {
        self.formula(member, &parse(source)?, unknowns)?.ok_or_else(|| {
            let names: Vec<_> = unknowns.iter().map(|name| format!("`{name}`")).collect();
            let error =
                source.error(format!("here no analysis or comparison may depend on {}", names.join(" or ")));
            error.help("a `function-graph` or a `contour-map` can show that")
        })
    }

    /// The same, or None if it depends on an unknown through an analysis.
    pub fn formula(
        &mut self,
        member: usize,
        syntax: &Syntax,
        unknowns: &[Symbol],
    ) -> Result<Option<(Expr, bool)>> {
        let (source, evaluator) = (&syntax.span, &mut self.members[member]);
        let function =
            evaluator.introducing(unknowns, syntax).and_then(|value| value.scalar(source)).and_then(|expr| {
                self.used.push(expr);
                let varies = self.family.is_some_and(|p| {
                    let exposed = evaluator.exposed(expr, &[p]);
                    let is_through_analysis = |x: Symbol| x != p && evaluator.names_in(x.expr()).contains(&p);
                    !Algebra::is_identically_zero(exposed.derivative(p))
                        || exposed.seams().iter().any(|seam| seam.depends_on(p))
                        || exposed.symbols().into_iter().any(is_through_analysis)
                });
                Ok((evaluator.closed(expr, unknowns, source)?, varies))
            });
        match function {
            Err(Failure::NeedsValues) => Ok(None),
            other => other.map(Some).map_err(|failure| failure.into_error(source)),
        }
    }

    pub fn system(&mut self, member: usize) -> Result<System> {
        let (evaluator, place) = (&mut self.members[member], &self.table.span);
        self.used.extend(&evaluator.model.rates);
        evaluator.system(&self.varied, place).map_err(|failure| failure.into_error(place))
    }

    /// The parameters under `vary`, the system in which they are free, and the ranges of the variables and
    /// then of the parameters.
    pub fn varying<const N: usize>(&mut self) -> Result<([Symbol; N], System, Vec<[Number; 2]>)> {
        let ((parameters, own), variables) = (self.varied_parameters()?, self.variables());
        self.allow_ranges(&variables)?;
        let ranges: Vec<_> = variables.iter().map(|&x| self.required_range(x)).collect::<Result<_>>()?;
        Ok((parameters, self.system(0)?, [ranges, own].concat()))
    }

    /// The parameters under `vary`, and their ranges.
    pub fn varied_parameters<const N: usize>(&mut self) -> Result<([Symbol; N], Vec<[Number; 2]>)> {
        let (vary, model) = (self.table.require("vary")?, self.members[0].model.clone());
        let (entries, known) = (&vary.table()?.entries, self.members[0].valued_names());
        let find = |(name, _): &(Span, Item)| {
            model.find("parameter", name.text(), &known).map_err(|error| error.at(name))
        };
        let wanted = match N {
            1 => "name one parameter and its range, such as { k = [0, 1] }",
            _ => "name two parameters and their ranges, such as { k = [0, 1], w = [2, 3] }",
        };
        let parameters: [Symbol; N] = entries
            .iter()
            .map(find)
            .collect::<Result<Vec<_>>>()?
            .try_into()
            .map_err(|_| vary.span.error(wanted))?;
        self.require_single()?;
        self.varied.extend(parameters);
        let ranges =
            parameters.into_iter().zip(entries).map(|(parameter, (_, range))| self.ends(parameter, range));
        Ok((parameters, ranges.collect::<Result<_>>()?))
    }

    /// An inequality as a function of `unknowns` that is positive where it holds.
    pub fn margin(&mut self, condition: &Span, unknowns: &[Symbol]) -> Result<Expr> {
        let ([greater, less], _) = sides(condition)?;
        Ok(self.function(0, &greater.span, unknowns)?.0 - self.function(0, &less.span, unknowns)?.0)
    }

    /// The model's initial values, if it has them.
    pub fn hint(&self) -> Option<Vec<f64>> {
        self.members[0].hint()
    }

    pub fn flag(&self, key: &str, default: bool) -> Result<bool> {
        self.table.get(key).map_or(Ok(default), Item::flag)
    }

    /// The index of the variable under `show`, or else of the first.
    pub fn shown_variable(&self) -> Result<usize> {
        let model = &self.members[0].model;
        let find = |name: &Span| {
            model.find("variable", name.text(), &model.variables).map_err(|error| error.at(name))
        };
        let shown = self.table.text("show")?.map(find).transpose()?;
        Ok(model.variables.iter().position(|&x| Some(x) == shown).unwrap_or(0))
    }

    /// Refuses a range in `box` for anything but `names`.
    pub fn allow_ranges(&self, names: &[Symbol]) -> Result<()> {
        let names: Vec<_> = names.iter().map(|name| name.name()).collect();
        self.table.get("box").map_or(Ok(()), |ranges| ranges.table()?.allow(&names).map(drop))
    }

    pub fn ends(&mut self, name: Symbol, item: &Item) -> Result<[Number; 2]> {
        let [low, high] = item.ends()?;
        let range = [self.framing_number(low)?, self.framing_number(high)?];
        require_width(name, &range).map(|()| range).map_err(|error| error.at(&item.span))
    }

    /// A number that only frames the picture, and so does not count as used.
    fn framing_number(&mut self, source: &Span) -> Result<Number> {
        let number = self.number(0, source);
        self.used.pop();
        number
    }

    /// The range of `name` in the figure's `box`, or else in the model's.
    pub fn range(&mut self, name: Symbol) -> Result<Option<[Number; 2]>> {
        let (table, place) = (self.table, &self.table.span);
        if let Some((_, item)) = table.entries_of("box")?.iter().find(|(key, _)| key.text() == name.name()) {
            return self.ends(name, item).map(Some);
        }
        let evaluator = &mut self.members[0];
        let range = evaluator.model.ranges.get(&name).copied().map(|ends| evaluator.range(name, ends, place));
        let range = range.transpose().map_err(|failure| failure.into_error(place))?;
        range
            .iter()
            .try_for_each(|range| require_width(name, range))
            .map(|()| range)
            .map_err(|error| error.at(place))
    }

    pub fn required_range(&mut self, name: Symbol) -> Result<[Number; 2]> {
        if self.variables().contains(&name) {
            self.members[0].model.require_searchable().map_err(|error| error.at(&self.table.span))?;
        }
        let help = format!("add `box = {{ {name} = [0, 10] }}`");
        self.range(name)?.ok_or_else(|| self.table.span.error(format!("`{name}` has no range")).help(help))
    }

    /// The range under the key `y`.
    pub fn vertical_range(&mut self) -> Result<Option<[f64; 2]>> {
        let table = self.table;
        table.get("y").map(|item| Ok(self.ends(Symbol::new("y"), item)?.map(|end| end.value))).transpose()
    }

    /// The expressions under `curves`, each alone or as `{ of = …, label = … }`.
    pub fn plotted(&self) -> Result<Vec<Plotted>> {
        let read = |item: &Item| {
            let (source, label) = match &item.value {
                Value::Table(table) => {
                    (table.allow(&["of", "label"])?.require("of")?.expression()?, table.text("label")?)
                }
                _ => (item.expression()?, None),
            };
            let label = label.map_or_else(|| Ok(markup::maths(source.text())), markup::without_references)?;
            Ok(Plotted { source: source.clone(), label })
        };
        self.table.items("curves").iter().map(read).collect()
    }

    /// The texts of the list under `key`.
    pub fn texts(&self, key: &str) -> Result<Vec<String>> {
        self.table.items(key).iter().map(|item| markup::without_references(item.text()?)).collect()
    }

    /// Gives the marks, from left to right, the labels under `names`.
    pub fn name_marks(&self, figure: &mut Figure) -> Result<()> {
        let names = self.texts("names")?;
        if !names.is_empty() && names.len() != figure.marks.len() {
            return Err(self
                .table
                .require("names")?
                .span
                .error(format!("the figure has {} point(s) to name", figure.marks.len())));
        }
        figure
            .marks
            .iter_mut()
            .zip(names)
            .for_each(|(mark, name)| mark.label = Some(name).filter(|name| !name.is_empty()));
        Ok(())
    }

    fn value_of(&mut self, member: usize, name: Symbol) -> Result<Quantity> {
        let place = &self.table.span;
        let number = self.members[member]
            .number_of(name.expr(), place)
            .map_err(|failure| failure.into_error(place))?;
        Ok((&number).into())
    }

    /// Such as `gamma = 0.25`, with as many digits as tell the members apart.
    pub fn member_label(&mut self, member: usize) -> Result<Option<String>> {
        let Some(name) = self.family else { return Ok(None) };
        let values: Vec<_> =
            (0..self.members.len()).map(|other| self.value_of(other, name)).collect::<Result<_>>()?;
        let distinct = |&digits: &usize| {
            (1..values.len())
                .all(|i| values[..i].iter().all(|v| v.digits(digits) != values[i].digits(digits)))
        };
        Ok(Some(markup::maths(format!(
            "{name} = {}",
            values[member].digits((4..16).find(distinct).unwrap_or(4))
        ))))
    }

    /// The values that the picture depends on. A name that is set but has no effect is a mistake.
    pub fn settings(&mut self) -> Result<Vec<Setting>> {
        let (evaluator, variables) = (&self.members[0], self.variables());
        let mut used: Vec<Symbol> = self.used.iter().flat_map(|&expr| evaluator.names_in(expr)).collect();
        let valued = evaluator.valued_names();
        used.retain(|name| valued.contains(name) && !self.varied.contains(name) && !variables.contains(name));
        if let Some((name, _)) = self.given.iter().find(|(name, _)| !used.contains(&Symbol::new(name.text())))
        {
            return Err(
                unknown_name("parameter of this figure", name.text(), used.iter().map(|p| p.name())).at(name)
            );
        }
        let setting = |&name: &Symbol| {
            let mut values: Vec<_> =
                (0..self.members.len()).map(|member| self.value_of(member, name)).collect::<Result<_>>()?;
            values.dedup();
            let chosen = self.given.iter().any(|(given, chosen)| given.text() == name.name() && *chosen);
            Ok(Setting { name: name.to_string(), values, chosen })
        };
        valued.iter().filter(|name| used.contains(name)).map(setting).collect()
    }
}

/// The greater and the lesser side of an inequality.
/// The flag says that they may be equal.
pub(super) fn sides(condition: &Span) -> Result<([Syntax; 2], bool)> {
    let sides = match parse(condition)?.form {
        Form::Compare(left, rest) => match &rest[..] {
            [(relation @ (Relation::AtMost | Relation::Less), right)] => {
                Some(([right.clone(), *left], *relation == Relation::AtMost))
            }
            [(relation @ (Relation::AtLeast | Relation::Greater), right)] => {
                Some(([*left, right.clone()], *relation == Relation::AtLeast))
            }
            _ => None,
        },
        _ => None,
    };
    sides.ok_or_else(|| condition.error("expected one inequality, such as `u + v <= 1`"))
}

/// A vertical range with a margin around the points. Values beside a pole are left out.
pub(super) fn fitted_range(lines: &[Vec<Point>]) -> [f64; 2] {
    let mut heights: Vec<f64> =
        lines.iter().flatten().map(|point| point[1]).filter(|y| y.abs() < 1e150).collect();
    heights.sort_by(f64::total_cmp);
    let quantile = |share: f64| {
        heights.get((share * heights.len().saturating_sub(1) as f64) as usize).copied().unwrap_or(0.0)
    };
    let (inner_low, inner_high) = (quantile(0.04), quantile(0.96));
    let reach = 4.0 * (inner_high - inner_low);
    let (low, high) = match reach > 1e-3 * inner_high.abs().max(inner_low.abs()) {
        true => (quantile(0.0).max(inner_low - reach), quantile(1.0).min(inner_high + reach)),
        false => (quantile(0.0), quantile(1.0)),
    };
    let size = low.abs().max(high.abs());
    let margin =
        if high - low > 1e-9 * size && size > 1e-150 { 0.06 * (high - low) } else { 0.1 * size.max(1.0) };
    // Three digits of the margin keep the range steady under rounding.
    let unit = libm::exp10(libm::log10(margin).floor() - 1.0);
    let steady = |x: f64| format!("{:.14e}", (x / unit).round() * unit).parse().unwrap_or(x);
    [if low >= 0.0 && low < margin { 0.0 } else { steady(low - margin) }, steady(high + margin)]
}
