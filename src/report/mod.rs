//! One file a format. Nothing here decides or reads anything.

pub mod access;
pub mod concise;
pub mod github;
pub mod gitlab;
pub mod human;
pub mod json;
pub mod junit;
pub mod logins;
pub mod maven;
mod placed;
pub mod privileges;
pub mod release;
pub mod sarif;
mod style;
pub mod verify;

use std::borrow::Cow;

/// A report that is written while it is made. No piece ends within a colour's escape sequence.
pub type Pieces<'a> = Box<dyn Iterator<Item = String> + 'a>;

pub fn whole(text: String) -> Pieces<'static> {
    Box::new(std::iter::once(text))
}

/// Text from an input, made safe for one line of a terminal or a log.
pub fn printable(text: &str) -> Cow<'_, str> {
    let starts_command = text.trim_start().starts_with("::");
    if !text.contains(steers) && !starts_command && !text.contains("##") {
        return Cow::Borrowed(text);
    }
    let escaped = |c: char| if steers(c) { c.escape_default().to_string() } else { c.to_string() };
    let text = without_log_commands(&text.chars().map(escaped).collect::<String>(), "\\u{23}");
    Cow::Owned(if starts_command { text.replacen(':', "\\u{3a}", 1) } else { text })
}

/// The same for a text of several lines, such as a finding's help.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

fn steers(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Build servers obey `::name` at the start of a line of their log, and these marks anywhere in it.
fn without_log_commands(text: &str, hash: &str) -> String {
    ["[", "vso[", "teamcity["]
        .iter()
        .fold(text.to_owned(), |text, name| text.replace(&format!("##{name}"), &format!("#{hash}{name}")))
}
