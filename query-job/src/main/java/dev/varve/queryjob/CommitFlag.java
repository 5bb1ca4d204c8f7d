package dev.varve.queryjob;

import dev.varve.state.internal.store.Store;
import dev.varve.state.internal.store.StoreView;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag {@code --commit}, which the command and the job jar share. */
public final class CommitFlag {
    @Option(names = "--commit", paramLabel = "N", description = "Read this commit instead of the newest.")
    private @Nullable Long commit;

    public StoreView open(Store store) {
        return store.opened(commit);
    }
}
