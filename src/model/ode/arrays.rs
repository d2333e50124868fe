//! XPPAUT's arrays, which repeat a line with an index filled in.

use num_traits::ToPrimitive;

use crate::expr::{Dialect, Expr, Form, Resolver, Syntax, lower, parse_in};
use crate::numerics::Numbers;
use crate::source::{Error, Result, Span};

/// Of all arrays together, written out.
const MOST_LINES: usize = 50_000;
const MOST_BYTES: usize = 8 << 20;

struct Index(Option<i64>);

impl Resolver for Index {
    type Failure = Error;

    fn resolve(&mut self, syntax: &Syntax) -> Result<Expr> {
        match (&syntax.form, self.0) {
            (Form::Name(name), Some(j)) if name.eq_ignore_ascii_case("j") => Ok(Expr::integer(j)),
            _ => Err(syntax.span.error("an index is a whole number, or in an array an expression in `j`")),
        }
    }
}

fn index(source: &Span, j: Option<i64>) -> Result<i64> {
    let value = Numbers::default().evaluate(lower(&parse_in(Dialect::Xppaut, source)?, &mut Index(j))?);
    let whole = value
        .and_then(|value| value.exact)
        .filter(|value| value.is_integer())
        .and_then(|value| value.to_i32());
    whole.map(i64::from).ok_or_else(|| source.error("this index is not a whole number"))
}

/// The text between each pair of brackets, with the text before it; and the rest.
fn brackets(line: &Span) -> Result<(Vec<(Span, Span)>, Span)> {
    let (mut parts, mut rest) = (Vec::new(), line.clone());
    while let Some(open) = rest.text().find('[') {
        let (before, after) = rest.split_at(open, 1);
        let close = after
            .text()
            .find(']')
            .ok_or_else(|| rest.slice(open..open + 1).error("this bracket is never closed"))?;
        let (inner, beyond) = after.split_at(close, 1);
        parts.push((before, inner));
        rest = beyond;
    }
    Ok((parts, rest))
}

/// The first range such as `[1..5]`.
fn range(line: &Span) -> Result<Option<std::ops::RangeInclusive<i64>>> {
    let ends = brackets(line)?
        .0
        .into_iter()
        .find_map(|(_, inner)| Some(inner.split_at(inner.text().find("..")?, 2)));
    let Some((first, last)) = ends else { return Ok(None) };
    Some(index(&first, None)?..=index(&last, None)?)
        .filter(|range| !range.is_empty())
        .map(Some)
        .ok_or_else(|| last.error("this range runs backwards"))
}

fn filled(line: &Span, j: Option<i64>) -> Result<Span> {
    let ((parts, rest), mut text) = (brackets(line)?, String::new());
    for (before, inner) in &parts {
        let value = j.filter(|_| inner.text().contains("..")).map_or_else(|| index(inner, j), Ok)?;
        text += &if value < 0 {
            format!("{}({value})", before.text())
        } else {
            format!("{}{value}", before.text())
        };
    }
    Ok(if parts.is_empty() { rest } else { line.standing_for(&(text + rest.text())) })
}

/// The lines with every array written out. Those between `%[1..5]` and `%` are repeated together.
pub(super) fn expanded(lines: &[Span]) -> Result<Vec<Span>> {
    let (mut all, mut lines, mut bytes) = (Vec::new(), lines.iter(), 0);
    while let Some(line) = lines.next() {
        let is_block = line.text().starts_with('%');
        let Some(range) = range(line)? else {
            all.extend((!is_block).then(|| filled(line, None)).transpose()?);
            continue;
        };
        let block: Vec<_> = if is_block {
            lines.by_ref().take_while(|line| !line.text().starts_with('%')).collect()
        } else {
            vec![line]
        };
        let block: Vec<_> = block.into_iter().map(|line| line.standing_for(line.text())).collect();
        let count = range.size_hint().0;
        bytes += count.saturating_mul(block.iter().map(|line| line.text().len()).sum());
        if all.len().saturating_add(count.saturating_mul(block.len().max(1))) > MOST_LINES
            || bytes > MOST_BYTES
        {
            return Err(line.error(format!(
                "written out, arrays may have at most {MOST_LINES} lines and {} MiB",
                MOST_BYTES >> 20
            )));
        }
        for j in range {
            all.extend(block.iter().map(|line| filled(line, Some(j))).collect::<Result<Vec<_>>>()?);
        }
    }
    Ok(all)
}
