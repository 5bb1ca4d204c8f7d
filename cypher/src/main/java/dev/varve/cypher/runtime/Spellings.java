package dev.varve.cypher.runtime;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The forms that some equivalent values have in each lane, such as 5 in one snapshot and 5.0 in the next. Nearly always there is one. */
public final class Spellings {
    private final @Nullable Object[] values;
    private long lanes;
    private @Nullable Spellings next;

    public Spellings(@Nullable Object[] values) {
        this.values = values.clone();
    }

    /** Any one of the forms. */
    @Nullable
    Object[] first() {
        return values;
    }

    public long lanes() {
        return next == null ? lanes : lanes | next.lanes();
    }

    public void add(@Nullable Object[] form, long mask) {
        if (Arrays.equals(values, form)) {
            lanes |= mask;
            return;
        } else if (next == null) {
            next = new Spellings(form);
        }
        next.add(form, mask);
    }

    /** Gives each lane one of its forms. The choice does not depend on which came first. */
    public void forEach(ObjLongConsumer<@Nullable Object[]> visitor) {
        if (next == null) {
            visitor.accept(values, lanes);
            return;
        }
        long done = 0;
        for (Spellings each : Stream.iterate(this, Objects::nonNull, form -> form.next)
                .sorted(Comparator.comparing(form -> Arrays.toString(form.values)))
                .toList()) {
            if ((each.lanes & ~done) != 0) {
                visitor.accept(each.values, each.lanes & ~done);
            }
            done |= each.lanes;
        }
    }
}
