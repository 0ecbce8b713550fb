package slingcheck.maven;

import java.util.ArrayList;
import java.util.List;

/** Where an XML element lies in its text. No parser of the JDK tells that, or writes a file back as it was. */
final class Element {
    private static final String[][] OPAQUE = {{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}};

    final String name;
    final List<Element> children = new ArrayList<>();
    /** The offsets of its start tag, of its content, of its end tag, and of what follows that. */
    final int start;
    final int contentStart;
    int contentEnd;
    int end;

    private final String text;

    private Element(String text, int start, int contentStart) {
        this.text = text;
        this.name = text.substring(start + 1, contentStart).split("[\\s/>]", -1)[0];
        this.start = start;
        this.contentStart = contentStart;
        this.contentEnd = contentStart;
        this.end = contentStart;
    }

    /** The root of a text that Maven has read, and so is well-formed. Null if it is not. */
    static Element parse(String text) {
        List<Element> open = new ArrayList<>();
        for (int at = text.indexOf('<'), end; at >= 0; at = text.indexOf('<', end)) {
            end = endOfMarkup(text, at);
            if (end < 0) {
                return null;
            }
            char kind = text.charAt(at + 1);
            if (kind == '/' && !open.isEmpty()) {
                Element closed = open.remove(open.size() - 1);
                closed.contentEnd = at;
                closed.end = end;
                if (open.isEmpty()) {
                    return closed;
                }
            } else if (kind != '!' && kind != '?') {
                Element opened = new Element(text, at, end);
                if (!open.isEmpty()) {
                    open.get(open.size() - 1).children.add(opened);
                }
                if (text.charAt(end - 2) != '/') {
                    open.add(opened);
                }
            }
        }
        return null;
    }

    private static int endOfMarkup(String text, int start) {
        for (String[] marks : OPAQUE) {
            if (text.startsWith(marks[0], start)) {
                int end = text.indexOf(marks[1], start + marks[0].length());
                return end < 0 ? -1 : end + marks[1].length();
            }
        }
        char quote = 0;
        for (int at = start; at < text.length(); at++) {
            char next = text.charAt(at);
            if (quote != 0) {
                quote = next == quote ? 0 : quote;
            } else if (next == '"' || next == '\'') {
                quote = next;
            } else if (next == '>' || next == '[') {
                // The declarations within a DOCTYPE's brackets are passed over one by one.
                return at + 1;
            }
        }
        return -1;
    }

    /** As in {@code <plugins/>}. */
    boolean isOneTag() {
        return end == contentStart;
    }

    /** All elements at the end of this path. */
    List<Element> all(String... path) {
        List<Element> reached = new ArrayList<>();
        reached.add(this);
        for (String step : path) {
            List<Element> next = new ArrayList<>();
            reached.forEach(it -> it.children.stream().filter(child -> child.name.equals(step)).forEach(next::add));
            reached = next;
        }
        return reached;
    }

    Element child(String childName) {
        return all(childName).stream().findFirst().orElse(null);
    }

    /** Without comments and the space around it. */
    String value() {
        return text.substring(contentStart, contentEnd).replaceAll("(?s)<!--.*?-->|<!\\[CDATA\\[|]]>", "").trim();
    }

    boolean has(String childName, String value) {
        return all(childName).stream().anyMatch(it -> it.value().equals(value));
    }
}
