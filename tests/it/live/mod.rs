//! Our predictions, held against a running Sling. `docs/maintainers/agreement.md` has the method.

mod bundles;
mod harness;
mod needs;
mod packages;
mod users;

use harness::Family;
pub use harness::probes::with_classes;

fn families() -> Vec<&'static Family> {
    [bundles::FAMILIES, packages::FAMILIES, users::FAMILIES].into_iter().flatten().collect()
}

#[test]
fn we_agree_with_the_record() {
    harness::replay(&families());
}

/// A sample, unless `RECORD` asks for the record to be rewritten.
#[test]
fn sling_answers_as_recorded() {
    match std::env::var("RECORD") {
        Ok(wanted) => harness::record(&families(), &wanted),
        Err(_) => harness::sample(&families()),
    }
}
