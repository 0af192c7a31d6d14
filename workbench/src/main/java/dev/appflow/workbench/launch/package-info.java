/** Starts real programs with a preload plan, and measures them and their storage. */
@NullMarked
package dev.appflow.workbench.launch;

import org.jspecify.annotations.NullMarked;
