package dev.varve.cli.generate;

import dev.varve.schemas.Activity;
import dev.varve.schemas.Op;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A year of messages, in order of time, within three circles that each have a favourite. From June the first two circles
 * write to each other; in July a newcomer arrives, to whom more and more of them write; in October the third circle's
 * favourite leaves. Now and then a tie is cut.
 */
public record SocialHistory(long seed) implements Generator {
    private static final List<List<String>> CIRCLES = Stream.of(
                    "alice amir ana arjun astrid aya akin alma anton asha abel ada",
                    "bruno bea bilal bo bianca boris bao beth bjorn bria basil ben",
                    "chen carla cyrus chloe caleb cora cem clara chidi cleo carlos cai")
            .map(names -> List.of(names.split(" ", -1)))
            .toList();
    private static final String NEWCOMER = "zoe";
    private static final int MESSAGES = 3000;
    private static final double MERGER = 5.0 / 12;
    private static final double ARRIVAL = 6.0 / 12;
    private static final int DEPARTURE = MESSAGES * 19 / 24;

    @Override
    public void play(Consumer<Activity> receiver) {
        SplittableRandom random = new SplittableRandom(seed);
        int gap = SECONDS_IN_YEAR / MESSAGES;
        for (int i = 0; i < MESSAGES; i++) {
            long time = START + 1000L * (1 + i * gap + random.nextInt(gap - 1));
            if (i == DEPARTURE) {
                receiver.accept(
                        Activity.vertex(time, Op.REMOVE_VERTEX, CIRCLES.get(2).get(0)));
            }
            Activity message = message(random, i, time);
            if (!message.src().equals(message.dst())) {
                Activity cut = Activity.edge(time, Op.REMOVE_EDGE, message.src(), message.dst());
                receiver.accept(random.nextInt(15) == 0 ? cut : message.withWeight(1 + random.nextInt(5)));
            }
        }
    }

    /** As {@link #play}, but also gives each person a team property, which generated files have no column for. */
    public void playWithTeams(Consumer<Activity> receiver) {
        Set<String> known = new HashSet<>();
        play(activity -> {
            for (String name :
                    activity.op() == Op.ADD_EDGE ? List.of(activity.src(), activity.dst()) : List.<String>of()) {
                if (known.add(name)) {
                    String team = List.of("Design", "Engineering", "Sales", "Product")
                            .get(Math.min(CIRCLES.size(), name.charAt(0) - 'a'));
                    receiver.accept(Activity.vertex(activity.time(), Op.ADD_VERTEX, name)
                            .withProperties(Map.of("team", team)));
                }
            }
            receiver.accept(activity);
        });
    }

    private static Activity message(SplittableRandom random, int index, long time) {
        double progress = (double) index / MESSAGES;
        int circle = random.nextInt(CIRCLES.size());
        List<String> members = CIRCLES.get(circle);
        List<String> own = members.subList(circle == 2 && index >= DEPARTURE ? 1 : 0, members.size());
        List<String> others = circle < 2 && progress > MERGER && random.nextInt(4) == 0 ? CIRCLES.get(1 - circle) : own;
        String src = own.get(random.nextInt(own.size()));
        String dst = others.get((int) (others.size() * Math.pow(random.nextDouble(), 3)));
        if (circle < 2 && random.nextDouble() < progress - ARRIVAL) {
            return random.nextInt(6) == 0
                    ? Activity.edge(time, Op.ADD_EDGE, NEWCOMER, dst)
                    : Activity.edge(time, Op.ADD_EDGE, src, NEWCOMER);
        }
        return Activity.edge(time, Op.ADD_EDGE, src, dst);
    }
}
