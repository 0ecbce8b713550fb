//! Writing while others read, or have stopped reading.

use testkit::Jar;

use super::command;
use super::raw::admin_class;
use crate::support::Sandbox;

const BASELINE: &str = "slingcheck-baseline.json";
/// Each command that writes a file, and that file.
pub const WRITERS: [(&[&str], &str); 4] = [
    (&["b.jar", "--update-baseline"], BASELINE),
    (&["b.jar", "--report=sarif=report"], "report"),
    (&["release", "b.jar", "--format=html", "--output=report"], "report"),
    (&["logins", "b.jar", "--format=json", "--output=report"], "report"),
];

/// With the files of an earlier run.
pub fn project() -> Sandbox {
    let jar =
        (0..20).fold(Jar::bundle("b"), |jar, at| jar.file(&format!("A{at}.class"), admin_class(&format!("A{at}"), 1)));
    let baseline = r#"{"format":"slingcheck-baseline","version":1,"findings":[]}"#;
    Sandbox::new().file("b.jar", jar.bytes()).file("report", "earlier").file(BASELINE, baseline)
}

pub fn files(sandbox: &Sandbox) -> Vec<(String, Vec<u8>)> {
    testkit::files(&sandbox.path(""))
}

#[test]
fn a_closed_pipe_changes_neither_the_files_nor_the_exit_code() {
    for (arguments, _) in WRITERS {
        let (heard, unheard) = (project(), project());
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = command(&unheard).args(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert_eq!(status.unwrap().code(), Some(heard.run(arguments).code), "{arguments:?}");
        assert!(files(&unheard) == files(&heard), "{arguments:?}");
    }
}

/// Windows does not let every open file be replaced. Then the run must say so, and leave no other file.
#[test]
fn a_file_that_another_program_has_open_is_replaced_whole_or_not_at_all() {
    for (arguments, file) in WRITERS {
        let (calm, sandbox) = (project(), project());
        let (before, _reader) = (files(&sandbox), std::fs::File::open(sandbox.path(file)).unwrap());
        let (expected, run) = (calm.run(arguments), sandbox.run(arguments));
        if cfg!(windows) && run.code == 2 && files(&sandbox) == before {
            run.refuses(&[&format!("{file}: cannot be written")]);
        } else {
            assert!(run.code == expected.code && files(&sandbox) == files(&calm), "{arguments:?}: {run:#?}");
        }
    }
}
