package dev.varve.formats.mapping;

/** Whether 01/03/2024 is in March or in January. */
public enum DateOrder {
    DMY,
    MDY;

    public String firstField() {
        return this == DMY ? "day" : "month";
    }
}
