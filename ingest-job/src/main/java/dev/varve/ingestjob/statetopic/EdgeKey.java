package dev.varve.ingestjob.statetopic;

/** One of a vertex's out-edges. */
record EdgeKey(String dst, String label) {
    static EdgeKey decode(String text) {
        int colon = text.indexOf(':');
        int end = colon + 1 + (colon == 0 ? 0 : Integer.parseInt(text, 0, colon, 10));
        return new EdgeKey(text.substring(end), text.substring(colon + 1, end));
    }

    /** The label's length unless it is 0, a colon, the label, and the target. Checkpoints hold this text. */
    String encode() {
        return label.isEmpty() ? ":" + dst : label.length() + ":" + label + dst;
    }
}
