/** Runs a policy on this machine: sample, decide, act. */
@NullMarked
package dev.appflow.workbench.agent;

import org.jspecify.annotations.NullMarked;
