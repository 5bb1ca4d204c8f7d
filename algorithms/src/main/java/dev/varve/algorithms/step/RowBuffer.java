package dev.varve.algorithms.step;

import java.util.Arrays;

/** Holds rows until they can be written. */
public final class RowBuffer implements RowSink {
    private int[] vertices = new int[16];
    private double[] values = {};
    private int columns;
    private int size;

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
