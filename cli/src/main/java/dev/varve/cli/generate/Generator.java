package dev.varve.cli.generate;

import dev.varve.schemas.Activity;
import java.util.function.Consumer;

/** A synthetic history. Its times are whole seconds from the start of 2024 on. */
interface Generator {
    long START = 1_704_067_200_000L;
    int SECONDS_IN_YEAR = 366 * 86_400;

    default boolean weighted() {
        return true;
    }

    /** Gives the same activities every time. */
    void play(Consumer<Activity> receiver);
}
