package dev.varve.cli;

import dev.varve.state.internal.codec.ByteSource;

/** Unpacks Zstandard's native library on another thread while the arguments are parsed. Nearly every command needs it. */
final class Preloading extends Thread implements AutoCloseable {
    Preloading() {
        super("varve-preloading");
        start();
    }

    @Override
    public void run() {
        try {
            ByteSource.prepare();
        } catch (LinkageError e) {
            // A command that needs the library reports this itself.
        }
    }

    /** Waits, so that the JVM does not exit with the library's temporary file half written. */
    @Override
    public void close() {
        try {
            join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
