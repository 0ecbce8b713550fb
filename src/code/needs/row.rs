//! What a row of the table says.

use std::sync::LazyLock;

use crate::jcr::privilege::Privileges;
use crate::jvm::models::Names;

pub type Classes = LazyLock<Names>;

/// Classes and members as in [`crate::jvm::models::Row`], and what such a call does.
pub type Row = (&'static str, &'static str, &'static [Effect]);

/// An operand, where the receiver is 0.
pub type Position = usize;

#[derive(Clone, Copy)]
pub enum Effect {
    Needs(Privileges, At),
    /// It depends on content or on arguments, or the code only asks. No finding says that it is missing.
    Perhaps(Privileges, At),
    NeedsIf(Condition, Privileges, At),
    /// Unless the node at the last is there already.
    NeedsIfAbsent(Privileges, At, At),
    /// The effect, where the condition holds.
    When(Condition, &'static Effect),
    /// Its result lies there, or its elements do.
    Gives(At),
    /// The same, for a node that it creates.
    Makes(At),
    /// It acts as another user from here on, or by rules that are not known.
    Ends,
}

#[derive(Clone, Copy)]
pub enum Condition {
    NotNull(Position),
    /// The map names a primary type or mixins.
    HasType(Position),
    /// The map has another key.
    HasProperty(Position),
    /// The key is that of the primary type or of the mixins.
    IsTypeKey(Position),
    /// It is a resource type that Sling takes for a node type.
    NamesNodeType(Position),
    /// The map's `sling:resourceType` is one.
    HasNodeTypeAsResourceType(Position),
    /// It names `mix:versionable`.
    IsVersionable(Position),
    /// It is the constant `DELETE`.
    IsDelete(Position),
}

#[derive(Clone, Copy)]
pub struct At(pub Start, pub Relative);

#[derive(Clone, Copy)]
pub enum Start {
    /// Where the object is that came from the login.
    This,
    /// Where the resource or node in this operand is.
    Object(Position),
    Absolute(Position),
    /// The path in the second operand, from the object in the first.
    Relative(Position, Position),
    /// What a query's statement or predicates are limited to.
    Query(Position),
    Tree(&'static str),
    Root,
    Repository,
    Anywhere,
}

#[derive(Clone, Copy)]
pub enum Relative {
    Itself,
    Parent,
    Children,
    Tree,
    Content,
}

impl At {
    pub const fn parent(self) -> Self {
        Self(self.0, Relative::Parent)
    }

    pub const fn children(self) -> Self {
        Self(self.0, Relative::Children)
    }

    pub const fn tree(self) -> Self {
        Self(self.0, Relative::Tree)
    }

    /// Its child `jcr:content`.
    pub const fn content(self) -> Self {
        Self(self.0, Relative::Content)
    }
}

#[derive(Clone, Copy)]
pub struct Found {
    pub effects: &'static [Effect],
    /// It is one of AEM's, which no running instance has confirmed.
    pub is_unverified: bool,
}
