/** Searches settings on the first part of a history, and judges them on the rest. */
@NullMarked
package dev.appflow.workbench.tune;

import org.jspecify.annotations.NullMarked;
