//! The README and the pages that it leads to.

use std::fs;
use std::path::Path;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use testkit::root;

/// As GitHub makes them of the headings.
fn anchors(page: &str) -> Vec<String> {
    let (mut anchors, mut heading) = (Vec::new(), None);
    for event in Parser::new(page) {
        match (event, &mut heading) {
            (Event::Start(Tag::Heading { .. }), _) => heading = Some(String::new()),
            (Event::Text(text) | Event::Code(text), Some(heading)) => *heading += &text,
            (Event::End(TagEnd::Heading(_)), _) => anchors.extend(heading.take()),
            _ => {}
        }
    }
    let anchor =
        |it: &String| it.to_lowercase().replace(' ', "-").replace(|c: char| c != '-' && !c.is_alphanumeric(), "");
    anchors.iter().map(anchor).collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    target.exists()
        && (anchor.is_empty() || anchors(&fs::read_to_string(target).unwrap()).iter().any(|it| it == anchor))
}

#[test]
fn every_link_leads_somewhere_and_the_readme_has_every_page() {
    let docs: Vec<_> =
        testkit::files(&root().join("docs")).into_iter().map(|(name, _)| format!("docs/{name}")).collect();
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    for page in docs.iter().filter(|it| !it.starts_with("docs/rules/")) {
        assert!(readme.contains(&format!("]({page})")), "the README lacks {page}");
    }
    let mut broken = Vec::new();
    for name in docs.iter().map(String::as_str).chain(["README.md"]) {
        let page = root().join(name);
        for event in Parser::new_ext(&fs::read_to_string(&page).unwrap(), Options::ENABLE_TABLES) {
            if let Event::Start(Tag::Link { dest_url, .. }) = event
                && !dest_url.starts_with("https://")
                && !leads_somewhere(&page, &dest_url)
            {
                broken.push(format!("{name}: {dest_url}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
