//! XML as a tree with spans. No DTD is read and no declared entity is expanded.

use std::collections::HashSet;
use std::sync::Arc;

use quick_xml::escape::EscapeError;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use quick_xml::{NsReader, XmlVersion};

use super::SyntaxError;
use crate::input::limits;
use crate::source::{Span, Spanned};

/// The root element of a well-formed document. What stands before its declaration is a matter for `encoding_error`.
pub fn parse(text: &str) -> Result<Element, SyntaxError> {
    parse_despite(text, &[Flaw::LateDeclaration])
}

/// The root element of a document with no other flaws than these.
pub fn parse_despite(text: &str, tolerated: &[Flaw]) -> Result<Element, SyntaxError> {
    let document = parse_leniently(text)?;
    let mut roots = document.roots.into_iter();
    match (document.flaws.into_iter().find(|(flaw, _)| !tolerated.contains(flaw)), roots.next(), roots.next()) {
        // The real parsers expand it, so the text may be fine.
        (Some((Flaw::UnknownEntity, error)), ..) if text.contains("<!ENTITY") => {
            let message = format!("{error}; an entity that a DOCTYPE declares is not expanded, so write out its text");
            Err(SyntaxError { over_limit: true, ..SyntaxError::new(message, error.span) })
        }
        (Some((_, error)), ..) => Err(error),
        (None, None, _) => Err(SyntaxError::new("there is no XML element in it", Span::default())),
        (None, Some(_), Some(second)) => Err(SyntaxError::new("a second root element", second.span)),
        (None, Some(root), None) => Ok(root),
    }
}

/// For readers that tolerate some of what XML forbids: each decides which flaws stop it.
pub fn parse_leniently(text: &str) -> Result<Document, SyntaxError> {
    let mut events = Events::of(text);
    let mut tree = TreeBuilder::default();
    loop {
        let Spanned { value: event, span } = events.read()?;
        match event {
            Event::Start(tag) | Event::Empty(tag) => tree.open(&events.reader, &tag, span, text)?,
            Event::End(_) => tree.close(),
            Event::Text(part) => tree.text(TextKind::Plain, &part.xml10_content(), span),
            Event::CData(part) => tree.text(TextKind::CData, &part.xml10_content(), span),
            Event::GeneralRef(name) => tree.reference(&name, span),
            Event::Decl(_) if span.start > events.skipped => {
                tree.flaw(Flaw::LateDeclaration, "the XML declaration must be the first thing in the file", span);
            }
            Event::PI(instruction) => tree.document.instructions.push(span.holding(instruction.to_string())),
            Event::Decl(_) | Event::Comment(_) | Event::DocType(_) => {}
            Event::Eof => return Ok(tree.finish()),
        }
    }
}

/// The events of a text, each with its span. An empty element gives a start and an end.
pub(super) struct Events<'a> {
    pub reader: NsReader<&'a [u8]>,
    /// The reader skips a byte-order mark and does not count it.
    skipped: usize,
}

impl<'a> Events<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut reader = NsReader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, skipped: if text.starts_with('\u{feff}') { 3 } else { 0 } }
    }

    pub fn read(&mut self) -> Result<Spanned<Event<'a>>, SyntaxError> {
        let start = self.skipped + self.reader.buffer_position() as usize;
        let event = self.reader.read_event();
        let span = Span::new(start, self.skipped + self.reader.buffer_position() as usize);
        event.map(|event| span.holding(event)).map_err(|error| SyntaxError::new(error.to_string(), span))
    }
}

#[derive(Debug, Default)]
pub struct Document {
    pub roots: Vec<Element>,
    /// Processing instructions, without `<?` and `?>`.
    pub instructions: Vec<Spanned<String>>,
    pub flaws: Vec<(Flaw, SyntaxError)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    LateDeclaration,
    UndeclaredPrefix,
    UnknownEntity,
    TextOutsideRoot,
    RepeatedAttribute,
    /// The text ends inside an element.
    Unclosed,
}

#[derive(Debug)]
pub struct Element {
    pub name: Name,
    /// The start tag.
    pub span: Span,
    /// With the `xmlns` declarations.
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
    /// The text that stands directly in this element.
    pub parts: Vec<TextPart>,
}

#[derive(Debug)]
pub struct Name {
    /// As written, with its prefix.
    pub qualified: String,
    pub namespace: Option<Arc<str>>,
    local_start: usize,
}

impl Name {
    pub fn local(&self) -> &str {
        &self.qualified[self.local_start..]
    }
}

#[derive(Debug)]
pub struct Attribute {
    pub name: Name,
    pub name_span: Span,
    /// Unescaped; the span covers what stands between the quotes.
    pub value: Spanned<String>,
}

#[derive(Debug)]
pub struct TextPart {
    pub kind: TextKind,
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    Plain,
    CData,
    /// `&amp;`, `&#61;` and the like, resolved; an unknown one stays as written.
    Reference,
}

impl Element {
    /// The children with this local name.
    pub fn all<'a>(&'a self, local: &str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name.local() == local)
    }

    pub fn child(&self, local: &str) -> Option<&Element> {
        self.all(local).next()
    }

    pub fn attribute(&self, qualified: &str) -> Option<&Spanned<String>> {
        self.attributes.iter().find(|it| it.name.qualified == qualified).map(|it| &it.value)
    }

    /// The trimmed text; where there is none, the span is the start tag's.
    pub fn text(&self) -> Spanned<String> {
        let whole: String = self.parts.iter().map(|part| part.text.as_str()).collect();
        let mut filled = self.parts.iter().filter(|part| !part.text.trim().is_empty());
        let span = filled
            .next()
            .map_or(self.span, |first| Span::new(first.span.start, filled.next_back().unwrap_or(first).span.end));
        span.holding(super::text::java_trim(&whole).to_owned())
    }
}

/// The reader counts from the tag's name, and puts that number before its words.
fn attribute_error(error: &AttrError, tag: Span, text: &str) -> SyntaxError {
    use AttrError::*;
    let (ExpectedEq(at) | ExpectedValue(at) | UnquotedValue(at) | ExpectedQuote(at, _) | Duplicated(at, _)) = *error;
    let start = text.floor_char_boundary((tag.start + "<".len() + at).min(tag.end));
    let words = error.to_string();
    let words = words.strip_prefix(&format!("position {at}: ")).unwrap_or(&words);
    SyntaxError::new(words, Span::new(start, text.ceil_char_boundary(start + 1)))
}

#[derive(Default)]
struct TreeBuilder {
    document: Document,
    open: Vec<Element>,
    /// Each is kept once, however many names are in it.
    namespaces: HashSet<Arc<str>>,
}

impl TreeBuilder {
    fn open(&mut self, reader: &NsReader<&[u8]>, tag: &BytesStart, span: Span, text: &str) -> Result<(), SyntaxError> {
        if self.open.len() == limits::DOCUMENT_DEPTH {
            return Err(SyntaxError::too_deep(span));
        }
        let name = self.name(tag.name().0, reader.resolver().resolve_element(tag.name()).0, span);
        let mut attributes = Vec::new();
        let mut seen = HashSet::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| attribute_error(&error, span, text))?;
            let (name_span, value_span) = (Span::of(attribute.key.0, text), Span::of(&attribute.value, text));
            if attribute.key.as_namespace_binding().is_some() && attribute.value.len() > limits::NAME_BYTES {
                let message = format!("has a namespace of more than {} bytes, which is the limit", limits::NAME_BYTES);
                return Err(SyntaxError { over_limit: true, ..SyntaxError::new(message, name_span) });
            }
            if !seen.insert(attribute.key.0) {
                self.flaw(Flaw::RepeatedAttribute, format!("`{}` is given twice", attribute.key.0), name_span);
            }
            let value = match attribute.normalized_value(XmlVersion::Implicit1_0) {
                Ok(value) => value,
                Err(error @ quick_xml::Error::Escape(EscapeError::UnrecognizedEntity(..))) => {
                    self.flaw(Flaw::UnknownEntity, error.to_string(), value_span);
                    attribute.value.clone()
                }
                Err(error) => return Err(SyntaxError::new(error.to_string(), value_span)),
            };
            let name = self.name(attribute.key.0, reader.resolver().resolve_attribute(attribute.key).0, name_span);
            attributes.push(Attribute { name, name_span, value: value_span.holding(value.into_owned()) });
        }
        self.open.push(Element { name, span, attributes, children: Vec::new(), parts: Vec::new() });
        Ok(())
    }

    fn name(&mut self, qualified: &str, resolved: ResolveResult, span: Span) -> Name {
        let namespace = match resolved {
            ResolveResult::Bound(namespace) => self.namespaces.get(namespace.0).cloned().or_else(|| {
                let new = Arc::<str>::from(namespace.0);
                self.namespaces.insert(Arc::clone(&new));
                Some(new)
            }),
            ResolveResult::Unbound => None,
            ResolveResult::Unknown(_) => {
                self.flaw(Flaw::UndeclaredPrefix, format!("the prefix of `{qualified}` is not declared"), span);
                None
            }
        };
        let local_start = qualified.bytes().position(|byte| byte == b':').map_or(0, |colon| colon + 1);
        Name { qualified: qualified.to_owned(), namespace, local_start }
    }

    fn close(&mut self) {
        let Some(element) = self.open.pop() else { return };
        self.open.last_mut().map_or(&mut self.document.roots, |parent| &mut parent.children).push(element);
    }

    fn text(&mut self, kind: TextKind, text: &str, span: Span) {
        match self.open.last_mut() {
            Some(element) => element.parts.push(TextPart { kind, text: text.to_owned(), span }),
            None if super::text::java_trim(text).is_empty() => {}
            None => self.flaw(Flaw::TextOutsideRoot, "text outside the root element", span),
        }
    }

    fn reference(&mut self, name: &str, span: Span) {
        let written = format!("&{name};");
        match quick_xml::escape::unescape(&written) {
            Ok(resolved) => self.text(TextKind::Reference, &resolved, span),
            Err(_) => {
                self.flaw(Flaw::UnknownEntity, format!("unknown entity `{written}`"), span);
                self.text(TextKind::Reference, &written, span);
            }
        }
    }

    fn flaw(&mut self, flaw: Flaw, message: impl Into<String>, span: Span) {
        self.document.flaws.push((flaw, SyntaxError::new(message, span)));
    }

    fn finish(mut self) -> Document {
        while let Some(element) = self.open.last() {
            self.flaw(Flaw::Unclosed, format!("`<{}>` is never closed", element.name.qualified), element.span);
            self.close();
        }
        self.document
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_point_into_the_text() {
        let text = "\u{feff}<x:a xmlns:x='u' k='1&lt;'><b>ü&amp;<![CDATA[<]]></b></x:a>";
        let root = parse(text).unwrap();
        let seen = |it: &Spanned<String>| (it.value.clone(), &text[it.span.start..it.span.end]);
        assert_eq!((root.name.local(), root.name.namespace.as_deref()), ("a", Some("u")));
        assert_eq!(seen(root.attribute("k").unwrap()), ("1<".to_owned(), "1&lt;"));
        assert_eq!(seen(&root.child("b").unwrap().text()), ("ü&<".to_owned(), "ü&amp;<![CDATA[<]]>"));
    }

    #[test]
    fn a_flaw_stops_only_the_strict_reader() {
        for (text, flaw) in [
            (" <?xml version='1.0'?><a/>", Flaw::LateDeclaration),
            ("<x:a/>", Flaw::UndeclaredPrefix),
            ("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", Flaw::UnknownEntity),
            ("<a k='&e;'/>", Flaw::UnknownEntity),
            ("<a k='1' k='2'/>", Flaw::RepeatedAttribute),
            ("<a/>x", Flaw::TextOutsideRoot),
            ("<a>", Flaw::Unclosed),
        ] {
            assert_eq!(parse_leniently(text).unwrap().flaws[0].0, flaw, "{text}");
            assert!(parse_despite(text, &[]).is_err(), "{text}");
        }
    }
}
