package dev.varve.state.internal.replay;

import dev.varve.schemas.Op;
import dev.varve.state.internal.segment.ActivityCursor;
import dev.varve.state.internal.view.Contacts;
import dev.varve.state.internal.view.EdgeRow;
import dev.varve.state.internal.view.EdgeRules;
import dev.varve.state.internal.view.WeightRule;
import dev.varve.state.internal.view.Windows;

/**
 * Weighs each interval of an edge as a view says, and filters it by its state. Where contacts drop out of a window, the
 * weight changes although the edge does not, so an interval is cut into parts.
 */
final class EdgeNarrowing {
    private final EdgeRules rules;
    private final Windows windows;
    private final boolean combines;
    private final boolean windowed;

    /** The index of the property that takes the place of the weight, or -1. */
    private final int weightColumn;

    /** No window holds a contact at or before this time. */
    private final long earliestStart;

    private final Contacts contacts;
    private final EdgeRow state;
    private final EdgeInterval part = new EdgeInterval();

    EdgeNarrowing(EdgeRules rules, Windows windows) {
        this.rules = rules;
        this.windows = windows;
        WeightRule weight = rules.weight();
        combines = weight.combinesContacts();
        windowed = combines && windows.snapshots().isWindowed();
        weightColumn = weight.property() == null ? -1 : rules.columns().indexOf(weight.property());
        earliestStart = windows.snapshots().earliestWindowStart(0);
        contacts = new Contacts(weight.aggregate(), windowed);
        state = new EdgeRow(rules);
    }

    /** @param creates whether the activity brings the edge into being */
    void apply(ActivityCursor activity, boolean creates) {
        if (creates) {
            state.reset(activity.src(), activity.dst(), activity.label());
            contacts.clear();
        }
        if (rules.filtersEdges() || !combines) {
            state.merge(activity);
        }
        if (combines && activity.op() == Op.ADD_EDGE && activity.time() > earliestStart) {
            contacts.add(
                    activity.time(),
                    weightColumn < 0
                            ? EdgeRules.weightOf(activity)
                            : activity.column(weightColumn).number(activity.row()));
        }
    }

    void report(EdgeInterval edge, ReplayListener sink) {
        if (rules.canFail() && windows.firstFrom(edge.from, edge.addedAt) >= edge.until) {
            return;
        } else if (!combines) {
            double weight = weightColumn < 0 ? edge.weight : state.number(weightColumn);
            report(edge, edge.from, edge.until, Double.isNaN(weight) ? 0 : weight, sink);
        } else if (!windowed || contacts.size() == 1) {
            report(edge, edge.from, edge.until, contacts.weightFrom(0), sink);
        } else if (contacts.size() > 1) {
            reportParts(edge, sink);
        }
    }

    private void reportParts(EdgeInterval edge, ReplayListener sink) {
        for (long time = windows.firstFrom(edge.from, edge.addedAt); time < edge.until; ) {
            int first = contacts.firstAfter(windows.startAt(time));
            long next =
                    Math.min(edge.until, windows.nextChange(time, contacts.time(Math.min(first, contacts.size() - 1))));
            if (first < contacts.size()) {
                report(edge, time, next, contacts.weightFrom(first), sink);
            }
            time = windows.firstFrom(next, edge.addedAt);
        }
    }

    private void report(EdgeInterval edge, long from, long until, double weight, ReplayListener sink) {
        part.setPart(edge, from, until, weight);
        state.weight = weight;
        if (rules.keeps(state)) {
            sink.edge(part);
        } else {
            sink.leftOut(part);
        }
    }
}
