package org.covsketch.cli;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.covsketch.cli.report.Words;
import org.covsketch.simd.WarmUp;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;

/** Parses the command line, runs one command, and turns every failure into one line and an exit status. */
@Command(
        name = "covsketch",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        description = "Inverts huge covariance matrices, and fits Gaussian processes with them.",
        footer = {
            "",
            "Examples:",
            "  covsketch demo",
            "  covsketch fit data.csv --holdout 0.1",
            "  covsketch fit --help",
            "",
            "Exit status: 0 done, 2 bad input or usage, 3 an accuracy was not reached."
        })
public final class Main {
    private static final int BUG = 1;
    private static final int BAD_INPUT = 2;

    private static final List<String> COMMANDS =
            List.of("demo", "fit", "predict", "update", "draw", "invert", "sample", "info", "completion");

    private static final List<String> COMPUTING = COMMANDS.subList(0, COMMANDS.indexOf("info"));

    private Main() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] arguments) {
        trimParser();
        if (arguments.length > 0 && COMPUTING.contains(arguments[0])) {
            WarmUp.start();
        }
        System.exit(run(arguments));
    }

    /** Picocli would otherwise load, and look for, classes that no flag needs. */
    static void trimParser() {
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
    }

    /** Runs a command on the standard streams, and returns its exit status. */
    public static int run(String... arguments) {
        // Reading a command's annotations is a good part of a short run, so only the one that is named is read.
        boolean named = arguments.length > 0 && COMMANDS.contains(arguments[0]);
        try {
            CommandLine parser = parser(named ? List.of(arguments[0]) : COMMANDS);
            CommandLine.ParseResult parsed = parser.parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            if (!parsed.hasSubcommand()) {
                parser.usage(System.err);
                return BAD_INPUT;
            }
            return ((Subcommand) parsed.subcommand().commandSpec().userObject()).execute();
        } catch (ParameterException e) {
            return fail(BAD_INPUT, usageError(e), e);
        } catch (IllegalArgumentException | UncheckedIOException | CancellationException e) {
            return fail(BAD_INPUT, Objects.requireNonNullElse(e.getMessage(), e.toString()), e);
        } catch (OutOfMemoryError e) {
            String heap = Words.bytes((double) Runtime.getRuntime().maxMemory());
            return fail(
                    BAD_INPUT,
                    "out of memory in a heap of " + heap
                            + "; raise it, as with JAVA_OPTS=-Xmx8g, or lower --rank, or use --stream",
                    e);
        } catch (RuntimeException | LinkageError | VirtualMachineError e) {
            return fail(BUG, "internal error: " + e + "; JAVA_OPTS=-Dcovsketch.trace=true shows where", e);
        }
    }

    /** Returns a parser that knows every command. */
    static CommandLine parser() {
        return parser(COMMANDS);
    }

    static String version() {
        return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    private static CommandLine parser(List<String> commands) {
        var parser = new CommandLine(new Main());
        for (String name : commands) {
            parser.addSubcommand(name, command(name));
        }
        return parser.setExpandAtFiles(false).setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(26);
    }

    private static Subcommand command(String name) {
        return switch (name) {
            case "demo" -> new DemoCommand();
            case "fit" -> new FitCommand();
            case "predict" -> new PredictCommand();
            case "update" -> new UpdateCommand();
            case "draw" -> new DrawCommand();
            case "invert" -> new InvertCommand();
            case "sample" -> new SampleCommand();
            case "info" -> new InfoCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new AssertionError(name);
        };
    }

    private static String usageError(ParameterException e) {
        String guess = e instanceof CommandLine.UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? "; did you mean " + String.join(" or ", unmatched.getSuggestions()) + "? See '"
                : "; see '";
        return e.getMessage() + guess + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    }

    private static int fail(int status, String message, Throwable cause) {
        System.err.println(Words.oneLine("covsketch: " + message));
        if (Boolean.getBoolean("covsketch.trace")) {
            cause.printStackTrace();
        }
        return status;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"covsketch " + version()};
        }
    }
}
