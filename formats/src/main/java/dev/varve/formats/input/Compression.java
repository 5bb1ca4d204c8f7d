package dev.varve.formats.input;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The ways in which a single file may be compressed. */
enum Compression {
    GZIP("1f8b.*"),
    ZSTD("28b52ffd.*"),
    BZIP2("425a683[1-9](314159265359|177245385090)"),
    XZ("fd377a585a00.*"),
    NONE(".*");

    static final int MAGIC_BYTES = 10;
    /** The strongest preset of xz needs 65 MiB. */
    private static final int MAX_XZ_KIB = 256 << 10;

    private static final int BUFFER_BYTES = 1 << 16;

    private final String magic;

    Compression(String magic) {
        this.magic = magic;
    }

    static Compression of(byte[] start) {
        String hex = HexFormat.of().formatHex(start);
        return Stream.of(values())
                .filter(each -> hex.matches(each.magic))
                .findFirst()
                .orElseThrow();
    }

    /** Streams that were compressed separately and joined are read as one. */
    InputStream expand(InputStream bytes) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(bytes, BUFFER_BYTES);
            case ZSTD -> new ZstdInputStream(bytes);
            case BZIP2 -> new BZip2CompressorInputStream(new BufferedInputStream(bytes, BUFFER_BYTES), true);
            case XZ -> new XZInputStream(new BufferedInputStream(bytes, BUFFER_BYTES), MAX_XZ_KIB);
            case NONE -> bytes;
        };
    }
}
