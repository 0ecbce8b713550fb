package slingcheck.maven;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** A pom that is edited in its own indentation and line ends. All other bytes stay. */
final class PomText {
    private final Charset charset;
    private String text;

    PomText(byte[] bytes) {
        // Markup and all that is added are ASCII, so Latin-1 carries any other encoding through unchanged.
        int opening = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | bytes[1] & 0xff;
        charset = opening == 0xfeff || opening == 0x003c
                ? StandardCharsets.UTF_16BE
                : opening == 0xfffe || opening == 0x3c00 ? StandardCharsets.UTF_16LE : StandardCharsets.ISO_8859_1;
        text = new String(bytes, charset);
    }

    byte[] bytes() {
        return text.getBytes(charset);
    }

    /** An edit outdates all elements. */
    Element root() {
        return Element.parse(text);
    }

    void setValue(Element element, String value) {
        // The value may also stand in a comment beside it.
        String content = text.substring(element.contentStart, element.contentEnd);
        int at = content.indexOf(element.value());
        while (at >= 0 && content.lastIndexOf("<!--", at) > content.lastIndexOf("-->", at)) {
            at = content.indexOf(element.value(), at + 1);
        }
        if (at < 0 || element.value().isEmpty()) {
            replace(element.start, element.end, "<" + element.name + ">" + value + "</" + element.name + ">");
        } else {
            replace(element.contentStart + at, element.contentStart + at + element.value().length(), value);
        }
    }

    /** Adds lines at the end of the element at {@code path}, which is made if need be. A leading tab is one level. */
    void append(Element parent, List<String> path, String... lines) {
        Element next = path.isEmpty() ? null : parent.child(path.get(0));
        if (next != null) {
            append(next, path.subList(1, path.size()), lines);
            return;
        }
        String block = String.join("\n", lines);
        for (int at = path.size() - 1; at >= 0; at--) {
            block = "<" + path.get(at) + ">\n\t" + block.replace("\n", "\n\t") + "\n</" + path.get(at) + ">";
        }
        String lineEnd = text.contains("\r\n") ? "\r\n" : "\n";
        String outer = indentation(parent);
        String inner = parent.children.isEmpty() ? outer + level() : indentation(parent.children.get(0));
        block = lineEnd + inner + block.replace("\t", level()).replace("\n", lineEnd + inner);
        if (parent.isOneTag()) {
            replace(parent.end - 2, parent.end, ">" + block + lineEnd + outer + "</" + parent.name + ">");
            return;
        }
        // Before the line of the end tag, if that has one of its own.
        int before = text.lastIndexOf(lineEnd, parent.contentEnd);
        if (before >= parent.contentStart && text.substring(before, parent.contentEnd).trim().isEmpty()) {
            replace(before, before, block);
        } else {
            replace(parent.contentEnd, parent.contentEnd, block + lineEnd + outer);
        }
    }

    void append(Element parent, String... lines) {
        append(parent, Arrays.asList(), lines);
    }

    private String level() {
        Element root = root();
        String first = root.children.isEmpty() ? "" : indentation(root.children.get(0));
        return first.isEmpty() ? "  " : first;
    }

    private String indentation(Element element) {
        String before = text.substring(text.lastIndexOf('\n', element.start) + 1, element.start);
        return before.trim().isEmpty() ? before : "";
    }

    private void replace(int start, int end, String replacement) {
        text = text.substring(0, start) + replacement + text.substring(end);
    }
}
