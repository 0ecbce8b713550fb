//! `docs/maintainers/limits.md` states each constant, with its value.

use std::collections::BTreeMap;

#[path = "../../../src/input/limits.rs"]
mod constants;

macro_rules! values {
    ($($name:ident)*) => { BTreeMap::from([$((stringify!($name), constants::$name as u64)),*]) };
}

/// A number such as `50,000` or `64 MiB`.
fn number(text: &str) -> u64 {
    let (digits, unit) = text.split_once(' ').unwrap_or((text, ""));
    let shift = ["", "KiB", "MiB", "GiB"].iter().position(|it| *it == unit).unwrap() * 10;
    digits.replace(',', "").parse::<u64>().unwrap() << shift
}

#[test]
fn the_page_has_the_numbers_of_the_code() {
    let values = values!(
        ALLOWANCE_BYTES ALLOWANCE_RATIO TOKEN_BYTES ARCHIVE_BYTES FILE_BYTES ENTRIES FOLDER_LINKS ARCHIVE_DEPTH
        DOCUMENT_DEPTH POM_DEPTH POM_LIST POM_EXPANSIONS POM_VALUE_BYTES POM_STEPS FLOW_STEPS FLOW_ALTERNATIVES
        FLOW_DEPTH FLOW_REACH CONTENT_HEADER_PARTS NAME_BYTES RUN_MODE_TERMS RUN_MODE_FOLDERS RUN_MODE_STEPS
        ALTERNATIVES COMPONENT_PATTERNS DOCVIEW_PATH_BYTES FILTER_RULES FILTER_STEPS PATTERN_BYTES
        KEPT_ANSWER_BYTES NESTED_MEMORY_BYTES ACL_STEPS SESSION_STEPS SMALL_QUESTION_STEPS BUNDLE_HOPS LINKED_BUNDLES SESSION_LINKS
        SEARCHED_DOCVIEW_BYTES REPOINIT_STEPS SUGGESTION_CANDIDATES SUGGESTION_BYTES QUESTION_STEPS QUESTION_DEPTH FINDINGS
        FINDING_BYTES QUOTE_BYTES REPORT_QUOTE_BYTES PROBLEMS BASELINE_CANDIDATES FOLLOWED_PATH_BYTES TEMPLATE_VALUES
    );
    let read = |name| std::fs::read_to_string(testkit::root().join(name)).unwrap();
    assert_eq!(read("src/input/limits.rs").matches("pub const").count(), values.len(), "list the new limit here");
    let page = read("docs/maintainers/limits.md");
    // A row ends with its number, and a comment that names the constant.
    let rows = page.lines().filter_map(|row| row.strip_suffix(" --> |")?.rsplit_once("| ")?.1.split_once(" <!-- "));
    assert_eq!(BTreeMap::from_iter(rows.map(|(value, name)| (name, number(value)))), values);
}
