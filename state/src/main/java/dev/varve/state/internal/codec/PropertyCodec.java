package dev.varve.state.internal.codec;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An activity's properties as bytes: a count, then each key, a type byte and the value. */
public final class PropertyCodec {
    private static final int NULL = 0;
    private static final int FALSE = 1;
    private static final int TRUE = 2;
    private static final int LONG = 3;
    private static final int DOUBLE = 4;
    private static final int STRING = 5;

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
            } else {
                out.putByte(STRING);
                out.putText((String) value);
            }
        });
        return out.toArray();
    }

    public static Map<String, @Nullable Object> decode(byte @Nullable [] bytes) {
        return bytes == null ? Map.of() : read(new ByteSource(bytes));
    }

    public static Map<String, @Nullable Object> read(ByteSource in) {
        Map<String, @Nullable Object> properties = new TreeMap<>();
        for (int left = in.getCount(); left > 0; left--) {
            properties.put(in.getText(), value(in));
        }
        return properties;
    }

    private static @Nullable Object value(ByteSource in) {
        int type = in.getByte();
        return switch (type) {
            case NULL -> null;
            case FALSE, TRUE -> type == TRUE;
            case LONG -> in.getSigned();
            case DOUBLE -> in.getDouble();
            case STRING -> in.getText();
            default -> throw in.damaged("a property has the unknown type " + type);
        };
    }
}
