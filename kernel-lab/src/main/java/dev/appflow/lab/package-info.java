/** The host's half of the kernel lab: it stages a workload, and reports on its runs. */
@NullMarked
package dev.appflow.lab;

import org.jspecify.annotations.NullMarked;
