/** The knapsack solver against OR-Tools and a plain table. Start at {@code SolverReport}. */
@NullMarked
package dev.appflow.benchmarks.solver;

import org.jspecify.annotations.NullMarked;
