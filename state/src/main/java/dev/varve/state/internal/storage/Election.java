package dev.varve.state.internal.storage;

import java.io.IOException;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Elects one writer by rounds of Gafni's (1998) adopt-commit, using only listings and files that each writer creates
 * for itself. Any writer may stall or die at any step. A writer with no rival decides in one round.
 *
 * <p>In a round each writer proposes its choice and then votes for it, firmly if it saw no other proposal. Of two
 * writers that each write and then list, at least one sees the other, so all firm votes of a round are for one choice.
 * A writer that sees only firm votes decides; every other writer has then seen its vote and adopts that choice.
 */
record Election(BallotBox box, String candidate) {
    private static final int MAX_ROUNDS = 100;

    /** A ballot is an empty file whose name holds the round, the value and the writer. */
    interface BallotBox {
        List<String> castAndList(String ballot) throws IOException;
    }

    String hold() throws IOException {
        String choice = candidate;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            NavigableSet<String> proposed = cast(round + ".proposal.", choice);
            NavigableSet<String> votes =
                    cast(round + ".vote.", proposed.size() == 1 ? "firm_" + choice : "open_" + choice);
            boolean anyFirm = votes.first().startsWith("firm_");
            choice = anyFirm ? votes.first().substring("firm_".length()) : proposed.first();
            if (anyFirm && votes.size() == 1) {
                return choice;
            }
        }
        throw new IOException("rival writers did not agree");
    }

    /** Returns the distinct values that have been cast under a prefix. */
    private NavigableSet<String> cast(String prefix, String value) throws IOException {
        return box.castAndList(prefix + value + "." + candidate).stream()
                .filter(ballot -> ballot.startsWith(prefix))
                .map(ballot -> ballot.substring(prefix.length(), ballot.lastIndexOf('.')))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
