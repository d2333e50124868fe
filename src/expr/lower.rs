//! [`Syntax`] to the graph.

use super::{Argument, Expr, Form, Function, Relation, Special, Syntax};
use crate::source::Error;

/// The functions that every expression may call.
pub(crate) const FUNCTION_NAMES: [&str; 32] = [
    "sqrt",
    "exp",
    "ln",
    "log",
    "log10",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "abs",
    "min",
    "max",
    "heav",
    "sign",
    "if",
    "floor",
    "flr",
    "ceil",
    "mod",
    "atan2",
    "erf",
    "erfc",
    "lgamma",
    "polygamma",
    "besselj",
    "bessely",
    "besseli",
];

/// Bounds the recursion of exact algebra and printing.
const MOST_DEPTH: usize = 2000;

/// Gives meaning to what is not plain arithmetic: names, further functions, lists and fields.
pub(crate) trait Resolver {
    type Failure: From<Error>;

    fn resolve(&mut self, syntax: &Syntax) -> Result<Expr, Self::Failure>;

    /// The built-in function that `name` stands for, unless the resolver defines that name itself.
    fn builtin(&self, name: &str) -> Option<&'static str> {
        FUNCTION_NAMES.into_iter().find(|&known| known == name)
    }
}

pub(crate) fn lower<R: Resolver>(syntax: &Syntax, resolver: &mut R) -> Result<Expr, R::Failure> {
    let expr = match &syntax.form {
        Form::Number(value) => Expr::number(value.clone()),
        Form::Negate(a) => -lower(a, resolver)?,
        Form::Binary(operator, a, b) => Expr::binary(*operator, lower(a, resolver)?, lower(b, resolver)?),
        Form::Compare(..) | Form::And(..) | Form::Or(..) | Form::Not(_) => {
            choose(syntax, Expr::integer(1), Expr::integer(0), resolver)?
        }
        Form::Call(name, arguments) => match resolver.builtin(name) {
            // The least or greatest of a list is the resolver's business.
            Some("min" | "max") if arguments.len() == 1 => resolver.resolve(syntax)?,
            Some(name) => call(syntax, name, arguments, resolver)?,
            None => resolver.resolve(syntax)?,
        },
        _ => resolver.resolve(syntax)?,
    };
    if expr.depth() > MOST_DEPTH {
        return Err(syntax.span.error(format!("this nests more than {MOST_DEPTH} operations deep")).into());
    }
    Ok(expr)
}

fn call<R: Resolver>(
    syntax: &Syntax,
    name: &str,
    arguments: &[Argument],
    resolver: &mut R,
) -> Result<Expr, R::Failure> {
    let wanted = match name {
        "if" => 3,
        "min" | "max" | "mod" | "atan2" | "polygamma" | "besselj" | "bessely" | "besseli" => 2,
        _ => 1,
    };
    if arguments.len() != wanted || arguments.iter().any(|argument| argument.name.is_some()) {
        let plural = if wanted == 1 { "" } else { "s" };
        return Err(syntax.span.error(format!("`{name}` takes {wanted} unnamed argument{plural}")).into());
    }
    let mut argument = |index: usize| lower(&arguments[index].value, resolver);
    let [minus_one, zero, one] = [-1, 0, 1].map(Expr::integer);
    Ok(match (name, Function::named(name)) {
        (_, Some(function)) => argument(0)?.apply(function),
        ("min", _) => argument(0)?.min(argument(1)?),
        ("max", _) => argument(0)?.max(argument(1)?),
        ("ceil", _) => -(-argument(0)?).apply(Function::Special(Special::Floor)),
        ("mod", _) => {
            let (x, period) = (argument(0)?, argument(1)?);
            let period = if period.as_number().is_some_and(num_traits::Signed::is_positive) {
                period
            } else {
                period.apply(Function::Abs)
            };
            x - period * (x / period).apply(Function::Special(Special::Floor))
        }
        ("atan2", _) => angle(argument(1)?, argument(0)?),
        ("polygamma" | "besselj" | "bessely" | "besseli", _) => {
            let order = argument(0)?
                .as_integer()
                .filter(|order| (if name == "polygamma" { 0 } else { -100 }..=100).contains(order));
            let order = order
                .ok_or_else(|| arguments[0].value.span.error("the order must be a whole number up to 100"))?
                as i16;
            argument(1)?.apply(Function::Special(match name {
                "besselj" => Special::BesselJ(order),
                "bessely" => Special::BesselY(order),
                "besseli" => Special::BesselI(order),
                _ => Special::LogGamma(order as u8 + 1),
            }))
        }
        ("heav", _) => Expr::switch(argument(0)?, one, zero),
        ("sign", _) => {
            let x = argument(0)?;
            Expr::switch(x, Expr::switch(-x, zero, one), minus_one)
        }
        _ => {
            let (yes, no) = (argument(1)?, argument(2)?);
            choose(&arguments[0].value, yes, no, resolver)?
        }
    })
}

/// The angle of a point from −π to π, by the half-angle formula that does not cancel on its side.
fn angle(x: Expr, y: Expr) -> Expr {
    let radius = (x.powi(2) + y.powi(2)).apply(Function::Sqrt);
    let from_axis = |along: Expr| Expr::integer(2) * (y / (radius + along)).apply(Function::Atan);
    let behind = Expr::switch(y, Expr::pi(), -Expr::pi()) - from_axis(-x);
    Expr::switch(-radius, Expr::integer(0), Expr::switch(x, from_axis(x), behind))
}

/// `yes` where the condition holds and `no` elsewhere. A number holds unless it is zero.
fn choose<R: Resolver>(
    condition: &Syntax,
    yes: Expr,
    no: Expr,
    resolver: &mut R,
) -> Result<Expr, R::Failure> {
    let compare = |relation, a: Expr, b: Expr, yes, no| match relation {
        Relation::AtLeast => Expr::switch(a - b, yes, no),
        Relation::Less => Expr::switch(a - b, no, yes),
        Relation::AtMost => Expr::switch(b - a, yes, no),
        Relation::Greater => Expr::switch(b - a, no, yes),
        Relation::Equal => Expr::switch(-(a - b).apply(Function::Abs), yes, no),
        Relation::Unequal => Expr::switch(-(a - b).apply(Function::Abs), no, yes),
    };
    Ok(match &condition.form {
        Form::Not(a) => choose(a, no, yes, resolver)?,
        Form::And(a, b) => choose(a, choose(b, yes, no, resolver)?, no, resolver)?,
        Form::Or(a, b) => choose(a, yes, choose(b, yes, no, resolver)?, resolver)?,
        Form::Compare(first, links) => {
            let (mut left, mut chosen) = (lower(first, resolver)?, yes);
            for (relation, right) in links {
                let right = lower(right, resolver)?;
                chosen = compare(*relation, left, right, chosen, no);
                left = right;
            }
            chosen
        }
        _ => compare(Relation::Unequal, lower(condition, resolver)?, Expr::integer(0), yes, no),
    })
}
