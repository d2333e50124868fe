//! Expressions: parsing, the shared graph, derivatives, evaluation, exact algebra and printing.
//!
//! Knows nothing of models, and reads no files.

pub(crate) mod algebra;
mod calculus;
mod factor;
mod function;
mod graph;
mod lanes;
mod lexer;
mod lower;
#[cfg(feature = "report")]
pub(crate) mod maths;
mod memo;
mod parser;
mod pieces;
pub(crate) mod powers;
pub(crate) mod rational;
mod removable;
mod special;
mod syntax;
mod tape;
mod text;

pub(crate) use calculus::{determinant, jacobian, jacobian_rows};
pub(crate) use function::Function;
pub(crate) use graph::{Expr, Node, Symbol};
pub(crate) use lanes::{LANES, LaneTape, Lanes, vectorised};
pub(crate) use lower::{FUNCTION_NAMES, Resolver, lower};
pub(crate) use parser::{Dialect, parse, parse_in, parse_items};
pub(crate) use pieces::{Guard, Guards};
pub(crate) use rational::Rational;
pub(crate) use special::Special;
pub(crate) use syntax::{Argument, Form, Operator, Relation, Syntax};
pub(crate) use tape::{Arithmetic, Instruction, Tape};

#[cfg(test)]
pub(crate) mod tests;
