package dev.appflow.workbench.evict;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import dev.appflow.workbench.history.NumberedLaunches;
import java.util.Arrays;
import java.util.Map;

/** One user's hits on the test split, under each policy and at each capacity. Immutable. */
public final class UserScore {
  private final NumberedLaunches launches;
  private final ImmutableMap<EvictionPolicyName, int[]> testHits;

  UserScore(NumberedLaunches launches, Map<EvictionPolicyName, int[]> testHits) {
    this.launches = launches;
    this.testHits = ImmutableMap.copyOf(testHits);
  }

  public String user() {
    return launches.user();
  }

  public NumberedLaunches history() {
    return launches;
  }

  public int launches() {
    return launches.size();
  }

  /** Is at least 1 for a user with any launch. */
  public int testLaunches() {
    return launches.size() - launches.testStart();
  }

  public boolean hasEverySplit() {
    return launches.size() >= NumberedLaunches.MIN_TO_SPLIT;
  }

  /** Returns the hits at all capacities together. */
  public long hits(EvictionPolicyName policy) {
    return Arrays.stream(hitsByCapacity(policy)).asLongStream().sum();
  }

  /** Divides once, so that policies with equally many hits have exactly the same ratio. */
  double hitRatio(EvictionPolicyName policy, Span span) {
    long total =
        Arrays.stream(hitsByCapacity(policy), span.start(), span.end()).asLongStream().sum();
    return total / ((double) testLaunches() * (span.end() - span.start()));
  }

  private int[] hitsByCapacity(EvictionPolicyName policy) {
    return requireNonNull(testHits.get(policy), "the policy was not run");
  }
}
