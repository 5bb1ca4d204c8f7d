package dev.varve.queryjob;

import dev.varve.algorithms.AlgorithmRequest;
import dev.varve.algorithms.ResultSink;
import dev.varve.state.StoreException;
import dev.varve.state.internal.storage.MappedFile;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads what {@link ResultWriter} wrote, in order of key and a block at a time. */
final class ResultReader {
    private static final int HEADER = Long.BYTES + Integer.BYTES;

    private final List<BlockLocation> places = new ArrayList<>();

    private record BlockLocation(long key, StoredFile file, long offset, int length) {
        Envelope read() {
            byte[] payload = new byte[length];
            file.read(offset, payload, length);
            return Envelope.result(key, payload);
        }
    }

    ResultReader(Path folder, int tasks) {
        try {
            index(folder, tasks);
        } catch (IOException e) {
            throw StoreException.failed("read the results in " + folder, e);
        }
    }

    private void index(Path folder, int tasks) throws IOException {
        for (int task = 0; task < tasks; task++) {
            Path path = folder.resolve(Integer.toString(task));
            StoredFile file = new MappedFile(path);
            for (long at = 0; at < file.length(); ) {
                byte[] header = new byte[HEADER];
                file.read(at, header, HEADER);
                ByteBuffer fields = ByteBuffer.wrap(header);
                BlockLocation place = new BlockLocation(fields.getLong(), file, at + HEADER, fields.getInt());
                places.add(place);
                at = place.offset() + place.length();
            }
            Files.delete(path);
        }
        places.sort(Comparator.comparingLong(BlockLocation::key));
    }

    void writeTo(AlgorithmRequest batch, ResultSink sink) {
        ResultBlock.deliver(
                places.stream().map(BlockLocation::read).iterator(), batch.snapshots(), batch.selection(), sink);
    }
}
