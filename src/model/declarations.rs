//! What a model file declares, in any order, and how that becomes a [`Model`].

use indexmap::IndexMap;

use super::Model;
use super::change::Derivation;
use super::names::Scope;
use super::ode::Options;
use crate::expr::{Dialect, Expr, Form, Symbol, Syntax, parse_in};
use crate::numerics::Numbers;
use crate::source::{Result, Span};

const MOST_VARIABLES: usize = 1000;

#[derive(Clone, Debug)]
pub(super) enum Role {
    Variable,
    Parameter,
    Quantity,
    Function(Vec<Span>),
}

#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub name: Span,
    pub role: Role,
    pub body: Syntax,
}

#[derive(Clone, Debug)]
pub(crate) struct Declarations {
    place: Span,
    pub(super) dialect: Dialect,
    /// By [`key`].
    pub(super) definitions: IndexMap<String, Definition>,
    initial: Vec<(Span, Syntax)>,
    ranges: Vec<(Span, [Syntax; 2])>,
    /// The first equation of the form `x' = …`, and the first of the form `x(t+1) = …`.
    first_rate: Option<Span>,
    first_iterate: Option<Span>,
    pub(super) options: Options,
    /// XPPAUT's auxiliary quantities, under any names.
    outputs: Vec<(String, Syntax)>,
    /// XPPAUT's named sets of values and options.
    pub(super) sets: IndexMap<String, Vec<(Span, Span)>>,
    pub(super) derivation: Option<Derivation>,
}

/// The spelling under which a name is looked up.
pub(super) fn key(dialect: Dialect, name: &str) -> String {
    if dialect == Dialect::Xppaut { name.to_lowercase() } else { name.to_owned() }
}

impl Declarations {
    pub(super) fn new(place: &Span, dialect: Dialect) -> Self {
        let place = place.slice(0..0);
        Self {
            place,
            dialect,
            definitions: IndexMap::new(),
            initial: Vec::new(),
            ranges: Vec::new(),
            first_rate: None,
            first_iterate: None,
            options: Options::default(),
            outputs: Vec::new(),
            sets: IndexMap::new(),
            derivation: None,
        }
    }

    /// By the ending of the file's name.
    pub fn of_file(file: &Span) -> Result<Self> {
        match file.file_name().rsplit('.').next().map(str::to_ascii_lowercase).as_deref() {
            Some("ode") => super::ode::read(file),
            Some("toml") => super::toml::read_file(file),
            _ => Err(crate::Error::input(format!("{} is neither a .ode nor a .toml file", file.file_name()))),
        }
    }

    fn name(&self, source: &Span) -> Result<Span> {
        match parse_in(self.dialect, source) {
            Ok(Syntax { form: Form::Name(_), span }) => Ok(span),
            _ => Err(source.error(format!("`{}` is not a name", source.text().trim()))),
        }
    }

    pub(super) fn define(&mut self, name: &Span, role: Role, body: &Span) -> Result<()> {
        let name = self.name(name)?;
        let key = key(self.dialect, name.text());
        if key == "t" {
            return Err(name.error(format!("`{}` is the time, and cannot be declared", name.text())));
        }
        if let Some(earlier) = self.definitions.get(&key) {
            let error =
                name.error(format!("`{}` is declared already, in line {}", name.text(), earlier.name.line()));
            let differs = earlier.name.text() != name.text();
            return Err(if differs { error.help("names in an .ode file ignore case") } else { error });
        }
        self.definitions.insert(key, Definition { name, role, body: parse_in(self.dialect, body)? });
        Ok(())
    }

    /// Declares a parameter, or gives an inherited one a new value.
    pub(super) fn redefine_parameter(&mut self, name: &Span, body: &Span) -> Result<()> {
        match self.definitions.get_mut(&key(self.dialect, name.text())) {
            Some(Definition { role: Role::Parameter, body: old, .. }) => *old = parse_in(self.dialect, body)?,
            _ => self.define(name, Role::Parameter, body)?,
        }
        Ok(())
    }

    pub(super) fn output(&mut self, name: &Span, body: &Span) -> Result<()> {
        self.outputs.push((name.text().to_owned(), parse_in(self.dialect, body)?));
        Ok(())
    }

    /// The variable of this name, or else the first.
    pub(super) fn variable(&self, name: Option<&str>) -> Option<Span> {
        let mut variables =
            self.definitions.iter().filter(|(_, definition)| matches!(definition.role, Role::Variable));
        variables
            .find(|(own, _)| name.is_none_or(|name| key(self.dialect, name) == **own))
            .map(|(_, definition)| definition.name.clone())
    }

    pub(super) fn initial_value(&mut self, name: &Span, value: &Span) -> Result<()> {
        self.initial.push((self.name(name)?, parse_in(self.dialect, value)?));
        Ok(())
    }

    pub(super) fn range(&mut self, name: &Span, [low, high]: [&Span; 2]) -> Result<()> {
        self.ranges.push((self.name(name)?, [parse_in(self.dialect, low)?, parse_in(self.dialect, high)?]));
        Ok(())
    }

    /// One of `x' = …`, `dx/dt = …`, `x(t+1) = …`, `x(0) = …`, `name = …` and `f(a, b) = …`.
    pub(super) fn equation(&mut self, line: &Span) -> Result<()> {
        let forms =
            "an equation is `x' = …`, `dx/dt = …`, `x(t+1) = …`, `x(0) = …`, `name = …` or `f(x) = …`";
        let equals = line.text().find('=').ok_or_else(|| line.error("this line has no `=`").help(forms))?;
        let (left, right) = line.split_at(equals, 1);
        let left = left.trim();
        let text = left.text();
        if let Some((top, bottom)) = text.split_once('/')
            && key(self.dialect, top).starts_with('d')
            && key(self.dialect, bottom.trim()) == "dt"
        {
            self.first_rate.get_or_insert(left.clone());
            return self.define(&left.slice(1..top.len()), Role::Variable, &right);
        }
        let unreadable =
            || left.error(format!("cannot read `{text}` as the left side of an equation")).help(forms);
        match parse_in(self.dialect, &left).map_err(|_| unreadable())?.form {
            Form::Rate(name) => {
                self.first_rate.get_or_insert(left.clone());
                self.define(&left.slice(0..name.len()), Role::Variable, &right)
            }
            Form::Name(_) => self.define(&left, Role::Quantity, &right),
            Form::Call(name, arguments) => {
                let name = left.slice(0..name.len());
                let spans: Vec<_> = arguments.iter().map(|argument| argument.value.span.clone()).collect();
                match &spans[..] {
                    [zero] if zero.text() == "0" => self.initial_value(&name, &right),
                    [next] if key(self.dialect, next.text()).replace(' ', "") == "t+1" => {
                        self.first_iterate.get_or_insert(left.clone());
                        self.define(&name, Role::Variable, &right)
                    }
                    _ if spans.iter().all(|span| self.name(span).is_ok()) => {
                        self.define(&name, Role::Function(spans), &right)
                    }
                    _ => Err(unreadable()),
                }
            }
            _ => Err(unreadable()),
        }
    }

    pub fn build(&self) -> Result<Model> {
        let mut scope = Scope::new(self);
        let model = self.build_in(&mut scope)?;
        if scope.structural.is_empty() {
            return Ok(model);
        }
        // A parameter that sets the length of a sum cannot change afterwards, so it becomes a constant.
        let mut fixed = self.clone();
        scope.structural.iter().for_each(|key| fixed.definitions[key].role = Role::Quantity);
        fixed.build()
    }

    fn build_in(&self, scope: &mut Scope) -> Result<Model> {
        if self.definitions.values().filter(|definition| matches!(definition.role, Role::Variable)).count()
            > MOST_VARIABLES
        {
            return Err(self.place.error(format!("a model may have at most {MOST_VARIABLES} variables")));
        }
        if let (Some(rate), Some(iterate), false) =
            (&self.first_rate, &self.first_iterate, self.options.is_discrete())
        {
            let message =
                format!("this is a differential equation, but line {} makes the model a map", iterate.line());
            return Err(rate.error(message));
        }
        let is_map = self.options.is_discrete() || self.first_iterate.is_some();
        let mut model =
            Model { dialect: self.dialect, is_map, derivation: self.derivation.clone(), ..Model::default() };
        let mut used_quantities = Vec::new();
        for definition in self.definitions.values() {
            let symbol = Symbol::new(definition.name.text());
            match &definition.role {
                Role::Variable => {
                    let written = scope.written(definition, &[])?;
                    model.variables.push(symbol);
                    model.rates.push(scope.expanded(written));
                    model.written.push((symbol, written));
                    used_quantities.extend(written.symbols());
                }
                Role::Parameter => drop(model.parameters.insert(symbol, scope.expansion(definition)?)),
                Role::Quantity => drop(model.quantities.insert(symbol, scope.expansion(definition)?)),
                Role::Function(names) => {
                    scope.written(
                        definition,
                        &names.iter().map(|name| Symbol::new(name.text()).expr()).collect::<Vec<_>>(),
                    )?;
                }
            }
        }
        while let Some(symbol) = used_quantities.pop() {
            if model.quantities.contains_key(&symbol) && model.written.iter().all(|(name, _)| *name != symbol)
            {
                let written = scope.written(&self.definitions[&key(self.dialect, symbol.name())], &[])?;
                model.written.push((symbol, written));
                used_quantities.extend(written.symbols());
            }
        }
        if model.variables.is_empty() {
            return Err(self.place.error("the model has no differential equation, such as `x' = -x`"));
        }
        self.add_values(&mut model, scope)?;
        for (name, body) in &self.outputs {
            model.outputs.push((name.clone(), scope.lower(body)?));
        }
        if self.dialect == Dialect::Xppaut {
            model.run = self.options.run(is_map)?;
            (model.options, model.sets) = (self.options.clone(), self.sets.clone());
        }
        Ok(model)
    }

    /// Checks the parameters, and adds initial values and ranges.
    fn add_values(&self, model: &mut Model, scope: &mut Scope) -> Result<()> {
        let mut constant = |model: &Model, syntax: &Syntax| {
            let expr = scope.lower(syntax)?;
            let closed = model.close(expr, &[]);
            match (closed.symbols().first(), Numbers::default().bounds(closed).is_bounded()) {
                (Some(name), _) => {
                    Err(syntax.span.error(format!("this must be constant, but it depends on `{name}`")))
                }
                (None, false) => Err(syntax.span.error("this is not a finite number")),
                (None, true) => Ok(expr),
            }
        };
        for definition in self.definitions.values().filter(|d| matches!(d.role, Role::Parameter)) {
            constant(model, &definition.body)?;
        }
        let variable = |model: &Model, name: &Span| {
            model.find("variable", name.text(), &model.variables).map_err(|e| e.at(name))
        };
        if self.dialect == Dialect::Xppaut {
            model.initial = model.variables.iter().map(|&x| (x, Expr::integer(0))).collect();
        }
        for (name, value) in &self.initial {
            model.initial.insert(variable(model, name)?, constant(model, value)?);
        }
        for (name, [low, high]) in &self.ranges {
            let (x, ends) = (variable(model, name)?, [constant(model, low)?, constant(model, high)?]);
            model.ends(x, ends, &Numbers::default()).map_err(|error| error.at(name))?;
            model.ranges.insert(x, ends);
        }
        Ok(())
    }
}
