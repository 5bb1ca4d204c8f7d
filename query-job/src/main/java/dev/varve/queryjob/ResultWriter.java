package dev.varve.queryjob;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.apache.flink.api.common.io.RichOutputFormat;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** Writes each task's part of the solution set to a file of its own. */
final class ResultWriter extends RichOutputFormat<Envelope> {
    private final String folder;
    private transient @Nullable ResultFile out;

    ResultWriter(String folder) {
        this.folder = folder;
    }

    @Override
    public void configure(Configuration parameters) {}

    @Override
    public void open(InitializationContext context) throws IOException {
        out = new ResultFile(folder, context.getTaskNumber());
    }

    @Override
    public void writeRecord(Envelope result) throws IOException {
        requireNonNull(out).write(result);
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
        }
    }
}
