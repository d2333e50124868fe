//! What failed or may have been missed, as values: a kind, what it is about, and where.
//!
//! Knows nothing of the methods that fail. The English text is made here, and `templates/czech.txt` translates it.

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// The text names no more places than this.
const MOST_NAMED_PLACES: usize = 3;

/// Values of parameters, or the time, by name.
pub(crate) type Place = IndexMap<String, f64>;

/// Declares an enum whose variants each have a phrase.
macro_rules! phrased {
    ($(#[$about:meta])* $name:ident { $($variant:ident => $phrase:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub(crate) enum $name { $($variant,)* }

        impl $name {
            #[cfg(all(test, feature = "report"))]
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn phrase(self) -> &'static str {
                match self { $(Self::$variant => $phrase,)* }
            }
        }
    };
}

phrased! {
    /// A word in braces stands for that field of the warning.
    Doubt {
        UnresolvedEquilibria => "Part of the range could not be resolved, and may hold more equilibria.",
        MissedCycle => "The stabilities imply a further cycle, which could not be found.",
        MissedPeriodicSolution => "The stabilities imply a further periodic solution, which could not be found.",
        IncompleteNullcline => "The nullcline of `{detail}` may be incomplete.",
        TrajectoryEnds => "A trajectory {cause}, and ends there.",
        SolutionEnds => "A solution {cause} at {places}.",
        IteratesEnd => "A solution {cause} after {places}.",
        ErrorsGrow => "Errors grow along a solution, so it is not reliable near {places}.",
        Projection => "This is a projection from {detail} variables, so curves may seem to cross; only stable cycles are shown.",
        OpenFates => "In the blank parts, no end of the orbits was found.",
        MissedBranches => "The search for equilibria could not clear the whole box, so branches may be missing.",
        SmallIsolas => "A closed branch that spans less than a quarter of the parameter's range may be missing.",
        TooManyBranches => "There are more branches of equilibria than the work limit allows.",
        TooManyCycleBranches => "The work limit was reached, so branches of cycles are missing or cut short; a greater effort raises it.",
        BranchStops => "A branch of {subject} stops at {places}: {cause}.",
        BranchLeaves => "A branch goes on beyond {places}, where {detail} leaves the box.",
        EigenvalueJumps => "At {places} an eigenvalue jumps across zero; the equations are not smooth there.",
        DrownedEigenvalue => "Near {places} an eigenvalue is lost in the rounding of much faster rates, so bifurcations may be missing or misnamed.",
        HopfNotStarted => "At {places} no cycle could be started from the Hopf point.",
        OffshootNotStarted => "At {places} a branch of cycles splits off that could not be started.",
        // Only stored results have this one.
        AbruptMultiplier => "At {places} a multiplier crosses the unit circle too abruptly to be located.",
        UnexplainedChange => "For {places} the number of unstable multipliers changes, and no bifurcation was located.",
        Wandering => "At {places} a solution settles on no equilibrium or short cycle, so windows of further cycles may be missing.",
        NoForcedSolution => "No periodic solution was found in the box.",
        Accumulation => "Infinitely many folds and doublings accumulate at the loop of a saddle-focus at {places}; only the first are listed.",
        FurtherDoublings => "At {places} the period doubles again, and the doubled cycle is not followed.",
        NoDoubledOrbit => "At {places} no stable orbit of period {detail} was found, so the doubled one is not followed.",
        IteratesLeave => "For some values of the parameter, the iterates leave these axes.",
        MissedCurves => "Curves may be missing. On the line {places}: {because}",
        SmallCurves => "A curve that spans less than a sixth of both ranges may be missing.",
        MissedCycleCurves => "Curves of cycles may be missing. On the line {places}: {because}",
        SmallCycleCurves => "A curve of cycles that spans less than a quarter of both ranges may be missing, and so may those of long cycles.",
        TooManyCurves => "The work limit was reached, so curves of cycles are missing; a greater effort raises it.",
        CurveStops => "A {subject} curve stops at {places}: {cause}.",
        CurveNotStarted => "At {places} no {subject} curve could be started from the {detail} point.",
        CurveNotFollowed => "At {places} a {subject} curve passes that could not be followed.",
        HopfCurvesTooLarge => "There are Hopf curves, but they are followed only for up to {detail} variables.",
        UnevenRegion => "A region has no label, since it could not be surveyed or is not the same throughout; a curve may be missing, or an equilibrium may leave the box.",
        FailedSweep => "Blank parts have no value; in some of them the solution {cause}.",
        SweepErrorsGrow => "Errors grow along some of the solutions, so this map is not reliable near {places}.",
        UndefinedValues => "In the blank parts the value is not defined, or has a pole.",
        UnsettledValues => "The value could not be settled near {places}, and is left out there.",
        CoarseGrid => "The value changes faster than the grid can follow, so these contours are not reliable.",
        CoarseGraph => "A curve changes faster than its points can follow, so it is not reliable.",
        PointOutside => "A marked point lies outside these axes.",
        DataOutside => "Data points outside these axes are left out: {detail}.",
        UnusedColumns => "Only two columns of the table {detail} are drawn; `x` and `y` choose them.",
        NegativeValues => "A curve takes negative values, which a logarithmic axis cannot show.",
        UndefinedCurve => "A curve is left out where its value is not defined.",
        IdleKey => "The key {detail} has no effect on this figure.",
        OtherValues => "The figure {detail} was drawn with other equations or values, so its mark is only a projection.",
        FigureOutside => "The figure {detail} was drawn outside these axes.",
        IncompleteLine => "A curve given by an equation may be incomplete.",
        LevelSet => "The equations conserve {detail}, so only that level set is searched.",
        NotRational => "The equations are not rational, so only equilibria with absent populations are derived.",
        TooManyNames => "The model has too many parameters and variables for formulas.",
        DerivationCutShort => "The work limit was reached, so formulas of equilibria may be missing.",
        NoStabilityFormula => "For some equilibria no condition for stability was found.",
        NoReproductionFormula => "No formula for R0 was found.",
        SeveralStrains => "R0 is the greatest of several numbers. The indices and the bifurcation are those of the one that is greatest at the model's values.",
        TiedStrains => "Two of those numbers are equal at the model's values, so R0 has a corner and no sensitivity indices.",
        NoDirection => "The direction of the bifurcation at R0 = 1 was not found. It needs an isolated equilibrium free of infection, and a transmission rate that takes R0 to 1 by itself.",
        NoCurve => "No curve lies within these axes.",
    }
}

phrased! {
    /// The branch or curve that is in doubt.
    Subject {
        Equilibria => "equilibria",
        Cycles => "cycles",
        Fold => "fold",
        BranchPoint => "branch-point",
        Hopf => "hopf",
        NeutralSaddle => "neutral-saddle",
        CycleFold => "cycle-fold",
        Homoclinic => "homoclinic",
        PeriodDoubling => "period-doubling",
        Torus => "torus",
        CycleBranchPoint => "cycle-branch-point",
    }
}

phrased! {
    /// Why a solution, a branch or a curve ends. Those of a solution follow the words "the solution".
    Cause {
        Reached => "reaches the end time",
        Event => "meets the condition for stopping",
        BlowUp => "blows up in finite time",
        Overflow => "overflows double precision",
        LeftDomain => "leaves the domain where the equations are defined",
        Singular => "runs into a singularity of the equations, and the step size underflows",
        TooManySteps => "needs more steps than the work limit allows",
        PeriodLimit => "its period grows without bound, and no loop was identified",
        Stalled => "no step converged; the equations may have a corner, a pole or a degenerate point there",
        // Only stored results have this one.
        StalledCycleFold => "no step converged, as happens near a saddle loop, a canard or a cusp of cycles",
        WorkLimit => "it reached the work limit",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Warning {
    pub kind: Doubt,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subject: Option<Subject>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cause: Option<Cause>,
    /// A name or a count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<Place>,
    /// The first of the warnings that led to this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    because: Option<Box<Warning>>,
}

impl From<Doubt> for Warning {
    fn from(kind: Doubt) -> Self {
        Self { kind, subject: None, cause: None, detail: None, places: Vec::new(), because: None }
    }
}

impl Doubt {
    pub fn at(self, place: Place) -> Warning {
        Warning { places: vec![place], ..self.into() }
    }

    /// For the interval between two places of one parameter.
    pub fn between(self, ends: [Place; 2]) -> Warning {
        Warning { places: ends.into(), ..self.into() }
    }

    pub fn at_time(self, t: f64) -> Warning {
        self.at(Place::from([("t".to_owned(), t)]))
    }
}

impl Warning {
    pub fn about(self, subject: Subject) -> Self {
        Self { subject: Some(subject), ..self }
    }

    pub fn caused_by(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }

    pub fn naming(self, detail: impl ToString) -> Self {
        Self { detail: Some(detail.to_string()), ..self }
    }

    pub fn because_of(self, other: &Self) -> Self {
        Self { because: Some(Box::new(other.clone())), ..self }
    }

    /// Whether it only states a standing limit of the method, and no failure.
    pub fn is_routine(&self) -> bool {
        matches!(
            self.kind,
            Doubt::LevelSet
                | Doubt::SmallIsolas
                | Doubt::SmallCurves
                | Doubt::FurtherDoublings
                | Doubt::Accumulation
                | Doubt::Wandering
                | Doubt::SmallCycleCurves
        )
    }

    /// Whether its places come in pairs, each the ends of an interval.
    fn has_intervals(&self) -> bool {
        self.kind == Doubt::UnexplainedChange
    }

    fn places_text(&self) -> String {
        let value = |(name, value): (&String, &f64)| match self.kind {
            Doubt::SolutionEnds | Doubt::ErrorsGrow => format!("`{name} = {value:.4e}`"),
            Doubt::IteratesEnd => format!("`{name} = {value}`"),
            _ => format!("{name} = {value:?}"),
        };
        let text = |own: &[Place]| match own {
            [from, to] if from != to => from
                .iter()
                .zip(to)
                .map(|((name, low), (_, high))| format!("{low:?} ≤ {name} ≤ {high:?}"))
                .collect(),
            _ => own[..1].iter().flatten().map(value).collect::<Vec<_>>().join(", "),
        };
        let all = self.places.chunks(1 + usize::from(self.has_intervals()));
        let named: Vec<String> = all.clone().take(MOST_NAMED_PLACES).map(text).collect();
        match all.len() - named.len() {
            0 => named.join("; "),
            rest => format!("{} (and {rest} more)", named.join("; ")),
        }
    }
}

/// Text with maths between backticks.
impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, part) in self.kind.phrase().split(['{', '}']).enumerate() {
            match part {
                _ if index % 2 == 0 => f.write_str(part)?,
                "subject" => f.write_str(self.subject.map_or("", Subject::phrase))?,
                "cause" => f.write_str(self.cause.map_or("", Cause::phrase))?,
                "detail" => f.write_str(self.detail.as_deref().unwrap_or_default())?,
                "places" => f.write_str(&self.places_text())?,
                _ => self.because.iter().try_for_each(|other| other.fmt(f))?,
            }
        }
        Ok(())
    }
}

/// Those that differ only in their places are one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    pub fn add(&mut self, new: impl Into<Warning>) {
        let new: Warning = new.into();
        let is_alike = |old: &&mut Warning| {
            (old.kind, old.subject, old.cause, &old.detail) == (new.kind, new.subject, new.cause, &new.detail)
        };
        match self.0.iter_mut().find(is_alike) {
            Some(old) => {
                let size = 1 + usize::from(new.has_intervals());
                let fresh =
                    new.places.chunks(size).filter(|own| !old.places.chunks(size).any(|known| known == *own));
                let fresh: Vec<_> = fresh.flatten().cloned().collect();
                old.places.extend(fresh);
            }
            None => self.0.push(new),
        }
    }

    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(Warning::to_string).collect()
    }
}

impl<W: Into<Warning>> Extend<W> for Warnings {
    fn extend<I: IntoIterator<Item = W>>(&mut self, warnings: I) {
        warnings.into_iter().for_each(|warning| self.add(warning));
    }
}

impl<W: Into<Warning>> FromIterator<W> for Warnings {
    fn from_iter<I: IntoIterator<Item = W>>(warnings: I) -> Self {
        let mut all = Self::default();
        all.extend(warnings);
        all
    }
}

impl std::ops::Deref for Warnings {
    type Target = [Warning];

    fn deref(&self) -> &[Warning] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_become_one_warning_that_keeps_every_place() {
        let stop = |k: u32, subject| {
            let place = Place::from([("k".to_owned(), f64::from(k % 31))]);
            Doubt::BranchStops.at(place).about(subject).caused_by(Cause::WorkLimit)
        };
        let all: Warnings =
            (0..62).map(|k| stop(k, Subject::Cycles)).chain([stop(1, Subject::Equilibria)]).collect();
        assert_eq!(
            all.texts(),
            [
                "A branch of cycles stops at k = 0.0; k = 1.0; k = 2.0 (and 28 more): it reached the work limit.",
                "A branch of equilibria stops at k = 1.0: it reached the work limit."
            ]
        );
        assert_eq!(all[0].places.len(), 31);
    }
}
