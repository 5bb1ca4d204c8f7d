/** What tests share: random histories, and slow but plainly right answers to compare with. */
@Internal
@NullMarked
package dev.varve.testkit;

import dev.varve.schemas.Internal;
import org.jspecify.annotations.NullMarked;
