/** Acts on app processes, and never on another that has taken one's pid. */
@NullMarked
package dev.appflow.kernel.process;

import org.jspecify.annotations.NullMarked;
