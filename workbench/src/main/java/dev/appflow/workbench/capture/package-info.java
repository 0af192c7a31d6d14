/** Reads launches captured on Android devices, and merges recorded launches into a profile. */
@NullMarked
package dev.appflow.workbench.capture;

import org.jspecify.annotations.NullMarked;
