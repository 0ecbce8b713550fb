//! Completes each bundle's logins with what the other inputs say: the values of config properties, and the code of
//! other bundles.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::take;
use std::sync::Arc;

use super::links;
use super::read::{Part, Piece};
use crate::code::{Code, Login, Property};
use crate::sling::config::own;
use crate::sling::{Bundle, Standing};

/// A configured value is only possible, so the configs of all alternatives count together.
pub fn logins(pieces: &mut [(Piece, Standing)]) {
    let mut openings: Vec<_> =
        codes(pieces).map(|it| it.map(|it| take(&mut it.openings)).unwrap_or_default()).collect();
    let parts = || pieces.iter().map(|(piece, _)| &piece.part);
    let bundles: Vec<&Bundle> =
        parts().filter_map(|it| if let Part::Bundle(it) = it { Some(&**it) } else { None }).collect();
    if bundles.iter().all(|it| it.code.logins.is_empty()) && openings.iter().all(Vec::is_empty) {
        return;
    }
    let nodes = parts().flat_map(|part| match part {
        Part::Bundle(it) => &it.content.nodes,
        Part::Package(it) => &it.nodes,
    });
    let nodes: Vec<_> = nodes.filter(|it| crate::sling::config::is_watched(&it.path)).collect();
    links::follow(&bundles, &mut openings);
    let of_any: Vec<_> = bundles.iter().map(|it| &it.components[..]).collect();
    let mut logins: Vec<Vec<Login>> = bundles.iter().map(|it| it.code.logins.clone()).collect();
    for ((bundle, logins), openings) in bundles.iter().zip(&mut logins).zip(&mut openings) {
        logins.iter_mut().for_each(|login| login.configure(|it| own::values_of(it, &bundle.components, &nodes)));
        // A session has many needs below one configured path, and each answer parses the configs.
        let known = RefCell::new(HashMap::new());
        let values = |property: &Property| {
            let home = || of_any.iter().find(|all| all.iter().any(|it| it.lifecycle.class == property.class));
            let find = || own::values_of(property, home().unwrap_or(&&bundle.components[..]), &nodes);
            known.borrow_mut().entry((property.class.clone(), property.name.clone())).or_insert_with(find).clone()
        };
        openings.iter_mut().for_each(|opening| opening.usage.configure(&values));
    }
    for (code, completed) in codes(pieces).zip(logins.into_iter().zip(openings)) {
        if let Some(code) = code {
            (code.logins, code.openings) = completed;
        }
    }
}

/// Of each bundle. Nothing shares one yet.
fn codes(pieces: &mut [(Piece, Standing)]) -> impl Iterator<Item = Option<&mut Code>> {
    let bundles =
        pieces.iter_mut().filter_map(|(it, _)| if let Part::Bundle(it) = &mut it.part { Some(it) } else { None });
    bundles.map(|it| Some(&mut Arc::get_mut(it)?.code))
}
