//! What the code does with the session of each login, and which privileges that takes.

mod adaptation;
mod collections;
mod effects;
mod exits;
mod index;
mod operands;
mod place;
mod row;
mod table;
mod walk;

pub use place::Place;

use place::Configured;

use super::logins::{self, Asked};
use super::{Api, Route, Use, marks};
use crate::format::class::Reference;
use crate::jcr::privilege::Privileges;
use crate::jvm::{Analysis, Arenas, ClassPath, Instruction, Outline, Point, Precision, Program, Site, dotted};
use walk::Walk;

/// All that is done with one session, and with the objects that come from it.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub needs: Vec<Need>,
    /// Where it could not be followed.
    pub ends: Vec<End>,
    /// Where it may go on in another bundle.
    pub links: Vec<Link>,
}

/// A login in one chain of callers.
#[derive(Clone, Debug)]
pub struct Opening {
    pub login: Use,
    /// Empty for an admin login.
    pub asked: Vec<Asked>,
    /// The calls that lead to the login, as far as they decide what it asks for.
    pub callers: Vec<Site>,
    pub usage: Usage,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    pub site: Site,
    /// As `Class.method`.
    pub call: String,
    /// It is one of these.
    pub places: Vec<Place>,
    /// None for a node that the call makes.
    pub privileges: Privileges,
    pub certainty: Certainty,
    /// It rests on a row for AEM.
    pub is_unverified: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Sure,
    /// Sure, unless one of these nodes exists.
    IfAbsent(Vec<Place>),
    Perhaps,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub site: Site,
    /// As a clause, such as "it is passed to `A.b`".
    pub reason: String,
}

/// A method through which an object leaves its bundle.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    /// What ends the trail unless another bundle takes it up.
    pub end: Option<End>,
    site: Site,
    /// The method's class and, for a result, the interfaces of that too.
    pub classes: Vec<Vec<u8>>,
    name: Vec<u8>,
    descriptor: Vec<u8>,
    /// The operand that it is passed as. With none, it is returned.
    pub position: Option<usize>,
    place: Place,
    /// What each operand is as a path.
    paths: Vec<Vec<Place>>,
    is_sure: bool,
}

impl Usage {
    pub fn ending(site: &Site, reason: &str) -> Self {
        Self { ends: vec![End { site: site.clone(), reason: reason.to_owned() }], ..Self::default() }
    }

    pub fn in_doubt(mut self) -> Self {
        self.needs.iter_mut().for_each(|need| need.certainty = Certainty::Perhaps);
        self
    }

    /// Takes in a project's configs, after which no place is a property.
    pub fn configure(&mut self, values: &Configured) {
        for need in &mut self.needs {
            let absent = if let Certainty::IfAbsent(places) = &mut need.certainty { Some(places) } else { None };
            let has_property = |places: &&mut Vec<Place>| places.iter().any(|it| matches!(it, Place::Configured(..)));
            for places in absent.into_iter().chain([&mut need.places]).filter(has_property) {
                *places = places.iter().flat_map(|it| it.configured(values)).collect();
            }
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.needs.extend(other.needs);
        self.ends.extend(other.ends);
        self.links.extend(other.links);
    }
}

impl Opening {
    fn unfollowed(login: &Use, reason: &str) -> Self {
        Self { login: login.clone(), asked: Vec::new(), callers: Vec::new(), usage: Usage::ending(&login.site, reason) }
    }

    pub fn sites(&self) -> impl Iterator<Item = &Site> {
        std::iter::once(&self.login.site).chain(&self.callers)
    }
}

impl Link {
    pub fn cut_short(self) -> End {
        self.end.unwrap_or(End { site: self.site, reason: TOO_FAR.to_owned() })
    }

    /// The Java packages of its classes, with dots.
    pub fn packages(&self) -> impl Iterator<Item = String> {
        self.classes.iter().filter_map(|it| Some(dotted(it).rsplit_once('.')?.0.to_owned()))
    }

    /// False if [`of_links`] is sure to have no answer.
    pub fn may_go_on_in(&self, outline: &Outline) -> bool {
        self.methods().any(|it| if self.position.is_some() { outline.may_have(it.owner) } else { outline.may_use(it) })
    }

    fn methods(&self) -> impl Iterator<Item = Reference<'_>> {
        self.classes.iter().map(|owner| Reference { owner, name: &self.name, descriptor: &self.descriptor })
    }
}

const TOO_FAR: &str = "it passes through more code than can be followed";

/// Past the class path's budget none is followed, as it is chance which was cut short.
pub fn of_logins(classes: &ClassPath, logins: &[&Use]) -> Vec<Opening> {
    let mut openings = classes.tasks(logins, |program, login| openings(program, login));
    if !openings.is_empty() && !classes.marked(marks::UNCOMPILED).is_empty() {
        let reason = "it may reach a method that did not compile; build the bundle again";
        openings.iter_mut().for_each(|it| it.usage.absorb(Usage::ending(&it.login.site, reason)));
    }
    let unfollowed = |login: &&Use| Opening::unfollowed(login, TOO_FAR);
    if classes.steps_taken().is_some() { openings } else { logins.iter().map(unfollowed).collect() }
}

fn openings(program: &Program, login: &Use) -> Vec<Opening> {
    let unfollowed = |reason| vec![Opening::unfollowed(login, reason)];
    let Some(call) = login.instruction(program).filter(|_| login.route == Route::Call) else {
        return unfollowed("the login method is not called directly");
    };
    if login.api == Api::ServiceImpersonation {
        return unfollowed("the session is another user's");
    }
    let arenas = Arenas::default();
    let analysis = Analysis::new(program, &arenas, Precision::Certain);
    let (points, is_complete) = analysis.each_context(call, |point| {
        let asked = if login.api.is_admin() { Vec::new() } else { logins::asked_at(&analysis, point, login.api) };
        Vec::from_iter(analysis.can_run(point).then_some((point, asked)))
    });
    if !is_complete {
        return unfollowed(TOO_FAR);
    }
    let analysis = analysis.with_small_questions();
    let follow = |(point, asked): (_, Vec<Asked>)| {
        analysis.renew_budget();
        // Where a branch picks the subservice, the same branch may pick what is done.
        let is_sure = asked.iter().filter(|it| it.certain || it.is_named()).count() <= 1;
        let callers = Point::outward(point).skip(1).map(|it| it.site()).collect();
        Opening {
            login: login.clone(),
            asked,
            callers,
            usage: Walk::from_result(&analysis, point, &Place::Unknown, is_sure).run(call),
        }
    };
    points.into_iter().map(follow).collect()
}

/// For each link from another bundle, what this class path does with it. `None` if it has nothing to do with it.
pub fn of_links(classes: &ClassPath, links: &[&Link]) -> Vec<Option<Usage>> {
    let usages = classes.tasks(links, |program, link| vec![take_up(program, link)]);
    let ending = |link: &&Link| link.end.as_ref().map(|it| Usage::ending(&it.site, TOO_FAR));
    if classes.steps_taken().is_some() { usages } else { links.iter().map(ending).collect() }
}

fn take_up<'p>(program: &Program<'p>, link: &Link) -> Option<Usage> {
    let arenas = Arenas::default();
    let analysis = Analysis::new(program, &arenas, Precision::Exact).with_small_questions();
    let mut usages = Vec::new();
    for wanted in link.methods() {
        let Some(position) = link.position else {
            let follow = |call: Instruction<'p>| {
                Walk::from_result(&analysis, analysis.anywhere(call), &link.place, link.is_sure).run(call)
            };
            usages.extend(program.calls_to(wanted).into_iter().map(follow));
            continue;
        };
        let bodies = program.implementations(wanted);
        for &method in &bodies {
            let walk = Walk::from_parameter(&analysis, method, position, link, link.is_sure && bodies.len() == 1);
            usages.push(method.links().next().map(|first| walk.run(first)).unwrap_or_default());
        }
    }
    usages.into_iter().reduce(|mut all, next| {
        all.absorb(next);
        all
    })
}
