//! The logins of released bundles, against a list that was checked with their source code.

use std::collections::BTreeMap;

use testkit::corpus;

use super::Subservice;
use crate::code::analyse;
use crate::input::Container;

#[test]
fn released_bundles_ask_for_what_their_source_says() {
    let mut jars = BTreeMap::new();
    for file in corpus::files() {
        collect_jars(file.file_name().unwrap().to_str().unwrap(), std::fs::read(&file).unwrap(), &mut jars);
    }
    let mut found = String::new();
    for (name, bytes) in jars {
        let (jar, mut problems) = (Container::from_bytes(name.clone(), bytes, 0).unwrap(), Vec::new());
        let logins = analyse(&jar, None, crate::code::Followed::Admin, Vec::new, &mut problems).logins;
        assert!(problems.is_empty(), "{problems:?}");
        found.extend((!logins.is_empty()).then(|| format!("# {name}\n")));
        for login in logins {
            let site = login.call.site;
            found += &format!("{}:{}", site.class, site.line.unwrap());
            for asked in login.asked {
                let doubt = if asked.certain { "" } else { "maybe:" };
                found += &match asked.subservice {
                    Subservice::Bare => format!(" {doubt}-"),
                    Subservice::Named(name) => format!(" {doubt}{name}"),
                    Subservice::Unresolved(_) => " ?".to_owned(),
                };
            }
            found += "\n";
        }
    }
    let expected = std::fs::read_to_string(testkit::root().join("tests/it/corpus/logins.txt")).unwrap();
    assert!(found.lines().eq(expected.lines()), "found:\n{found}");
    let logins = || found.lines().filter(|line| !line.starts_with('#'));
    assert!(logins().filter(|line| !line.ends_with('?')).count() * 100 >= logins().count() * 95);
}

/// A jar itself, or the jars in a content package and its subpackages.
fn collect_jars(name: &str, bytes: Vec<u8>, jars: &mut BTreeMap<String, Vec<u8>>) {
    if name.ends_with(".jar") {
        jars.insert(name.rsplit('/').next().unwrap().to_owned(), bytes);
    } else if name.ends_with(".zip") {
        corpus::unzip(&bytes).into_iter().for_each(|(name, bytes)| collect_jars(&name, bytes, jars));
    }
}
