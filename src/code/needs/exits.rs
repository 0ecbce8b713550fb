//! Where an object goes on without a row: into the bundle's own code, to another bundle, or out of sight.

use super::place::Place;
use super::row::Classes;
use super::table::SELF_CONTAINED;
use super::walk::{Held, Kind, Walk, name_of};
use super::{End, Link, TOO_FAR};
use crate::format::class::{Reference, descriptor};
use crate::jvm::models::Names;
use crate::jvm::{Escape, Use};

static OF_PLATFORM: Classes =
    Classes::new(|| Names::new("org/apache/sling/* org/apache/jackrabbit/* javax/jcr/* com/day/* com/adobe/*"));

impl<'p> Walk<'_, 'p> {
    pub(super) fn follow(&mut self, used: Use<'p, Held>) {
        // The engine's models of the platform say only that a call keeps nothing.
        let is_of_platform = used.point.called().is_some_and(|it| {
            let is_harmless =
                ["toString", "equals", "hashCode", "getClass", "close"].iter().any(|name| name.as_bytes() == it.name);
            !is_harmless && OF_PLATFORM.contains(it.owner) && !self.analysis.program.has_class(it.owner)
        });
        let escape = if is_of_platform { Some(Escape::Call(used.point)) } else { self.tracker.follow(used) };
        match escape {
            None => {}
            Some(Escape::Container(at)) if at.id() != used.point.id() => self.tracker.start_result(at, used.trail),
            Some(Escape::Container(_)) if self.tracker.follow_container(used) => {}
            Some(Escape::Call(at)) if at.id() == used.point.id() && at.called().is_some() => self.hand_over(used),
            Some(Escape::Field(_)) => self.end(*used.point, "it is kept in a field that only other bundles read"),
            Some(Escape::Return) => {}
            Some(Escape::TooFar) => self.end(*used.point, TOO_FAR),
            Some(Escape::Call(at) | Escape::Container(at)) => self.end_at_call(Use { point: at, ..used }),
        }
    }

    /// To a method that another bundle of the inputs may have.
    fn hand_over(&mut self, used: Use<'p, Held>) {
        let Use { point, position, trail } = used;
        let Some(called) = point.called().filter(|it| !it.owner.starts_with(b"java") && trail.tag.kind == Kind::Plain)
        else {
            return self.end_at_call(used);
        };
        let paths =
            (0..self.analysis.operands(point).len()).map(|at| self.absolute(point, at).unwrap_or(vec![Place::Unknown]));
        let end = End { site: point.site(), reason: format!("it is passed to `{}`", name_of(called)) };
        self.usage.links.push(Link {
            position: Some(position),
            paths: paths.collect(),
            ..self.link(used, called, Some(end))
        });
        if descriptor::class(descriptor::result(called.descriptor)).is_some_and(|it| SELF_CONTAINED.contains(it)) {
            // It may come from this session, or from another.
            self.give(used.with(Held { is_sure: false, ..trail.tag }), vec![Place::Unknown]);
        }
    }

    pub(super) fn returned(&mut self, used: Use<'p, Held>) {
        let (context, program) = (used.point.context, self.analysis.program);
        if self.entry.is_some_and(|(entry, _)| std::ptr::eq(entry, context)) {
            return;
        }
        let method = context.method;
        if context.caller.is_none() && method.member.access().is_open() && !method.member.is_synthetic() {
            let reason =
                format!("it is returned by `{}`, which nothing in the inputs calls", name_of(method.reference()));
            let end = program.callers(method).is_empty().then(|| End { site: used.point.site(), reason });
            let classes =
                program.ancestor_names(method.owner.name()).into_iter().filter(|it| !it.starts_with(b"java/"));
            self.usage.links.push(Link {
                classes: classes.map(<[u8]>::to_vec).collect(),
                ..self.link(used, method.reference(), end)
            });
        }
        self.follow(used);
    }

    fn link(&self, used: Use<'p, Held>, method: Reference, end: Option<End>) -> Link {
        let (classes, name, descriptor) =
            (vec![method.owner.to_vec()], method.name.to_vec(), method.descriptor.to_vec());
        let (place, is_sure) = (self.place_of(used), used.trail.tag.is_sure);
        Link {
            end,
            site: used.point.site(),
            classes,
            name,
            descriptor,
            position: None,
            place,
            paths: Vec::new(),
            is_sure,
        }
    }
}
