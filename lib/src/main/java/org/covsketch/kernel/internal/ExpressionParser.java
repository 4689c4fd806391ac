package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/**
 * Reads a kernel by recursive descent.
 *
 * <pre>
 * sum      = product {"+" product}
 * product  = factor {"*" factor}
 * factor   = number | "fixed(" sum ")" | "(" sum ")" | name ["(" [argument {"," argument}] ")"]
 *          | "mapped(" sum {"," name "=" list("[]" | list(number))} ")"
 * argument = ("inputs=" | "categories=" | "sphere=") list(label) | "nu=" (number ["/" number] | "inf") | name "=" values
 * values   = "fixed(" list(amount) ")" | list(amount | "fixed(" amount ")")
 * amount   = number [unit]
 * list(x)  = x | "[" x {"," x} "]"
 * </pre>
 */
public final class ExpressionParser {
    private static final int LONGEST = 1_000_000;
    private static final int DEEPEST = 50;
    private static final int MOST_TERMS = 1000;

    private final ExpressionScanner in;
    private final List<String> inputNames;
    private final boolean skims;
    private boolean sawCategories;
    private int terms;

    private ExpressionParser(String text, List<String> inputNames, boolean skims) {
        this.skims = skims;
        this.in = new ExpressionScanner(text);
        this.inputNames = inputNames;
    }

    /** Returns whether an expression has the argument {@code categories}, before the names of the inputs are known. */
    public static boolean namesCategories(String text) {
        var parser = new ExpressionParser(text, List.of(), true);
        parser.sum(0);
        return parser.sawCategories;
    }

    public static Kernel parse(String text, List<String> inputNames) {
        Check.that(
                text.length() <= LONGEST,
                "kernel expression has %s characters; the limit is %s",
                text.length(),
                LONGEST);
        ExpressionParser parser = new ExpressionParser(text, inputNames, false);
        Term kernel = parser.sum(0);
        if (!parser.in.atEnd()) {
            throw parser.in.error(parser.in.position(), "expected '+', '*' or the end");
        }
        return kernel;
    }

    private Term sum(int depth) {
        if (depth > DEEPEST) {
            throw in.error(in.position(), "parentheses are nested deeper than the limit of " + DEEPEST);
        }
        return Sum.of(separated("+", () -> product(depth)));
    }

    private Term product(int depth) {
        int start = in.position();
        List<Term> factors = separated("*", () -> factor(depth));
        return in.blaming(start, () -> Product.of(factors));
    }

    private Term factor(int depth) {
        int start = in.position();
        boolean held = takeFixed();
        if (held || in.take("(")) {
            Term inner = closed(sum(depth + 1), ")");
            return held ? inner.hold(_ -> true) : inner;
        }
        if (++terms > MOST_TERMS) {
            throw in.error(start, "there are more terms than the limit of " + MOST_TERMS);
        }
        if (in.atNumber()) {
            double variance = in.number();
            return in.blaming(start, () -> new Constant(new Setting("variance", variance, Kind.VARIANCE)));
        }
        String name = in.word().orElseThrow(() -> in.error(start, "expected a kernel, a number or '('"));
        if (name.equals("mapped")) {
            return mapped(start, depth);
        }
        List<String> keys = switch (name) {
            case "se", "rbf", "gaussian", "exponential" -> List.of("length", "angle", "categories", "sphere", "inputs");
            case "matern" -> List.of("nu", "length", "angle", "categories", "sphere", "inputs");
            case "rq" -> List.of("length", "alpha", "angle", "categories", "sphere", "inputs");
            case "periodic" -> List.of("length", "period", "inputs");
            case "linear" -> List.of("offset", "center", "scale", "inputs");
            case "step" -> List.of("at", "inputs");
            case "white" -> List.of("variance");
            default ->
                throw in.error(start, "unknown kernel; choose se, matern, rq, periodic, linear, step, white or mapped");
        };
        Call call = new Call(name, keys);
        if (in.take("(") && !in.take(")")) {
            do {
                call.readArgument();
            } while (in.take(","));
            in.expect(")");
        }
        sawCategories |= !call.categories.isEmpty();
        if (skims) {
            return new Constant(new Setting("variance", 1, Kind.VARIANCE));
        }
        Term leaf = call.leaf(start);
        return call.inputs.isEmpty() ? leaf : in.blaming(start, () -> Selection.of(leaf, call.inputs));
    }

    private Term mapped(int start, int depth) {
        in.expect("(");
        Term inner = sum(depth + 1);
        Map<InputMap.Part, double[][]> tables = new EnumMap<>(InputMap.Part.class);
        while (in.take(",")) {
            int at = in.position();
            InputMap.Part part = in.word()
                    .flatMap(word -> Arrays.stream(InputMap.Part.values())
                            .filter(each -> each.toString().equals(word))
                            .findFirst())
                    .orElseThrow(() -> in.error(at, "mapped takes knots=…, warp=…, metric=…, signal=…, noise=…"));
            in.expect("=");
            if (tables.put(part, list(this::row).toArray(double[][]::new)) != null) {
                throw in.error(at, part + " is given twice");
            }
        }
        in.expect(")");
        return skims ? inner : in.blaming(start, () -> Foreign.orTerm(Terms.mapped(inner, new InputMap(tables))));
    }

    private double[] row() {
        in.expect("[");
        return in.take("]")
                ? new double[0]
                : closed(separated(",", in::number), "]").stream()
                        .mapToDouble(number -> number)
                        .toArray();
    }

    private double nu() {
        if (in.take("infinity") || in.take("inf")) {
            return Double.POSITIVE_INFINITY;
        }
        return in.number() / (in.take("/") ? in.number() : 1);
    }

    private List<Value> values() {
        return takeFixed()
                ? closed(list(() -> value(false)), ")")
                : list(() -> takeFixed() ? closed(value(false), ")") : value(true));
    }

    private Value value(boolean free) {
        int start = in.position();
        double number = in.number();
        int end = in.position();
        CalendarUnit unit = in.word()
                .map(word -> CalendarUnit.named(word)
                        .orElseThrow(() -> in.error(end, "expected ',', a bracket or a unit: " + CalendarUnit.CHOICES)))
                .orElse(null);
        return new Value(start, number, unit, free);
    }

    private int input() {
        int start = in.position();
        String label = in.label();
        if (skims) {
            return 0;
        }
        if (label.matches("\\d{1,9}")) {
            int number = Integer.parseInt(label);
            if (number == 0 || (!inputNames.isEmpty() && number > inputNames.size())) {
                throw in.error(start, "inputs are numbered from 1" + (number == 0 ? "" : " to " + inputNames.size()));
            }
            return number - 1;
        }
        String name = label.startsWith("\"") || label.startsWith("'") ? label.substring(1, label.length() - 1) : label;
        if (inputNames.contains(name)) {
            return inputNames.indexOf(name);
        }
        int[] matches = IntStream.range(0, inputNames.size())
                .filter(input -> inputNames.get(input).strip().equalsIgnoreCase(name.strip()))
                .toArray();
        if (matches.length != 1) {
            String advice = inputNames.isEmpty() ? "give its number, from 1" : "the inputs are " + inputNames;
            throw in.error(
                    start, (matches.length == 0 ? "no input has" : "several inputs have") + " this name; " + advice);
        }
        return matches[0];
    }

    private boolean takeFixed() {
        boolean found = in.take("fixed");
        if (found) {
            in.expect("(");
        }
        return found;
    }

    private <T> List<T> list(Supplier<T> item) {
        return in.take("[") ? closed(separated(",", item), "]") : List.of(item.get());
    }

    private <T> List<T> separated(String separator, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (in.take(separator));
        return items;
    }

    private <T> T closed(T inside, String bracket) {
        in.expect(bracket);
        return inside;
    }

    private record Value(
            int position, double number, @Nullable CalendarUnit unit, boolean free) {}

    /** The arguments of one named kernel. */
    private final class Call {
        private final String name;
        private final List<String> keys;
        private final Set<String> seen = new HashSet<>();
        private final Map<String, List<Value>> arguments = new HashMap<>();
        private List<Integer> inputs = List.of();
        private List<Integer> categories = List.of();
        private List<Integer> sphere = List.of();
        private double nu = 1.5;

        Call(String name, List<String> keys) {
            this.name = name;
            this.keys = keys;
        }

        void readArgument() {
            int start = in.position();
            String key = in.word()
                    .filter(keys::contains)
                    .orElseThrow(() -> in.error(start, name + " takes " + String.join("=…, ", keys) + "=…"));
            if (!seen.add(key)) {
                throw in.error(start, key + " is given twice");
            }
            in.expect("=");
            switch (key) {
                case "inputs" -> inputs = list(ExpressionParser.this::input);
                case "categories" -> categories = list(ExpressionParser.this::input);
                case "sphere" -> sphere = list(ExpressionParser.this::input);
                case "nu" -> nu = nu();
                default -> arguments.put(key, values());
            }
            if (!key.equals("period")
                    && arguments.getOrDefault(key, List.of()).stream().anyMatch(value -> value.unit != null)) {
                throw in.error(start, "only a period takes a unit");
            }
        }

        Term leaf(int start) {
            return switch (name) {
                case "se", "rbf", "gaussian" -> new Matern(Double.POSITIVE_INFINITY, distance(start));
                case "exponential" -> new Matern(0.5, distance(start));
                case "matern" -> {
                    Distance distance = distance(start);
                    yield in.blaming(start, () -> new Matern(nu, distance));
                }
                case "rq" -> new RationalQuadratic(distance(start), setting("alpha", Kind.SHAPE));
                case "periodic" -> new Periodic(setting("length", Kind.SHAPE), setting("period", Kind.PERIOD));
                case "linear" -> {
                    Setting offset = setting("offset", Kind.OFFSET);
                    yield in.blaming(start, () -> new Linear(offset, numbers("center"), numbers("scale")));
                }
                case "step" -> {
                    List<Double> at = numbers("at");
                    yield in.blaming(start, () -> {
                        Check.that(at.size() == 1, "step needs one change point, as in step(at=2020.25)");
                        return new Step(at.getFirst());
                    });
                }
                default -> new White(setting("variance", Kind.VARIANCE));
            };
        }

        private Distance distance(int start) {
            List<Setting> lengths = settings("length", Kind.LENGTH);
            List<Value> angle = arguments.getOrDefault("angle", List.of());
            return in.blaming(start, () -> {
                Check.that(angle.size() <= 1, "the angle of %s is one number, not a list", name);
                Check.that(inputs.isEmpty() || inputs.containsAll(categories), "categories must be among the inputs");
                Check.that(sphere.isEmpty() || sphere.size() == 2, "a sphere is two inputs, as in sphere=[lon, lat]");
                Check.that(inputs.isEmpty() || inputs.containsAll(sphere), "the sphere must be among the inputs");
                var flat = new Distance(
                        lengths,
                        angle.isEmpty()
                                ? null
                                : Setting.angle(
                                        angle.getFirst().number(),
                                        angle.getFirst().free()),
                        places(categories),
                        null);
                return sphere.isEmpty()
                        ? flat
                        : flat.on(
                                new Globe(
                                        places(sphere).getFirst(),
                                        places(sphere).getLast()),
                                inputs.isEmpty() ? inputNames.size() : inputs.size());
            });
        }

        /** Returns the places of some inputs among those that this kernel sees. */
        private List<Integer> places(List<Integer> chosen) {
            return inputs.isEmpty()
                    ? chosen
                    : chosen.stream().map(inputs::indexOf).toList();
        }

        private List<Double> numbers(String key) {
            return arguments.getOrDefault(key, List.of()).stream()
                    .map(Value::number)
                    .toList();
        }

        private Setting setting(String key, Kind kind) {
            return settings(key, kind).getFirst();
        }

        private List<Setting> settings(String key, Kind kind) {
            List<Value> values =
                    arguments.getOrDefault(key, List.of(new Value(0, kind == Kind.OFFSET ? 0 : 1, null, true)));
            if (values.size() > 1 && kind != Kind.LENGTH) {
                throw in.error(values.get(1).position(), "the " + key + " of " + name + " is one number, not a list");
            }
            List<Setting> settings = new ArrayList<>();
            for (Value value : values) {
                int input = values.size() == 1 ? -1 : settings.size();
                settings.add(in.blaming(
                        value.position(),
                        () -> new Setting(key, value.number(), kind, input, value.free(), false, value.unit())));
            }
            return settings;
        }
    }
}
