package org.covsketch.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Holds the public types of the module under test to what the releases let callers compile and link against. */
public final class Signatures {
    private static final String EXTENSIBLE = " can be extended";
    private static final String REQUIRES = " requires ";
    private static final Set<String> OF_EVERY_OBJECT = Set.of("equals", "hashCode", "toString");

    private final Set<String> facts = new TreeSet<>();

    private Signatures() {}

    /** Fails if a released signature is gone, or a type that callers implement has gained an abstract method. */
    public static void assertKept(String topic, Collection<String> packages)
            throws IOException, ClassNotFoundException {
        var today = new Signatures();
        for (String name : packages) {
            today.addPackage(name);
        }
        for (Baseline baseline : Baseline.all(topic, today.facts)) {
            List<String> released = baseline.facts();
            // An abstract method may gain a default, so a requirement may go, but none may come.
            List<String> offers =
                    released.stream().filter(fact -> !fact.contains(REQUIRES)).toList();
            new Baseline(baseline.version(), offers).assertAmong(today.facts);
            assertThat(today.facts.stream()
                            .filter(fact -> fact.contains(REQUIRES) && !released.contains(fact))
                            .filter(fact -> released.contains(fact.substring(0, fact.indexOf(REQUIRES)) + EXTENSIBLE)))
                    .as("abstract methods that implementations written for release %s lack", baseline.version())
                    .isEmpty();
        }
    }

    private void addPackage(String name) throws IOException, ClassNotFoundException {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(Path.of("target/classes", name.split("\\.", -1)), "*.class")) {
            for (Path file : files) {
                String simple = file.getFileName().toString().replace(".class", "");
                Class<?> type = Class.forName(name + "." + simple, false, Signatures.class.getClassLoader());
                if (isVisible(type)) {
                    addType(type);
                }
            }
        }
    }

    private void addType(Class<?> type) {
        String name = type.getName();
        facts.add(name + " is " + (type.isInterface() ? "an interface" : type.isRecord() ? "a record" : "a class"));
        supertypes(type)
                .filter(Signatures::isVisible)
                .forEach(above -> facts.add(name + " extends " + above.getName()));
        List<Member> members = Stream.<Member[]>of(
                        type.getFields(),
                        type.getMethods(),
                        type.getDeclaredFields(),
                        type.getDeclaredMethods(),
                        type.getDeclaredConstructors())
                .flatMap(Arrays::stream)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> member.getDeclaringClass().getName().startsWith("org.covsketch."))
                .filter(member -> !OF_EVERY_OBJECT.contains(member.getName()))
                .toList();
        members.forEach(member -> facts.add(name + " has " + describe(member)));
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
            facts.add(name + EXTENSIBLE);
            members.stream()
                    .filter(member -> Modifier.isAbstract(member.getModifiers()))
                    .forEach(member -> facts.add(name + REQUIRES + describe(member)));
        }
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .filter(above -> above != Object.class)
                .flatMap(above -> Stream.concat(
                        Stream.of(above),
                        above.getName().startsWith("org.covsketch.") ? supertypes(above) : Stream.empty()));
    }

    private static String describe(Member member) {
        String modifiers = Modifier.toString(member.getModifiers() & (Modifier.PROTECTED | Modifier.STATIC));
        String signature = switch (member) {
            case Field field -> field.getName() + ": " + field.getGenericType().getTypeName();
            case Method method ->
                method.getName() + parameters(method) + ": "
                        + method.getGenericReturnType().getTypeName();
            default -> "new" + parameters((Constructor<?>) member);
        };
        return (modifiers + " " + signature).strip();
    }

    private static String parameters(Executable executable) {
        Type[] thrown = executable.getGenericExceptionTypes();
        return "(" + names(executable.getGenericParameterTypes()) + (executable.isVarArgs() ? " as varargs)" : ")")
                + (thrown.length == 0 ? "" : " throws " + names(thrown));
    }

    private static String names(Type[] types) {
        return Arrays.stream(types).map(Type::getTypeName).collect(joining(", "));
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
