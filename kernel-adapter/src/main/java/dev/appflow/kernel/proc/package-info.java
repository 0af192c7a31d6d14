/** Reads the state of memory from /proc and /sys. */
@NullMarked
package dev.appflow.kernel.proc;

import org.jspecify.annotations.NullMarked;
