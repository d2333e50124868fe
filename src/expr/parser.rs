//! Tokens to [`Syntax`], by precedence climbing.

use super::lexer::{Token, tokenize};
use super::{Argument, Form, Operator, Relation, Syntax};
use crate::source::{Error, Result, Span};

/// Bounds the depth of the tree, so that no walk over it can overflow the stack.
const MOST_NESTING: usize = 200;
/// The same for a run such as `a + b + c + …`, which nests to the left.
const MOST_OPERATORS: usize = 1000;

const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const POWER: u8 = 6;
const OPERAND: u8 = 7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Standard,
    /// Maths that is only printed, where `=` may stand for `==`.
    Prose,
    /// As XPPAUT computes: names ignore case, `^` groups to the left, comparisons bind like `^`, `&` like
    /// `*`, and `|` like `+`.
    Xppaut,
}

/// One expression.
pub(crate) fn parse(source: &Span) -> Result<Syntax> {
    parse_in(Dialect::Standard, source)
}

pub(crate) fn parse_in(dialect: Dialect, source: &Span) -> Result<Syntax> {
    let mut parser = Parser::new(dialect, source)?;
    let syntax = parser.expression(OR)?;
    parser.finish(syntax)
}

/// Expressions separated by commas, each with an optional `name =`.
pub(crate) fn parse_items(dialect: Dialect, source: &Span) -> Result<Vec<Argument>> {
    let mut parser = Parser::new(dialect, source)?;
    let items = parser.arguments()?;
    parser.finish(items)
}

struct Parser {
    dialect: Dialect,
    tokens: Vec<(Token, Span)>,
    position: usize,
    nesting: usize,
    operators: usize,
}

impl Parser {
    fn new(dialect: Dialect, source: &Span) -> Result<Self> {
        Ok(Self { dialect, tokens: tokenize(source)?, position: 0, nesting: 0, operators: 0 })
    }

    fn finish<T>(&self, parsed: T) -> Result<T> {
        match self.peek(0).0 {
            Token::End => Ok(parsed),
            _ => Err(self.expected("an operator")),
        }
    }

    fn peek(&self, ahead: usize) -> &(Token, Span) {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    /// Whether the next token is this sign or word. Words are only special where a name cannot stand.
    fn sees(&self, wanted: &str) -> bool {
        match self.peek(0) {
            (Token::Sign(sign), _) => *sign == wanted,
            (Token::Name, span) => span.text().eq_ignore_ascii_case(wanted),
            _ => false,
        }
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let seen = self.sees(wanted);
        self.position += usize::from(seen);
        seen
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let (token, span) = self.peek(0);
        let error = span.error(format!("expected {what}, found `{}`", span.text()));
        match token {
            Token::End => span.error(format!("expected {what}, but the expression ends here")),
            Token::Name | Token::Number(_) | Token::Sign("(") => error.help("write a product with `*`"),
            Token::Sign("=") => error.help("compare with `==`"),
            Token::Sign(",") => error.help("write decimals with a point"),
            _ => error,
        }
    }

    fn name(&mut self) -> Result<Span> {
        let (Token::Name, span) = self.peek(0).clone() else { return Err(self.expected("a name")) };
        self.position += 1;
        Ok(span)
    }

    /// The syntax that runs from `start` to the last token read.
    fn close(&mut self, start: &Span, form: Form) -> Result<Syntax> {
        let span = start.through(&self.tokens[self.position - 1].1);
        self.operators += usize::from(!matches!(form, Form::Name(_) | Form::Number(_)));
        if self.operators > MOST_OPERATORS {
            return Err(span
                .error(format!("an expression may have at most {MOST_OPERATORS} operations"))
                .help("name its parts as intermediate quantities"));
        }
        Ok(Syntax { span, form })
    }

    fn expression(&mut self, weakest: u8) -> Result<Syntax> {
        self.nesting += 1;
        if self.nesting > MOST_NESTING {
            return Err(self.peek(0).1.error(format!("an expression may nest at most {MOST_NESTING} deep")));
        }
        let start = self.peek(0).1.clone();
        let is_standard = self.dialect != Dialect::Xppaut;
        let (or, and, comparison) = if is_standard { (OR, AND, COMPARISON) } else { (SUM, PRODUCT, POWER) };
        let mut left = self.prefixed()?;
        loop {
            let form = if let Some((operator, right_level)) = self.operator(weakest) {
                Form::Binary(operator, Box::new(left), Box::new(self.expression(right_level)?))
            } else if weakest <= comparison && self.relation().is_some() {
                let mut links = Vec::new();
                while let Some(relation) = self.relation().filter(|_| is_standard || links.is_empty()) {
                    self.position += 1;
                    links.push((relation, self.expression(comparison + 1)?));
                }
                Form::Compare(Box::new(left), links)
            } else if weakest <= and && (self.eat("and") || self.eat("&")) {
                Form::And(Box::new(left), Box::new(self.expression(and + 1)?))
            } else if weakest <= or && (self.eat("or") || self.eat("|")) {
                Form::Or(Box::new(left), Box::new(self.expression(or + 1)?))
            } else {
                self.nesting -= 1;
                return Ok(left);
            };
            left = self.close(&start, form)?;
        }
    }

    /// Takes an arithmetic operator that binds at least as tightly as `weakest`.
    fn operator(&mut self, weakest: u8) -> Option<(Operator, u8)> {
        let (operator, level, right_level) = match self.peek(0).0 {
            Token::Sign("+") => (Operator::Add, SUM, PRODUCT),
            Token::Sign("-") => (Operator::Subtract, SUM, PRODUCT),
            Token::Sign("*") => (Operator::Multiply, PRODUCT, POWER),
            Token::Sign("/") => (Operator::Divide, PRODUCT, POWER),
            Token::Sign("^") if self.dialect == Dialect::Xppaut => (Operator::Power, POWER, OPERAND),
            Token::Sign("^") => (Operator::Power, POWER, POWER),
            _ => return None,
        };
        (level >= weakest).then(|| {
            self.position += 1;
            (operator, right_level)
        })
    }

    fn relation(&self) -> Option<Relation> {
        Some(match self.peek(0).0 {
            Token::Sign("<") => Relation::Less,
            Token::Sign("<=") => Relation::AtMost,
            Token::Sign("==") => Relation::Equal,
            Token::Sign("=") if self.dialect == Dialect::Prose => Relation::Equal,
            Token::Sign("!=") => Relation::Unequal,
            Token::Sign(">=") => Relation::AtLeast,
            Token::Sign(">") => Relation::Greater,
            _ => return None,
        })
    }

    fn prefixed(&mut self) -> Result<Syntax> {
        let start = self.peek(0).1.clone();
        let operand_follows = matches!(self.peek(1).0, Token::Name | Token::Number(_) | Token::Sign("("));
        let form = if self.eat("-") {
            Form::Negate(Box::new(self.expression(POWER)?))
        } else if self.eat("+") {
            return self.expression(POWER);
        } else if operand_follows && self.eat("not") {
            let level = if self.dialect != Dialect::Xppaut { COMPARISON } else { OPERAND };
            Form::Not(Box::new(self.expression(level)?))
        } else {
            return self.postfixed();
        };
        self.close(&start, form)
    }

    fn postfixed(&mut self) -> Result<Syntax> {
        let start = self.peek(0).1.clone();
        let mut base = self.primary()?;
        loop {
            let form = if self.eat("[") {
                Form::Index(Box::new(base), Box::new(self.enclosed("]")?))
            } else if self.eat(".") {
                Form::Field(Box::new(base), self.name()?)
            } else {
                return Ok(base);
            };
            base = self.close(&start, form)?;
        }
    }

    fn enclosed(&mut self, closer: &str) -> Result<Syntax> {
        let inner = self.expression(OR)?;
        self.expect(closer)?;
        Ok(inner)
    }

    fn primary(&mut self) -> Result<Syntax> {
        let (token, start) = self.peek(0).clone();
        if !matches!(token, Token::Number(_) | Token::Text | Token::Name | Token::Sign("(" | "[")) {
            return Err(self.expected("a number, a name or `(`"));
        }
        self.position += 1;
        let form = match token {
            Token::Number(value) => Form::Number(value),
            Token::Text => Form::Text(start.text().trim_matches('"').to_owned()),
            Token::Name if self.eat("'") => Form::Rate(start.text().to_owned()),
            Token::Name if self.eat("(") => self.call(start.text())?,
            Token::Name => Form::Name(start.text().to_owned()),
            Token::Sign("(") => return self.enclosed(")"),
            _ => self.list()?,
        };
        self.close(&start, form)
    }

    fn call(&mut self, name: &str) -> Result<Form> {
        let mut arguments = if self.sees(")") { Vec::new() } else { self.arguments()? };
        self.expect(")")?;
        // XPPAUT spells `if(c, a, b)` as `if(c)then(a)else(b)`.
        if name.eq_ignore_ascii_case("if") && self.sees("then") {
            for word in ["then", "else"] {
                self.expect(word)?;
                self.expect("(")?;
                arguments.push(Argument { name: None, value: self.enclosed(")")? });
            }
        }
        if name.eq_ignore_ascii_case("sum") && self.dialect == Dialect::Xppaut && self.eat("of") {
            self.expect("(")?;
            arguments.push(Argument { name: None, value: self.enclosed(")")? });
        }
        Ok(Form::Call(name.to_owned(), arguments))
    }

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        let mut arguments = Vec::new();
        loop {
            let mut name = None;
            if self.peek(0).0 == Token::Name && self.peek(1).0 == Token::Sign("=") {
                name = Some(self.name()?);
                self.position += 1;
            }
            arguments.push(Argument { name, value: self.expression(OR)? });
            if !self.eat(",") {
                return Ok(arguments);
            }
        }
    }

    fn list(&mut self) -> Result<Form> {
        if self.eat("]") {
            return Ok(Form::List(Vec::new()));
        }
        let first = self.expression(OR)?;
        let form = if self.eat("for") {
            let name = self.name()?.text().to_owned();
            self.expect("in")?;
            let list = Box::new(self.expression(OR)?);
            let filter = if self.eat("if") { Some(Box::new(self.expression(OR)?)) } else { None };
            Form::Each { item: Box::new(first), name, list, filter }
        } else {
            let mut items = vec![first];
            while self.eat(",") {
                items.push(self.expression(OR)?);
            }
            Form::List(items)
        };
        self.expect("]")?;
        Ok(form)
    }
}
