package dev.varve.cypher.runtime;

import java.io.Serializable;
import java.time.ZonedDateTime;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** Cypher's equivalence, which grouping and {@code DISTINCT} use. Unlike with equality, null is equivalent to null, and NaN to NaN. */
public final class Equivalence {
    private enum Missing {
        NULL
    }

    private Equivalence() {}

    /** An object that equals those of equivalent values. */
    public static Object key(@Nullable Object value) {
        if (value == null) {
            return Missing.NULL;
        } else if (value instanceof Double number) {
            long whole = number.longValue();
            return whole != Long.MAX_VALUE && (double) whole == number ? (Object) whole : (Object) number;
        } else if (value instanceof List<?> list) {
            return Tuple.of(list.toArray());
        } else if (value instanceof Map<?, ?> map) {
            Map<Object, Object> keys = new HashMap<>();
            map.forEach((name, each) -> keys.put(name, key(each)));
            return keys;
        }
        return value instanceof ZonedDateTime time ? time.toInstant() : value;
    }

    public static Object keyOfAll(@Nullable Object[] values) {
        return values.length == 1 ? key(values[0]) : Tuple.of(values);
    }

    /** A list with a better hash than Java's, under which pairs of small numbers, such as vertices, mostly collide. */
    private static final class Tuple extends AbstractList<Object> implements RandomAccess, Serializable {
        private final Object[] keys;

        private Tuple(Object[] keys) {
            this.keys = keys;
        }

        static Tuple of(@Nullable Object[] values) {
            Object[] keys = new Object[values.length];
            Arrays.setAll(keys, i -> key(values[i]));
            return new Tuple(keys);
        }

        @Override
        public Object get(int index) {
            return keys[index];
        }

        @Override
        public int size() {
            return keys.length;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Tuple tuple && Arrays.equals(keys, tuple.keys);
        }

        @Override
        public int hashCode() {
            int hash = 0;
            for (Object key : keys) {
                hash = Integer.rotateLeft((hash + key.hashCode()) * 0x9E3779B1, 15);
            }
            return hash;
        }
    }
}
