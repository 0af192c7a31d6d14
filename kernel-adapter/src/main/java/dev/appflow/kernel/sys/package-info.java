/** Files, processes and memory pressure on a Linux kernel, over any binding of its system calls. */
@NullMarked
package dev.appflow.kernel.sys;

import org.jspecify.annotations.NullMarked;
