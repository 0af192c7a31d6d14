/** Shared by the executors, and no part of the stable interface. */
@NullMarked
package dev.appflow.kernel.internal;

import org.jspecify.annotations.NullMarked;
