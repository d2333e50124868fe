//! How the time of the whole program, on one thread, grows with the size of a job.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The least of three runs, in seconds.
fn seconds(folder: &Path, arguments: &str) -> f64 {
    let once = |_| {
        ["figures", "report"].iter().for_each(|output| drop(fs::remove_dir_all(folder.join(output))));
        let (mut command, start) = (Command::new(env!("CARGO_BIN_EXE_phasebook")), Instant::now());
        command.current_dir(folder).args(arguments.split(' ')).args(["--jobs", "1"]);
        let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status().expect("the program runs");
        assert!(status.success(), "phasebook {arguments}");
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::INFINITY, f64::min)
}

fn print_pair(name: &str, [small, large]: [f64; 2]) {
    println!("{name}: {small:.3} s and {large:.3} s, {:.1} times", large / small);
}

/// Portraits of a predator and its prey, each at another capacity.
fn study(figures: u32) -> String {
    let model = "[model.m]\nequations = [\"x' = x*(1 - x/K - y/(1 + x))\", \"y' = y*(0.6*x/(1 + x) - 0.4)\"]\n\
        parameters = { K = 3 }\nbox = { x = [0, 8], y = [0, 5] }\n";
    let figure =
        |k| format!("[figure.f{k}]\nkind = \"phase-portrait\"\nset = {{ K = \"3 + 4*{k}.5/{figures}\" }}\n");
    model.to_owned() + &(0..figures).map(figure).collect::<String>()
}

/// A row of Brusselator cells, coupled by diffusion.
fn cells(count: u32) -> String {
    let cell = |j: u32| {
        let [left, right] = [j.max(2) - 1, (j + 1).min(count)];
        format!(
            "u{j}' = a - (b + 1)*u{j} + u{j}^2*v{j} + 9*(u{left} - 2*u{j} + u{right})\n\
             v{j}' = b*u{j} - u{j}^2*v{j} + 9*(v{left} - 2*v{j} + v{right})\n"
        )
    };
    "par a=1, b=1\n".to_owned() + &(1..=count).map(cell).collect::<String>()
}

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let folder = scratch.path();
    let write = |name: &str, text: &str| fs::write(folder.join(name), text).expect("a scratch file");
    write("m.ode", include_str!("two-infections.ode"));
    let sweep = |side| format!("sweep m.ode --vary sigma=0:1 --vary alpha=0:0.12 --grid {side} --until 1000");
    print_pair("Sweep of 100² and 316² points", [100, 316].map(|side| seconds(folder, &sweep(side))));
    write("m.ode", "x' = y\ny' = (1 - x^2)*y - x\ninit x=2");
    print_pair(
        "Van der Pol to t = 1e4 and 1e5",
        [1e4, 1e5].map(|t| seconds(folder, &format!("simulate m.ode --until {t}"))),
    );
    fs::create_dir_all(folder.join("studies/s")).expect("a scratch folder");
    let build = |figures| (write("studies/s/s.toml", &study(figures)), seconds(folder, "build")).1;
    print_pair("Report of 20 and 200 portraits", [20, 200].map(build));
    for count in [1, 2, 5, 10] {
        write("m.ode", &cells(count));
        let ranges: String = (1..=count).map(|j| format!(" --box u{j}=0:6 --box v{j}=0:6")).collect();
        let [rests, cycles, plane] = [" --no-cycles", "", " --vary a=0.8:1.2 --no-cycles"]
            .map(|flags| seconds(folder, &format!("bifurcations m.ode --vary b=1:2.6{flags}{ranges}")));
        println!(
            "{:2} variables: equilibria {rests:.3} s, with cycles {cycles:.3} s, two parameters {plane:.3} s",
            2 * count
        );
    }
}
