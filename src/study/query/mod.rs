//! The language in which claims and figures ask about a model.
//!
//! A query is evaluated either for a whole region, where names stay symbols and a comparison must be
//! proved, or at one point, where every name has a number. Both use the same expression graph.

mod analyses;
mod branches;
mod criteria;
mod decide;
mod functions;
mod global;
mod plane;
mod symbolic;
mod value;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Definitions, Study};
use crate::expr::{Argument, Expr, Form, Resolver, Symbol, Syntax, lower};
use crate::model::Model;
use crate::numerics::{Number, Numbers};
use crate::results::{Evidence, Quantity};
use crate::source::{Span, unknown_name};
pub(super) use value::{Answer, Failure, Value};

/// How long a chain of definitions that use each other may be.
const MOST_INDIRECTION: usize = 50;
/// Bounds the work of lists within lists.
const MOST_EVALUATIONS: usize = 5_000_000;

#[derive(Clone)]
pub(super) struct Evaluator<'a> {
    study: &'a Study,
    /// Its parameters include every name that `set` or `over` gives a value.
    pub model: Model,
    pub numbers: Numbers,
    /// The weakest evidence that an answer so far rests on.
    pub evidence: Evidence,
    /// The two sides of the last comparison, if it failed.
    pub failed_sides: Option<[Number; 2]>,
    definitions: &'a Definitions,
    formula: &'a [Argument],
    /// For a whole region: each of its coordinates in terms of unknowns that are positive or free.
    coordinates: IndexMap<Symbol, Expr>,
    /// The items that enclosing `for`s are at.
    locals: Vec<(String, Value)>,
    /// Names that an enclosing call introduces, such as the unknown of `roots`.
    introduced: Vec<Symbol>,
    /// Definitions evaluated so far with their evidence; None while under way.
    evaluated: FxHashMap<String, Option<(Value, Evidence)>>,
    /// Names to which a call has given a range or a value of its own.
    rebound: Vec<Symbol>,
    indirection: usize,
    evaluations: usize,
}

/// A symbol that no user can spell, for a computed number or a coordinate of a region.
fn hidden(kind: char, index: usize) -> Symbol {
    Symbol::new(&format!("#{kind}{index}"))
}

fn is_hidden(symbol: Symbol) -> bool {
    symbol.name().starts_with('#')
}

impl<'a> Evaluator<'a> {
    pub fn new(
        study: &'a Study,
        model: Model,
        definitions: &'a Definitions,
        formula: &'a [Argument],
    ) -> Self {
        Self {
            study,
            model,
            numbers: Numbers::default(),
            evidence: Evidence::Proved,
            failed_sides: None,
            definitions,
            formula,
            coordinates: IndexMap::new(),
            locals: Vec::new(),
            introduced: Vec::new(),
            evaluated: FxHashMap::default(),
            rebound: Vec::new(),
            indirection: 0,
            evaluations: 0,
        }
    }

    /// Gives `name` the value `value` from now on.
    pub fn set(&mut self, name: &Span, value: Expr) -> Answer<()> {
        let symbol = Symbol::new(name.text());
        if self.model.quantities.contains_key(&symbol) || self.definitions.contains_key(name.text()) {
            return Err(name
                .error(format!("`{symbol}` is defined by an expression, and cannot be set"))
                .into());
        }
        if self.model.close(value, &[symbol]).depends_on(symbol) {
            return Err(name.error(format!("`{symbol}` would be defined through itself")).into());
        }
        self.model.parameters.insert(symbol, value);
        self.evaluated.clear();
        Ok(())
    }

    /// Lets `name` stand for every point of an open range at once.
    pub fn set_ranging(&mut self, name: &Span, low: Option<Expr>, high: Option<Expr>) -> Answer<()> {
        let index = self.coordinates.len();
        let [low, high] =
            [low, high].map(|end| end.map(|end| self.in_coordinates(self.model.close(end, &[]))));
        let (s, one) = (hidden('+', index).expr(), Expr::integer(1));
        let coordinate = match (low, high) {
            (Some(low), Some(high)) => (low + high * s) / (one + s),
            (Some(low), None) => low + s,
            (None, Some(high)) => high - s,
            (None, None) => hidden('r', index).expr(),
        };
        self.coordinates.insert(hidden('c', index), coordinate);
        self.set(name, hidden('c', index).expr())
    }

    fn in_coordinates(&self, expr: Expr) -> Expr {
        expr.substitute(|symbol| self.coordinates.get(&symbol).copied())
    }

    /// A symbol for a computed number.
    pub fn keep(&mut self, number: Number) -> Expr {
        let symbol = hidden('n', self.numbers.0.len());
        self.numbers.0.insert(symbol, number);
        symbol.expr()
    }

    fn weaken(&mut self, evidence: Evidence) {
        self.evidence = self.evidence.max(evidence);
    }

    /// `expr` with all values put in, so that only numbers and `unknowns` remain.
    pub fn closed(&self, expr: Expr, unknowns: &[Symbol], place: &Span) -> Answer<Expr> {
        let closed = self.closed_in_region(expr, unknowns, place)?;
        let ranges = closed.symbols().iter().any(|symbol| self.coordinates.contains_key(symbol));
        if ranges { Err(Failure::NeedsValues) } else { Ok(closed) }
    }

    fn closed_in_region(&self, expr: Expr, unknowns: &[Symbol], place: &Span) -> Answer<Expr> {
        let closed = self.model.close(expr, unknowns);
        match closed.symbols().into_iter().find(|symbol| !is_hidden(*symbol) && !unknowns.contains(symbol)) {
            Some(name) => Err(place
                .error(format!("`{name}` has no value here"))
                .help("name it in `set` or `over`")
                .into()),
            None => Ok(closed),
        }
    }

    pub fn number_of(&mut self, expr: Expr, place: &Span) -> Answer<Number> {
        let closed = self.closed(expr, &[], place)?;
        let number =
            self.numbers.evaluate(closed).ok_or_else(|| match self.numbers.bounds(closed).is_empty() {
                true => Failure::Undefined(format!("`{}` is not defined", place.text())),
                false => Failure::Unsettled(format!("`{}` is not finite", place.text())),
            })?;
        self.weaken(if number.proved { Evidence::Proved } else { Evidence::Computed });
        Ok(number)
    }

    /// Notes that these names take other values elsewhere.
    pub fn varies<'n>(&mut self, names: impl Iterator<Item = &'n Span>) {
        self.rebound.extend(names.map(|name| Symbol::new(name.text())));
    }

    /// The values of the parameters that have had just one so far.
    pub fn fixed_parameters(&mut self, place: &Span) -> IndexMap<String, Quantity> {
        let is_fixed = |name: &&Symbol| {
            !self
                .model
                .close(name.expr(), &self.rebound)
                .symbols()
                .iter()
                .any(|symbol| self.rebound.contains(symbol))
        };
        let names: Vec<_> = self.model.parameters.keys().filter(is_fixed).copied().collect();
        let evidence = self.evidence;
        let values = names
            .into_iter()
            .filter_map(|name| Some((name.to_string(), (&self.number_of(name.expr(), place).ok()?).into())))
            .collect();
        self.evidence = evidence;
        values
    }

    pub fn number(&mut self, syntax: &Syntax) -> Answer<Number> {
        let expr = self.scalar(syntax)?;
        self.number_of(expr, &syntax.span)
    }

    pub fn scalar(&mut self, syntax: &Syntax) -> Answer<Expr> {
        lower(syntax, self)
    }

    pub fn truth(&mut self, syntax: &Syntax) -> Answer<bool> {
        self.value(syntax)?.truth(&syntax.span)
    }

    /// Evaluates `syntax` with these names standing for themselves.
    pub fn introducing(&mut self, names: &[Symbol], syntax: &Syntax) -> Answer<Value> {
        let outer = self.introduced.len();
        self.introduced.extend(names);
        let value = self.value(syntax);
        self.introduced.truncate(outer);
        value
    }

    pub fn value(&mut self, syntax: &Syntax) -> Answer<Value> {
        let place = &syntax.span;
        self.evaluations += 1;
        if self.evaluations > MOST_EVALUATIONS {
            return Err(place
                .error(format!("this takes more than {MOST_EVALUATIONS} steps to evaluate"))
                .into());
        }
        Ok(match &syntax.form {
            Form::Number(_) | Form::Negate(_) | Form::Binary(..) => Value::Scalar(self.scalar(syntax)?),
            Form::Text(text) => Value::Text(text.clone()),
            Form::Name(name) => self.named(name, place)?,
            Form::Rate(name) => Value::Scalar(self.model.rates[self.variable_index(name, place)?]),
            Form::Call(name, arguments) => match (self.builtin(name), arguments.len()) {
                (Some("min" | "max"), 1) | (None, _) => functions::call(self, name, arguments, place)?,
                _ => Value::Scalar(self.scalar(syntax)?),
            },
            Form::Compare(first, links) => Value::Truth(self.chain(first, links, place)?),
            Form::Not(a) => Value::Truth(!self.truth(a)?),
            Form::And(a, b) => Value::Truth(self.truth(a)? && self.truth(b)?),
            Form::Or(a, b) => Value::Truth(self.truth(a)? || self.truth(b)?),
            Form::List(items) => {
                Value::List(items.iter().map(|item| self.value(item)).collect::<Answer<_>>()?)
            }
            Form::Each { item, name, list, filter } => self.each(item, name, list, filter.as_deref())?,
            Form::Index(list, index) => self.item(list, index)?,
            Form::Field(record, name) => match self.value(record)? {
                Value::Record(fields) => fields
                    .get(name.text())
                    .cloned()
                    .ok_or_else(|| unknown_name("field", name.text(), fields.keys()).at(name))?,
                other => return Err(other.mismatch("a record", &record.span)),
            },
        })
    }

    fn variable_index(&self, name: &str, place: &Span) -> Answer<usize> {
        let names = self.model.variables();
        Ok(names
            .iter()
            .position(|&x| x == name)
            .ok_or_else(|| unknown_name("variable", name, &names).at(place))?)
    }

    fn each(&mut self, item: &Syntax, name: &str, list: &Syntax, filter: Option<&Syntax>) -> Answer<Value> {
        let mut kept = Vec::new();
        for element in self.value(list)?.items(&list.span)?.iter() {
            self.locals.push((name.to_owned(), element.clone()));
            let wanted = filter.map_or(Ok(true), |filter| self.truth(filter));
            let value = wanted.and_then(|wanted| wanted.then(|| self.value(item)).transpose());
            self.locals.pop();
            kept.extend(value?);
        }
        Ok(Value::list(kept))
    }

    /// Counted from 1, or from −1 at the end.
    fn item(&mut self, list: &Syntax, index: &Syntax) -> Answer<Value> {
        let items = self.value(list)?.items(&list.span)?;
        let position = self.scalar(index)?.as_integer().filter(|&position| position != 0);
        let position = position
            .ok_or_else(|| index.span.error("items are counted 1, 2, … or from the end -1, -2, …"))?;
        let offset =
            if position > 0 { position as isize - 1 } else { items.len() as isize + position as isize };
        let missing = || {
            Failure::Undefined(format!(
                "`{}` has {} item(s), so no item {position}",
                list.span.text(),
                items.len()
            ))
        };
        usize::try_from(offset).ok().and_then(|offset| items.get(offset)).cloned().ok_or_else(missing)
    }

    /// Whether `symbol` is a variable, a parameter, the time, or a name that stands for itself here.
    pub fn is_symbol(&self, symbol: Symbol) -> bool {
        let model = &self.model;
        symbol == Symbol::time()
            || model.variables.contains(&symbol)
            || model.parameters.contains_key(&symbol)
            || self.introduced.contains(&symbol)
    }

    fn named(&mut self, name: &str, place: &Span) -> Answer<Value> {
        let (symbol, study, formula) = (Symbol::new(name), self.study, self.formula);
        if let Some((_, value)) = self.locals.iter().rfind(|(local, _)| local == name) {
            return Ok(value.clone());
        }
        if let Some(syntax) = self.definitions.get(name) {
            return self.defined(name, place, |own| own.value(syntax));
        }
        if self.is_symbol(symbol) {
            return Ok(Value::Scalar(symbol.expr()));
        }
        let in_formula =
            formula.iter().find(|item| item.name.as_ref().is_some_and(|label| label.text() == name));
        if let Some(item) = in_formula {
            return self.defined(name, place, |own| own.value(&item.value));
        }
        if let Some(quantity) = self.model.quantities.get(&symbol) {
            return Ok(Value::Scalar(*quantity));
        }
        if let Some(syntax) = study.definitions.get(name) {
            return self.defined(name, place, |own| own.value(syntax));
        }
        if let Some(table) = study.tables.get(name) {
            let cells = |row: &Vec<_>| {
                Value::record(
                    table.columns.iter().zip(row.iter().cloned().map(Expr::number).map(Value::Scalar)),
                )
            };
            return Ok(Value::list(table.rows.iter().map(cells)));
        }
        match name {
            "formula" if !formula.is_empty() => self.defined(name, place, Self::whole_formula),
            "pi" | "π" => Ok(Value::Scalar(Expr::pi())),
            "true" | "false" => Ok(Value::Truth(name == "true")),
            _ => Err(unknown_name("name", name, self.names()).at(place).into()),
        }
    }

    pub fn names(&self) -> Vec<&str> {
        let model = &self.model;
        let symbols = model.variables.iter().chain(model.parameters.keys()).chain(model.quantities.keys());
        let defined =
            self.definitions.keys().chain(self.study.definitions.keys()).chain(self.study.tables.keys());
        let in_formula = self.formula.iter().map(|item| item.name.as_ref().map_or("formula", Span::text));
        let locals = self.locals.iter().map(|(name, _)| name);
        symbols
            .map(|symbol| symbol.name())
            .chain(defined.chain(locals).map(String::as_str))
            .chain(in_formula)
            .collect()
    }

    /// A record if its items have names, and otherwise the one item or the list of them.
    fn whole_formula(&mut self) -> Answer<Value> {
        let formula = self.formula;
        let mut values: Vec<_> = formula.iter().map(|item| self.value(&item.value)).collect::<Answer<_>>()?;
        let names: Option<Vec<_>> = formula.iter().map(|item| item.name.as_ref().map(Span::text)).collect();
        Ok(match names {
            Some(names) => Value::record(names.into_iter().zip(values)),
            None if values.len() == 1 => values.remove(0),
            None => Value::list(values),
        })
    }

    /// The value of a definition, which is computed once and sees no `for` of its user.
    fn defined(
        &mut self,
        name: &str,
        place: &Span,
        evaluate: impl FnOnce(&mut Self) -> Answer<Value>,
    ) -> Answer<Value> {
        match self.evaluated.get(name).cloned() {
            Some(Some((value, evidence))) => {
                self.weaken(evidence);
                return Ok(value);
            }
            None if self.indirection < MOST_INDIRECTION => {}
            _ => return Err(place.error(format!("`{name}` is defined through itself")).into()),
        }
        self.evaluated.insert(name.to_owned(), None);
        let (locals, outer_evidence) = (std::mem::take(&mut self.locals), std::mem::take(&mut self.evidence));
        self.indirection += 1;
        let value = evaluate(self);
        self.indirection -= 1;
        self.locals = locals;
        match &value {
            Ok(value) => self.evaluated.insert(name.to_owned(), Some((value.clone(), self.evidence))),
            Err(_) => self.evaluated.remove(name),
        };
        self.weaken(outer_evidence);
        value
    }
}

impl Resolver for Evaluator<'_> {
    type Failure = Failure;

    fn resolve(&mut self, syntax: &Syntax) -> Answer<Expr> {
        self.value(syntax)?.scalar(&syntax.span)
    }
}
