//! What library methods do to their operands and result, as rows of a table. `java` has those of the JDK, Guava,
//! Commons, Kotlin, Groovy and OSGi, and a client adds its platform's.

mod java;
mod table;

pub use table::{Names, Table};

pub type Models = Table<Model>;

/// Classes, members, and their model, as [`Table::new`] takes them.
pub type Row = (&'static str, &'static str, Model);

/// A receiver is the first operand. The arguments of a constructor count as those of a static method would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// Neither changes nor keeps nor closes an operand.
    Reads,
    /// The same, and it declares a checked exception.
    ReadsOrThrows,
    /// May do anything with its operands. It stands before a row that would say less.
    Keeps,
    /// Closes its first operand.
    Closes,
    /// Gives its first operand, perhaps in another form.
    Same,
    /// Gives its first operand if anything, and may throw for some values of it.
    Checks,
    /// Gives its first operand, or the second where the first is this.
    Fallback(Emptiness),
    Is(Emptiness),
    IsNot(Emptiness),
    Equals,
    Text(TextOp),
    /// A field with this value.
    Constant(&'static str),
    Boolean(bool),
    /// A field with a primitive type's class.
    PrimitiveClass,
    ClassOf,
    /// The class that the operand at this place names.
    ClassNamed(usize),
    /// A component's configuration, from its context.
    ComponentProperties,
    /// Makes a container that can be changed.
    Makes(Source),
    MakesFrozen(Source),
    /// Changes the container that is its first operand, and gives that container if it returns its own class.
    Writes(Write),
    Gets(Get),
    /// Gives a container's keys or entries, through which it could be changed.
    Exposes,
    /// Hands each element of its first operand to the callback that is its second.
    ForEach,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emptiness {
    Null,
    Empty,
    Blank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextOp {
    /// The first argument, or else the receiver, as concatenation writes it.
    Print,
    Trim,
    Lower,
    Upper,
    Concat,
    Replace,
    Format,
    Join,
    /// Groovy's `"a${b}"`, from its values and its texts.
    Interpolate,
    Builder,
    ClassName,
    EnumName,
}

/// Where a new container has its contents from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Empty,
    /// The arguments are its elements.
    Items,
    /// The same for a key and its value.
    Entry,
    /// The arguments are keys and values in turn.
    Pairs,
    /// So are the elements of the argument.
    PairsInArray,
    /// The argument is an entry, or an array of entries.
    Entries,
    Copy,
    /// It shows its argument, as that is at the time.
    View,
    /// It reads and writes through to its argument.
    Wrapper,
    /// Some of the argument's elements, perhaps chosen by a callback.
    Subset,
    /// What the callback gives for each element.
    Mapped,
    /// A builder that starts with the argument's text.
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Write {
    /// The key is the second operand, and the value the third.
    Put,
    PutIfAbsent,
    Remove,
    PutAll,
    Clear,
    Add,
    AddAll,
    Append,
    /// By a callback.
    Compute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Get {
    /// The key is the second operand. A third is the default.
    Keyed,
    Any,
    /// The element with this index. A second operand is the default.
    At(i32),
    /// The first element, or what the callback gives.
    FirstOrCall,
}

impl Model {
    /// Whether it runs a callback among its operands before it returns.
    pub fn runs_callback(self) -> bool {
        self.passes_elements() || matches!(self, Self::Gets(Get::FirstOrCall) | Self::Writes(Write::Compute))
    }

    pub fn passes_elements(self) -> bool {
        self == Self::ForEach || matches!(self.source(), Some(Source::Subset | Source::Mapped))
    }

    pub fn source(self) -> Option<Source> {
        if let Self::Makes(source) | Self::MakesFrozen(source) = self { Some(source) } else { None }
    }

    /// Whether the argument at this place becomes an element, a key or a value of a container.
    pub fn stores(self, argument: usize) -> bool {
        match self {
            Self::Writes(write) => argument > 0 && matches!(write, Write::Put | Write::PutIfAbsent | Write::Add),
            _ => matches!(self.source(), Some(Source::Items | Source::Entry | Source::Pairs)),
        }
    }
}

impl Models {
    pub fn with(platform: &'static [Row]) -> Self {
        Self::new(platform.iter().chain(java::ROWS).copied())
    }
}
