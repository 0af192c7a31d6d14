/** Carries out swap advice by range, and learns which ranges a hot launch touches. */
@NullMarked
package dev.appflow.kernel.swap;

import org.jspecify.annotations.NullMarked;
