/** A graph's history for Gelly programs. */
@NullMarked
package dev.varve.queryjob.gelly;

import org.jspecify.annotations.NullMarked;
