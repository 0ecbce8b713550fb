//! Bounds on what an input can cost. Each is far above real use; `docs/maintainers/limits.md` says what happens past it.

const MIB: u64 = 1024 * 1024;

/// Bytes that any archive or folder may take to unpack and analyse, with all that is nested in it.
pub const ALLOWANCE_BYTES: u64 = 256 * MIB;
/// Further bytes that it may take for each of its own.
pub const ALLOWANCE_RATIO: u64 = 100;
/// What a word, a punctuation mark or a line break takes from the allowance when it is parsed.
pub const TOKEN_BYTES: usize = 64;
/// Bytes of one archive, on disk or inflated from another.
pub const ARCHIVE_BYTES: u64 = 4096 * MIB;
/// Bytes of one class, descriptor, config, pom or script.
pub const FILE_BYTES: u64 = 64 * MIB;
/// Entries of one archive or folder.
pub const ENTRIES: usize = 1_000_000;
/// Links to folders that are followed in the sources of one package or bundle.
pub const FOLDER_LINKS: usize = 1000;
/// Archives inside archives.
pub const ARCHIVE_DEPTH: usize = 8;
/// Nested XML elements, or JSON objects and arrays.
pub const DOCUMENT_DEPTH: usize = 256;
/// Parents of one pom, BOMs that import BOMs, included bnd files, or properties that name properties.
pub const POM_DEPTH: usize = 64;
/// Children of one element of a pom, such as its properties or a plugin's executions.
pub const POM_LIST: usize = 5000;
/// Property references that one pom value expands, with those of the properties it names.
pub const POM_EXPANSIONS: usize = 1000;
/// Bytes of one pom value, with its properties filled in.
pub const POM_VALUE_BYTES: u64 = MIB;
/// Property references that are expanded for one module, and KiB of text that they give.
pub const POM_STEPS: u64 = 500_000;
/// Steps spent on following values through the bytecode of one class path.
pub const FLOW_STEPS: usize = 50_000_000;
/// Things that one variable can be at one place; further ones count as unknown.
pub const FLOW_ALTERNATIVES: usize = 256;
/// Nested calls that a returned value is followed into; past them it counts as unknown.
pub const FLOW_DEPTH: usize = 16;
/// Of a path in repoinit whose existence is followed.
pub const FOLLOWED_PATH_BYTES: usize = 1024;
/// Values that the loops and variables of one AC Tool file expand to; the rest stays a template.
pub const TEMPLATE_VALUES: usize = 200_000;
/// Places that one open question about a value visits; past them it counts as unknown.
pub const FLOW_REACH: usize = 500;
/// Paths, parameters and commas of one `Sling-Initial-Content` header.
pub const CONTENT_HEADER_PARTS: usize = 2_000;
/// Bytes of an entry's name, a node's path, a symbolic name or an XML namespace.
pub const NAME_BYTES: usize = 4096;
/// Run modes in the name of one config folder.
pub const RUN_MODE_TERMS: usize = 32;
/// Different run-mode conditions among an application's config folders, or the install folders of one archive.
pub const RUN_MODE_FOLDERS: usize = 256;
/// Steps spent on which mappings of one application serve which instances, bundles and references.
pub const RUN_MODE_STEPS: u64 = 500_000_000;
/// Applications in one run, which there are when the inputs hold a bundle or package in several versions.
pub const ALTERNATIVES: usize = 256;
/// Paths with a wildcard in one `Service-Component` header.
pub const COMPONENT_PATTERNS: usize = 256;
/// Bytes of the paths of all nodes in one FileVault XML file.
pub const DOCVIEW_PATH_BYTES: usize = 64 << 20;
/// Roots and patterns of one package's filter.
pub const FILTER_RULES: usize = 100_000;
/// Steps spent on matching the paths of one package against its filter.
pub const FILTER_STEPS: u64 = 500_000_000;
/// Bytes of a filter's or an allow list's compiled regular expression; a larger one counts as unknown.
pub const PATTERN_BYTES: usize = 256 << 10;
/// Bytes of a `.content.xml` that is searched for policies and configs although its path promises none.
pub const SEARCHED_DOCVIEW_BYTES: u64 = MIB;
/// Grants that an application's repoinit scripts make, and earlier entries that their statements revisit.
pub const REPOINIT_STEPS: usize = 1_000_000;
/// Entries that one rule, or the comparison of two releases, holds grants against; further grants count as written.
pub const ACL_STEPS: u64 = 20_000_000;
/// Names that a misspelt one is compared with.
pub const SUGGESTION_CANDIDATES: usize = 500;
/// Bytes of a name that is searched for typos.
pub const SUGGESTION_BYTES: usize = 256;
/// Steps spent on one question about bytecode, such as a login's subservice; past them it counts as unknown.
pub const QUESTION_STEPS: usize = 1_000_000;
/// Steps spent on following one session; past them its trail ends.
pub const SESSION_STEPS: usize = 200_000;
/// Steps spent on one path that a session is used with; past them it counts as unknown.
pub const SMALL_QUESTION_STEPS: usize = 2_000;
/// Questions about values that wait for an answer at once.
pub const QUESTION_DEPTH: usize = 64;
/// Bytes of the answers that one analysis keeps; further ones are worked out anew.
pub const KEPT_ANSWER_BYTES: usize = 8 << 20;
/// Bytes of a nested archive that is inflated into memory; a larger one goes to a temporary file.
pub const NESTED_MEMORY_BYTES: u64 = 32 << 20;
/// Findings of one run.
pub const FINDINGS: usize = 50_000;
/// Inputs that could not be checked and are named with their cause; further ones are counted.
pub const PROBLEMS: usize = 1000;
/// Bytes of a finding's message, help or label; past them the middle is left out.
pub const FINDING_BYTES: usize = 8 << 10;
/// Bytes of the lines that one finding quotes; longer ones are only named.
pub const QUOTE_BYTES: usize = 64 << 10;
/// Bytes that one report quotes; further places are only named.
pub const REPORT_QUOTE_BYTES: u64 = 8 * MIB;
/// Baseline entries for one rule and one place that a finding is compared with; past them it counts as new.
pub const BASELINE_CANDIDATES: usize = 500;
/// How many times a session is followed from one bundle into another.
pub const BUNDLE_HOPS: usize = 3;
/// Bundles that share a Java package, for a session to be followed among them.
pub const LINKED_BUNDLES: usize = 4;
/// Calls and returns by which one session leaves its bundle, for it to be followed.
pub const SESSION_LINKS: usize = 32;
