/** Activities, times and the choice of snapshots: the vocabulary that every other module shares. */
@NullMarked
package dev.varve.schemas;

import org.jspecify.annotations.NullMarked;
