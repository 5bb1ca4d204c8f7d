package dev.varve.algorithms.step;

import java.util.Arrays;

/** Holds rows until they can be written. */
public final class RowBuffer implements RowSink {
    private static final int MIN_CAPACITY = 16;

    private int[] vertices;
    private double[] values = {};
    private int columns;
    private int size;

    public RowBuffer() {
        this(MIN_CAPACITY);
    }

    public RowBuffer(int capacity) {
        vertices = new int[Math.max(MIN_CAPACITY, capacity)];
    }

    public int size() {
        return size;
    }

    public int vertex(int row) {
        return vertices[row];
    }

    public double value(int row, int column) {
        return values[row * columns + column];
    }

    @Override
    public void accept(int vertex, double[] row) {
        columns = row.length;
        if (size == vertices.length) {
            vertices = Arrays.copyOf(vertices, size + size / 2);
        }
        if (values.length < vertices.length * columns) {
            values = Arrays.copyOf(values, vertices.length * columns);
        }
        for (int column = 0; column < columns; column++) {
            values[size * columns + column] = row[column];
        }
        vertices[size++] = vertex;
    }

    /** Writes the rows, and empties the buffer. */
    public void drainTo(RowSink sink) {
        double[] row = new double[columns];
        for (int i = 0; i < size; i++) {
            for (int column = 0; column < columns; column++) {
                row[column] = values[i * columns + column];
            }
            sink.accept(vertices[i], row);
        }
        size = 0;
    }
}
