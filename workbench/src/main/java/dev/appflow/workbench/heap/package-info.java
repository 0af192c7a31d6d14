/** Reads heap dumps, and runs the heap policy on them. */
@NullMarked
package dev.appflow.workbench.heap;

import org.jspecify.annotations.NullMarked;
