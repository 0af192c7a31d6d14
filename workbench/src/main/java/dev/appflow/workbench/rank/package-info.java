/** Puts a captured device's processes and launches to the kill ranker. It holds no policy. */
@NullMarked
package dev.appflow.workbench.rank;

import org.jspecify.annotations.NullMarked;
