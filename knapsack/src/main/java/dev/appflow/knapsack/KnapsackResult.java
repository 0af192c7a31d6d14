package dev.appflow.knapsack;

import static com.google.common.base.Preconditions.checkElementIndex;
import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;

/**
 * A choice within the budget, and how far from the cheapest it can be. The caller owns it, and
 * {@link KnapsackSolver} overwrites it, so one serves any number of calls. Not thread-safe.
 *
 * <p>Its methods throw {@link IllegalStateException} unless the last call found a choice.
 */
public final class KnapsackResult {
  private boolean present;
  private long cost;
  private long weight;
  private long gap;
  private int groupCount;
  private int[] choices = {};

  /** Creates a result that holds no choice yet. */
  public KnapsackResult() {}

  /** Returns the total cost of the chosen options. */
  public long cost() {
    checkPresent();
    return cost;
  }

  /** Returns the total weight of the chosen options, which is within the budget. */
  public long weight() {
    checkPresent();
    return weight;
  }

  /** Returns a proven bound: no choice within the budget costs less than {@code cost() - gap()}. */
  public long gap() {
    checkPresent();
    return gap;
  }

  /** Returns whether the cost is proved the least, which is whether the gap is 0. */
  public boolean isOptimal() {
    return gap() == 0;
  }

  /**
   * Returns the chosen option's position in its group, as the group was passed to the solver.
   *
   * @throws IndexOutOfBoundsException if the instance had no such group
   */
  public int choice(int group) {
    checkPresent();
    return choices[checkElementIndex(group, groupCount, "group")];
  }

  @Override
  public String toString() {
    return present ? toSolution() + ", gap " + gap : "no choice";
  }

  void clear() {
    present = false;
  }

  /** Sets the totals, and returns the array in which to put the choices. */
  int[] set(long newCost, long newWeight, long newGap, int groups) {
    if (choices.length < groups) {
      choices = new int[groups];
    }
    present = true;
    cost = newCost;
    weight = newWeight;
    gap = newGap;
    groupCount = groups;
    return choices;
  }

  KnapsackSolution toSolution() {
    return new KnapsackSolution(cost, weight, Arrays.copyOf(choices, groupCount));
  }

  private void checkPresent() {
    checkState(present, "this result holds no choice; check what solve returned");
  }
}
