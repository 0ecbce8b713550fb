//! `release --format json`.

use serde_json::{Value, json};

use super::{VERSION, wording};
use crate::check::Placed;
use crate::privileges::{Row, View, rows};
use crate::release::{Account, Changes, Checklist, Gap, Identity, Principal, Principals, Shipped, Step, Supply};
use crate::report::json::{compact, finding, problems, streamed, unless_empty};
use crate::report::logins::json::site;
use crate::report::privileges::json::{end, service_with};
use crate::report::privileges::state;
use crate::report::{Pieces, logins, verify};
use crate::suppress::Excuse;

pub fn render<'a>(checklist: &'a Checklist) -> Pieces<'a> {
    let body = json!({
        "tool": { "name": "slingcheck", "version": VERSION },
        "target": checklist.inspection.target.name(),
        "verdict": checklist.verdict().name(),
        "needs_review": checklist.all_steps().any(Step::needs_review).then_some(true),
        "projects": unless_empty(checklist.projects.iter().map(project)),
        "steps": checklist.all_steps().map(step).collect::<Value>(),
        "artifacts": checklist.artifacts.iter().map(artifact).collect::<Value>(),
        "logins": [],
        "services": unless_empty(checklist.services.all.iter().map(service)),
        "principals": unless_empty(checklist.principals.iter().flat_map(principals)),
        "changes": checklist.changes.as_ref().map(changes),
        "deployment": checklist.deployment.as_ref().map(verify::json::deployment),
        "problems": problems(&checklist.problems),
    });
    streamed(body, vec![("logins", logins::json::rows(&checklist.logins))])
}

fn step(step: &Step) -> Value {
    compact(json!({
        "id": step.id,
        "title": step.title,
        "heading": Some(step.heading).filter(|&it| it != step.title),
        "status": step.status().name(),
        "needs_review": step.needs_review().then_some(true),
        "summary": Some(step.summary()).filter(|it| !it.is_empty()),
        "not_checked": unless_empty(step.gaps.iter().map(Gap::sentence).map(Value::from)),
        "remarks": unless_empty(step.remarks.iter().map(|it| json!({ "severity": it.severity.name(), "text": it.sentence }))),
        "findings": unless_empty(step.findings.iter().map(|it| finding(it))),
        "excused": unless_empty(step.excused.iter().map(|it| excused(it))),
    }))
}

fn project(Identity { name, version, commit }: &Identity) -> Value {
    compact(json!({ "name": name, "version": version, "commit": commit }))
}

fn service(view: &View) -> Value {
    let service = view.service;
    service_with(
        view,
        json!({
            "needs": unless_empty(rows(service).iter().map(need)),
            "ends": unless_empty(service.ends.iter().map(end)),
            "unseen_grants": service.blind_spot,
        }),
    )
}

fn need(row: &Row) -> Value {
    compact(json!({
        "state": state(row.verdict),
        "privileges": (!row.only_asks()).then(|| row.privileges.names()),
        "path": row.is_placed.then_some(&row.place),
        "certain": row.is_sure,
        "unverified": row.first.is_unverified.then_some(true),
        "calls": row.calls,
        "call": row.first.call,
        "site": site(&row.first.site),
    }))
}

fn principals(all: &Principals) -> Vec<Value> {
    let account = |it: &Account| {
        compact(json!({
            "kind": wording::kind(it.kind).replace(' ', "-"),
            "supply": supply(it.supply),
            "ended": it.is_ended.then_some(true),
            "on": (!it.run_modes.is_always()).then(|| it.run_modes.label()),
        }))
    };
    let principal = |it: &Principal| {
        let grants = it.grants.iter().flat_map(|(&from, held)| {
            held.iter().map(move |((modes, privileges), paths)| {
                let on = Some(modes).filter(|it| !it.is_empty());
                compact(json!({ "privileges": privileges, "paths": paths, "on": on, "supply": supply(from) }))
            })
        });
        let unused = it.unused.iter().map(|it| json!({ "path": it.grant.path, "privileges": it.privileges.names() }));
        compact(json!({
            "application": all.application,
            "name": it.name,
            "accounts": unless_empty(it.accounts.iter().map(account)),
            "used_by_login": it.is_reached,
            "member_of": unless_empty(it.groups.iter().map(|it| json!(it))),
            "grants": unless_empty(grants),
            "unused": unless_empty(unused),
        }))
    };
    all.all.iter().map(principal).collect()
}

fn supply(supply: Supply) -> &'static str {
    match supply {
        Supply::Shipped => "shipped",
        Supply::Faulty => "faulty",
        Supply::Context => "context",
    }
}

fn excused(placed: &Placed) -> Value {
    let mut value = finding(placed);
    value["excuse"] = match &placed.excuse {
        Some(Excuse::Waiver { reason, expires, .. }) => {
            compact(json!({ "kind": "waiver", "reason": reason, "expires": expires }))
        }
        _ => json!({ "kind": "baseline" }),
    };
    value
}

fn artifact(Shipped { path, sha256, symbolic_name, sources }: &Shipped) -> Value {
    compact(json!({ "path": path, "sha256": sha256, "symbolic_name": symbolic_name, "sources": sources }))
}

fn changes(changes: &Changes) -> Value {
    let mut value = json!({ "previous": changes.previous, "compared": !changes.groups.is_empty() });
    for group in &changes.groups {
        value[group.kind.key()] = json!({ "gained": group.gained, "lost": group.lost });
    }
    value
}
