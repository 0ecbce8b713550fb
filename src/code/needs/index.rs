//! Which row a call has.

use std::sync::LazyLock;

use super::row::Found;
use super::table;
use crate::format::class::Reference;
use crate::jvm::models::Table;

/// With the number of each row.
static INDEX: LazyLock<Table<(Found, usize)>> = LazyLock::new(|| {
    let rows = table::SLING_AND_JCR.iter().map(|it| (it, false)).chain(table::AEM.iter().map(|it| (it, true)));
    Table::new(rows.enumerate().map(|(number, (&(classes, members, effects), is_unverified))| {
        (classes, members, (Found { effects, is_unverified }, number))
    }))
});

pub fn row_of(called: Reference) -> Option<Found> {
    INDEX.of(called).map(|it| it.0)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use testkit::{java, sling};

    use super::{INDEX, table};
    use crate::format::class::Class;

    /// `tests/it/live/needs` runs these probes on Sling.
    #[test]
    fn a_probe_reaches_each_row_of_sling_and_jcr() {
        let classes = java::compile_fixture("needs-probes", &sling::repository_api(), &["--release", "11"]);
        let mut reached = BTreeSet::new();
        for (_, bytes) in testkit::files(&classes) {
            let class = Class::parse(bytes.into()).unwrap();
            reached.extend(class.pool().members().filter_map(|it| INDEX.of(it)).map(|it| it.1));
        }
        let rows = table::SLING_AND_JCR.iter().enumerate();
        let unproven: Vec<_> = rows.filter(|(at, _)| !reached.contains(at)).map(|(_, row)| (row.0, row.1)).collect();
        assert!(unproven.is_empty(), "tests/java/needs-probes calls none of: {unproven:#?}");
    }
}
