//! Who extends whom, and which declaration a name means. Families come from the summaries alone, and go by ids.

use std::collections::BTreeSet;
use std::hash::Hash;

use foldhash::HashSet;

use super::classes::Component;
use super::index::Index;
use super::method::{LoadedClass, Method};
use super::program::Program;
use super::summary::{Print, Summary, print, signature};
use crate::format::class::{Class, Member, Reference};

impl<'p> Program<'p> {
    pub fn summary(&self, id: usize) -> &'p Summary<'p> {
        &self.classes.summaries[id]
    }

    /// Several in a multi-release jar.
    pub fn ids_named(&self, class: &[u8]) -> impl Iterator<Item = usize> {
        self.look_up(self.classes.by_name(), print(class)).filter(move |&id| self.summary(id).name() == class)
    }

    pub fn has_class(&self, class: &[u8]) -> bool {
        self.ids_named(class).next().is_some()
    }

    /// A class and all that it extends or implements, the nearest first.
    pub fn ancestors(&self, class: &[u8]) -> Vec<usize> {
        let parents = |id| self.summary(id).supertypes().flat_map(|name| self.ids_named(name));
        let search = || closure(self.ids_named(class), |&it| it, parents).into_iter().map(|id| (id, 0)).collect();
        self.once(("ancestors", class), search).iter().map(|&(id, _)| id).collect()
    }

    /// Their names, with those that are not on the class path.
    pub fn ancestor_names<'n>(&self, class: &'n [u8]) -> Vec<&'n [u8]>
    where
        'p: 'n,
    {
        let mut names = vec![class];
        self.ancestors(class).into_iter().flat_map(|id| self.summary(id).supertypes()).for_each(|it| names.push(it));
        names
    }

    pub fn external_ancestors(&self, class: &'p [u8]) -> Vec<&'p [u8]> {
        self.ancestor_names(class).into_iter().filter(|name| !self.has_class(name)).collect()
    }

    /// A class and all that extend or implement it, the nearest first. The class itself may be an external one.
    pub fn descendants(&self, class: &[u8]) -> Vec<usize> {
        let own: Vec<usize> = self.ids_named(class).collect();
        let start = if own.is_empty() { self.children(class).collect() } else { own };
        closure(start, |&it| it, |id| self.children(self.summary(id).name()))
    }

    fn children(&self, class: &[u8]) -> impl Iterator<Item = usize> {
        let is_child =
            move |&id: &usize| self.summary(id).supertypes().take_while(|_| self.spend(1)).any(|it| it == class);
        self.look_up(self.classes.by_supertype(), print(class)).filter(is_child)
    }

    /// The class and all that extend or implement it, without the abstract ones.
    pub fn concrete_classes(&self, class: &'p LoadedClass) -> Vec<&'p LoadedClass> {
        let below = self.descendants(class.name()).into_iter().filter(|&id| self.summary(id).name() != class.name());
        let mut family = self.load_all(std::iter::once(class.id).chain(below));
        family.retain(|it| !it.class.access().is_abstract());
        family
    }

    /// The components of this class, or of a subclass.
    pub fn components_of(&self, class: &[u8]) -> Vec<&'p Component> {
        let all = self.classes.components;
        let search = || {
            let family = self.descendants(class);
            let named =
                |&id: &usize| self.classes.components_named(self.summary(id).name()).take_while(|_| self.spend(1));
            BTreeSet::from_iter(family.iter().flat_map(named)).into_iter().map(|at| (at, 0)).collect()
        };
        self.once(("components", class), search).iter().map(|&(at, _)| &all[at]).collect()
    }

    /// The method that runs for an object of exactly this class: a superclass's before an interface's default.
    pub fn implementation(&self, class: &[u8], wanted: Reference) -> Option<Method<'p>> {
        self.ids_named(class).next()?;
        let search = || self.search_implementation(class, wanted).into_iter().map(Method::id).collect();
        self.method(*self.once(("implementation", Reference { owner: class, ..wanted }), search).first()?)
    }

    fn search_implementation(&self, class: &[u8], wanted: Reference) -> Option<Method<'p>> {
        let ancestors = self.ancestors(class);
        let superclass = |&child: &usize| self.ids_named(self.summary(child).supertypes().next()?).next();
        let superclasses = std::iter::successors(ancestors.first().copied(), superclass).take(ancestors.len());
        let mut declared = superclasses.chain(ancestors.iter().copied()).filter_map(|id| self.method_in(id, wanted));
        declared.find(|it| !it.member.access().is_abstract())
    }

    /// The class's own method of this name and descriptor.
    pub(super) fn method_in(&self, id: usize, wanted: Reference) -> Option<Method<'p>> {
        let (owner, position) = self.member_in(id, wanted, Class::methods)?;
        Some(Method { owner, position, member: &owner.class.methods()[position] })
    }

    /// The declaration that a reference to a field means.
    pub fn field(&self, field: Reference) -> Option<(&'p LoadedClass, &'p Member)> {
        let own = |id| Some((id, self.member_in(id, field, Class::fields)?.1));
        let search = || self.ancestors(field.owner).into_iter().find_map(own).into_iter().collect();
        let &(id, position) = self.once(("field", field), search).first()?;
        let home = self.classes.load(id)?;
        Some((home, &home.class.fields()[position]))
    }

    /// A field under the name of the class that declares it.
    pub fn declared(&self, field: Reference<'p>) -> Reference<'p> {
        self.field(field).map_or(field, |(home, member)| home.class.reference_to(member))
    }

    fn member_in(
        &self,
        id: usize,
        wanted: Reference,
        members: fn(&'p Class<'static>) -> &'p [Member],
    ) -> Option<(&'p LoadedClass, usize)> {
        let (declared, print) = (self.summary(id).declared(), signature(wanted.name, wanted.descriptor));
        if !self.spend(1 + declared.len() / 64) || !declared.contains(&print) {
            return None;
        }
        let loaded = self.classes.load(id).filter(|_| self.spend(declared.len()))?;
        // The fields' prints come first, and only a field's descriptor starts without a parenthesis.
        let prints =
            declared.iter().skip(if wanted.descriptor.starts_with(b"(") { loaded.class.fields().len() } else { 0 });
        let is_wanted = |(member, own): (&Member, &Print)| {
            *own == print && loaded.class.signature(member) == (wanted.name, wanted.descriptor)
        };
        Some((loaded, members(&loaded.class).iter().zip(prints).position(is_wanted)?))
    }

    pub(super) fn look_up(&self, index: &'p Index, print: Print) -> impl Iterator<Item = usize> + use<'p> {
        let (ids, cost) = index.find(print);
        self.spend(1 + cost / 8).then_some(ids).into_iter().flatten()
    }
}

/// All that can be reached, breadth first.
pub(super) fn closure<T: Copy, K: Eq + Hash, N: IntoIterator<Item = T>>(
    start: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
    next: impl Fn(T) -> N,
) -> Vec<T> {
    /// Most families are smaller, and then a search of the list beats a set.
    const FEW: usize = 32;
    let (mut reached, mut many, mut done) = (Vec::from_iter(start), HashSet::default(), 0);
    many.extend(reached.iter().skip(FEW).map(&key));
    while let Some(&from) = reached.get(done) {
        for to in next(from) {
            let is_among_few = reached.iter().take(FEW).any(|known| key(known) == key(&to));
            if !is_among_few && (reached.len() < FEW || many.insert(key(&to))) {
                reached.push(to);
            }
        }
        done += 1;
    }
    reached
}
