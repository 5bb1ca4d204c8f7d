package dev.varve.algorithms.step;

/** An engine's way of carrying messages to the next superstep. */
public interface Post {
    void send(int partition, Message message);
}
