//! Ten times the input, along each axis.

use crate::application::Size;
use crate::timing::{heading, medians, peak_memory, row};
use crate::{scratch, slingcheck};

const CHECK: &[&str] = &["check", "--fail-on=never"];
const ACCESS: &[&str] = &["access", "--service=bench.bundle0:service0", "--at=/content/bench/0"];
const PRIVILEGES: &[&str] = &["privileges"];

pub fn run() {
    let small = Size::SMALL;
    heading("`check`, on ten times the input");
    compare(CHECK, "jars", 100, |jars| Size { jars, ..small });
    compare(CHECK, "classes", 3000, |classes| Size { logins: classes / small.depth, ..small });
    compare(CHECK, "mappings", 1000, |more_mappings| Size { more_mappings, ..small });
    compare(CHECK, "run modes", 20, |run_modes| Size { run_modes, ..small });
    compare(CHECK, "broken logins", 150, |logins| Size { logins, depth: 1, is_broken: true, ..small });
    for command in [ACCESS, PRIVILEGES] {
        heading(&format!("`{}`, on ten times the input", command[0]));
        compare(command, "entries", 500, |grants| Size { shared_grants: Some(grants), ..small });
        compare(command, "logins", 150, |logins| Size { logins, depth: 1, ..small });
        compare(command, "calls deep", 10, |depth| Size { logins: 50, depth, ..small });
    }
}

fn compare(arguments: &[&str], axis: &str, count: usize, size: impl Fn(usize) -> Size) {
    let [few, many] = [count, 10 * count].map(|count| {
        let folder = scratch(&format!("{count}-{}", axis.replace(' ', "-")));
        size(count).write(&folder);
        folder
    });
    let [short, long] = medians(3, [&few, &many].map(|folder| (slingcheck(arguments, folder), 0)));
    let [less, more] = [&few, &many].map(|folder| peak_memory(&slingcheck(arguments, folder)));
    row(&format!("{count} {axis}"), short, &format!("{less:.0} MB"));
    row(&format!("{} {axis}", 10 * count), long, &format!("{more:.0} MB, {:.1} times as long", long / short));
}
