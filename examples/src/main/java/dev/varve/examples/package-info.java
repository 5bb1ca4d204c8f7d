/** Example programs to copy from. */
@NullMarked
package dev.varve.examples;

import org.jspecify.annotations.NullMarked;
