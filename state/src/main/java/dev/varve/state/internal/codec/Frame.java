package dev.varve.state.internal.codec;

import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.StoredFile;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** The location of a run of bytes in a file. Its CRC-32C follows it on disk, and is not counted in the length. */
public record Frame(long offset, int length) {
    public static Frame readFrom(ByteSource in) {
        return new Frame(in.getUnsigned(), in.getCount());
    }

    public void writeTo(ByteSink out) {
        out.putUnsigned(offset);
        out.putUnsigned(length);
    }

    /** @throws StoreException if the bytes are not those that were written */
    public ByteSource read(StoredFile file) {
        return read(file, new byte[0]);
    }

    /** As {@link #read(StoredFile)}, into {@code spare} if that is large enough. */
    public ByteSource read(StoredFile file, byte[] spare) {
        if (offset < 0 || length < 0 || offset + length + Integer.BYTES > file.length()) {
            throw StoreException.damaged(file.name(), "it is cut short");
        }
        byte[] bytes = spare.length - ByteSource.PADDING >= length ? spare : new byte[length + ByteSource.PADDING];
        file.read(offset, bytes, length + Integer.BYTES);
        if (ByteBuffer.wrap(bytes).getInt(length) != checksum(bytes, length)) {
            throw StoreException.damaged(file.name(), "a checksum fails at byte " + offset);
        }
        return new ByteSource(bytes, length + ByteSource.PADDING, file.name());
    }

    static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
