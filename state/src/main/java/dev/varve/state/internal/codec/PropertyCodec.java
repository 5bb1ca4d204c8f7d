package dev.varve.state.internal.codec;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An activity's properties as bytes: a count, then each key, a type byte and the value. A list's value is a count, and a
 * type byte and a value for each element.
 */
public final class PropertyCodec {
    static final int NULL = 0;
    static final int FALSE = 1;
    static final int TRUE = 2;
    static final int LONG = 3;
    static final int DOUBLE = 4;
    static final int STRING = 5;
    static final int LIST = 6;

    private PropertyCodec() {}

    /** Returns null if there are no properties. */
    public static byte @Nullable [] encode(Map<String, ? extends @Nullable Object> properties) {
        if (properties.isEmpty()) {
            return null;
        }
        ByteSink out = new ByteSink();
        out.putUnsigned(properties.size());
        properties.forEach((key, value) -> {
            out.putText(key);
            write(value, out);
        });
        return out.toArray();
    }

    public static Map<String, @Nullable Object> decode(byte @Nullable [] bytes) {
        return bytes == null ? Map.of() : read(new ByteSource(bytes));
    }

    public static Map<String, @Nullable Object> read(ByteSource in) {
        Map<String, @Nullable Object> properties = new TreeMap<>();
        for (int left = in.getCount(); left > 0; left--) {
            properties.put(in.getText(), value(in.getByte(), in));
        }
        return properties;
    }

    static @Nullable Object value(int type, ByteSource in) {
        return switch (type) {
            case NULL -> null;
            case FALSE, TRUE -> type == TRUE;
            case LONG -> in.getSigned();
            case DOUBLE -> in.getDouble();
            case STRING -> in.getText();
            case LIST -> in.getList(PropertyCodec::element);
            default -> throw in.damaged("a property has the unknown type " + type);
        };
    }

    static void skip(int type, ByteSource in) {
        if (type == STRING) {
            in.skip(in.getCount());
        } else {
            value(type, in);
        }
    }

    private static Object element(ByteSource in) {
        int type = in.getByte();
        Object element = type == LIST ? null : value(type, in);
        if (element == null) {
            throw in.damaged("a list holds a null or a list");
        }
        return element;
    }

    private static void write(@Nullable Object value, ByteSink out) {
        if (value == null) {
            out.putByte(NULL);
        } else if (value instanceof Boolean flag) {
            out.putByte(flag ? TRUE : FALSE);
        } else if (value instanceof Long number) {
            out.putByte(LONG);
            out.putSigned(number);
        } else if (value instanceof Double number) {
            out.putByte(DOUBLE);
            out.putDouble(number);
        } else if (value instanceof List<?> list) {
            out.putByte(LIST);
            out.putList(list, PropertyCodec::write);
        } else {
            out.putByte(STRING);
            out.putText((String) value);
        }
    }
}
