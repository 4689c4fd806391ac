package org.covsketch.cli.flags;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * An enum as the command line spells it: in lower case with hyphens, and read in any case. A subclass serves a flag as
 * both its {@code converter} and its {@code completionCandidates}.
 */
public abstract class Choice<E extends Enum<E>> implements ITypeConverter<E>, Iterable<String> {
    private final List<E> values;

    protected Choice(E[] values) {
        this.values = List.of(values);
    }

    /** Returns a value's spelling. */
    public static String name(Enum<?> value) {
        return spelling(value.name());
    }

    @Override
    public final E convert(String text) {
        return values.stream()
                .filter(value -> name(value).equals(spelling(text)))
                .findFirst()
                .orElseThrow(
                        () -> new TypeConversionException("'" + text + "' is not one of " + String.join(", ", this)));
    }

    @Override
    public final Iterator<String> iterator() {
        return values.stream().map(Choice::name).iterator();
    }

    private static String spelling(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
