/**
 * The API for your own algorithms: implement {@link dev.varve.algorithms.program.VertexProgram} or {@link
 * dev.varve.algorithms.program.LaneProgram}.
 */
@NullMarked
package dev.varve.algorithms.program;

import org.jspecify.annotations.NullMarked;
