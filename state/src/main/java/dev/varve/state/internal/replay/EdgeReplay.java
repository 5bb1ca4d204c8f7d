package dev.varve.state.internal.replay;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.segment.OrderKey;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows one edge after another through their activities, and reports the stretches of their lives. */
final class EdgeReplay {
    private final ReplayListener sink;
    private final EdgeInterval life = new EdgeInterval();
    private boolean live;
    /** The removal of an end that will end this life. */
    private @Nullable OrderKey doom;

    EdgeReplay(ReplayListener sink) {
        this.sink = sink;
    }

    /** @param nextRemoval for an addition, the first removal of either end after it */
    void apply(ActivityCursor activity, @Nullable OrderKey nextRemoval) {
        if (activity.src() != life.src || activity.dst() != life.dst || activity.label() != life.label) {
            finishEdge();
            life.src = activity.src();
            life.dst = activity.dst();
            life.label = activity.label();
        } else if (live) {
            report(activity.time());
            live = doom == null || doom.compareTo(activity.turn()) > 0;
        }
        Op op = activity.op();
        if (op == Op.ADD_EDGE) {
            if (!live) {
                life.weight = 1;
                setProperties(Map.of());
            }
            live = true;
            if (doom != null || nextRemoval != null) {
                doom = nextRemoval;
            }
            life.addedAt = activity.time();
        } else if (op == Op.REMOVE_EDGE) {
            live = false;
        }
        life.from = activity.time();
        life.weight = Double.isNaN(activity.weight()) ? life.weight : activity.weight();
        setProperties(activity.mergedInto(life.properties));
    }

    /** Storing a reference costs the collector's barrier, and most edges have no properties. */
    private void setProperties(Map<String, Object> properties) {
        if (!(properties.isEmpty() && life.properties.isEmpty())) {
            life.properties = properties;
        }
    }

    void finishEdge() {
        if (live) {
            report(EdgeInterval.OPEN);
        }
        live = false;
    }

    private void report(long until) {
        life.until = doom == null ? until : Math.min(until, doom.time());
        if (life.from < life.until) {
            sink.edge(life);
        }
    }
}
