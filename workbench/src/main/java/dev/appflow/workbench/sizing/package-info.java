/** Turns what captures show into a simulated device and its apps. */
@NullMarked
package dev.appflow.workbench.sizing;

import org.jspecify.annotations.NullMarked;
