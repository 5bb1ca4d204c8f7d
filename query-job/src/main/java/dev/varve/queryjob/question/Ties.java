package dev.varve.queryjob.question;

import dev.varve.schemas.Snapshots;
import dev.varve.state.query.Direction;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Compares a vertex's neighbours in the first and the last of some snapshots. */
final class Ties {
    private static final List<String> CHANGES = List.of("kept", "added", "removed");

    private Ties() {}

    /** The column {@code of} says how many neighbours have the row's change, however many are left out. */
    static void answer(Asking asked) {
        long[] times = asked.given().when().sequence(asked.graph());
        Map<String, String> before = neighbors(asked, times[0]);
        Map<String, String> after = neighbors(asked, times[times.length - 1]);
        List<List<Map.Entry<String, String>>> groups = List.of(
                after.entrySet().stream()
                        .filter(tie -> before.containsKey(tie.getKey()))
                        .toList(),
                after.entrySet().stream()
                        .filter(tie -> !before.containsKey(tie.getKey()))
                        .toList(),
                before.entrySet().stream()
                        .filter(tie -> !after.containsKey(tie.getKey()))
                        .toList());
        int[] shown = shares(
                groups.stream().mapToInt(List::size).toArray(), asked.given().count("top", 1, Integer.MAX_VALUE));
        Object asOf = asked.time(times[times.length - 1]);
        for (int i = 0; i < shown.length; i++) {
            for (Map.Entry<String, String> tie : groups.get(i).subList(0, shown[i])) {
                asked.rows().write(asOf, tie.getKey(), tie.getValue(), CHANGES.get(i), (long)
                        groups.get(i).size());
            }
        }
    }

    /** With the direction of each. */
    private static Map<String, String> neighbors(Asking asked, long time) {
        Snapshots snapshot = asked.given().when().narrowed(Snapshots.at(time), asked.graph());
        Map<String, String> found = new LinkedHashMap<>();
        for (Direction direction :
                asked.graph().directed() ? List.of(Direction.OUT, Direction.IN) : List.of(Direction.BOTH)) {
            String way = direction.name().toLowerCase(Locale.ROOT);
            asked.queries()
                    .neighbors(
                            asked.given().required("vertex"),
                            1,
                            direction,
                            snapshot,
                            neighbor -> found.merge(neighbor.id(), way, (out, in) -> "both"));
        }
        return found;
    }

    /** Each group takes one in turn. */
    private static int[] shares(int[] sizes, int most) {
        int[] shares = new int[sizes.length];
        for (int left = Math.min(most, Arrays.stream(sizes).sum()), i = 0; left > 0; i = (i + 1) % sizes.length) {
            if (shares[i] < sizes[i]) {
                shares[i]++;
                left--;
            }
        }
        return shares;
    }
}
