package dev.varve.algorithms.step;

/** Carries messages to the next superstep. The messages of one sender must keep their order. */
public interface MessageTransport {
    void send(int partition, byte[] message);
}
