//! javac and java.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::maven;

/// The APIs that a Sling bundle compiles against.
pub fn sling_api() -> Vec<PathBuf> {
    maven::artifacts(&[
        "org.apache.sling:org.apache.sling.api:2.27.6",
        "org.apache.sling:org.apache.sling.jcr.api:2.4.2",
        "org.apache.sling:org.apache.sling.serviceusermapper:1.5.8",
        "javax.jcr:jcr:2.0",
        "javax.servlet:javax.servlet-api:3.1.0",
        "org.osgi:osgi.core:7.0.0",
        "org.osgi:osgi.cmpn:7.0.0",
        "org.slf4j:slf4j-api:1.7.36",
    ])
}

/// Compiles the sources below `tests/java/<name>`, and returns the folder of classes.
pub fn compile_fixture(name: &str, classpath: &[PathBuf], options: &[&str]) -> PathBuf {
    compile(&crate::files(&crate::root().join("tests/java").join(name)), classpath, options)
}

/// Compiles sources given as file name and text, and returns the folder of classes.
pub fn compile(sources: &[(impl AsRef<str>, impl AsRef<[u8]>)], classpath: &[PathBuf], options: &[&str]) -> PathBuf {
    let (spelt, classpath) = (spelt_alike(classpath), join(classpath));
    let mut key: Vec<&[u8]> = vec![spelt.as_bytes()];
    key.extend(options.iter().map(|option| option.as_bytes()));
    key.extend(sources.iter().flat_map(|(name, text)| [name.as_ref().as_bytes(), text.as_ref()]));
    let folder = crate::cached(&key, |folder| {
        let mut list = String::new();
        for (name, text) in sources {
            crate::write(&folder.join("src").join(name.as_ref()), text);
            list += &format!("\"src/{}\"\n", name.as_ref());
        }
        fs::write(folder.join("sources"), list).unwrap();
        let mut javac = Command::new("javac");
        javac.args(["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-proc:none", "-d", "classes", "-cp"]);
        crate::stdout(javac.arg(&classpath).args(options).arg("@sources").current_dir(folder));
    });
    folder.join("classes")
}

/// Compiles the sources in `tests/java/<name>` with another compiler, whose jars are among `classpath`.
pub fn compile_with(classpath: &[PathBuf], main_class: &str, name: &str, options: &[&str]) -> PathBuf {
    let (fixture, spelt) = (crate::root().join("tests/java").join(name), spelt_alike(classpath));
    let sources = crate::files(&fixture);
    let mut key = vec![spelt.as_bytes()];
    key.extend(options.iter().map(|option| option.as_bytes()).chain(sources.iter().map(|(_, text)| &text[..])));
    crate::cached(&key, |folder| {
        let mut command = java(&classpath[0], &classpath[1..], main_class);
        command.args(options).arg("-d").arg(folder);
        crate::stdout(command.args(sources.iter().map(|(file, _)| fixture.join(file))));
    })
}

/// `java` with a main class, ready for its arguments.
pub fn java(classes: &Path, libraries: &[PathBuf], main_class: &str) -> Command {
    let mut command = Command::new("java");
    command.args(["-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8", "-cp"]);
    command.arg(join(&[&[classes.to_owned()], libraries].concat())).arg(main_class);
    command
}

pub fn join(classpath: &[PathBuf]) -> OsString {
    std::env::join_paths(classpath).unwrap()
}

/// So that tests under wine find what those on Linux have compiled.
fn spelt_alike(classpath: &[PathBuf]) -> String {
    classpath.iter().map(|path| path.to_string_lossy().replace('\\', "/") + "\n").collect()
}
