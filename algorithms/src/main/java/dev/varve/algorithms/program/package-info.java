/**
 * Your own algorithms: a {@link dev.varve.algorithms.program.VertexProgram} or a {@link
 * dev.varve.algorithms.program.LaneProgram}.
 */
@NullMarked
package dev.varve.algorithms.program;

import org.jspecify.annotations.NullMarked;
