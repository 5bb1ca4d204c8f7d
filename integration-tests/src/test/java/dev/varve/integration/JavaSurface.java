package dev.varve.integration;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.varve.schemas.Internal;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists the public Java API: a line for each type, supertype and member that is not marked {@link Internal}. */
final class JavaSurface {
    private JavaSurface() {}

    static Stream<String> lines() {
        return types().stream().flatMap(JavaSurface::describe);
    }

    static List<Class<?>> types() {
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("dev.varve").stream()
                        .filter(type -> !type.getPackageName().startsWith("dev.varve.testkit"))
                        .filter(type -> !type.getPackage().isAnnotatedWith(Internal.class))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(JavaSurface::isApi)
                        .toList();
    }

    private static boolean isApi(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !type.isAnnotationPresent(Internal.class)
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    private static Stream<String> describe(Class<?> type) {
        List<Method> methods = visible(type.getMethods()).toList();
        return Stream.of(
                        Stream.of(type.isInterface() ? "is an interface" : "is a class"),
                        Stream.concat(
                                        Stream.<Class<?>>iterate(
                                                type.getSuperclass(), Objects::nonNull, Class::getSuperclass),
                                        Stream.of(type.getInterfaces()))
                                .filter(parent -> parent != Object.class)
                                .map(parent -> "extends " + parent.getName()),
                        visible(type.getFields())
                                .map(field ->
                                        prefix(field) + field.getGenericType().getTypeName() + " " + field.getName()),
                        visible(type.getConstructors()).map(constructor -> "new" + parameters(constructor)),
                        methods.stream()
                                .map(method -> prefix(method)
                                        + method.getGenericReturnType().getTypeName() + " " + method.getName()
                                        + parameters(method)),
                        // A further abstract method would break the users' classes that implement the interface.
                        type.isInterface() ? Stream.of("requires " + abstractNames(methods)) : Stream.<String>empty())
                .flatMap(lines -> lines)
                .map(line -> "java " + type.getName() + ": " + line);
    }

    private static <T extends Member & AnnotatedElement> Stream<T> visible(T[] members) {
        return Stream.of(members)
                .filter(member -> member.getDeclaringClass().getName().startsWith("dev.varve."))
                .filter(member -> !member.isSynthetic() && !member.isAnnotationPresent(Internal.class))
                .filter(member -> !List.of("equals", "hashCode", "toString").contains(member.getName()));
    }

    private static List<String> abstractNames(List<Method> methods) {
        return methods.stream()
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(Method::getName)
                .sorted()
                .toList();
    }

    private static String prefix(Member member) {
        return Modifier.isStatic(member.getModifiers()) ? "static " : "";
    }

    private static String parameters(Executable code) {
        return names(code.getGenericParameterTypes(), "(", code.isVarArgs() ? "...)" : ")")
                + (code.getExceptionTypes().length == 0 ? "" : names(code.getExceptionTypes(), " throws ", ""));
    }

    private static String names(Type[] types, String before, String after) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", ", before, after));
    }
}
