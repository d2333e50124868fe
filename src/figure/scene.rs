//! A request at work: the model with its values, and the numbers and functions that its keys stand for.

use super::keys::{CycleKeys, Pair, Setup, Vary};
use crate::dynamics::diagram::Options;
use crate::dynamics::effort::Effort;
use crate::expr::algebra::Algebra;
use crate::expr::{Expr, Form, Relation, Symbol, Syntax, parse};
use crate::model::{System, require_width};
use crate::numerics::polyline::Point;
use crate::numerics::{Number, Scale};
use crate::query::{Context, Evaluator, Failure};
use crate::results::{Curve, Figure, Quantity, Setting, markup};
use crate::source::{Result, Span, unknown_choice, unknown_name};

pub(super) struct Scene<'a> {
    pub context: &'a Context,
    pub setup: &'a Setup,
    pub model_name: Option<String>,
    /// One for each value of the parameter that has several, or else just one.
    pub members: Vec<Evaluator<'a>>,
    /// That parameter.
    pub family: Option<Symbol>,
    /// Names that run along an axis, and so have no value to list.
    pub varied: Vec<Symbol>,
    /// What the picture was computed from.
    pub used: Vec<Expr>,
    /// The values that the runs of a time series have used.
    pub adopted: Vec<Setting>,
    /// The names that the two axes show, where that is no longer expression.
    pub along: [Option<Symbol>; 2],
    pub chart: Option<Chart>,
    /// The values of the data to be drawn.
    pub data: Vec<Curve>,
    /// Keys that this model leaves without an effect.
    pub idle: Vec<String>,
    consulted_ranges: Vec<Symbol>,
}

/// Where the values of varied parameters lie in a figure.
#[derive(Clone, Default)]
pub(super) struct Chart {
    pub parameters: Vec<Symbol>,
    /// If the horizontal axis shows a function of the one parameter: its graph.
    pub across: Option<Vec<Point>>,
    /// Of one parameter: the ends of its range, and its values at the bifurcations between them.
    pub breaks: Vec<f64>,
}

impl Chart {
    /// The value on the horizontal axis.
    pub fn horizontal(&self, parameter: f64) -> f64 {
        let Some(graph) = &self.across else { return parameter };
        let next = graph.partition_point(|point| point[0] < parameter).clamp(1, graph.len() - 1);
        let ([a, from], [b, to]) = (graph[next - 1], graph[next]);
        if parameter == b { to } else { from + (to - from) * (parameter - a) / (b - a) }
    }
}

/// A system in which some parameters are free.
pub(super) struct Varied<const N: usize> {
    pub system: System,
    /// The parameters, or their logarithms where the axes show those.
    pub unknowns: [Symbol; N],
    /// Of the variables, then of those.
    pub ranges: Vec<[Number; 2]>,
    pub options: Options,
}

impl<'a> Scene<'a> {
    pub fn new(context: &'a Context, setup: &'a Setup) -> Result<Self> {
        let (model_name, model) = context.model(setup.model.as_ref())?;
        let mut scene = Self {
            context,
            setup,
            model_name,
            members: vec![Evaluator::new(context, model, &setup.definitions, &[])],
            family: None,
            varied: Vec::new(),
            used: Vec::new(),
            adopted: Vec::new(),
            along: [None; 2],
            chart: None,
            data: Vec::new(),
            idle: Vec::new(),
            consulted_ranges: Vec::new(),
        };
        setup.values.iter().try_for_each(|given| scene.set(&given.name, &given.values))?;
        Ok(scene)
    }

    fn set(&mut self, name: &Span, values: &[Span]) -> Result<()> {
        if values.is_empty() || (values.len() > 1 && self.family.replace(Symbol::new(name.text())).is_some())
        {
            return Err(name.error("one parameter may have several values; each other needs exactly one"));
        }
        let mut members = Vec::new();
        for (member, value) in
            self.members.iter().flat_map(|member| values.iter().map(move |value| (member, value)))
        {
            let (mut member, syntax) = (member.clone(), parse(value)?);
            member.set_to(name, &syntax).map_err(|failure| failure.into_error(&syntax.span))?;
            members.push(member);
        }
        self.members = members;
        Ok(())
    }

    /// Refuses a family, for a kind of figure that shows one set of values.
    pub fn require_single(&self) -> Result<()> {
        match self.setup.values.iter().find(|given| Some(Symbol::new(given.name.text())) == self.family) {
            Some(given) => Err(given.name.error("this kind of figure takes one value for each parameter")),
            None => Ok(()),
        }
    }

    pub fn variables(&self) -> Vec<Symbol> {
        self.members[0].model.variables.clone()
    }

    /// The variable that a text names, in any spelling that the model's file allows.
    pub fn variable(&self, text: &Span) -> Option<Symbol> {
        let model = &self.members[0].model;
        model
            .find("variable", text.text(), &model.variables)
            .ok()
            .filter(|_| !self.setup.definitions.contains_key(text.text()))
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
        if let Some(x) = self.variable(source).filter(|x| unknowns.contains(x)) {
            return Ok((x.expr(), false));
        }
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
        let (evaluator, place) = (&mut self.members[member], &self.setup.place);
        self.used.extend(&evaluator.model.rates);
        evaluator.system(&self.varied, place).map_err(|failure| failure.into_error(place))
    }

    /// For a search: on the level set of the initial values, if the equations conserve a total.
    pub fn level_system(&mut self) -> Result<System> {
        let (evaluator, place) = (&mut self.members[0], &self.setup.place);
        self.used.extend(&evaluator.model.rates);
        evaluator.level_system(&self.varied, place).map_err(|failure| failure.into_error(place))
    }

    /// The parameters under `vary`, and their ranges.
    pub fn parameters<const N: usize>(&mut self, vary: &Vary<N>) -> Result<([Symbol; N], Vec<[Number; 2]>)> {
        let (model, known) = (self.members[0].model.clone(), self.members[0].valued_names());
        let (mut parameters, mut ranges) = ([Symbol::time(); N], Vec::new());
        for (parameter, (name, range)) in parameters.iter_mut().zip(&vary.0) {
            *parameter = model.find("parameter", name.text(), &known).map_err(|error| error.at(name))?;
            ranges.push(self.ends(*parameter, range)?);
        }
        self.require_single()?;
        self.varied.extend(parameters);
        self.along = [0, 1].map(|i| parameters.get(i).copied());
        self.chart = Some(Chart { parameters: parameters.to_vec(), ..Chart::default() });
        Ok((parameters, ranges))
    }

    /// The system with these parameters free. One on a logarithmic axis is followed by its logarithm, so that each decade gets its share of the steps.
    pub fn varying<const N: usize>(
        &mut self,
        parameters: [Symbol; N],
        own: &[[Number; 2]],
        scales: [Scale; N],
        keys: &CycleKeys,
    ) -> Result<Varied<N>> {
        let variables = self.variables();
        self.allow_ranges(&variables)?;
        let ranges = variables.iter().map(|&x| self.required_range(x)).collect::<Result<_>>()?;
        let period = keys.period.as_ref().map(|period| self.function(0, period, &parameters)).transpose()?;
        let effort =
            |source: &Span| Effort::new(self.framing_number(source)?.value).map_err(|error| error.at(source));
        let options = Options {
            period: period.map(|own| own.0),
            effort: keys.effort.as_ref().map(effort).transpose()?.unwrap_or_default(),
        };
        let mut varied = Varied { system: self.level_system()?, unknowns: parameters, ranges, options };
        for (i, (parameter, scale)) in parameters.into_iter().zip(scales).enumerate() {
            if scale == Scale::Linear {
                varied.ranges.push(own[i].clone());
                continue;
            }
            varied.unknowns[i] = Symbol::new(&format!("log10({parameter})"));
            let value = scale.value_of(varied.unknowns[i].expr());
            let System { rates, dependent, .. } = &mut varied.system;
            rates
                .iter_mut()
                .chain(dependent.iter_mut().map(|own| &mut own.1))
                .chain(&mut varied.options.period)
                .for_each(|expr| *expr = expr.at(parameter, value));
            varied.ranges.push(own[i].each_ref().map(|end| Number::double(scale.coordinate(end.value))));
        }
        Ok(varied)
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

    /// Refuses a range in `box` for anything but `names`.
    pub fn allow_ranges(&self, names: &[Symbol]) -> Result<()> {
        match self.setup.ranges.iter().find(|(key, _)| !names.contains(&Symbol::new(key.text()))) {
            Some((key, _)) => Err(unknown_choice("key", key, names.iter().map(|name| name.name()))),
            None => Ok(()),
        }
    }

    pub fn ends(&mut self, name: Symbol, range: &Pair) -> Result<[Number; 2]> {
        let ends = [self.framing_number(&range.parts[0])?, self.framing_number(&range.parts[1])?];
        require_width(name, &ends).map(|()| ends).map_err(|error| error.at(&range.span))
    }

    /// A number that only frames the picture, and so does not count as used.
    pub fn framing_number(&mut self, source: &Span) -> Result<Number> {
        let number = self.number(0, source);
        self.used.pop();
        number
    }

    /// The range of `name` in the figure's own `box`.
    pub fn own_range(&mut self, name: Symbol) -> Result<Option<[Number; 2]>> {
        self.consulted_ranges.push(name);
        let setup = self.setup;
        setup
            .ranges
            .iter()
            .find(|(key, _)| key.text() == name.name())
            .map(|(_, range)| self.ends(name, range))
            .transpose()
    }

    /// The same, or else that in the model's.
    pub fn range(&mut self, name: Symbol) -> Result<Option<[Number; 2]>> {
        if let Some(range) = self.own_range(name)? {
            return Ok(Some(range));
        }
        let place = &self.setup.place;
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
            self.members[0].model.require_searchable().map_err(|error| error.at(&self.setup.place))?;
        }
        let help = format!("add `box = {{ {name} = [0, 10] }}`");
        self.range(name)?.ok_or_else(|| self.setup.place.error(format!("`{name}` has no range")).help(help))
    }

    /// Gives the marks, from left to right, the labels under `names`.
    pub fn name_marks(&self, figure: &mut Figure) -> Result<()> {
        let Some(names) = &self.setup.names else { return Ok(()) };
        let names = names.for_each_of(figure.marks.len(), "point")?;
        for (mark, name) in figure.marks.iter_mut().zip(names) {
            mark.label = Some(name.clone()).filter(|name| !name.is_empty());
        }
        Ok(())
    }

    pub fn value_of(&mut self, member: usize, name: Symbol) -> Result<Quantity> {
        let place = &self.setup.place;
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
        let (evaluator, variables, given) = (&self.members[0], self.variables(), &self.setup.values);
        let mut used: Vec<Symbol> = self.used.iter().flat_map(|&expr| evaluator.names_in(expr)).collect();
        let valued = evaluator.valued_names();
        used.retain(|name| valued.contains(name) && !self.varied.contains(name) && !variables.contains(name));
        let mut settings = Vec::new();
        for &name in valued.iter().filter(|name| used.contains(name)) {
            let mut values: Vec<_> =
                (0..self.members.len()).map(|member| self.value_of(member, name)).collect::<Result<_>>()?;
            values.dedup();
            let chosen = given.iter().any(|given| given.name.text() == name.name() && given.is_chosen);
            settings.push(Setting { name: name.to_string(), values, chosen });
        }
        for other in std::mem::take(&mut self.adopted) {
            match settings.iter_mut().find(|own| own.name == other.name) {
                Some(own) => own.values.extend(
                    other.values.into_iter().filter(|value| !own.values.contains(value)).collect::<Vec<_>>(),
                ),
                None => settings.push(other),
            }
        }
        let names = || settings.iter().map(|setting| &setting.name);
        match given.iter().find(|given| !given.is_inherited && names().all(|name| name != given.name.text()))
        {
            Some(given) => {
                Err(unknown_name("parameter of this figure", given.name.text(), names()).at(&given.name))
            }
            None => Ok(settings),
        }
    }

    /// With the ranges in `box` that nothing has asked for.
    pub fn idle_keys(&self) -> Vec<String> {
        let ranges = self
            .setup
            .ranges
            .iter()
            .filter(|(name, _)| !self.consulted_ranges.contains(&Symbol::new(name.text())));
        self.idle
            .iter()
            .cloned()
            .chain(ranges.map(|(name, _)| format!("box.{}", markup::plain(name.text()))))
            .collect()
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
