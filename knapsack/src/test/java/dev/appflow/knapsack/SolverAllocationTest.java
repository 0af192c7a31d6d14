package dev.appflow.knapsack;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SolverAllocationTest {
  private static final long WORK_LIMIT = 1_000_000;

  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final KnapsackResult result = new KnapsackResult();

  @Test
  void thePlannersSolverAllocatesNothingOnceWarmEvenOnHardInstances() {
    KnapsackSolver solver = new KnapsackSolver(PreloadPlanner.STATE_LIMIT);
    List<Instance> instances = new ArrayList<>();
    for (InstanceClass kind : InstanceClass.values()) {
      for (long range : new long[] {30, 10_000, 1L << 40}) {
        instances.add(kind.generate(60, 11, range, 1));
        instances.add(kind.generate(600, 11, range, 2));
      }
    }

    assertThat(allocatedBytes(solver, instances)).isPositive();
    assertThat(leastAllocatedBytes(solver, instances)).isZero();
  }

  @Test
  void givesBackWhatALargeInstanceOrSearchTook() {
    List<Instance> small = List.of(InstanceClass.CUTOFFS.generate(60, 11, 2048, 1));
    for (Instance large :
        List.of(
            InstanceClass.UNCORRELATED.generate(2000, 10, 1000, 1),
            InstanceClass.SUBSET_SUM.generate(60, 10, 1L << 40, 1))) {
      KnapsackSolver solver = new KnapsackSolver();
      assertThat(leastAllocatedBytes(solver, small)).isZero();

      assertThat(allocatedBytes(solver, List.of(large))).isGreaterThan(1 << 20);

      // Had it kept its arrays, it would need no new ones.
      assertThat(allocatedBytes(solver, small)).isGreaterThan(10_000);
    }
  }

  /** The virtual machine allocates a little on this thread when it compiles a method. */
  private long leastAllocatedBytes(KnapsackSolver solver, List<Instance> instances) {
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 5 && least > 0; round++) {
      least = Math.min(least, allocatedBytes(solver, instances));
    }
    return least;
  }

  private long allocatedBytes(KnapsackSolver solver, List<Instance> instances) {
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < instances.size(); i++) {
      Instance instance = instances.get(i);
      solver.solve(instance.weights, instance.costs, instance.budget, WORK_LIMIT, result);
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
