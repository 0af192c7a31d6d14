/** Carries out the engine's preload decisions on real files. */
@NullMarked
package dev.appflow.kernel.preload;

import org.jspecify.annotations.NullMarked;
