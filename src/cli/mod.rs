//! The command line: arguments in, text and an exit code out. Computes nothing itself.

mod arguments;
mod bifurcations_command;
mod citing_commands;
mod derive_command;
mod figure_commands;
mod flags;
mod model_commands;
mod project_commands;
mod sweep_command;
mod transform_command;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::{Error, ErrorKind};
use arguments::{Arguments, Command};

/// Deeply nested equations recurse deeply; the memory is only reserved.
const STACK_BYTES: usize = 256 << 20;

#[derive(Clone, Copy)]
enum Exit {
    Fine = 0,
    Drift = 1,
    BadInput = 2,
    Failed = 3,
}

/// Why a command stops early.
enum Stop {
    Error(Error),
    Output(io::Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Runs the program with the process's arguments.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.jobs.map_or(0, usize::from))
        .stack_size(STACK_BYTES);
    let outcome = match threads.build() {
        Ok(pool) => pool.install(|| execute(arguments)),
        Err(error) => Err(Error::computation(format!("cannot start threads: {error}")).into()),
    };
    let exit = match outcome {
        Ok(exit) => exit,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Exit::Fine,
        Err(Stop::Output(error)) => {
            complain(&Error::computation(format!("cannot write the output: {error}")))
        }
        Err(Stop::Error(error)) => complain(&error),
    };
    ExitCode::from(exit as u8)
}

fn execute(arguments: Arguments) -> Result<Exit, Stop> {
    let (mut out, json) = (io::BufWriter::with_capacity(1 << 16, io::stdout()), arguments.json);
    let exit = match arguments.into_command()? {
        Command::Build(project) => project_commands::build(&project, json, &mut out),
        Command::Check(project) => project_commands::check(&project, json, &mut out),
        Command::New(request) => project_commands::new(&request, json, &mut out),
        Command::Watch(project) => project_commands::watch(&project, json, &mut out),
        Command::Cite(request) => citing_commands::cite(&request, json, &mut out),
        Command::Figure(request) => citing_commands::figure(&request, json, &mut out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "phasebook", &mut script);
            out.write_all(&script).map(|()| Exit::Fine).map_err(Stop::from)
        }
        Command::Simulate(request) => model_commands::simulate(&request, json, &mut out),
        Command::Equilibria(request) => model_commands::equilibria(&request, json, &mut out),
        Command::Derive(request) => derive_command::derive(&request, json, &mut out),
        Command::Periodic(request) => model_commands::periodic(&request, json, &mut out),
        Command::Sweep(request) => sweep_command::sweep(&request, json, &mut out),
        Command::Transform(request) => transform_command::transform(&request, json, &mut out),
        Command::Draw(request) => figure_commands::draw(&request, json, &mut out),
        Command::Portrait(request) => figure_commands::portrait(&request, json, &mut out),
        Command::Bifurcations(request) => bifurcations_command::bifurcations(&request, json, &mut out),
    };
    // A reader that has gone away must not hide a failure.
    match (exit?, out.flush()) {
        (Exit::Fine, Err(error)) => Err(error.into()),
        (exit, _) => Ok(exit),
    }
}

fn complain(error: &Error) -> Exit {
    let _ = writeln!(io::stderr(), "error: {error}");
    if error.kind() == ErrorKind::Input { Exit::BadInput } else { Exit::Failed }
}

#[cfg(not(feature = "report"))]
fn without_report(verb: &str) -> Error {
    let error =
        Error::input(format!("this program was compiled without the feature `report`, so it cannot {verb}"));
    error.help("run `phasebook check`, or compile with the default features")
}

/// Says on stderr which level set an analysis was made on.
fn note_conserved(all: &[crate::Conserved]) {
    for crate::Conserved { total, level } in all {
        match level {
            Some(level) => drop(writeln!(
                io::stderr(),
                "note: {total} is conserved; this is the level set of the initial values, where it is {level}"
            )),
            None => warn(format!(
                "{total} is conserved, so equilibria are not isolated; give initial values to choose a level set"
            )),
        }
    }
}

/// Such as "1 row" or "2 branches".
fn counted(count: usize, noun: &str) -> String {
    let ending = if noun.ends_with("ch") { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { ending })
}

fn warn(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}
