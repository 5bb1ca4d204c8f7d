package dev.varve.state.internal.group;

import dev.varve.schemas.BadInputException;
import dev.varve.state.internal.commit.GroupEntry;
import dev.varve.state.internal.commit.Manifest;
import java.io.Serializable;

/**
 * How groups are made.
 *
 * @param redundancy the maximum ratio of a new base's vertices and edges to the previous group's activities
 * @param smallest the fewest activities that are worth a group of their own
 */
public record GroupSettings(double redundancy, boolean byVertex, boolean byTime, VertexOrder order, long smallest)
        implements Serializable {
    public static final GroupSettings DEFAULTS = new GroupSettings(0.25, true, true, VertexOrder.BEST, 1 << 16);

    public GroupSettings {
        if (!(redundancy >= 0)) {
            throw BadInputException.of("{redundancy} is %s; give a ratio from 0, such as 0.25.", redundancy);
        } else if (!byVertex && !byTime) {
            throw BadInputException.of("{layouts} must name vertex, time or both.");
        }
    }

    /** The defaults, with the layouts that a graph's newest group has. */
    public static GroupSettings like(Manifest manifest) {
        if (manifest.groups().isEmpty()) {
            return DEFAULTS;
        }
        GroupEntry last = manifest.groups().get(manifest.groups().size() - 1);
        boolean byVertex = last.byVertex().isPresent();
        return new GroupSettings(
                DEFAULTS.redundancy, byVertex, last.byTime().isPresent(), DEFAULTS.order, DEFAULTS.smallest);
    }
}
