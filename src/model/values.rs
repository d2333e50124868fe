//! Putting the values of parameters into expressions.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::expr::{Expr, Symbol};

/// A value may refer to other names, though not in a circle.
pub(crate) type Values = IndexMap<Symbol, Expr>;

/// Puts in all values but those of the names in `keep`.
pub(crate) fn close(values: &Values, expr: Expr, keep: &[Symbol]) -> Expr {
    fn close(values: &Values, expr: Expr, done: &mut FxHashMap<Symbol, Expr>) -> Expr {
        expr.substitute(|symbol| {
            if !done.contains_key(&symbol) {
                let value = close(values, *values.get(&symbol)?, done);
                done.insert(symbol, value);
            }
            done.get(&symbol).copied()
        })
    }
    close(values, expr, &mut keep.iter().map(|&symbol| (symbol, symbol.expr())).collect())
}

/// Writes out the values in which a symbol that is `wanted` occurs, so that those symbols show.
pub(crate) fn expose(values: &Values, expr: Expr, wanted: &dyn Fn(Symbol) -> bool) -> Expr {
    let own: Vec<_> = values.keys().copied().filter(|&name| wanted(name)).collect();
    let is_derived = |name: Symbol| {
        values[&name].as_number().is_none()
            && close(values, name.expr(), &own).symbols().into_iter().any(wanted)
    };
    let keep: Vec<_> =
        values.keys().copied().filter(|&name| own.contains(&name) || !is_derived(name)).collect();
    close(values, expr, &keep)
}
