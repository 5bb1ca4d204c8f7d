package dev.varve.formats.check;

/** Hashes of 64 bits, for samples and sketches. */
final class Hashes {
    private Hashes() {}

    static long mix(long value) {
        long mixed = (value ^ (value >>> 32)) * 0x9e3779b97f4a7c15L;
        mixed = (mixed ^ (mixed >>> 29)) * 0xbf58476d1ce4e5b9L;
        return mixed ^ (mixed >>> 32);
    }

    static long of(String text) {
        long hash = text.length();
        for (int i = 0; i < text.length(); i++) {
            hash = (hash + text.charAt(i)) * 0x9e3779b97f4a7c15L;
            hash ^= hash >>> 31;
        }
        return mix(hash);
    }
}
