package dev.varve.state.internal.store;

import dev.varve.state.internal.storage.LocalStorage;
import dev.varve.state.internal.storage.ScratchFolder;
import dev.varve.state.internal.storage.Storage;
import dev.varve.state.internal.storage.StoredFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.LongAdder;

/** Local storage that fails one write, either before or after it takes effect, and counts the bytes that are read. */
final class FaultyStorage implements Storage {
    final LongAdder bytesRead = new LongAdder();

    /** Whether it acts as a network file system, where deleting a file fails its readers. */
    boolean isRemote;

    private final Storage real;
    private int untilFault;

    /** @param fault which fault to inject, counting two for each write (before and after); negative for none */
    FaultyStorage(Path folder, int fault) {
        real = new LocalStorage(folder);
        untilFault = fault;
    }

    boolean hasFailed() {
        return untilFault == -1;
    }

    @Override
    public String describe(String name) {
        return real.describe(name);
    }

    @Override
    public boolean exists(String name) throws IOException {
        return real.exists(name);
    }

    @Override
    public List<String> list(String folder) throws IOException {
        return real.list(folder);
    }

    @Override
    public StoredFile open(String name) throws IOException {
        return real.open(name).counting(bytesRead);
    }

    @Override
    public OptionalLong modifiedAt(String name) throws IOException {
        return real.modifiedAt(name);
    }

    @Override
    public void share(String name, Path copy) throws IOException {
        chance();
        real.share(name, copy);
    }

    @Override
    public ScratchFolder scratch() throws IOException {
        chance();
        return real.scratch();
    }

    @Override
    public boolean publish(Path finished, String name) throws IOException {
        chance();
        boolean published = real.publish(finished, name);
        chance();
        return published;
    }

    @Override
    public void replace(Path finished, String name) throws IOException {
        chance();
        real.replace(finished, name);
        chance();
    }

    @Override
    public void delete(String name) throws IOException {
        chance();
        real.delete(name);
        chance();
    }

    @Override
    public Usage usage() throws IOException {
        return real.usage();
    }

    @Override
    public boolean keepsOpenFiles() {
        return !isRemote;
    }

    private void chance() throws IOException {
        if (untilFault >= 0 && untilFault-- == 0) {
            throw new IOException("No space left on device");
        }
    }

    @Override
    public void deleteFolder(String folder) throws IOException {
        real.deleteFolder(folder);
    }
}
