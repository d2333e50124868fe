//! Any figure of one model, by the same request as a study makes.

use std::path::Path;

use indexmap::IndexMap;

use crate::figure::{self, Request};
use crate::model::Model;
use crate::query::{Context, table};
use crate::results::Figure;
use crate::source::toml::{self, Table};
use crate::source::{Result, Span};

/// A figure's data. It serialises to the stored format of figures.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(transparent)]
pub struct Picture(pub(crate) Figure);

impl Picture {
    /// What failed or may be missing from it.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// The portraits that it holds, if it was asked for some.
    pub fn panels(&self) -> Vec<Self> {
        self.0.parts().skip(1).cloned().map(Self).collect()
    }
}

/// A model with the analyses that have been made of it, and the keys of the figure that shows them.
#[derive(Clone)]
pub(super) struct Easel {
    pub context: Context,
    keys: String,
}

impl std::fmt::Debug for Easel {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.keys)
    }
}

/// A TOML string.
pub(crate) fn quoted(text: impl ToString) -> String {
    ::toml::Value::String(text.to_string()).to_string()
}

impl Easel {
    /// The model has the empty name, which no file has. Its auxiliary quantities can be drawn too.
    pub fn new(model: &Model, keys: String) -> Self {
        let mut model = model.clone();
        for (name, output) in &model.outputs {
            model.quantities.entry(crate::expr::Symbol::new(name)).or_insert(*output);
        }
        Self {
            context: Context { models: IndexMap::from([(String::new(), model)]), ..Context::default() },
            keys,
        }
    }

    /// The request with these further keys, which replace the easel's own.
    pub fn request(&self, options: &str) -> Result<Request> {
        let mut table: Table = toml::parse(&Span::new("the command", format!("model = ''\n{}", self.keys)))?;
        let options = toml::parse(&Span::new("the options", options))?;
        if let Some((key, _)) = options
            .entries
            .iter()
            .find(|(key, _)| ["model", "figures", "panels", "caption", "label"].contains(&key.text()))
        {
            return Err(key.error(format!("the key `{}` is for a figure of a study", key.text())));
        }

        table.merge(options);
        Request::read(&table)
    }

    /// Further models and data tables are named by their files.
    pub fn draw(&self, request: &Request) -> Result<Picture> {
        let (mut context, [models, tables]) = (self.context.clone(), request.sources());
        for name in models.into_iter().filter(|name| !name.text().is_empty()) {
            context
                .models
                .insert(name.text().to_owned(), Model::load(name.text()).map_err(|error| error.at(name))?);
        }
        for name in tables {
            let file = Span::read(Path::new(name.text())).map_err(|error| error.at(name))?;
            context.tables.insert(name.text().to_owned(), table::read(&file, None)?);
        }
        let mut figure = figure::compute(&context, request, &IndexMap::new())?;
        let warnings: Vec<_> = figure.parts().skip(1).flat_map(|panel| panel.problems.to_vec()).collect();
        warnings.into_iter().for_each(|warning| figure.warn(warning));
        Ok(Picture(figure))
    }

    pub fn picture(&self, options: &str) -> Result<Picture> {
        self.draw(&self.request(options)?)
    }
}

/// The figure that these TOML keys ask for, as they would in a study. Further models and data tables are named by their files.
///
/// ```
/// let model = phasebook::Model::from_ode("x' = -x\ninit x=1")?;
/// let picture = phasebook::draw(&model, "kind = 'time-series'\nbox.t = [0, 20]\nlog = true")?;
/// assert_eq!(serde_json::to_value(&picture).unwrap()["y"]["logarithmic"], true);
/// # Ok::<(), phasebook::Error>(())
/// ```
pub fn draw(model: &Model, keys: &str) -> Result<Picture> {
    Easel::new(model, String::new()).picture(keys)
}
