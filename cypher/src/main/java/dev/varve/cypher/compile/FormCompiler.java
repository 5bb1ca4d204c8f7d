package dev.varve.cypher.compile;

import static dev.varve.cypher.compile.ExpressionCompiler.guarded;
import static dev.varve.schemas.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.varve.cypher.compile.Variables.Variable;
import dev.varve.cypher.function.GraphFunctions;
import dev.varve.cypher.function.Type;
import dev.varve.cypher.graph.Node;
import dev.varve.cypher.graph.Relationship;
import dev.varve.cypher.runtime.Elements;
import dev.varve.cypher.runtime.Frame;
import dev.varve.cypher.runtime.Holding;
import dev.varve.cypher.syntax.Form;
import dev.varve.schemas.BadInputException;
import dev.varve.schemas.expression.ExpressionException;
import dev.varve.schemas.expression.Term;
import dev.varve.schemas.expression.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compiles the {@link Form}s, except subqueries. */
record FormCompiler(ExpressionCompiler compiler) {
    Term<Frame> compile(Form form) {
        if (form instanceof Form.Parameter parameter) {
            return parameter(parameter);
        } else if (form instanceof Form.MapLiteral map) {
            return compiler.growing(map.position(), compiler.compileAll(map.operands()), values -> {
                Map<String, @Nullable Object> made = new LinkedHashMap<>();
                IntStream.range(0, values.length)
                        .forEach(i -> made.put(map.head().get(i), values[i]));
                return made;
            });
        } else if (form instanceof Form.MapProjection projection) {
            return guarded(form.position(), projection(projection));
        } else if (form instanceof Form.HasLabels test) {
            return guarded(form.position(), labels(test));
        } else if (form instanceof Form.Comprehension comprehension) {
            return guarded(form.position(), comprehension(comprehension));
        } else if (form instanceof Form.Reduce reduce) {
            return guarded(form.position(), reduce(reduce));
        } else if (form instanceof Form.Special special) {
            return guarded(
                    form.position(),
                    switch (special.head()) {
                        case SLICE -> slice(compiler.compileAll(special.operands()));
                        case MATCHES -> matches(compiler.compileAll(special.operands()));
                        case CASE, SIMPLE_CASE -> cases(special);
                    });
        }
        throw new ExpressionException(
                form.position(),
                "an aggregate cannot be used here; give it a column of its own in WITH or RETURN, and use that.");
    }

    private Term<Frame> parameter(Form.Parameter parameter) {
        Map<String, @Nullable Object> given = compiler.compilation.settings.parameters();
        if (!given.containsKey(parameter.head())) {
            throw BadInputException.of(
                    "the query uses the parameter %s; give its value with {param}, as in %s.",
                    quote(parameter.head()), quote(parameter.head() + "=5"));
        }
        return new Term.Constant<>(given.get(parameter.head()));
    }

    private Term<Frame> projection(Form.MapProjection projection) {
        Term<Frame> subject = compiler.compile(projection.subject());
        Term<Frame> entries = compiler.compile(projection.entries());
        return frame -> {
            Object owner = subject.value(frame);
            if (owner == null) {
                return null;
            }
            Map<Object, @Nullable Object> made =
                    new LinkedHashMap<>(projection.head() ? GraphFunctions.properties(frame, owner) : Map.of());
            made.putAll((Map<?, ?>) requireNonNull(entries.value(frame)));
            return made;
        };
    }

    private Term<Frame> labels(Form.HasLabels test) {
        compiler.types.require(test.subject(), Type.NODE, Type.RELATIONSHIP);
        Type type = compiler.types.typeOf(test.subject());
        if (type != Type.ANY) {
            test.head()
                    .forEach(label ->
                            compiler.compilation.diagnostics.checkLabel(label, type == Type.NODE, test.position()));
        }
        Term<Frame> subject = compiler.compile(test.subject());
        return frame -> {
            Object value = subject.value(frame);
            if (value instanceof Node node) {
                return Elements.version(frame, node).labels().containsAll(test.head());
            } else if (value instanceof Relationship each) {
                return test.head().stream()
                        .allMatch(label -> !label.isEmpty() && label.equals(frame.graph.label(each.label())));
            } else if (value != null) {
                throw new BadInputException(Values.describe(value) + " has no labels; test a node.");
            }
            return null;
        };
    }

    private Term<Frame> comprehension(Form.Comprehension form) {
        compiler.types.require(form.list(), Type.LIST);
        Term<Frame> list = compiler.compile(form.list());
        Variable element = compiler.compilation.newVariable(compiler.types.typeOfElements(form.list()));
        ExpressionCompiler inner = compiler.with(form.variable(), element);
        Term<Frame> test = inner.compileTest(form.test());
        Term<Frame> result = inner.compile(form.result());
        return frame -> {
            List<?> elements = listOf(list.value(frame));
            if (elements == null) {
                return null;
            } else if (form.kind() != Form.Comprehension.Kind.LIST) {
                return quantify(form.kind(), elements, element.slot(), test, frame);
            }
            List<@Nullable Object> made = new ArrayList<>();
            Holding holding = new Holding(frame.limits);
            for (Object each : elements) {
                frame.tick(1);
                frame.slots[element.slot()] = each;
                if (Boolean.TRUE.equals(test.value(frame))) {
                    made.add(result.value(frame));
                    holding.add(Long.BYTES, made.get(made.size() - 1));
                }
            }
            holding.release();
            return made;
        };
    }

    private static @Nullable Boolean quantify(
            Form.Comprehension.Kind kind, List<?> elements, int slot, Term<Frame> test, Frame frame) {
        // The result is decided by one element that fails for ALL, two that pass for SINGLE, and otherwise one that
        // passes.
        boolean sought = kind != Form.Comprehension.Kind.ALL;
        int enough = kind == Form.Comprehension.Kind.SINGLE ? 2 : 1;
        int found = 0;
        boolean unknown = false;
        for (Object each : elements) {
            frame.tick(1);
            frame.slots[slot] = each;
            Object truth = test.value(frame);
            unknown |= truth == null;
            if (truth != null && truth.equals(sought) && ++found == enough) {
                return kind == Form.Comprehension.Kind.ANY;
            }
        }
        return unknown
                ? null
                : kind == Form.Comprehension.Kind.SINGLE ? found == 1 : kind != Form.Comprehension.Kind.ANY;
    }

    private Term<Frame> reduce(Form.Reduce form) {
        compiler.types.require(form.list(), Type.LIST);
        Term<Frame> start = compiler.compile(form.start());
        Term<Frame> list = compiler.compile(form.list());
        Variable total = compiler.compilation.newVariable(Type.ANY);
        Variable element = compiler.compilation.newVariable(compiler.types.typeOfElements(form.list()));
        Term<Frame> step = compiler.with(form.total(), total)
                .with(form.variable(), element)
                .compile(form.step());
        return frame -> {
            Object value = start.value(frame);
            List<?> elements = listOf(list.value(frame));
            for (Object each : elements == null ? List.of() : elements) {
                frame.tick(1);
                frame.slots[total.slot()] = value;
                frame.slots[element.slot()] = each;
                value = step.value(frame);
            }
            return elements == null ? null : value;
        };
    }

    private Term<Frame> cases(Form.Special form) {
        int first = form.head() == Form.Special.Kind.SIMPLE_CASE ? 1 : 0;
        int last = form.operands().size() - 1;
        List<Term<Frame>> terms = IntStream.rangeClosed(0, last)
                .mapToObj(i -> first == 0 && i % 2 == 0 && i < last
                        ? compiler.compileTest(form.operands().get(i))
                        : compiler.compile(form.operands().get(i)))
                .toList();
        return frame -> {
            Object subject = first == 1 ? terms.get(0).value(frame) : true;
            for (int i = first; i < last; i += 2) {
                if (Boolean.TRUE.equals(Values.equal(subject, terms.get(i).value(frame)))) {
                    return terms.get(i + 1).value(frame);
                }
            }
            return terms.get(last).value(frame);
        };
    }

    private static Term<Frame> slice(List<Term<Frame>> terms) {
        return frame -> {
            List<?> list = listOf(terms.get(0).value(frame));
            Object from = terms.get(1).value(frame);
            Object to = terms.get(2).value(frame);
            return list == null || from == null || to == null
                    ? null
                    : list.subList(index(from, list), Math.max(index(from, list), index(to, list)));
        };
    }

    /** A negative index counts from the end. */
    private static int index(Object given, List<?> list) {
        if (!(given instanceof Long index)) {
            throw new BadInputException("a list is cut at " + Values.describe(given) + "; give a whole number.");
        }
        return (int) Math.max(0, Math.min(list.size(), index < 0 ? index + list.size() : index));
    }

    private static Term<Frame> matches(List<Term<Frame>> terms) {
        AtomicReference<Pattern> last = new AtomicReference<>(Pattern.compile(""));
        return frame -> {
            if (!(terms.get(0).value(frame) instanceof String text
                    && terms.get(1).value(frame) instanceof String regex)) {
                return null;
            }
            Pattern pattern = requireNonNull(last.get());
            try {
                if (!pattern.pattern().equals(regex)) {
                    pattern = Pattern.compile(regex);
                    last.set(pattern);
                }
            } catch (PatternSyntaxException e) {
                throw new BadInputException(
                        quote(regex) + " is not a regular expression (" + e.getDescription()
                                + "); write one as in Java.",
                        e);
            }
            return pattern.matcher(new WatchedText(text, frame)).matches();
        };
    }

    private static @Nullable List<?> listOf(@Nullable Object value) {
        if (value != null && !(value instanceof List)) {
            throw new BadInputException(
                    "this needs a list, and got " + Values.describe(value) + "; write one like [1, 2].");
        }
        return (List<?>) value;
    }

    /** Lets a run be stopped within a regular expression, which may take exponential time. */
    private record WatchedText(String text, Frame frame) implements CharSequence {
        @Override
        public char charAt(int index) {
            frame.tick(1);
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int from, int to) {
            return text.substring(from, to);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
