package org.covsketch.cli.flags;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.covsketch.cli.extent.DateSteps;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Schema.Kind;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Seasons;
import org.covsketch.kernel.internal.CalendarUnit;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.support.Check;
import picocli.CommandLine.Option;

/** The flags that say which inputs are places on the Earth, and what repeats in time. */
public final class PlaceAndTimeFlags {
    private static final Pattern PERIOD = Pattern.compile(
            "(?:(?<column>.+)=)?\\s*(?<count>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)?\\s*(?<unit>\\p{Alpha}*)");
    private static final Pattern LONGITUDE = Pattern.compile("(?i)lon|long|lng|longitude");
    private static final Pattern LATITUDE = Pattern.compile("(?i)lat|latitude");

    @Option(
            names = "--sphere",
            paramLabel = "LON,LAT",
            split = ",",
            hideParamSyntax = true,
            description = "Two columns of degrees on the Earth. They share one length, in km.")
    private List<String> sphere = new ArrayList<>();

    @Option(
            names = "--season",
            paramLabel = "PERIOD",
            description =
                    "A period such as 12, 1year, 7d or 24h, or COL=PERIOD; repeat it for several, or give off (default: those that the data pay for).")
    private List<String> seasons = new ArrayList<>();

    /** Returns the prior with what these flags and the table's dates add to it. */
    public Prior addTo(Prior prior, Table table, Consumer<String> warnings) {
        Schema schema = table.schema();
        var columns = new InputColumns(schema);
        if (columns.firstDate().isEmpty()
                && prior.kernel().stream()
                        .flatMap(kernel -> Kernels.periods(kernel).stream())
                        .anyMatch(Kernels.Repeat::onDates)) {
            warnings.accept(
                    "the kernel has a period with a unit, but no input holds dates, so its input is taken for years");
        }
        return withSphere(prior, schema).withSeasons(seasons(prior, table, warnings));
    }

    private Prior withSphere(Prior prior, Schema schema) {
        if (sphere.isEmpty()) {
            return prior;
        }
        var columns = new InputColumns(schema);
        Check.that(sphere.size() == 2, "--sphere takes two columns, as in --sphere lon,lat");
        int longitude = columns.find(sphere.getFirst(), "--sphere"),
                latitude = columns.find(sphere.getLast(), "--sphere");
        String east = schema.inputNames().get(longitude),
                north = schema.inputNames().get(latitude);
        Check.that(
                columns.kind(longitude) == Kind.NUMBER && columns.kind(latitude) == Kind.NUMBER,
                "--sphere needs two columns of numbers");
        // Within 90° of Greenwich, the values cannot show a swap.
        Check.that(
                !(LATITUDE.matcher(east).matches() && LONGITUDE.matcher(north).matches()),
                "the columns of --sphere look swapped: the longitude comes first, as in --sphere %s,%s",
                north,
                east);
        return prior.withSphere(longitude, latitude);
    }

    private Seasons seasons(Prior prior, Table table, Consumer<String> warnings) {
        Schema schema = table.schema();
        var columns = new InputColumns(schema);
        if (seasons.stream().anyMatch("off"::equalsIgnoreCase)) {
            Check.that(seasons.size() == 1, "give --season off or periods, not both");
            return Seasons.off();
        }
        if (seasons.isEmpty()) {
            return columns.firstDate().isPresent()
                    ? Seasons.auto().alongDates(columns.firstDate().getAsInt())
                    : Seasons.auto();
        }
        Check.that(!prior.isFixed(), "--fixed learns no --season; write it into the kernel, as in periodic(period=7d)");
        List<Matcher> parts = seasons.stream().map(PlaceAndTimeFlags::parts).toList();
        int[] named = parts.stream()
                .map(part -> part.group("column"))
                .filter(Objects::nonNull)
                .mapToInt(column -> columns.find(column, "--season"))
                .distinct()
                .toArray();
        Check.that(named.length <= 1, "every --season must be along the same column");
        Check.that(
                named.length == 1 || columns.time().isPresent(),
                "no input holds dates, so --season must name its column, as in --season %s=12",
                schema.inputs().getFirst().name());
        int time = named.length == 1 ? named[0] : columns.time().getAsInt();
        Check.that(columns.kind(time) != Kind.CATEGORY, "--season needs a column of numbers or dates");
        Seasons chosen = Seasons.of(parts.stream()
                .mapToDouble(part -> period(part, table, time, warnings))
                .toArray());
        return columns.kind(time) == Kind.DATE ? chosen.alongDates(time) : chosen.along(time);
    }

    private static Matcher parts(String text) {
        Matcher parts = PERIOD.matcher(text.strip());
        Check.that(
                parts.matches()
                        && (parts.group("unit").isEmpty()
                                ? parts.group("count") != null
                                : CalendarUnit.named(parts.group("unit")).isPresent()),
                "--season takes off, or a number and perhaps a unit (%s), but is '%s'",
                CalendarUnit.CHOICES,
                text);
        return parts;
    }

    /** Returns a period in the units of its input. */
    private static double period(Matcher parts, Table table, int time, Consumer<String> warnings) {
        double count =
                Check.positive("--season", parts.group("count") == null ? 1 : Double.parseDouble(parts.group("count")));
        Kind kind = new InputColumns(table.schema()).kind(time);
        Optional<CalendarUnit> unit = CalendarUnit.named(parts.group("unit"));
        if (unit.isPresent()) {
            Check.that(
                    kind != Kind.NUMBER,
                    "'%s' holds numbers and not dates, so give --season in its own units, and not as %s",
                    table.schema().inputNames().get(time),
                    parts.group());
            return count * unit.get().years() / (kind == Kind.DATE ? 1 : CalendarUnit.HOUR.years());
        }
        if (kind != Kind.DATE) {
            return count;
        }
        // No season is shorter than two steps, so a smaller number can only mean years.
        double years = count < 2
                ? count
                : count * DateSteps.usualYears(Extent.latest(table.inputs().column(time)));
        warnings.accept("--season %s has no unit, and is taken for %s%s"
                .formatted(
                        parts.group(), count < 2 ? "" : "that many steps of the series, or ", Terms.periodText(years)));
        return years;
    }
}
