//! What `cargo install` gets.

use std::collections::HashSet;
use std::process::Command;

use testkit::{files, root, stdout};

use crate::support::Sandbox;

#[test]
fn the_package_holds_every_file_that_is_compiled_in_or_that_the_readme_runs() {
    let list = stdout(Command::new(env!("CARGO")).args(["package", "--list", "--allow-dirty"]).current_dir(root()));
    let packaged: HashSet<_> = list.lines().filter_map(|name| root().join(name).canonicalize().ok()).collect();
    let mut needed =
        Vec::from(["Cargo.lock", "samples/migrated.jar", "maven-wrapper/pom.xml"].map(|it| root().join(it)));
    for (name, text) in files(&root().join("src")) {
        let (file, text) = (root().join("src").join(name), String::from_utf8(text).unwrap());
        let included = ["include_str!(\"", "include_bytes!(\""].into_iter().flat_map(|call| text.split(call).skip(1));
        needed.extend(included.map(|rest| file.with_file_name(rest.split('"').next().unwrap())));
        needed.push(file);
    }
    let rules = Sandbox::new().run(&["explain"]).stdout;
    let ids = rules.lines().map_while(|line| line.split_whitespace().next());
    needed.extend(ids.map(|id| root().join(format!("docs/rules/{id}.md"))));
    needed.retain(|file| !packaged.contains(&file.canonicalize().unwrap()));
    assert!(needed.is_empty(), "`include` in Cargo.toml lacks {needed:?}");
}
