//! `privileges --format json`.

use serde_json::{Value, json};

use crate::advice::grants;
use crate::code::needs::{Certainty, End, Need, Place};
use crate::jcr::location::Reach;
use crate::privileges::View;
use crate::report::Pieces;
use crate::report::json::{compact, problems, streamed, unless_empty};
use crate::report::logins::json::{placed, site};
use crate::sling::Inspection;
use crate::sling::needs::{Unused, Verdict};

pub fn render<'a>(inspection: &Inspection, views: &'a [View]) -> Pieces<'a> {
    let body =
        json!({ "target": inspection.target.name(), "services": [], "problems": problems(&inspection.problems) });
    streamed(body, vec![("services", Box::new(views.iter().map(service)))])
}

fn service(view: &View) -> Value {
    let service = view.service;
    let needs = service.judged().flat_map(|(it, verdict)| it.places.iter().map(move |place| need(it, place, verdict)));
    let doubts =
        view.holders.iter().filter_map(|it| Some(json!({ "principal": it.name, "reason": it.doubt.as_ref()? })));
    service_with(
        view,
        json!({
            "logins": Vec::from_iter(service.logins.iter().map(|(it, followed)| json!({ "site": site(it), "followed": followed }))),
            "needs": Vec::from_iter(needs),
            "ends": Vec::from_iter(service.ends.iter().map(end)),
            "unseen_grants": service.blind_spot,
            "unseen_uses": unless_empty(doubts),
            "unused": Vec::from_iter(view.holders.iter().flat_map(|it| &it.unused).map(unused)),
            "repoinit": *view.repoinit,
        }),
    )
}

/// The keys that say which service it is, then the members of `details`.
pub fn service_with(view: &View, details: Value) -> Value {
    let mut object = json!({
        "application": view.application,
        "bundle": view.bundle,
        "subservice": view.service.subservice,
        "principals": Vec::from_iter(view.holders.iter().map(|it| &it.name)),
        "complete": view.service.is_complete(),
    });
    if let (Value::Object(members), Value::Object(details)) = (&mut object, details) {
        members.extend(details);
    }
    compact(object)
}

pub fn end(end: &End) -> Value {
    json!({ "site": site(&end.site), "reason": end.reason })
}

fn need(need: &Need, place: &Place, verdict: Verdict) -> Value {
    let text = |is_prefix: bool| place.location().filter(|it| (it.reach == Reach::Prefix) == is_prefix);
    compact(json!({
        "path": text(false).map(|it| it.folder()),
        "with_descendants": text(false).filter(|it| it.reach == Reach::Tree).map(|_| true),
        "prefix": text(true).map(|it| &it.text),
        "privileges": need.privileges.names(),
        "call": need.call,
        "site": site(&need.site),
        "state": super::state(verdict),
        "missing": if let Verdict::Missing(it) = verdict { Some(it.names()) } else { None },
        "certain": need.certainty == Certainty::Sure,
        "unverified": need.is_unverified.then_some(true),
    }))
}

fn unused(Unused { grant, privileges, narrower, .. }: &Unused) -> Value {
    let members = json!({
        "principal": grant.principal,
        "path": grant.path,
        "privileges": privileges.names(),
        "narrower": Vec::from_iter(narrower.iter().map(grants::entry)),
    });
    placed(members, Some(&grant.place))
}
