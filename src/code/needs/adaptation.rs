//! Where Sling hands an object on: `adaptTo` with its maps, models and adapter factories, and the resource visitor.

use super::Certainty;
use super::place::{Place, Step};
use super::row::{At, Classes, Condition, Relative, Start};
use super::table::{OF_AEM, PLAIN};
use super::walk::{Held, Kind, Walk};
use crate::code::sessions::{Handle, is_bound};
use crate::format::class::{Op, Reference, descriptor};
use crate::jcr::privilege::Privileges;
use crate::jvm::models::Names;
use crate::jvm::{LoadedClass, Use};

const THIS: At = At(Start::This, Relative::Itself);
static OF_REPOSITORY: Classes = Classes::new(|| {
    Names::new(
        "javax/jcr/* org/apache/jackrabbit/api/* org/apache/sling/api/resource/Resource \
    org/apache/sling/api/resource/ResourceResolver",
    )
});
static MANAGERS: Classes = Classes::new(|| Names::new("*Manager *Session */QueryBuilder"));

const GET_ADAPTER: Reference = Reference {
    owner: b"org/apache/sling/api/adapter/AdapterFactory",
    name: b"getAdapter",
    descriptor: b"(Ljava/lang/Object;Ljava/lang/Class;)Ljava/lang/Object;",
};
const VISIT: Reference = Reference {
    owner: b"org/apache/sling/api/resource/AbstractResourceVisitor",
    name: b"visit",
    descriptor: b"(Lorg/apache/sling/api/resource/Resource;)V",
};

impl<'p> Walk<'_, 'p> {
    /// The class is the operand at `class`.
    pub(super) fn adapt(&mut self, used: Use<'p, Held>, class: usize) {
        let (point, place) = (used.point, self.place_of(used));
        for class in self.analysis.values(point, class) {
            let Some(class) = class.class_literal() else {
                return self.end(*point, "it is adapted to a class that is not known");
            };
            let models = self.models(class);
            let kind = match class {
                _ if class.ends_with(b"/ModifiableValueMap") || class.ends_with(b"/PersistableValueMap") => {
                    self.need(used, Privileges::MODIFY, vec![place.clone()], Certainty::Sure, false);
                    Kind::Properties
                }
                _ if OF_AEM.contains(class) && MANAGERS.contains(class) => Kind::Plain,
                _ if OF_AEM.contains(class) && models.is_empty() => {
                    self.need(used, Privileges::READ, vec![place.then(Step::Descendants)], Certainty::Perhaps, true);
                    Kind::Plain
                }
                _ if PLAIN.contains(class) || class == b"java/util/Map" => {
                    self.need(used, Privileges::READ, vec![place.then(Step::Descendants)], Certainty::Perhaps, false);
                    continue;
                }
                _ if OF_REPOSITORY.contains(class) => Kind::Plain,
                _ if models.is_empty() && self.adapt_by_factory(used, class) => continue,
                _ if models.is_empty() => return self.end_at_call(used),
                _ => Kind::Model,
            };
            let trail =
                used.trail.with(Held { kind, is_sure: used.trail.tag.is_sure && models.len() < 2, ..used.trail.tag });
            if !PLAIN.contains(class) {
                self.tracker.start_result(point, trail);
            }
            for model in models {
                self.construct(Use { trail, ..used }, model);
            }
        }
    }

    /// For a class of the bundle's own, which its own adapter factories make. False if it has none.
    fn adapt_by_factory(&mut self, used: Use<'p, Held>, class: &[u8]) -> bool {
        let program = self.analysis.program;
        let factories = if program.has_class(class) { program.implementations(GET_ADAPTER) } else { Vec::new() };
        // A factory's branches are for several classes.
        let trail = used.trail.with(Held { is_sure: false, ..used.trail.tag });
        factories.iter().for_each(|&it| self.tracker.start_parameter(self.analysis.root(it), 1, trail));
        !factories.is_empty()
    }

    pub(super) fn is_visitor(&self, class: &[u8]) -> bool {
        let program = self.analysis.program;
        !program.has_class(VISIT.owner) && program.ancestor_names(class).contains(&VISIT.owner)
    }

    /// `AbstractResourceVisitor.accept` calls `visit` for the resource and all below it, and a subclass may call it back.
    pub(super) fn visit_tree(&mut self, used: Use<'p, Held>) {
        let (point, program) = (used.point, self.analysis.program);
        let tree = self.place_of(used).then(Step::Descendants);
        self.need(used, Privileges::READ, vec![tree.clone()], Certainty::Perhaps, false);
        let held = Held { place: self.intern(tree, *point, used.trail.tag), is_sure: false, ..used.trail.tag };
        let owner = point.called().map_or(VISIT.owner, |it| it.owner);
        let methods = |name| program.implementations(Reference { owner, name, ..VISIT });
        let mut all = [methods(VISIT.name), methods(b"accept")].concat();
        all.extend(program.implementations(Reference {
            owner,
            name: b"traverseChildren",
            descriptor: b"(Ljava/util/Iterator;)V",
        }));
        all.iter().for_each(|&it| self.tracker.start_parameter(self.analysis.root(it), 1, used.trail.with(held)));
        if all.is_empty() {
            self.end_at_call(used);
        }
    }

    fn models(&self, class: &[u8]) -> Vec<&'p LoadedClass> {
        let program = self.analysis.program;
        let family = if program.has_class(class) { program.load_all(program.descendants(class)) } else { Vec::new() };
        family.into_iter().filter(|it| it.class.pool().spells(b"Lorg/apache/sling/models/annotations/Model;")).collect()
    }

    /// Sling injects fields and a constructor's parameters, and calls `@PostConstruct`.
    fn construct(&mut self, used: Use<'p, Held>, model: &'p LoadedClass) {
        let program = self.analysis.program;
        // Injectors read children and inherited values, and a getter may be called by a script or an exporter.
        self.need(used, Privileges::READ, vec![Place::Unknown], Certainty::Perhaps, false);
        for method in program.load_all(program.ancestors(model.name())).into_iter().flat_map(|it| it.methods()) {
            let is_injected =
                method.has_code() && !method.member.is_static() && method.owner.class.is_annotated(method.member);
            let signature = method.reference().descriptor;
            if is_injected && signature == b"()V" && method.name() != b"<init>" {
                self.tracker.start_parameter(self.analysis.root(method), 0, used.trail);
            } else if method.name() == b"<init>" {
                for (index, kind) in descriptor::parameters(signature).enumerate().filter(|(_, it)| is_bound(it)) {
                    let trail = used.trail.with(self.injected(used, kind, true));
                    self.tracker.start_parameter(self.analysis.root(method), index + 1, trail);
                }
            }
        }
    }

    fn injected(&mut self, model: Use<'p, Held>, kind: &[u8], is_adaptable: bool) -> Held {
        let is_page = kind.ends_with(b"/Page;");
        let place = match self.place_of(model) {
            _ if Handle::of(kind).is_some() || is_page => Place::Unknown,
            place if is_adaptable => place,
            place => place.then(Step::Descendants),
        };
        Held { kind: Kind::Plain, place: self.intern(place, *model.point, model.trail.tag), ..model.trail.tag }
    }

    /// Gives what a model's injected fields hold. False if it is another kind of use.
    pub(super) fn read_model(&mut self, used: Use<'p, Held>) -> bool {
        let (Op::GetField { .. }, Some(field)) = (used.point.op, used.point.target()) else { return false };
        let is_injected = self.analysis.program.field(field).is_some_and(|(home, it)| home.class.is_annotated(it));
        if is_injected && is_bound(field.descriptor) {
            let held = self.injected(used, field.descriptor, false);
            self.tracker.start_result(used.point, used.trail.with(held));
        } else if is_injected
            && descriptor::class(field.descriptor)
                .is_some_and(|it| OF_AEM.contains(it) || !self.models(it).is_empty() || it == b"java/util/List")
        {
            self.end(*used.point, "it is injected into a model's field");
        }
        true
    }

    /// The map was only handed out to a session that may change properties, so just the types are left to look at.
    pub(super) fn change_properties(&mut self, used: Use<'p, Held>, method: &[u8]) {
        let condition = match method {
            b"put" | b"putIfAbsent" | b"replace" | b"remove" => Condition::IsTypeKey(1),
            b"putAll" => Condition::HasType(1),
            _ => return,
        };
        let places = self.places(used.point, &self.place_of(used), THIS).unwrap_or_default();
        if let Some(certainty) = self.certainty(used.point, condition, &Certainty::Sure) {
            self.need(used, Privileges::NODE_TYPES, places, certainty, false);
        }
    }
}
