//! Tables of measured numbers, from CSV files as spreadsheets save them.

use crate::expr::{Rational, rational};
use crate::source::{Result, Span};

const MOST_CELLS: usize = 1_000_000;

#[derive(Clone)]
pub(crate) struct DataTable {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Rational>>,
    pub credit: Option<String>,
}

type Row = Vec<Span>;

fn content(cell: &Span) -> &str {
    cell.text().trim().trim_matches('"').trim()
}

fn looks_numeric(cell: &Span) -> bool {
    content(cell).trim_start_matches(['-', '−', '–', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
}

/// The rows that are neither blank nor comments, without their empty cells at the end. Quotes protect a separator or a line break.
fn rows(file: &Span, separator: char) -> Vec<Row> {
    let (text, mut rows, mut row, mut start, mut is_quoted) = (file.text(), Vec::new(), Row::new(), 0, false);
    for (at, c) in text.char_indices().chain([(text.len(), '\n')]) {
        let is_comment = row.is_empty() && text[start..].starts_with('#');
        is_quoted ^= c == '"'
            && !is_comment
            && (is_quoted
                || text[start..at].ends_with('"')
                || text[start..at].bytes().all(|byte| byte == b' '));
        if (!is_quoted || at == text.len()) && (c == '\n' || (c == separator && !is_comment)) {
            row.extend((!is_comment).then(|| file.slice(start..at)));
            start = at + 1;
            if c == '\n' {
                while row.pop_if(|cell| content(cell).is_empty()).is_some() {}
                rows.extend((!row.is_empty()).then(|| std::mem::take(&mut row)));
            }
        }
    }
    rows
}

/// That which parts the last row of numbers. A comma comes last, since it may mark decimals.
fn separator(file: &Span) -> char {
    let parts = |separator: &char| {
        rows(file, *separator)
            .iter()
            .rfind(|row| row.iter().any(looks_numeric))
            .is_some_and(|row| row.len() > 1)
    };
    ['\t', ';', '|'].into_iter().find(parts).unwrap_or(',')
}

/// Whether `mark` stands before exactly three digits, where it might group thousands.
fn may_group(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(whole, rest)| {
        rest.len() == 3
            && rest.bytes().all(|byte| byte.is_ascii_digit())
            && !matches!(whole.trim_start_matches('-'), "" | "0")
    })
}

/// A header and rows of numbers. Titles above the header, blank lines, lines that start with `#`, and columns of
/// words are passed over.
pub(crate) fn read(file: &Span, credit: Option<String>) -> Result<DataTable> {
    if file.text().matches([',', ';', '\t', '|', '\n']).count() > MOST_CELLS {
        return Err(file.slice(0..0).error(format!("a table may have at most {MOST_CELLS} cells")));
    }
    let separator = separator(file);
    let all = rows(file, separator);
    let last = all
        .iter()
        .rfind(|row| row.iter().any(looks_numeric))
        .ok_or_else(|| file.slice(0..0).error("the table has no rows of numbers"))?;
    let width = 1 + last.iter().rposition(looks_numeric).unwrap_or(0);
    // A title leaves some of the columns of numbers empty.
    let is_full = |row: &Row| {
        (0..width)
            .all(|i| !looks_numeric(&last[i]) || row.get(i).is_some_and(|cell| !content(cell).is_empty()))
    };
    let first = all
        .iter()
        .position(|row| {
            row.iter().zip(last).any(|(cell, model)| looks_numeric(cell) && looks_numeric(model))
                && is_full(row)
        })
        .unwrap_or(0);
    let Some(start) = all[..first].iter().rposition(is_full) else {
        return Err(all[first][0].error("a line above the numbers must name the columns"));
    };
    let (header, body) = (&all[start], &all[start + 1..]);
    let is_remark = |row: &Row, i: usize| row.get(i).is_none_or(|cell| !looks_numeric(cell));
    let numeric: Vec<_> = (0..header.len()).filter(|&i| !body.iter().all(|row| is_remark(row, i))).collect();
    let plain = |cell: &Span| content(cell).replace(['−', '–'], "-");
    let cells = || body.iter().flat_map(|row| numeric.iter().filter_map(|&i| row.get(i))).map(plain);
    let [has_points, has_commas] =
        ['.', ','].map(|mark| cells().any(|text| text.contains(mark) && !may_group(&text, mark)));
    let is_comma_decimal = !has_points && (has_commas || separator == ';');
    let number = |cell: &Span| {
        let mut text = plain(cell);
        if text
            .split([',', '.'])
            .next()
            .is_some_and(|whole| whole.split(char::is_whitespace).skip(1).all(|group| group.len() == 3))
        {
            text.retain(|c| !c.is_whitespace());
        }
        let is_ambiguous = (may_group(&text, ',') && !is_comma_decimal)
            || (may_group(&text, '.')
                && !has_points
                && (separator == ';' || cells().any(|other| other.contains(','))));
        match rational::parse_decimal(&text.replace(',', ".")) {
            Some(_) if is_ambiguous => Err(cell
                .error(format!("the mark in `{text}` may part decimals or thousands"))
                .help("use a decimal point, and no grouping")),
            Some(value) => Ok(value),
            None => Err(cell
                .error(format!("`{text}` is not a number"))
                .help("write digits only, with no grouping or unit; start a remark with `#`")),
        }
    };
    let row = |cells: &Row| match cells.len() <= header.len() && numeric.iter().all(|&i| i < cells.len()) {
        true => numeric.iter().map(|&i| number(&cells[i])).collect(),
        false => {
            let message = format!(
                "this row has {} cells, and line {} names {} columns",
                cells.len(),
                header[0].line(),
                header.len()
            );
            Err(cells[0].error(message).help("start a remark with `#`"))
        }
    };
    let rows = body.iter().map(row).collect::<Result<_>>()?;
    let columns: Vec<_> = numeric.iter().map(|&i| content(&header[i]).to_owned()).collect();
    match (1..columns.len()).find(|&i| columns[..i].contains(&columns[i])) {
        Some(i) => Err(header[numeric[i]].error(format!("two columns are called `{}`", columns[i]))),
        None => Ok(DataTable { columns, rows, credit }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(text: &str) -> Result<DataTable> {
        read(&Span::new("table.csv", text), None)
    }

    #[test]
    fn a_table_reads_the_same_however_it_was_saved() {
        let plain = table("t,x\n1000,-2.5\n").unwrap();
        for text in [
            "# title\n\"t\";note;x;\n;;\n1000;low; −2,5;\n",
            "Catch of 2020, in tonnes;;\n2020\n\nt;x\n1\u{a0}000;-2,5\n\n",
            "sep=,\nt,note,x\n1000,\"a, \"\"b\"\"\nc\",\"-2,5\"",
            "Counts; first year\nt\tx\n1e3\t-2.50",
        ] {
            let found = table(text).unwrap();
            assert_eq!((&found.columns, &found.rows), (&plain.columns, &plain.rows), "{text}");
        }
    }

    #[test]
    fn a_bad_row_is_refused_at_its_line() {
        for text in [
            "t,x\n1,2\n1,2,3",
            "t,x\n1,2\n1,n/a",
            "t\tx\n\n1\t1,234",
            "\n\n1,2\n3,4",
            "t;x\n1;0,5\n2;1.234",
            "t,x\n\n1,\n2,3",
            "t;x\n1;900\n2;14.100",
        ] {
            assert!(table(text).err().unwrap().to_string().starts_with("table.csv:3:"), "{text}");
        }
    }

    proptest::proptest! {
        #![proptest_config(crate::expr::tests::seeded(2000))]

        #[test]
        fn any_text_is_read_or_refused_at_a_line(text in "[t01,;.\"#é \t\n]{0,24}") {
            proptest::prop_assert!(table(&text).err().is_none_or(|error| error.to_string().starts_with("table.csv:")));
        }
    }
}
