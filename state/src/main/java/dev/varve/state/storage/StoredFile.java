package dev.varve.state.storage;

/** An immutable file that any thread may read at any offset. */
public interface StoredFile {
    /** The file as messages name it. */
    String name();

    long length();

    /** Copies so many bytes from an offset to the start of {@code into}. */
    void read(long offset, byte[] into, int count);
}
