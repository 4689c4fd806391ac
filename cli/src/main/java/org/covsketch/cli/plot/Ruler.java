package org.covsketch.cli.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.covsketch.kernel.CalendarYears;

/**
 * Where a value lies along an axis, and how a tick there is labelled.
 *
 * @param place of a value, in units whose round numbers make good ticks
 */
record Ruler(DoubleUnaryOperator place, DoubleFunction<String> label) {
    static final Ruler NUMBERS = new Ruler(value -> value, Ruler::number);

    private static final double FEW_YEARS = 6;
    private static final double FEW_DAYS = 8;

    /** Returns the ruler for dates coded as years. Over a short span, its ticks are days, hours, minutes or seconds. */
    static Ruler ofDates(Axis axis) {
        double years = axis.to() - axis.from(), days = 365 * years;
        if (years > FEW_YEARS) {
            return NUMBERS;
        }
        int seconds = days > FEW_DAYS ? 86_400 : days * 24 > FEW_DAYS ? 3600 : days * 1440 > FEW_DAYS ? 60 : 1;
        var format = DateTimeFormatter.ofPattern(
                seconds == 86_400 ? "uuuu-MM-dd" : seconds > 1 ? "MM-dd HH:mm" : "HH:mm:ss.S", Locale.ROOT);
        LocalDateTime origin = CalendarYears.toDate(axis.from()).toLocalDate().atStartOfDay();
        return new Ruler(
                value -> ChronoUnit.MILLIS.between(origin, CalendarYears.toDate(value)) / 1e3 / seconds,
                place -> format.format(origin.plus(Math.round(1e3 * place * seconds), ChronoUnit.MILLIS)));
    }

    static String number(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(13)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        String plain = rounded.toPlainString();
        String scientific = rounded.scaleByPowerOfTen(-exponent).toPlainString() + "E" + exponent;
        return exponent >= -4 && plain.length() <= Math.max(8, scientific.length()) ? plain : scientific;
    }
}
