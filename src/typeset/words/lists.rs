//! Lists that analyses give, and lists made from them, as noun phrases.

use super::conditions::Shape;
use super::{Describer, Local, symbol};
use crate::expr::{Argument, Form, Syntax, maths};

/// Such as "Hopf point", "Hopf points" and " for 0 ≤ K ≤ 5".
pub(super) struct List {
    singular: String,
    plural: String,
    /// Of an item, if the qualifier or a formula needs one.
    symbol: Option<String>,
    pub qualifier: String,
    /// The letter that suits an item.
    pub stem: &'static str,
    /// Its items say whether something is stable.
    pub is_of_stabilities: bool,
}

/// The lists that functions and fields give: the name, an item, several items, and the letter.
pub(super) const LISTS: [(&str, &str, &str, &str); 44] = [
    ("equilibria", "equilibrium", "equilibria", "E"),
    ("derive", "derived equilibrium", "derived equilibria", "E"),
    ("cycles", "cycle", "cycles", "C"),
    ("periodic", "periodic solution", "periodic solutions", "C"),
    ("attractors", "attractor", "attractors", "A"),
    ("infinity", "equilibrium at infinity", "equilibria at infinity", "E"),
    ("roots", "zero", "zeros", "z"),
    ("hurwitz", "Routh–Hurwitz determinant", "Routh–Hurwitz determinants", "H"),
    ("separatrices", "separatrix", "separatrices", "W"),
    ("eigenvalues", "eigenvalue", "eigenvalues", "lambda"),
    ("multipliers", "multiplier", "multipliers", "mu"),
    ("sectors", "sector", "sectors", "z"),
    ("directions", "characteristic direction", "characteristic directions", "z"),
    ("points", "point", "points", "P"),
    ("ends", "end", "ends", "P"),
    ("turns", "turning point", "turning points", "P"),
    ("fold", "fold", "folds", "P"),
    ("hopf", "Hopf point", "Hopf points", "P"),
    ("branch_point", "branch point", "branch points", "P"),
    ("cycle_fold", "fold of cycles", "folds of cycles", "P"),
    ("homoclinic", "homoclinic bifurcation", "homoclinic bifurcations", "P"),
    ("cycle_branch_point", "branch point of cycles", "branch points of cycles", "P"),
    ("neutral_saddle", "neutral saddle", "neutral saddles", "P"),
    ("snic", "saddle-node on a cycle", "saddle-nodes on a cycle", "P"),
    ("period_doubling", "period doubling", "period doublings", "P"),
    ("torus", "torus bifurcation", "torus bifurcations", "P"),
    ("cascade", "cascade of doublings", "cascades of doublings", "P"),
    ("cusp", "cusp", "cusps", "P"),
    ("bogdanov_takens", "Bogdanov–Takens point", "Bogdanov–Takens points", "P"),
    ("generalized_hopf", "generalized Hopf point", "generalized Hopf points", "P"),
    ("zero_hopf", "zero-Hopf point", "zero-Hopf points", "P"),
    ("double_hopf", "double Hopf point", "double Hopf points", "P"),
    ("saddle_node_loop", "saddle-node loop", "saddle-node loops", "P"),
    ("cycle_cusp", "cusp of cycles", "cusps of cycles", "P"),
    ("resonance_1_1", "resonance 1:1", "resonances 1:1", "P"),
    ("resonance_1_2", "resonance 1:2", "resonances 1:2", "P"),
    ("resonance_1_3", "resonance 1:3", "resonances 1:3", "P"),
    ("resonance_1_4", "resonance 1:4", "resonances 1:4", "P"),
    ("generalized_period_doubling", "generalized period doubling", "generalized period doublings", "P"),
    ("fold_flip", "fold-flip point", "fold-flip points", "P"),
    ("chenciner", "Chenciner point", "Chenciner points", "P"),
    ("fold_torus", "fold-torus point", "fold-torus points", "P"),
    ("flip_torus", "flip-torus point", "flip-torus points", "P"),
    ("double_torus", "double torus point", "double torus points", "P"),
];

/// The fields that, as a filter, become an adjective.
pub(super) const ADJECTIVES: [(&str, &str); 6] = [
    ("stable", "stable {}"),
    ("unstable", "unstable {}"),
    ("incoming", "incoming {}"),
    ("outgoing", "outgoing {}"),
    ("supercritical", "supercritical {}"),
    ("subcritical", "subcritical {}"),
];

/// In a plane of two parameters, these kinds form curves.
const CURVES: [&str; 9] = [
    "fold",
    "hopf",
    "branch_point",
    "cycle_fold",
    "homoclinic",
    "neutral_saddle",
    "period_doubling",
    "torus",
    "cycle_branch_point",
];

impl List {
    fn new(singular: String, plural: String, qualifier: String) -> Self {
        Self { singular, plural, symbol: None, qualifier, stem: "z", is_of_stabilities: false }
    }

    pub fn all(&self) -> String {
        self.after(&self.plural)
    }

    pub fn one(&self) -> String {
        self.after(&self.singular)
    }

    fn after(&self, noun: &str) -> String {
        let name = self.symbol.iter().map(|name| format!(" {}", symbol(name))).collect::<String>();
        format!("{noun}{name}{}", self.qualifier)
    }
}

impl Describer<'_> {
    /// None for a list that is written out, and for what is no list.
    pub(super) fn list(&mut self, syntax: &Syntax) -> Option<List> {
        match &syntax.form {
            Form::Name(_) => self.through(syntax, Self::list).flatten(),
            Form::Each { item, name, list, filter } => Some(self.made(item, name, list, filter.as_deref())),
            Form::Call(name, arguments) if name == "at" => {
                let mut list = self.list(&arguments.first()?.value)?;
                let values = self.bindings(&arguments[1..]);
                list.qualifier = self.say("{} (at {})", &[&list.qualifier, &values]);
                Some(list)
            }
            Form::Call(name, arguments) => {
                let mut list = self.known_list(name)?;
                self.has_analysis |= !["roots", "hurwitz", "derive"].contains(&name.as_str());
                if let ("roots" | "hurwitz" | "separatrices", [first, ..]) = (name.as_str(), &arguments[..]) {
                    list.qualifier = self.of(&first.value);
                }
                for Argument { value, .. } in arguments.iter().filter(|own| is_called(own, "until")) {
                    let end = self.thing(value);
                    list.qualifier += &format!(" {}", self.say("up to a zero of {}", &[&end]));
                }
                list.qualifier += &self.ranges(arguments);
                Some(list)
            }
            Form::Field(record, field) => {
                let mut list = self.known_list(field.text())?;
                let Some((ranges, is_plane)) = self.diagram(record) else {
                    return Some(List { qualifier: self.of(record), ..list });
                };
                if is_plane && CURVES.contains(&field.text()) {
                    list.singular = self.say("curve of {}", &[&list.plural]);
                    list.plural = self.say("curves of {}", &[&list.plural]);
                }
                Some(List { qualifier: ranges, ..list })
            }
            _ => None,
        }
    }

    /// Any list, such as one that is written out or a data table.
    pub(super) fn list_or_items(&mut self, syntax: &Syntax) -> List {
        self.list(syntax)
            .unwrap_or_else(|| List::new(self.say("item", &[]), self.say("items", &[]), self.of(syntax)))
    }

    fn known_list(&self, name: &str) -> Option<List> {
        let (_, singular, plural, stem) = LISTS.iter().find(|entry| entry.0 == name)?;
        Some(List { stem, ..List::new(self.say(singular, &[]), self.say(plural, &[]), String::new()) })
    }

    fn of(&mut self, owner: &Syntax) -> String {
        let owner = self.thing(owner);
        format!(" {}", self.say("of {}", &[&owner]))
    }

    /// Of a call of `bifurcations`: its ranges in words, and whether two parameters vary.
    fn diagram(&mut self, syntax: &Syntax) -> Option<(String, bool)> {
        match &syntax.form {
            Form::Call(name, arguments) if name == "bifurcations" => {
                self.has_analysis = true;
                let parameters = self.model.into_iter().flat_map(|model| model.parameters.keys());
                let varied =
                    parameters.filter(|name| arguments.iter().any(|own| is_called(own, name))).count();
                Some((self.ranges(arguments), varied > 1))
            }
            _ => self.through(syntax, Self::diagram).flatten(),
        }
    }

    /// The items `name` of a list that pass a filter, with their symbol if the filter or `work` has used it. `work` is done
    /// while the name stands for one of them.
    pub(super) fn chosen<T>(
        &mut self,
        (name, list, filter): (&str, &Syntax, Option<&Syntax>),
        work: impl FnOnce(&mut Self) -> T,
    ) -> (List, T) {
        // A name of the model takes each value in turn, whether or not it is mentioned.
        let is_own = self.model.is_some_and(|own| own.parameters.contains_key(name));
        let (is_used, mut source) = (is_own || self.list(list).is_none(), self.list_or_items(list));
        let letter = match &source.symbol {
            Some(known) if !is_own => known.clone(),
            _ if is_own || maths::is_symbol(name) => name.to_owned(),
            _ => self.fresh(source.stem),
        };
        self.locals.push(Local { name: name.to_owned(), symbol: letter, is_implicit: false, is_used });
        let (result, last) = (work(self), self.locals.len() - 1);
        match filter.map(|filter| (filter, ADJECTIVES.iter().find(|own| is_field(filter, name, own.0)))) {
            Some((_, Some((_, phrase)))) => {
                source.singular = self.say(phrase, &[&source.singular]);
                source.plural = self.say(phrase, &[&source.plural]);
            }
            Some((filter, None)) => {
                let mut is_plain = !self.locals[last].is_used;
                filter.visit_names(&mut |own| {
                    is_plain &= !filter.span.text().contains(&format!("{name}.{own}"))
                });
                self.locals[last].is_implicit = is_plain;
                let condition = self.closed(filter, true, Shape::And);
                let words = match self.locals[last].is_used {
                    true => self.say("for which {}", &[&condition]),
                    false => self.say("with {}", &[&condition]),
                };
                source.qualifier += &format!(" {words}");
            }
            None => {}
        }
        if let Some(local) = self.locals.pop().filter(|local| local.is_used) {
            source.symbol = Some(local.symbol);
        }
        (source, result)
    }

    fn made(&mut self, item: &Syntax, name: &str, list: &Syntax, filter: Option<&Syntax>) -> List {
        let is_plain =
            item.span.text() == name || is_field(item, name, "stable") || is_field(item, name, "kind");
        let (source, value) = self.chosen((name, list, filter), |own| match own.is_condition(item) {
            _ if is_plain => String::new(),
            true => format!("“{}”", own.condition(item, true)),
            false => own.thing(item),
        });
        if is_plain {
            return List { is_of_stabilities: is_field(item, name, "stable"), ..source };
        }
        let qualifier = format!(" {}", self.say("of {} over the {}", &[&value, &source.all()]));
        List::new(self.say("value", &[]), self.say("values", &[]), qualifier)
    }
}

fn is_field(syntax: &Syntax, item: &str, field: &str) -> bool {
    matches!(&syntax.form, Form::Field(record, own) if record.span.text() == item && own.text() == field)
}

fn is_called(argument: &Argument, name: &str) -> bool {
    argument.name.as_ref().is_some_and(|own| own.text() == name)
}
