package dev.varve.algorithms.step;

/** An engine's way of carrying messages to the next superstep. Those of one sender must keep their order. */
public interface MessageTransport {
    void send(int partition, byte[] message);
}
