package dev.varve.state.internal.segment;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;

/** Copies chosen rows out of pages, a column at a time. Most columns have one value in all pages, and are only filled. */
final class RowGatherer {
    static final int ROWS = 256;

    private final BufferPage[] pages;
    private final int[] labelPlaces;
    private final int[] pageOf = new int[ROWS];
    private final int[] rowOf = new int[ROWS];
    private final long[] scratch = new long[ROWS];
    private final Column time;
    private final Column label;
    private final Column seq;
    private final Column source;
    private final Column position;
    private final Column weight;
    private final Column properties;

    private final class Column {
        private final LazyLongs[] ofPages;
        private final boolean uniform;

        Column(BufferPage[] all, Function<BufferPage, LazyLongs> column) {
            ofPages = Stream.of(all).map(column).toArray(LazyLongs[]::new);
            uniform = Stream.of(ofPages).allMatch(own -> own.values == null && own.get(0) == ofPages[0].get(0));
        }

        long[] gather(long[] into, int count) {
            if (uniform) {
                Arrays.fill(into, 0, count, ofPages[0].get(0));
                return into;
            }
            for (int i = 0; i < count; i++) {
                into[i] = ofPages[pageOf[i]].get(rowOf[i]);
            }
            return into;
        }
    }

    RowGatherer(BufferPage[] pages, int[] labelPlaces) {
        this.pages = pages;
        this.labelPlaces = labelPlaces;
        time = new Column(pages, page -> page.time);
        label = new Column(pages, page -> page.label);
        seq = new Column(pages, page -> page.seq);
        source = new Column(pages, page -> page.source);
        position = new Column(pages, page -> page.position);
        weight = new Column(pages, page -> page.weight);
        properties = new Column(pages, page -> page.properties);
    }

    void choose(int at, int page, int row) {
        pageOf[at] = page;
        rowOf[at] = row;
    }

    /** Sets all but the ends of the chosen rows, whose number is the columns' size. */
    void copyTo(ActivityColumns into) {
        int count = into.size;
        time.gather(into.time, count);
        seq.gather(into.seq, count);
        source.gather(into.source, count);
        position.gather(into.position, count);
        label.gather(scratch, count);
        for (int i = 0; i < count; i++) {
            into.op[i] = pages[pageOf[i]].op[rowOf[i]];
            into.label[i] = scratch[i] < 0 ? ActivityColumns.NO_LABEL : labelPlaces[(int) scratch[i]];
        }
        weight.gather(scratch, count);
        for (int i = 0; i < count; i++) {
            into.weight[i] = Double.longBitsToDouble(scratch[i]);
        }
        properties.gather(scratch, count);
        for (int i = 0; i < count; i++) {
            into.setProperties(i, scratch[i] == 0 ? null : pages[pageOf[i]].propertiesAt(scratch[i]));
        }
    }
}
