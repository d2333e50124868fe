//! What the names in a model's expressions stand for.

use std::collections::HashMap;

use super::Model;
use super::declarations::{Declarations, Definition, Role, key};
use crate::expr::{Argument, Dialect, Expr, FUNCTION_NAMES, Form, Resolver, Symbol, Syntax, lower, parse_in};
use crate::numerics::Numbers;
use crate::source::{Error, Result, Span, unknown_name};

/// How long a chain of definitions that use each other may be.
const MOST_INDIRECTION: usize = 100;
/// Bounds the work of writing out functions that call each other.
const MOST_CALLS: usize = 200_000;

pub(super) struct Scope<'a> {
    declarations: &'a Declarations,
    /// Of quantities and parameters, with the quantities in them written out.
    expansions: HashMap<Symbol, Expr>,
    /// The definitions being read, to notice a circle.
    active: Vec<String>,
    calls: usize,
    /// The keys of the parameters on which a sum's ends or a shift depend.
    pub structural: Vec<String>,
}

impl<'a> Scope<'a> {
    pub fn new(declarations: &'a Declarations) -> Self {
        Self {
            declarations,
            expansions: HashMap::new(),
            active: Vec::new(),
            calls: 0,
            structural: Vec::new(),
        }
    }

    /// An expression with its functions and quantities written out.
    pub fn lower(&mut self, syntax: &Syntax) -> Result<Expr> {
        let written = lower(syntax, &mut Body { scope: self, arguments: Vec::new() })?;
        Ok(self.expanded(written))
    }

    /// A definition's body with functions written out, and quantities left as names.
    pub fn written(&mut self, definition: &Definition, values: &[Expr]) -> Result<Expr> {
        let name = definition.name.text();
        self.calls += 1;
        if self.active.iter().any(|active| active == name) {
            let circle = format!("{} → {name}", self.active.join(" → "));
            return Err(definition.name.error(format!("`{name}` is defined through itself: {circle}")));
        }
        if self.active.len() > MOST_INDIRECTION || self.calls > MOST_CALLS {
            return Err(definition.name.error("too many definitions build on each other here"));
        }
        let dialect = self.declarations.dialect;
        let arguments = match &definition.role {
            Role::Function(names) => {
                names.iter().map(|name| key(dialect, name.text())).zip(values.iter().copied()).collect()
            }
            _ => Vec::new(),
        };
        self.active.push(name.to_owned());
        let body = lower(&definition.body, &mut Body { scope: self, arguments });
        self.active.pop();
        body
    }

    pub fn expansion(&mut self, definition: &Definition) -> Result<Expr> {
        /// Bounds the recursion of exact algebra.
        const MOST_DEPTH: usize = 5000;
        let symbol = Symbol::new(definition.name.text());
        if !self.expansions.contains_key(&symbol) {
            let written = self.written(definition, &[])?;
            let expanded = self.expanded(written);
            if expanded.depth() > MOST_DEPTH {
                return Err(definition
                    .name
                    .error(format!("written out, this nests more than {MOST_DEPTH} deep")));
            }
            self.expansions.insert(symbol, expanded);
        }
        Ok(self.expansions[&symbol])
    }

    pub fn expanded(&self, written: Expr) -> Expr {
        written.substitute(|symbol| {
            let definition =
                self.declarations.definitions.get(&key(self.declarations.dialect, symbol.name()))?;
            self.expansions.get(&symbol).copied().filter(|_| matches!(definition.role, Role::Quantity))
        })
    }
}

/// Resolves the names in one definition.
struct Body<'s, 'a> {
    scope: &'s mut Scope<'a>,
    arguments: Vec<(String, Expr)>,
}

impl Body<'_, '_> {
    fn named(&mut self, name: &str) -> Result<Expr> {
        let declarations = self.scope.declarations;
        let key = key(declarations.dialect, name);
        if let Some((_, value)) = self.arguments.iter().find(|(argument, _)| *argument == key) {
            return Ok(*value);
        }
        let Some(definition) = declarations.definitions.get(&key) else {
            let declared = declarations.definitions.values().map(|definition| definition.name.text());
            return predefined(&key).ok_or_else(|| unknown_name("name", name, declared));
        };
        match definition.role {
            Role::Function(_) => return Err(Error::input(format!("the function `{name}` needs arguments"))),
            Role::Parameter | Role::Quantity => drop(self.scope.expansion(definition)?),
            Role::Variable => {}
        }
        Ok(Symbol::new(definition.name.text()).expr())
    }

    /// A whole number that is known when the file is read.
    fn index(&mut self, syntax: &Syntax) -> Result<i64> {
        let (written, declarations) = (lower(syntax, self)?, self.scope.declarations);
        let mut expr = self.scope.expanded(written);
        while let Some(symbol) = expr.symbols().into_iter().next() {
            let key = key(declarations.dialect, symbol.name());
            let Some(definition @ Definition { role: Role::Parameter, .. }) =
                declarations.definitions.get(&key)
            else {
                return Err(syntax
                    .span
                    .error(format!("an index must be constant, but this depends on `{symbol}`")));
            };
            expr = expr.at(symbol, self.scope.expansion(definition)?);
            self.scope.structural.push(key);
        }
        let value =
            Numbers::default().evaluate(expr).map(|number| number.value).filter(|value| value.abs() < 1e9);
        value.map(|value| value as i64).ok_or_else(|| syntax.span.error("this index is not a modest number"))
    }

    /// XPPAUT's `sum(first, last)of(term)`, whose index is `i'`. The halves are added up apart, to keep it shallow.
    fn sum(&mut self, [first, last]: [&Syntax; 2], term: &Syntax) -> Result<Expr> {
        let mut terms = Vec::new();
        for index in self.index(first)?..=self.index(last)? {
            self.scope.calls += 1;
            if self.scope.calls > MOST_CALLS {
                return Err(Error::input(format!("a model's sums may have at most {MOST_CALLS} terms")));
            }
            self.arguments.insert(0, ("i'".into(), Expr::integer(index)));
            let term = lower(term, self);
            self.arguments.remove(0);
            terms.push(term?);
        }
        while terms.len() > 8 {
            terms = terms.chunks(8).map(|group| group.iter().copied().sum()).collect();
        }
        Ok(terms.into_iter().sum())
    }

    /// XPPAUT's `shift`: the name of the same kind that is declared so many places later.
    fn shifted(&mut self, start: &Syntax, offset: &Syntax) -> Result<Expr> {
        let (offset, declarations) = (self.index(offset)?, self.scope.declarations);
        let all = &declarations.definitions;
        let (at, _, first) = all
            .get_full(&key(declarations.dialect, start.span.text()))
            .ok_or_else(|| start.span.error("`shift` starts at a declared name"))?;
        let is_alike =
            |other: &&Definition| std::mem::discriminant(&other.role) == std::mem::discriminant(&first.role);
        let found = match usize::try_from(offset) {
            Ok(ahead) => all[at..].values().filter(is_alike).nth(ahead),
            Err(_) => all[..=at].values().rev().filter(is_alike).nth(offset.unsigned_abs() as usize),
        };
        self.named(
            found
                .ok_or_else(|| {
                    Error::input(format!(
                        "nothing like `{}` is declared {offset} places from it",
                        first.name.text()
                    ))
                })?
                .name
                .text(),
        )
    }

    fn called(&mut self, name: &str, arguments: &[Argument]) -> Result<Expr> {
        let declarations = self.scope.declarations;
        match declarations.definitions.get(&key(declarations.dialect, name)) {
            Some(definition @ Definition { role: Role::Function(names), .. }) => {
                if names.len() != arguments.len() || arguments.iter().any(|argument| argument.name.is_some())
                {
                    return Err(Error::input(format!(
                        "`{name}` is declared with {} argument(s)",
                        names.len()
                    )));
                }
                let values: Vec<_> =
                    arguments.iter().map(|a| lower(&a.value, self)).collect::<Result<_>>()?;
                self.scope.written(definition, &values)
            }
            _ if self.builtin(name).is_some() => Err(Error::input(format!("`{name}` takes 2 arguments"))),
            Some(_) => {
                Err(Error::input(format!("`{name}` is not a function")).help("write a product with `*`"))
            }
            None if declarations.dialect == Dialect::Xppaut
                && let ("sum", [first, last, term]) = (&key(declarations.dialect, name)[..], arguments) =>
            {
                self.sum([&first.value, &last.value], &term.value)
            }
            None if declarations.dialect == Dialect::Xppaut
                && let ("shift", [start, offset]) = (&key(declarations.dialect, name)[..], arguments) =>
            {
                self.shifted(&start.value, &offset.value)
            }
            None => {
                let own = declarations.definitions.values().filter(|d| matches!(d.role, Role::Function(_)));
                Err(unknown_name("function", name, own.map(|d| d.name.text()).chain(FUNCTION_NAMES)))
            }
        }
    }
}

fn predefined(key: &str) -> Option<Expr> {
    match key {
        "t" => Some(Symbol::time().expr()),
        "pi" | "π" => Some(Expr::pi()),
        _ => None,
    }
}

const NOT_ARITHMETIC: &str = "an equation may hold only numbers, names, operators and functions";

impl Resolver for Body<'_, '_> {
    type Failure = Error;

    fn resolve(&mut self, syntax: &Syntax) -> Result<Expr> {
        let resolved = match &syntax.form {
            Form::Name(name) => self.named(name),
            Form::Call(name, arguments) => self.called(name, arguments),
            Form::Rate(name)
                if name.eq_ignore_ascii_case("i") && self.arguments.iter().any(|(own, _)| own == "i'") =>
            {
                self.named("i'")
            }
            _ => Err(Error::input(NOT_ARITHMETIC)),
        };
        resolved.map_err(|error| error.at(&syntax.span))
    }

    fn builtin(&self, name: &str) -> Option<&'static str> {
        let declarations = self.scope.declarations;
        let key = key(declarations.dialect, name);
        let is_own = declarations.definitions.get(&key).is_some_and(|d| matches!(d.role, Role::Function(_)));
        FUNCTION_NAMES.into_iter().find(|&known| known == key && !is_own)
    }
}

/// An expression from outside the model's file, in the model's names.
pub(super) fn lower_in(model: &Model, source: &Span) -> Result<Expr> {
    struct Finished<'a>(&'a Model);
    impl Resolver for Finished<'_> {
        type Failure = Error;
        fn resolve(&mut self, syntax: &Syntax) -> Result<Expr> {
            let model = self.0;
            let known: Vec<_> = model
                .variables
                .iter()
                .chain(model.parameters.keys())
                .chain(model.quantities.keys())
                .copied()
                .collect();
            let resolved = match &syntax.form {
                Form::Name(name) => match model.find("name", name, &known) {
                    Ok(symbol) => Ok(model.quantities.get(&symbol).copied().unwrap_or(symbol.expr())),
                    Err(error) => predefined(&key(model.dialect, name)).ok_or(error),
                },
                Form::Call(name, _) => Err(unknown_name("function", name, FUNCTION_NAMES)),
                _ => Err(Error::input(NOT_ARITHMETIC)),
            };
            resolved.map_err(|error| error.at(&syntax.span))
        }
    }
    lower(&parse_in(Dialect::Standard, source)?, &mut Finished(model))
}
