//! XPPAUT's `@` options. Most set up its windows and solvers, and are passed over.

use indexmap::IndexMap;

use crate::expr::rational::parse_decimal;
use crate::model::Declarations;
use crate::source::{Result, Span};

/// What a file says about how to run its model.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub start: f64,
    /// None for a TOML model.
    pub duration: Option<f64>,
    /// It is the file's, and not XPPAUT's default.
    pub is_duration_given: bool,
    /// The time between rows.
    pub step: Option<f64>,
    /// Rows before this time are left out.
    pub transient: Option<f64>,
    /// For the first parameter.
    pub parameter_range: Option<[f64; 2]>,
}

/// The options that count, by the start of their names.
const NAMES: [(&str, &str); 23] = [
    ("meth", "method"),
    ("total", "total"),
    ("t0", "t0"),
    ("dt", "dt"),
    ("nout", "nout"),
    ("njmp", "nout"),
    ("trans", "trans"),
    ("parmin", "parmin"),
    ("parmax", "parmax"),
    ("axes", "axes"),
    ("xp", "x"),
    ("yp", "y"),
    ("zp", "z"),
    ("xlo", "xlo"),
    ("xhi", "xhi"),
    ("ylo", "ylo"),
    ("yhi", "yhi"),
    ("xmin", "xmin"),
    ("xmax", "xmax"),
    ("ymin", "ymin"),
    ("ymax", "ymax"),
    ("zmin", "zmin"),
    ("zmax", "zmax"),
];

#[derive(Clone, Debug, Default)]
pub(crate) struct Options(IndexMap<&'static str, Span>);

impl Options {
    pub fn set(&mut self, name: &Span, value: &Span) {
        let name = name.text().to_lowercase();
        let fits = |start: &str| {
            name.strip_prefix(start).is_some_and(|rest| ["", "od", "ient", "lot"].contains(&rest))
        };
        self.0.extend(NAMES.iter().find(|(start, _)| fits(start)).map(|(_, key)| (*key, value.clone())));
    }

    pub fn is_discrete(&self) -> bool {
        self.0.get("method").is_some_and(|method| method.text().starts_with(['d', 'D']))
    }

    fn number(&self, key: &str) -> Result<Option<f64>> {
        let read = |value: &Span| {
            let text = value.text().replace('−', "-");
            text.parse()
                .ok()
                .filter(|_| parse_decimal(&text).is_some())
                .ok_or_else(|| value.error(format!("the option `{key}` needs a number")))
        };
        self.0.get(key).map(read).transpose()
    }

    fn range(&self, low: &str, high: &str) -> Result<Option<[f64; 2]>> {
        Ok(self.number(low)?.zip(self.number(high)?).filter(|(low, high)| low < high).map(Into::into))
    }

    /// A negative step makes XPPAUT run backwards.
    pub fn run(&self, is_map: bool) -> Result<Run> {
        let (step, stride) = (
            self.number("dt")?.filter(|&step| !is_map && step != 0.0),
            self.number("nout")?.filter(|&stride| stride >= 1.0),
        );
        let usual = if is_map { 1.0 } else { 0.05 };
        Ok(Run {
            start: self.number("t0")?.unwrap_or(0.0),
            duration: Some(self.number("total")?.unwrap_or(20.0).abs().copysign(step.unwrap_or(1.0))),
            is_duration_given: self.0.contains_key("total"),
            step: (step.is_some() || stride.is_some())
                .then(|| step.unwrap_or(usual).abs() * stride.unwrap_or(1.0).floor()),
            transient: self.number("trans")?,
            parameter_range: self.range("parmin", "parmax")?,
        })
    }

    /// The window of the plot gives ranges to the variables on its axes.
    pub fn add_ranges(&self, declarations: &mut Declarations) -> Result<()> {
        let is_spatial = self.0.get("axes").is_some_and(|axes| axes.text().starts_with('3'));
        for axis in &["x", "y", "z"][..2 + usize::from(is_spatial)] {
            let [low, high] =
                if is_spatial { ["min", "max"] } else { ["lo", "hi"] }.map(|end| format!("{axis}{end}"));
            let variable = match self.0.get(axis) {
                Some(name) => declarations.variable(Some(name.text())),
                None => declarations.variable(None).filter(|_| *axis == "y"),
            };
            if let Some((variable, _)) = variable.zip(self.range(&low, &high)?) {
                declarations.range(&variable, [&self.0[&low[..]], &self.0[&high[..]]])?;
            }
        }
        Ok(())
    }
}
