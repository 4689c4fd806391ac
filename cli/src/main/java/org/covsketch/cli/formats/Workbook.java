package org.covsketch.cli.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** An .xlsx workbook: its sheets, and the strings and styles that they share. */
public final class Workbook {
    private final ZipFile zip;
    private final List<Tab> tabs = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final List<CellStyle> styles = new ArrayList<>();
    private boolean from1904;

    private Workbook(ZipFile zip) throws IOException, XMLStreamException {
        this.zip = zip;
        String book = links("").stream()
                .filter(link -> link.type.endsWith("/officeDocument"))
                .findFirst()
                .orElseThrow(() -> new XMLStreamException("it has no workbook"))
                .part;
        Map<String, String> parts = new HashMap<>();
        for (Link link : links(book)) {
            if (link.type.endsWith("/worksheet")) {
                parts.put(link.id, link.part);
            } else if (link.type.endsWith("/sharedStrings") && zip.getEntry(link.part) != null) {
                readStrings(link.part);
            } else if (link.type.endsWith("/styles") && zip.getEntry(link.part) != null) {
                readStyles(link.part);
            }
        }
        try (var xml = new XmlPart(zip, book)) {
            for (String name = xml.next(""); !name.isEmpty(); name = xml.next("")) {
                from1904 |= name.equals("workbookPr")
                        && xml.attribute("date1904", "").matches("1|true");
                String part = name.equals("sheet") ? parts.get(xml.attribute("id", "")) : null;
                if (part != null) {
                    tabs.add(new Tab(
                            xml.attribute("name", ""),
                            xml.attribute("state", "visible").equals("visible"),
                            part));
                }
            }
        }
    }

    /**
     * Reads a sheet, titles and all, with the given decimal mark.
     *
     * @param name the sheet's name or number, or null for the first visible one that holds numbers
     */
    public static Records read(Path file, @Nullable String name, char decimal, Consumer<String> warnings)
            throws IOException {
        Zip.check(file);
        try (ZipFile zip = Zip.open(file)) {
            var book = new Workbook(zip);
            return book.sheet(book.choose(name, warnings), decimal).records(zip, file, warnings);
        } catch (XMLStreamException | RuntimeException e) {
            throw Unpacking.damaged("workbook", e);
        }
    }

    private Tab choose(@Nullable String name, Consumer<String> warnings) throws IOException, XMLStreamException {
        List<Tab> visible = tabs.stream().filter(Tab::visible).toList();
        String listed = visible.stream().map(tab -> "'" + tab.name + "'").collect(Collectors.joining(", "));
        if (name != null || visible.isEmpty()) {
            return Stream.concat(
                            tabs.stream().filter(tab -> tab.name.equalsIgnoreCase(name)),
                            visible.stream()
                                    .filter(tab -> String.valueOf(visible.indexOf(tab) + 1)
                                            .equals(name)))
                    .findFirst()
                    .orElseThrow(() -> new IOException(
                            name == null
                                    ? "it has no visible sheet"
                                    : "it has no sheet '" + name + "'; its sheets are " + listed));
        }
        Tab chosen = visible.getFirst();
        if (visible.size() > 1) {
            // A cover or a sheet of notes often comes before the data.
            for (Tab tab : visible) {
                if (sheet(tab, '.').holdsNumbers(zip)) {
                    chosen = tab;
                    break;
                }
            }
            warnings.accept("reading '" + chosen.name + "' of the sheets " + listed + "; --sheet chooses another");
        }
        return chosen;
    }

    private Worksheet sheet(Tab tab, char decimal) {
        return new Worksheet(tab.part, strings, styles, from1904, decimal);
    }

    /** Returns the parts that one refers to, or for "" those that the archive does. */
    private List<Link> links(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        List<Link> links = new ArrayList<>();
        try (var xml = new XmlPart(zip, folder + "_rels/" + part.substring(folder.length()) + ".rels")) {
            while (xml.find("Relationship", "")) {
                String target = xml.attribute("Target", "");
                links.add(new Link(
                        xml.attribute("Id", ""),
                        xml.attribute("Type", ""),
                        target.startsWith("/") ? target.substring(1) : folder + target));
            }
        }
        return links;
    }

    private void readStrings(String part) throws IOException, XMLStreamException {
        try (var xml = new XmlPart(zip, part)) {
            while (xml.find("si", "")) {
                strings.add(xml.runs());
            }
        }
    }

    private void readStyles(String part) throws IOException, XMLStreamException {
        Map<String, String> codes = new HashMap<>();
        try (var xml = new XmlPart(zip, part)) {
            for (String name = xml.next(""); !name.isEmpty(); name = xml.next("")) {
                while (name.equals("numFmts") && xml.find("numFmt", name)) {
                    codes.put(xml.attribute("numFmtId", ""), xml.attribute("formatCode", ""));
                }
                while (name.equals("cellXfs") && xml.find("xf", name)) {
                    String id = xml.attribute("numFmtId", "0");
                    styles.add(CellStyle.of(Integer.parseInt(id), codes.get(id)));
                }
            }
        }
    }

    private record Link(String id, String type, String part) {}

    private record Tab(String name, boolean visible, String part) {}
}
