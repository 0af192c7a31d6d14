/** Carries out the engine's reclaim decisions, through the kernel module or on a stock kernel. */
@NullMarked
package dev.appflow.kernel.reclaim;

import org.jspecify.annotations.NullMarked;
