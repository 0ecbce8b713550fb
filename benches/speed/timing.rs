//! Times whole commands, from their start to their exit.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A quick command runs again until this much of a round is used, which steadies its median.
const SHARE_OF_ROUND: Duration = Duration::from_millis(300);

/// The median milliseconds of each command, which must exit with the given code. They take turns, so that a
/// change in the machine's speed meets them all. A first round warms the caches, and does not count.
pub fn medians<const N: usize>(rounds: usize, mut commands: [(Command, i32); N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for round in 0..=rounds {
        for ((command, code), times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            while start.elapsed() < SHARE_OF_ROUND {
                let time = once(command, *code);
                times.extend((round > 0).then_some(time));
            }
        }
    }
    times.map(median)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The mean, and how far the true mean lies from it at most, with a confidence of about 95%.
pub fn mean_and_margin(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / (count - 1.0);
    (mean, 2.0 * (variance / count).sqrt())
}

fn once(command: &mut Command, code: i32) -> f64 {
    let start = Instant::now();
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    let time = start.elapsed().as_secs_f64() * 1000.0;
    let status = status.unwrap_or_else(|error| panic!("the benchmark needs {command:?} to run: {error}"));
    assert_eq!(status.code(), Some(code), "{command:?}");
    time
}

/// On the cores in a list such as `0,1`.
pub fn on_cores(cores: &str, command: &Command) -> Command {
    behind(&["taskset", "--cpu-list", cores], command)
}

/// The most memory that the command has resident, in MB.
pub fn peak_memory(command: &Command) -> f64 {
    let output = behind(&["time", "--format=%M"], command).stdout(Stdio::null()).output();
    let output = output.expect("the benchmark needs GNU time");
    assert!(output.status.success(), "{command:?}");
    let kibibytes: f64 = String::from_utf8_lossy(&output.stderr).lines().last().unwrap().parse().unwrap();
    kibibytes * 1024.0 / 1e6
}

fn behind(words: &[&str], command: &Command) -> Command {
    let mut outer = Command::new(words[0]);
    outer.args(&words[1..]).arg(command.get_program()).args(command.get_args());
    outer
}

pub fn heading(title: &str) {
    println!("\n{title}");
}

pub fn row(name: &str, milliseconds: f64, remark: &str) {
    println!("  {name:<44}{milliseconds:>9.1} ms   {remark}");
}
