/** Profile and plan files, and planning on a laptop. */
@NullMarked
package dev.appflow.workbench.preload;

import org.jspecify.annotations.NullMarked;
