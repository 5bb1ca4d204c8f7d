package dev.varve.state;

import dev.varve.schemas.Internal;
import java.net.URI;
import java.nio.file.Path;

/** The service that opens stores. It keeps this package independent of the packages that implement it. */
@Internal
public interface StoreProvider {
    GraphStore at(Path folder);

    GraphStore at(URI location);
}
