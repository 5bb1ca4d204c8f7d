/** The types that every module shares: activities, times, spans and selections of snapshots. */
@NullMarked
package dev.varve.schemas;

import org.jspecify.annotations.NullMarked;
