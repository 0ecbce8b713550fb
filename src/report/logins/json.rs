//! `logins --format json`: one row for each call site, subservice and route.

use serde_json::{Value, json};

use super::{status_name, user_state};
use crate::code::{Site, Subservice};
use crate::logins::{ApplicationView, BundleView, Call, GrantView, Route, ServiceView, UserView};
use crate::report::Pieces;
use crate::report::json::{Items, compact, problems, streamed, unless_empty};
use crate::sling::Inspection;
use crate::sling::run_modes::RunModes;
use crate::source::Place;

pub fn render<'a>(inspection: &Inspection, applications: &'a [ApplicationView]) -> Pieces<'a> {
    let body = json!({ "target": inspection.target.name(), "logins": [], "problems": problems(&inspection.problems) });
    streamed(body, vec![("logins", rows(applications))])
}

pub fn rows(applications: &[ApplicationView]) -> Items<'_> {
    let bundles = applications.iter().flat_map(|app| app.bundles.iter().map(move |bundle| (app, bundle)));
    let services = bundles.flat_map(|(app, bundle)| bundle.services.iter().map(move |service| (app, bundle, service)));
    Box::new(services.flat_map(|(app, bundle, service)| {
        let routes = move |call| service.routes.iter().map(move |route| row(app, bundle, service, call, route));
        service.calls.iter().flat_map(routes)
    }))
}

fn row(app: &ApplicationView, bundle: &BundleView, service: &ServiceView, call: &Call, route: &Route) -> Value {
    let (subservice, reason) = match &service.subservice {
        Subservice::Bare => (None, None),
        Subservice::Named(name) => (Some(name), None),
        Subservice::Unresolved(reason) => (None, Some(&reason.text)),
    };
    let mapping = route.mapping.as_ref();
    let mut row = json!({
        "application": app.name,
        "bundle": bundle.service,
        "artifact": bundle.artifact,
        "class": call.site.class,
        "method": call.site.method,
        "source": call.site.source_file,
        "line": call.site.line,
        "api": call.api,
        "stated_at": call.stated_at.as_ref().map(site),
        "also_stated_at": unless_empty(call.also_stated_at.iter().map(site)),
        "subservice": subservice,
        "resolved": reason.is_none(),
        "reason": reason,
        "run_modes": route.run_modes.as_ref().map(RunModes::specs),
        "status": status_name(route.status),
        "principals": route.principals,
        "mapping": mapping.map(|it| placed(json!({ "text": it.text, "remark": it.remark }), it.place.as_ref())),
        "users": unless_empty(route.users.iter().map(user)),
        "grants": unless_empty(route.grants.iter().map(grant)),
    });
    if let Some(members) = row.as_object_mut() {
        members.retain(|key, value| key == "subservice" || !value.is_null());
    }
    row
}

pub fn site(site: &Site) -> Value {
    compact(json!({ "class": site.class, "method": site.method, "source": site.source_file, "line": site.line }))
}

fn user(user: &UserView) -> Value {
    placed(json!({ "name": user.name, "state": user_state(user.state).0 }), user.place.as_ref())
}

fn grant(grant: &GrantView) -> Value {
    let members = json!({
        "principal": grant.principal,
        "effect": if grant.allows { "allow" } else { "deny" },
        "privileges": grant.privileges,
        "path": grant.path,
        "restrictions": unless_empty(grant.restrictions.iter().map(|it| json!(it))),
        "run_modes": grant.run_modes.as_ref().map(RunModes::specs),
    });
    placed(members, Some(&grant.place))
}

pub fn placed(mut object: Value, place: Option<&Place>) -> Value {
    if let Some(place) = place {
        object["artifact"] = json!(*place.origin().artifact);
        object["entry"] = json!(place.origin().entry);
        object["line"] = json!(place.position().map(|(line, _)| line));
    }
    compact(object)
}
