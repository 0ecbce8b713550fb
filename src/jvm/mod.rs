//! The bytecode engine. It knows Java and its libraries, and nothing of Sling.
//!
//! [`scan`] reads each class once and keeps a summary. All else is worked out on demand: a method's `body`, the
//! `call_graph`, what `models` say of library calls, and in `analysis` what a value is and where an object goes.

mod analysis;
mod body;
mod call_graph;
mod classes;
mod context;
mod groovy;
mod hierarchy;
mod index;
mod library;
mod method;
pub mod models;
mod outline;
mod program;
mod scan;
mod site;
mod summary;
mod value;

pub use analysis::{Analysis, Arenas, Escape, Precision, Tracker, Trail, Use};
pub use body::{Body, Definition, Direction, Edge, Failure, Operand};
pub use classes::{ClassPath, Component};
pub use context::{Context, Point};
pub use groovy::DynamicKind;
pub use method::{Instruction, LoadedClass, Method, MethodId};
pub use outline::Outline;
pub use program::Program;
pub use scan::scan;
pub use site::{Locator, Site, dotted, simple_name};
pub use summary::{Marker, Marks, Summary};
pub use value::{Candidate, Key, Property, Value, Values, is_complete};
