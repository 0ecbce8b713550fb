//! The properties of a component's OSGi configuration, as a map or through an annotation type.

use super::Analysis;
use crate::format::class::{Reference, decode};
use crate::jvm::context::Point;
use crate::jvm::method::Method;
use crate::jvm::site::dotted;
use crate::jvm::value::{Candidate, Key, Property, Value, Values, known};

impl<'p> Analysis<'p> {
    /// What the map holds that Declarative Services hand to this method.
    pub(super) fn configured(&self, method: Method<'p>, key: Option<&Key>) -> Option<Values<'p>> {
        let Some(Key::Entry(name)) = key else { return None };
        let components = self.program.components_of(method.owner.name());
        components
            .iter()
            .any(|it| it.is_configured_by(method.name()))
            .then(|| property(method, name.clone(), Vec::new()))
    }

    /// The same for `ComponentContext.getProperties()`.
    pub(super) fn component_properties(&self, call: Point<'p>, key: &Key) -> Option<Values<'p>> {
        self.each_receiver(call, |method| self.configured(method, Some(key)))
    }

    /// For a call such as `config.service_name()`, or with `key` for an element of its result.
    pub(super) fn config_element(&self, call: Point<'p>, key: Option<&Key>) -> Option<Values<'p>> {
        let wanted: &[u8] = if key.is_some() { b"()[Ljava/lang/String;" } else { b"()Ljava/lang/String;" };
        let called = call.called().filter(|it| it.descriptor == wanted && it.name != b"value")?;
        let element = self.program.method_in(self.program.ids_named(called.owner).next()?, called)?;
        let class = Some(&element.owner.class).filter(|it| it.access().is_annotation())?;
        let prefix = self.program.field(Reference { name: b"PREFIX_", descriptor: b"Ljava/lang/String;", ..called });
        let prefix = prefix.and_then(|(home, field)| home.class.pool().string(home.class.constant_value(field)?));
        let name = format!("{}{}", decode(prefix.unwrap_or_default()), property_name(&decode(called.name)));
        let defaults: Vec<_> =
            class.annotation_defaults(element.member).into_iter().map(|it| decode(it).into_owned()).collect();
        self.each_receiver(call, |method| {
            let is_component = !self.program.components_of(method.owner.name()).is_empty();
            is_component.then(|| property(method, name.clone(), defaults.clone()))
        })
    }

    /// Asks for each method that the framework hands the receiver to. `None` if it can come from elsewhere.
    fn each_receiver(&self, call: Point<'p>, ask: impl Fn(Method<'p>) -> Option<Values<'p>>) -> Option<Values<'p>> {
        let handed = |it: &Candidate<'p>| if let Value::Parameter(method) = it.value { ask(method) } else { None };
        let receivers = self.values(call, 0);
        let found = receivers.iter().filter(|it| !it.is_nothing()).map(handed).collect::<Option<Vec<_>>>()?;
        Some(found.concat()).filter(|it| !it.is_empty())
    }
}

fn property(method: Method<'_>, name: String, defaults: Vec<String>) -> Values<'_> {
    let property = Property { class: dotted(method.owner.name()), name, ..Property::default() };
    let with = |default| known(Value::Property(Property { default, ..property.clone() }.into()));
    if defaults.is_empty() { with(None) } else { defaults.into_iter().flat_map(|it| with(Some(it))).collect() }
}

/// By OSGi Compendium 112.8.2.1.
fn property_name(mut element: &str) -> String {
    const ESCAPES: [(&str, &str); 5] = [("$_$", "-"), ("$$", "$"), ("$", ""), ("__", "_"), ("_", ".")];
    let mut name = String::new();
    while let Some(first) = element.chars().next() {
        let plain = &element[..first.len_utf8()];
        let (from, to) = ESCAPES.into_iter().find(|(from, _)| element.starts_with(from)).unwrap_or((plain, plain));
        name.push_str(to);
        element = &element[from.len()..];
    }
    name
}

#[cfg(test)]
mod tests {
    /// The examples of the specification's table 112.12.
    #[test]
    fn names_properties_as_osgi_does() {
        let examples = [
            ("myProperty143", "myProperty143"),
            ("$new", "new"),
            ("my$$prop", "my$prop"),
            ("dot_prop", "dot.prop"),
            ("_secret", ".secret"),
            ("another__prop", "another_prop"),
            ("three___prop", "three_.prop"),
            ("four_$__prop", "four._prop"),
            ("five_$_prop", "five..prop"),
            ("six$_$prop", "six-prop"),
            ("seven$$_$prop", "seven$.prop"),
        ];
        for (element, name) in examples {
            assert_eq!(super::property_name(element), name);
        }
    }
}
