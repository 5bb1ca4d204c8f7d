package dev.varve.state.internal.segment;

import java.util.Arrays;

/** The distribution of work over a range of vertices. */
final class Histogram {
    private final int from;
    private final int to;
    private final int width;
    private final double[] bins;

    Histogram(int from, int to, int maxBins) {
        this.from = from;
        this.to = to;
        width = Math.max(0, to - from - 1) / maxBins + 1;
        bins = new double[Math.max(0, to - from - 1) / width + 1];
    }

    /** Adds a load that lies evenly on the vertices from {@code first} to {@code last}. */
    void spread(int first, int last, long load) {
        double perVertex = (double) load / (last - first + 1);
        int end = Math.min(to, last + 1);
        for (int at = Math.max(from, first); at < end; ) {
            int bin = (at - from) / width;
            int next = (int) Math.min(end, from + (bin + 1L) * width);
            bins[bin] += perVertex * (next - at);
            at = next;
        }
    }

    /** Cuts the range into {@code parts} parts of about equal load, and returns their bounds. */
    int[] quantiles(int parts) {
        double total = Arrays.stream(bins).sum();
        int[] bounds = new int[parts + 1];
        double before = 0;
        for (int part = 0, bin = 0; part < parts; part++) {
            while (bin < bins.length && before + bins[bin] / 2 < total * part / parts) {
                before += bins[bin++];
            }
            bounds[part] = (int) Math.min(to, from + (long) bin * width);
        }
        bounds[parts] = to;
        return bounds;
    }
}
