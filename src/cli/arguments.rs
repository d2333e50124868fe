//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::flags::{DrawingArguments, LookArguments, assignment, range};
use crate::{Error, Model, Result};

/// Turns dynamical models written as text into figures, checked results and a typeset PDF.
#[derive(Parser)]
#[command(
    name = "phasebook",
    version,
    after_help = "With no command, `build` runs.\n\n\
    Exit codes: 0 fine, 1 `check` found drift, 2 bad input or usage, 3 a computation failed."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    project: ProjectArguments,
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of threads; results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Recompute every study, and write DIR/figures and DIR/report
    #[command(after_help = "Example:\n  phasebook build my-project --only fishery")]
    Build(ProjectArguments),
    /// Recompute, and compare with the stored data; writes nothing
    #[command(after_help = "Example:\n  phasebook check --strict")]
    Check(CheckArguments),
    /// Make a small project that builds at once; it overwrites nothing
    #[command(after_help = "Example:\n  phasebook new my-project --from model.ode")]
    New(NewArguments),
    /// Build, and build again whenever a file is saved
    #[command(after_help = "Example:\n  phasebook watch my-project")]
    Watch(ProjectArguments),
    /// Print a built result with its error, evidence, model, input hash and a BibTeX entry
    #[command(after_help = "Example:\n  phasebook cite prey/bifurcations.2.K")]
    Cite(ResultArguments),
    /// Export a built figure as PDF, SVG or PNG, or its data as CSV
    #[command(after_help = "Example:\n  phasebook figure prey/diagram -o diagram.pdf --width 12cm")]
    Figure(FigureArguments),
    /// Integrate a model, and print CSV (t, then the variables) or draw the solution
    #[command(
        after_help = "Example:\n  phasebook simulate model.ode --until 50 --set x=0.3 --stop-when 'x < 0.01'"
    )]
    Simulate(SimulateArguments),
    /// Find all equilibria in a box, with their types
    #[command(after_help = "Example:\n  phasebook equilibria model.ode --box x=0:5 --box y=-1:1 --set k=3")]
    Equilibria(BoxArguments),
    /// Derive the equilibria as formulas, where they exist and are stable, and R0
    #[command(after_help = "Example:\n  phasebook derive model.ode --infected E,I")]
    Derive(DeriveArguments),
    /// Draw the phase portrait: equilibria, nullclines, manifolds, cycles and trajectories
    #[command(
        after_help = "Example:\n  phasebook portrait model.ode --box x=0:5 --box y=0:3 -o portrait.svg"
    )]
    Portrait(PortraitArguments),
    /// Follow all equilibria and cycles along one parameter, or their bifurcations along two
    #[command(
        after_help = "Example:\n  phasebook bifurcations model.ode --vary k=0:10 --box x=0:5 --box y=0:3 -o diagram.pdf"
    )]
    Bifurcations(BifurcationArguments),
    /// Draw any kind of figure that a study can have
    #[command(after_help = "Example:\n  phasebook draw model.ode --kind compartment-diagram -o scheme.pdf")]
    Draw(DrawArguments),
    /// Find the stable and unstable periodic solutions of a periodically forced model
    #[command(after_help = "Example:\n  phasebook periodic model.ode --period '2*pi' --box x=0:10")]
    Periodic(PeriodicArguments),
    /// Integrate over a grid, and print CSV: the varied values, then the final state
    #[command(
        after_help = "Example:\n  phasebook sweep model.ode --vary a=0:1 --vary b=0:1 --grid 200 --until 1000"
    )]
    Sweep(SweepArguments),
    /// Change variables and time exactly, and print the new model as TOML
    #[command(after_help = "Example:\n  phasebook transform model.ode --variables x,z --blow-up x")]
    Transform(TransformArguments),
    /// Print a script that lets a shell complete these commands
    #[command(after_help = "Example:\n  source <(phasebook completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct CheckArguments {
    #[command(flatten)]
    pub project: ProjectArguments,
    /// Also fail if the report was built from other prose, captions or templates, or if an output is missing
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub(super) struct ProjectArguments {
    /// The project's folder [default: .]
    pub dir: Option<PathBuf>,
    /// Only this study; the stored results of the others stay
    #[arg(long, value_name = "STUDY")]
    pub only: Option<String>,
    /// Print on stderr where the time goes
    #[arg(long)]
    pub timings: bool,
}

#[derive(Args)]
pub(super) struct NewArguments {
    /// The folder to make it in
    pub dir: PathBuf,
    /// An XPPAUT .ode file or a TOML model [default: an example]
    #[arg(long, value_name = "MODEL")]
    pub from: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct ResultArguments {
    /// The study, and the id of a claim or figure in it
    #[arg(value_name = "STUDY/ID")]
    pub id: String,
    /// The project's folder
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub project: PathBuf,
}

#[derive(Args)]
pub(super) struct FigureArguments {
    #[command(flatten)]
    pub result: ResultArguments,
    /// The file to write: .pdf, .svg, .png or .csv
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub look: LookArguments,
}

#[derive(Args)]
pub(super) struct DrawArguments {
    #[command(flatten)]
    pub model: BoxArguments,
    /// As in a study, such as function-graph, contour-map or compartment-diagram
    #[arg(long)]
    pub kind: String,
    /// A parameter along an axis, and its closed range; may be given twice
    #[arg(long, value_name = "NAME=LOW:HIGH")]
    pub vary: Vec<String>,
    #[command(flatten)]
    pub drawing: DrawingArguments,
}

#[derive(Args)]
pub(super) struct ModelArguments {
    /// An XPPAUT .ode file or a TOML model
    model: PathBuf,
    /// A parameter's value or a variable's initial value, or the name of an .ode file's `set` block; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

#[derive(Args)]
pub(super) struct SimulateArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The end time [default: from an .ode file's `total`]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub until: Option<f64>,
    /// The time of the initial values [default: 0, or an .ode file's `t0`]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub from: Option<f64>,
    /// Add a column for each `aux` quantity of an .ode file
    #[arg(long)]
    pub aux: bool,
    /// The time between rows; it does not affect the accuracy [default: an .ode file's `dt`, or a thousandth of the span; 1 for a map]
    #[arg(long, value_name = "DT", allow_hyphen_values = true)]
    pub step: Option<f64>,
    /// End where this condition comes true, such as 'x < 0.1'
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    pub stop_when: Option<String>,
    /// The relative tolerance of each step [default: 1e-10]
    #[arg(long, allow_hyphen_values = true)]
    pub rtol: Option<f64>,
    /// The absolute tolerance [default: from each variable's size]
    #[arg(long, allow_hyphen_values = true)]
    pub atol: Option<f64>,
    #[command(flatten)]
    pub drawing: DrawingArguments,
}

#[derive(Args)]
pub(super) struct BoxArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The closed range of a variable; one for each variable that the model gives none
    #[arg(long = "box", value_name = "NAME=LOW:HIGH")]
    pub ranges: Vec<String>,
}

#[derive(Args)]
pub(super) struct DeriveArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The infected compartments, for the basic reproduction number
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub infected: Vec<String>,
    /// The rate of new infections in a compartment; once for each, in their order [default: the gains that are not linear]
    #[arg(long, value_name = "TERM", requires = "infected", allow_hyphen_values = true)]
    pub new_infections: Vec<String>,
}

#[derive(Args)]
pub(super) struct PeriodicArguments {
    #[command(flatten)]
    pub model: BoxArguments,
    /// The period of the forcing, or a multiple of it; an expression such as '2*pi/omega'
    #[arg(long, value_name = "T")]
    pub period: String,
}

#[derive(Args)]
pub(super) struct SweepArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// A parameter, or a variable's initial value, and its closed range; may be repeated
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    pub vary: Vec<String>,
    /// The points on each axis, both ends included
    #[arg(long, value_name = "N")]
    pub grid: usize,
    /// The end time
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub until: f64,
    /// Add a column that says how each trajectory ended
    #[arg(long)]
    pub outcome: bool,
    /// The relative tolerance of each step [default: 1e-10]
    #[arg(long, allow_hyphen_values = true)]
    pub rtol: Option<f64>,
    /// The absolute tolerance [default: from each variable's size]
    #[arg(long, allow_hyphen_values = true)]
    pub atol: Option<f64>,
}

#[derive(Args)]
pub(super) struct TransformArguments {
    #[command(flatten)]
    pub model: ModelArguments,
    /// The names of the new variables [default: the old ones]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub variables: Vec<String>,
    /// An old variable or parameter in terms of the new ones; may be repeated
    #[arg(long, value_name = "NAME=EXPRESSION")]
    pub substitute: Vec<String>,
    /// A new parameter, with its value in terms of the old ones; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub parameter: Vec<String>,
    /// `polar`, or the variable to blow up along; `-x` is the negative side
    #[arg(long, value_name = "DIRECTION", allow_hyphen_values = true)]
    pub blow_up: Option<String>,
    /// A coordinate of the point to blow up [default: 0]; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub at: Vec<String>,
    /// The two weights of a directional blow-up [default: 1,1]
    #[arg(long, value_name = "M,N", value_delimiter = ',')]
    pub weights: Vec<u32>,
    /// The Poincaré chart at the end of this variable's axis; `-x` is the negative end
    #[arg(long, value_name = "DIRECTION", allow_hyphen_values = true)]
    pub chart: Option<String>,
    /// Multiply the new field by this
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub multiply: Option<String>,
    /// Multiply the new field by its denominators
    #[arg(long)]
    pub polynomial: bool,
}

#[derive(Args)]
pub(super) struct PortraitArguments {
    #[command(flatten)]
    pub model: BoxArguments,
    /// Shade the basins of attraction, and list the attractors
    #[arg(long, conflicts_with = "disc")]
    pub basins: bool,
    /// Draw the whole plane on the Poincaré disc; the box then only sets the scale and the quadrants
    #[arg(long)]
    pub disc: bool,
    #[command(flatten)]
    pub drawing: DrawingArguments,
}

#[derive(Args)]
pub(super) struct BifurcationArguments {
    #[command(flatten)]
    pub model: BoxArguments,
    /// The parameter and its closed range; twice for a plane
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    pub vary: Vec<String>,
    /// Follow equilibria only
    #[arg(long)]
    pub no_cycles: bool,
    /// The period of a forcing, such as '2*pi/omega' [default: read from the equations]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub period: Option<String>,
    /// Multiplies the work limit for cycles, and searches deeper; 0.1 to 100
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    pub effort: f64,
    #[command(flatten)]
    pub drawing: DrawingArguments,
}

impl Arguments {
    pub fn into_command(self) -> Result<Command> {
        match (self.command, self.project) {
            (Some(command), ProjectArguments { dir: None, only: None, timings: false }) => Ok(command),
            (Some(_), _) => Err(Error::input("the folder, --only and --timings go after the command")),
            // A slip in a command's name would otherwise be taken for a folder.
            (None, ProjectArguments { dir: Some(dir), .. }) if !dir.exists() => {
                let commands = <Self as clap::CommandFactory>::command();
                let names = commands.get_subcommands().map(clap::Command::get_name);
                Err(crate::source::unknown_name("command or folder", &dir.to_string_lossy(), names))
            }
            (None, project) => Ok(Command::Build(project)),
        }
    }
}

impl ModelArguments {
    pub fn load(&self) -> Result<Model> {
        let mut model = Model::load(&self.model)?;
        for setting in &self.set {
            match assignment("--set", setting) {
                Ok((name, value)) => model.set(name, value)?,
                Err(error) if !model.has_sets() => return Err(error),
                Err(_) => model.apply_set(setting)?,
            }
        }
        Ok(model)
    }
}

impl BoxArguments {
    pub fn load(&self) -> Result<Model> {
        let mut model = self.model.load()?;
        for text in &self.ranges {
            let [name, low, high] = range("--box", text)?;
            model.set_range(name, low, high)?;
        }
        Ok(model)
    }
}
