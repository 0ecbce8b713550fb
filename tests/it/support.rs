//! Runs the real binary in a scratch folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;
use testkit::Jar;

/// Cargo's build, unless `SLINGCHECK_BINARY` names another, such as one for a release.
pub fn binary() -> PathBuf {
    std::env::var_os("SLINGCHECK_BINARY").unwrap_or(env!("CARGO_BIN_EXE_slingcheck").into()).into()
}

/// Checks one jar, named `bundle.jar`, with `--format json`.
pub fn check(jar: &Jar, options: &[&str]) -> Run {
    Sandbox::new().file("bundle.jar", jar.bytes()).json(&[&["bundle.jar"], options].concat())
}

/// A jar of `samples/`.
pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(testkit::root().join(format!("samples/{name}.jar"))).unwrap()
}

/// A working directory, and an empty home so that the user's Maven repository stays out of sight.
pub struct Sandbox {
    folder: TempDir,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self { folder: TempDir::new().unwrap() };
        std::fs::create_dir(sandbox.path("")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("work").join(name)
    }

    pub fn home(&self) -> PathBuf {
        self.folder.path().join("home")
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        testkit::write(&self.path(name), content);
        self
    }

    /// Copies what a folder holds to `name`.
    pub fn folder(self, name: &str, from: &Path) -> Self {
        for (file, content) in testkit::files(from) {
            testkit::write(&self.path(name).join(file), content);
        }
        self
    }

    /// Copies a project of `test-bundles/` to `name`, as a clean checkout.
    pub fn project(self, name: &str, project: &str) -> Self {
        let files = testkit::files(&testkit::root().join("test-bundles").join(project));
        let sources = files.into_iter().filter(|(file, _)| !file.split('/').any(|part| part == "target"));
        sources.fold(self, |sandbox, (file, content)| sandbox.file(&format!("./{name}/{file}"), content))
    }

    /// Maven in a folder of the sandbox, with the binary under test first on the PATH.
    pub fn maven(&self, folder: &str) -> Command {
        let ours = binary().parent().unwrap().to_owned();
        let path = std::env::var_os("PATH").unwrap();
        let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&path))).unwrap();
        let mut maven = testkit::maven::mvn();
        maven.current_dir(self.path(folder)).env("PATH", path);
        maven
    }

    pub fn command(&self) -> Command {
        self.command_of(&binary())
    }

    /// For a test that needs debug assertions or a dynamic linker.
    pub fn debug_command(&self) -> Command {
        self.command_of(Path::new(env!("CARGO_BIN_EXE_slingcheck")))
    }

    pub fn command_of(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env("HOME", self.home()).env("USERPROFILE", self.home());
        command.env_remove("CLICOLOR_FORCE").env_remove("MAVEN_OPTS").env_remove("MAVEN_ARGS");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(self.command().args(arguments))
    }

    pub fn json(&self, arguments: &[&str]) -> Run {
        self.run(&[arguments, &["--format", "json"]].concat())
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let run =
            Self { code: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) };
        assert!((0..=2).contains(&run.code) && !run.stderr.contains("panicked at"), "crashed: {run:#?}");
        run
    }

    pub fn value(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    pub fn findings(&self) -> Vec<Value> {
        self.value()["findings"].as_array().cloned().unwrap_or_default()
    }

    pub fn of_rule(&self, rule: &str) -> Vec<Value> {
        self.findings().into_iter().filter(|finding| finding["rule"] == rule).collect()
    }

    /// The rules that gave an error, once for each finding.
    pub fn errors(&self) -> Vec<String> {
        let errors = self.findings().into_iter().filter(|finding| finding["severity"] == "error");
        errors.map(|finding| finding["rule"].as_str().unwrap().to_owned()).collect()
    }

    /// Asserts that the rule gave exactly one finding, with this severity and these words in its
    /// message or help, and that no other rule gave an error.
    #[track_caller]
    pub fn fires(&self, rule: &str, severity: &str, words: &str) -> Value {
        let mut found = self.of_rule(rule);
        assert!(found.len() == 1 && self.code != 2, "expected one {rule}:\n{}{}", self.stdout, self.stderr);
        let finding = found.remove(0);
        let text = format!("{}\n{}", finding["message"].as_str().unwrap(), finding["help"].as_str().unwrap());
        assert!(finding["severity"] == severity && text.contains(words), "expected {severity} {words:?}: {finding:#}");
        assert!(self.errors().iter().all(|other| other == rule), "another error:\n{}", self.stdout);
        finding
    }

    /// Asserts exit 0, and no finding of this rule.
    #[track_caller]
    pub fn quiet(&self, rule: &str) {
        assert!(self.code == 0 && self.of_rule(rule).is_empty(), "expected no {rule}:\n{}{}", self.stdout, self.stderr);
    }

    /// Asserts exit 2, with these words on standard error.
    #[track_caller]
    pub fn refuses(&self, words: &[&str]) {
        assert!(self.code == 2 && words.iter().all(|word| self.stderr.contains(word)), "expected {words:?}: {self:#?}");
    }
}
