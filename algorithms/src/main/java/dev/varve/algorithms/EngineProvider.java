package dev.varve.algorithms;

/** The service by which another module offers an engine. A {@link Computation} names the engines that can run it. */
public interface EngineProvider {
    String name();

    Engine start(EngineSettings settings);
}
