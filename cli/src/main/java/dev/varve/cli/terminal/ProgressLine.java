package dev.varve.cli.terminal;

import java.util.function.Supplier;

/** Shows the progress of long work: one line that is redrawn at a terminal, otherwise a new line every 5 s. */
public final class ProgressLine implements AutoCloseable {
    static final String ERASE = "\r\033[K";

    private final Console console;
    private final Thread thread;

    /** @param status is called from another thread */
    public ProgressLine(Console console, Supplier<String> status) {
        this.console = console;
        thread = new Thread(() -> show(status), "varve-progress");
        thread.setDaemon(true);
        thread.start();
    }

    /** Shows what is being done, and for how long. */
    public static ProgressLine timed(Console console, String doing) {
        long start = System.nanoTime();
        return new ProgressLine(console, () -> doing + ", " + (System.nanoTime() - start) / 1_000_000_000 + " s");
    }

    private void show(Supplier<String> status) {
        boolean redrawn = console.progress() == Console.Progress.REDRAWN;
        try {
            while (console.progress() != Console.Progress.HIDDEN) {
                Thread.sleep(redrawn ? 500 : 5000);
                console.err().print(redrawn ? ERASE + status.get() : status.get() + "\n");
            }
        } catch (InterruptedException closed) {
            console.err().print(redrawn ? ERASE : "");
        }
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
