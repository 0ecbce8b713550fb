//! Who calls whom, and who uses a field, by the class hierarchy. Making a lambda counts as a call of its body.
//! An analysis narrows the callees by what it knows of the receiver.

use std::collections::BTreeSet;
use std::hash::Hash;

use super::hierarchy::closure;
use super::method::{Instruction, LoadedClass, Method};
use super::program::Program;
use super::summary::{print, reference, signature};
use crate::format::class::{Op, Reference};

impl<'p> Program<'p> {
    /// The methods with code that a call can run.
    pub fn callees(&self, call: Instruction<'p>) -> Vec<Method<'p>> {
        let question = (call.method.owner.id, call.constant_index(), call.is_virtual());
        let found = self.once(question, || self.search_callees(call).iter().map(|it| it.id()).collect());
        found.iter().filter_map(|&id| self.method(id)).collect()
    }

    fn links(&self, question: impl Hash, search: impl FnOnce() -> Vec<Instruction<'p>>) -> Vec<Instruction<'p>> {
        let found = self.once(question, || search().iter().map(|it| (it.method.owner.id, it.link())).collect());
        found.iter().filter_map(|&(id, link)| Some(self.classes.load(id)?.link(link))).collect()
    }

    fn search_callees(&self, call: Instruction<'p>) -> Vec<Method<'p>> {
        let Some(target) = call.target() else { return Vec::new() };
        let mut methods = Vec::from_iter(self.implementation(target.owner, target));
        let is_fixed = |it: &Method| it.member.is_private() || it.member.is_static() || it.name() == b"<init>";
        if (call.is_virtual() || call.is_lambda()) && !methods.iter().any(is_fixed) {
            let mut below = self.descendants(target.owner);
            below.retain(|&id| self.summary(id).name() != target.owner);
            if !below.is_empty() && !self.has_class(target.owner) {
                below.retain(|&id| self.provides(self.summary(id).name(), target.owner));
            }
            methods.extend(below.into_iter().filter_map(|id| self.implementation(self.summary(id).name(), target)));
        }
        // Another release's version of the caller's own class never runs beside it.
        for method in methods.iter_mut().filter(|it| it.owner.name() == call.method.owner.name()) {
            *method = self.method_in(call.method.owner.id, target).unwrap_or(*method);
        }
        methods.retain(|it| it.has_code());
        methods.sort_by_key(|it| it.id());
        methods.dedup_by_key(|it| it.id());
        methods
    }

    /// The bodies that a call from outside the class path can run.
    pub fn implementations(&self, wanted: Reference) -> Vec<Method<'p>> {
        let classes = self.descendants(wanted.owner).into_iter().map(|id| self.summary(id).name());
        let mut methods: Vec<_> =
            classes.filter_map(|it| self.implementation(it, wanted)).filter(|it| it.has_code()).collect();
        methods.sort_by_key(|it| it.id());
        methods.dedup_by_key(|it| it.id());
        methods
    }

    /// The calls of a method that need not be on the class path.
    pub fn calls_to(&self, method: Reference) -> Vec<Instruction<'p>> {
        let links = self.links(("calls", method), || self.links_to(&BTreeSet::from([method.owner]), method, None));
        links.into_iter().filter(|it| !it.is_lambda()).collect()
    }

    pub fn callers(&self, method: Method<'p>) -> Vec<Instruction<'p>> {
        self.links(("callers", method.id()), || self.search_callers(method))
    }

    fn search_callers(&self, method: Method<'p>) -> Vec<Instruction<'p>> {
        let declared = method.reference();
        let is_fixed = declared.name == b"<init>" || method.member.is_private();
        let family = if is_fixed { vec![method.owner.id] } else { self.descendants(declared.owner) };
        let mut owners: BTreeSet<&[u8]> = family.iter().map(|&id| self.summary(id).name()).collect();
        if !is_fixed && !method.member.is_static() {
            owners.extend(self.ancestors(declared.owner).into_iter().map(|id| self.summary(id).name()));
            let external = self.external_ancestors(declared.owner).into_iter();
            owners.extend(external.filter(|interface| self.provides(declared.owner, interface)));
        }
        let can_run = |call: &Instruction<'p>| match call.target() {
            Some(target) if target.owner != declared.owner || call.method.owner.name() == declared.owner => self
                .callees(*call)
                .iter()
                .any(|it| it.reference().owner == declared.owner && self.runs_beside(*call, method)),
            _ => true,
        };
        let package = (!method.member.access().is_open()).then_some(method.owner);
        self.links_to(&owners, declared, package).into_iter().filter(can_run).collect()
    }

    /// The methods, and all from which a chain of calls leads to one of them.
    pub fn with_callers(&self, methods: impl IntoIterator<Item = Method<'p>>) -> Vec<Method<'p>> {
        closure(methods, |it| it.id(), |method| self.callers(method).into_iter().map(|call| call.method))
    }

    pub fn stores(&self, field: Reference) -> Vec<Instruction<'p>> {
        self.links(("stores", field), || self.accesses(field, |op| matches!(op, Op::PutField { .. })))
    }

    pub fn loads(&self, field: Reference) -> Vec<Instruction<'p>> {
        self.links(("loads", field), || self.accesses(field, |op| matches!(op, Op::GetField { .. })))
    }

    fn runs_beside(&self, call: Instruction, method: Method) -> bool {
        call.method.owner.name() != method.owner.name() || call.method.owner.id == method.owner.id
    }

    /// Whether a component is the service behind an interface from another of the project's bundles. Those of the
    /// platform, which lie in other packages, have implementations of their own.
    fn provides(&self, class: &[u8], interface: &[u8]) -> bool {
        fn vendor(name: &[u8]) -> impl Iterator<Item = &[u8]> {
            name.split(|&byte| byte == b'/').take(3)
        }
        vendor(class).eq(vendor(interface))
            && !interface.starts_with(b"java")
            && !self.classes.models.covers(interface)
            && !self.components_of(class).is_empty()
    }

    fn accesses(&self, field: Reference, is_of_kind: fn(&Op) -> bool) -> Vec<Instruction<'p>> {
        let Some((home, member)) = self.field(field) else { return Vec::new() };
        let is_at_home = |it: Reference| {
            it.owner == field.owner || self.field(it).is_some_and(|(class, _)| class.name() == home.name())
        };
        let family = if member.is_private() { vec![home.id] } else { self.descendants(home.name()) };
        let owners = family.into_iter().map(|id| self.summary(id).name()).collect();
        let mut links = self.links_to(&owners, field, (!member.access().is_open()).then_some(home));
        links.retain(|link| is_of_kind(link.op) && link.target().is_some_and(is_at_home));
        links
    }

    /// The instructions that name a member of this name and descriptor by the name of one of the `owners`. With
    /// `package_of`, only in that class's package.
    fn links_to(
        &self,
        owners: &BTreeSet<&[u8]>,
        member: Reference,
        package_of: Option<&LoadedClass>,
    ) -> Vec<Instruction<'p>> {
        let wanted = owners.iter().map(|owner| reference(print(owner), signature(member.name, member.descriptor)));
        let mut ids: BTreeSet<usize> = wanted.flat_map(|it| self.look_up(self.classes.by_reference(), it)).collect();
        if let Some(home) = package_of {
            ids.retain(|&id| package(self.summary(id).name()) == package(home.name()));
        }
        let is_it =
            |it: Reference| it.name == member.name && it.descriptor == member.descriptor && owners.contains(it.owner);
        let affordable = self.load_all(ids).into_iter().take_while(|class| self.spend(class.links().len()));
        affordable.flat_map(|class| class.links_to(is_it)).collect()
    }
}

fn package(class: &[u8]) -> Option<&[u8]> {
    class.get(..memchr::memrchr(b'/', class)?)
}
