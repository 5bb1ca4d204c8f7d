package dev.varve.formats.mapping;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a column means. Each role lists its usual headers, likeliest first, and a pattern for similar ones. */
public enum Role {
    SRC("src source from origin sender tail node1 id1 vertex1", "(src|source|from|origin|sender).+"),
    DST(
            "dst target to destination dest receiver recipient head node2 id2 vertex2",
            "(dst|target|dest|receiver|recipient).+|to(node|vertex|id|addr|account|user|name|station|city).*"),
    TIME(
            "time timestamp ts datetime date eventtime unixts unixtime epoch t when createdat validfrom timeset",
            ".*(time|date|timestamp|datetime)(utc|ms|s|iso)?"),
    WEIGHT("weight edgeweight wt", ""),
    LABEL("label edgelabel", ""),
    OP("op", ""),
    SEQ("seq", ""),
    UNTIL("until validto validuntil", "");

    static final List<Role> ALL = List.of(values());
    public static final List<Role> ENDS = List.of(SRC, DST);
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> usualHeaders;

    private final Pattern similarHeaders;

    Role(String usualHeaders, String similarHeaders) {
        this.usualHeaders = List.of(usualHeaders.split(" ", -1));
        this.similarHeaders = Pattern.compile(similarHeaders);
    }

    static Optional<Role> named(String name) {
        return Arrays.stream(values())
                .filter(role -> role.toString().equalsIgnoreCase(name))
                .findFirst();
    }

    /** A header without its case, spaces and punctuation. */
    public static String plain(String header) {
        return PUNCTUATION.matcher(header.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    public List<String> usualHeaders() {
        return usualHeaders;
    }

    public boolean resembles(String plainHeader) {
        return !plainHeader.isEmpty() && similarHeaders.matcher(plainHeader).matches();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
