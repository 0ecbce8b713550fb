//! `slingcheck explain`.

use super::{Outcome, output};
use crate::input::InputError;
use crate::rules::{RULES, Rule};

pub fn run(id: Option<&str>) -> Result<Outcome, InputError> {
    match id {
        Some(id) => output::print([Rule::named(id).map_err(|cause| InputError::new("explain", cause))?.page])?,
        None => output::print([list()])?,
    }
    Ok(Outcome::Passed)
}

fn list() -> String {
    let width = RULES.iter().map(|rule| rule.id.len()).max().unwrap_or(0);
    let rows = RULES.iter().map(|rule| format!("{:width$}  {:7}  {}\n", rule.id, rule.severity.name(), rule.summary()));
    rows.collect::<String>() + "\nFor a rule's page, run `slingcheck explain RULE`.\n"
}
