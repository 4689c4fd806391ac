package org.covsketch.cli.formats;

import java.io.IOException;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** A part of a workbook, read an element at a time. Namespaces are ignored, so the strict and the transitional ones read alike. */
final class XmlPart implements AutoCloseable {
    private final XMLStreamReader xml;

    /** Closing the archive closes the part's stream. */
    XmlPart(ZipFile zip, String name) throws IOException, XMLStreamException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw new XMLStreamException("it lacks " + name);
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        xml = factory.createXMLStreamReader(zip.getInputStream(entry));
    }

    /** Moves to the next element and returns its name, or returns "" at the end of the given element or of the part. */
    String next(String parent) throws XMLStreamException {
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                return xml.getLocalName();
            }
            if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals(parent)) {
                break;
            }
        }
        return "";
    }

    /** Moves to the next element of a name inside the given one, or anywhere for "", if there is one. */
    boolean find(String name, String parent) throws XMLStreamException {
        String found = next(parent);
        while (!found.isEmpty() && !found.equals(name)) {
            found = next(parent);
        }
        return !found.isEmpty();
    }

    String attribute(String name, String otherwise) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), otherwise);
    }

    String text() throws XMLStreamException {
        return xml.getElementText();
    }

    /** Joins the runs of a string, without their phonetic guides. */
    String runs() throws XMLStreamException {
        String parent = xml.getLocalName();
        var text = new StringBuilder();
        for (String name = next(parent); !name.isEmpty(); name = next(parent)) {
            if (name.equals("t")) {
                text.append(text());
            }
            while (name.equals("rPh") && find("t", "rPh")) {}
        }
        return text.toString().replace("_x000D_", "");
    }

    @Override
    public void close() throws XMLStreamException {
        xml.close();
    }
}
