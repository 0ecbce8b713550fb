//! Which subservice each service login asks for.

#[cfg(test)]
mod corpus_tests;
mod factory;
#[cfg(test)]
mod tests;

use super::{Api, Route, Use};
use crate::jvm::{
    Analysis, Arenas, Candidate, ClassPath, Definition, Instruction, Key, Operand, Point, Precision, Program, Property,
    Site, Value, Values,
};
use crate::message::Message;

const KEY: &str = "sling.service.subservice";

/// One instruction that logs in as a service.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Login {
    pub call: Use,
    /// Never empty; sorted, and each [`Subservice`] once.
    pub asked: Vec<Asked>,
    /// The factory may have been obtained by another bundle, whose name then counts and not this one's.
    pub foreign_factory: bool,
    /// The workspace that it names, where that is a constant.
    pub workspace: Option<String>,
}

/// One thing that a login can ask for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Asked {
    pub subservice: Subservice,
    /// Where the name is written, if that is another method than the login's: the caller of a helper.
    pub stated_at: Option<Site>,
    /// The helper's other callers that name it.
    pub also_stated_at: Vec<Site>,
    /// The key of the map that was probably meant to be `sling.service.subservice`.
    pub wrong_key: Option<String>,
    /// False where the value may lie on a path that never runs, such as a field's initial `null`.
    /// No error rests on such a one.
    pub certain: bool,
    /// The config property that it is the default or a value of.
    pub property: Option<Property>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subservice {
    /// The login names none.
    Bare,
    Named(String),
    /// Why it cannot be known, as a clause: "it is read from a configuration".
    Unresolved(Message),
}

impl Login {
    /// Takes in a project's configs. `values` gives those of a property, and whether its default never counts.
    pub fn configure(&mut self, values: impl Fn(&Property) -> (Vec<String>, bool)) {
        let configured = |asked: Asked| {
            let Some(property) = &asked.property else { return vec![asked] };
            let (values, hides_default) = values(property);
            let named =
                |it: &String| Some(Asked { subservice: Subservice::Named(property.text_with(it)?), ..asked.clone() });
            let mut all: Vec<_> = values.iter().filter_map(named).collect();
            let is_replaced = !all.is_empty() && (hides_default || property.default.is_none());
            all.extend((!is_replaced).then_some(asked));
            all
        };
        self.asked = each_once(std::mem::take(&mut self.asked).into_iter().flat_map(configured).collect());
    }
}

pub fn resolve(classes: &ClassPath, calls: &[Use]) -> Vec<Login> {
    let mut logins = classes.tasks(calls, |program, call| Vec::from_iter(login(program, call)));
    logins.sort();
    logins.dedup();
    logins
}

fn login(program: &Program, call: &Use) -> Option<Login> {
    let unresolved = |reason: &'static str| Asked::plain(Subservice::Unresolved(reason.into()));
    let mut login = Login { call: call.clone(), asked: Vec::new(), foreign_factory: false, workspace: None };
    let Some((instruction, receiver)) = locate(program, call) else {
        return Some(Login {
            asked: vec![unresolved("the login method is looked up by its name at run time")],
            ..login
        });
    };
    if only_delegates(program, instruction, call.api) {
        return None;
    }
    let arenas = Arenas::default();
    let analysis = Analysis::new(program, &arenas, Precision::Certain);
    let values = analysis.in_each_context(instruction, |point| subservices(&analysis, point, receiver, call.api));
    login.asked = each_once(values.iter().map(|it| describe(it, instruction)).collect());
    login.asked.extend(login.asked.is_empty().then(|| unresolved("no code in the bundle reaches it")));
    if let (Route::Call, Some(&Operand::One(Definition::Constant(index)))) =
        (call.route, program.operands(instruction).last())
    {
        let name = instruction.method.owner.class.pool().string(index).filter(|_| call.api != Api::ServiceResolver);
        login.workspace = name.map(|it| String::from_utf8_lossy(it).into_owned());
    }
    let coarse = Analysis::new(program, &arenas, Precision::Coarse);
    login.foreign_factory = factory::is_foreign(&coarse, coarse.anywhere(instruction), receiver);
    Some(login)
}

/// The instruction, if it names the login method itself, and which of its operands the factory is.
fn locate<'p>(program: &Program<'p>, call: &Use) -> Option<(Instruction<'p>, usize)> {
    let instruction = call.instruction(program)?;
    let receiver = match call.route {
        Route::Call | Route::Reference => instruction.target().filter(|it| Api::named(it.name).is_some()).map(|_| 0),
        Route::GroovyCall => {
            program.dynamic_call(instruction).filter(|it| Api::named(it.name).is_some()).map(|it| it.receiver)
        }
        Route::Reflection | Route::HandleLookup => None,
    };
    Some((instruction, receiver?))
}

/// A wrapper of a factory asks for nothing itself, and each call of the wrapper counts as a login anyway.
fn only_delegates<'p>(program: &Program<'p>, call: Instruction<'p>, api: Api) -> bool {
    let wrapper = call.method.reference();
    Api::of(wrapper.name, wrapper.descriptor) == Some(api)
        && !call.method.member.is_static()
        && program.operands(call).get(1) == Some(&Operand::parameter(1))
}

/// What a direct call asks for in one chain of callers.
pub(super) fn asked_at<'p>(analysis: &Analysis<'p>, login: Point<'p>, api: Api) -> Vec<Asked> {
    each_once(subservices(analysis, login, 0, api).iter().map(|it| describe(it, *login)).collect())
}

fn subservices<'p>(analysis: &Analysis<'p>, login: Point<'p>, receiver: usize, api: Api) -> Values<'p> {
    match api {
        Api::ServiceResolver => analysis.contents(login, receiver + 1, &Key::Entry(KEY.to_owned())),
        _ => analysis.values(login, receiver + 1),
    }
}

fn describe(found: &Candidate, login: Instruction) -> Asked {
    let unresolved = || Subservice::Unresolved(found.value.reason());
    let asked = match &found.value {
        Value::Text(name) => Asked::plain(Subservice::Named(name.clone())),
        Value::Property(property) => {
            let default = property.default_text().map_or_else(unresolved, Subservice::Named);
            Asked { property: Some(Property::clone(property)), certain: false, ..Asked::plain(default) }
        }
        Value::Absent(keys) => {
            Asked { wrong_key: keys.iter().find(|it| is_near_miss(it)).cloned(), ..Asked::plain(Subservice::Bare) }
        }
        // Sling ignores a value that is not a string.
        _ if found.is_no_string() => Asked::plain(Subservice::Bare),
        _ => Asked::plain(unresolved()),
    };
    let stated_at = found.stated_at.filter(|it| it.method.id() != login.method.id()).map(Instruction::site);
    Asked { stated_at, certain: asked.certain && found.is_certain, ..asked }
}

/// `user.name` is the key of an ordinary login, which a service login ignores.
fn is_near_miss(key: &str) -> bool {
    let lower = key.to_ascii_lowercase();
    key == "user.name"
        || (lower.contains("service") && key != "sling.service.bundle")
        || (key.len() < 2 * KEY.len() && strsim::levenshtein(&lower, KEY) <= 4)
}

impl Asked {
    pub fn is_named(&self) -> bool {
        self.subservice != Subservice::Bare
    }

    fn plain(subservice: Subservice) -> Self {
        Self { subservice, stated_at: None, also_stated_at: Vec::new(), wrong_key: None, certain: true, property: None }
    }
}

/// Of several ways to one subservice, a certain one is kept.
fn each_once(mut asked: Vec<Asked>) -> Vec<Asked> {
    asked.sort_by_cached_key(|it| (it.subservice.clone(), !it.certain, it.wrong_key.is_none(), it.clone()));
    asked.dedup_by(|other, kept| {
        let is_alike =
            (&other.subservice, other.certain, &other.wrong_key) == (&kept.subservice, kept.certain, &kept.wrong_key);
        let last = kept.also_stated_at.last().or(kept.stated_at.as_ref());
        let site = other.stated_at.clone().filter(|site| is_alike && Some(site) != last);
        kept.also_stated_at.extend(site);
        other.subservice == kept.subservice
    });
    asked
}
