package dev.appflow.workbench.classes;

import static com.google.common.base.Verify.verify;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.appflow.knapsack.KnapsackResult;
import dev.appflow.knapsack.KnapsackSolver;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Chooses the items of the greatest gain within a budget, none without those that it needs.
 *
 * <p>The knapsack solver answers as if nothing needed anything. That bounds the gain, and is the
 * answer if it leaves no need unmet. Otherwise the search branches on a missing item: in, or out
 * with all that need it. It starts from a greedy choice, and stops after a counted amount of work.
 */
final class BestChoice {
  private static final long SOLVER_WORK = 1_000_000;
  private static final int ITEMS_OVER_ALL_BRANCHES = 50_000;

  /** Nothing that fits gains more than {@code gap} beyond what {@code chosen} does. */
  record Result(BitSet chosen, long gap) {}

  private final List<Item> items;
  private final long budget;
  private final KnapsackSolver solver = new KnapsackSolver();
  private int branchesLeft;
  private BitSet best;
  private long bestGain;
  private long unsearchedBound;

  private BestChoice(List<Item> items, long budget, int branches) {
    this.items = items;
    this.budget = budget;
    branchesLeft = branches;
    best = Items.fill(items, DensityOrder.of(items), budget);
    bestGain = Items.gain(items, best);
  }

  static Result of(List<Item> items, long budget) {
    return of(items, budget, ITEMS_OVER_ALL_BRANCHES / Math.max(1, items.size()));
  }

  static Result of(List<Item> items, long budget, int branches) {
    BestChoice choice = new BestChoice(items, budget, branches);
    choice.search(new BitSet(), new BitSet());
    return new Result(choice.best, Math.max(0, choice.unsearchedBound - choice.bestGain));
  }

  private void search(BitSet in, BitSet out) {
    if (Items.bytes(items, in) > budget) {
      return;
    }
    Result relaxed = ignoringNeeds(in, out);
    BitSet chosen = relaxed.chosen();
    long gain = Items.gain(items, chosen);
    long bound = gain + relaxed.gap();
    if (bound <= bestGain) {
      return;
    }
    OptionalInt missing =
        chosen.stream()
            .flatMap(i -> items.get(i).needs().stream())
            .filter(need -> !chosen.get(need))
            .findFirst();
    if (missing.isPresent() && branchesLeft-- > 0) {
      int item = missing.getAsInt();
      BitSet withNeeds = with(in, item);
      items.get(item).needs().forEach(withNeeds::set);
      search(withNeeds, out);
      search(in, with(out, item));
      return;
    }
    unsearchedBound = Math.max(unsearchedBound, bound);
    if (missing.isEmpty() && gain > bestGain) {
      best = chosen;
      bestGain = gain;
    }
  }

  /**
   * Of items of one size, a best choice takes the few that gain most. So each size is a group whose
   * options are how many to take, which spares the solver the ties of thousands of assumed sizes.
   */
  private Result ignoringNeeds(BitSet in, BitSet out) {
    List<List<Integer>> groups =
        List.copyOf(
            IntStream.range(0, items.size())
                .filter(i -> !in.get(i) && !out.get(i))
                .filter(i -> items.get(i).needs().stream().noneMatch(out::get))
                .boxed()
                .sorted(comparingLong(i -> -items.get(i).gain()))
                .collect(groupingBy(i -> items.get(i).bytes(), TreeMap::new, toList()))
                .values());
    long[][] weights = new long[groups.size()][];
    long[][] costs = new long[groups.size()][];
    for (int g = 0; g < groups.size(); g++) {
      List<Integer> group = groups.get(g);
      weights[g] = new long[group.size() + 1];
      costs[g] = new long[group.size() + 1];
      for (int taken = 0; taken < group.size(); taken++) {
        Item next = items.get(group.get(taken));
        weights[g][taken + 1] = weights[g][taken] + next.bytes();
        costs[g][taken + 1] = costs[g][taken] - next.gain();
      }
    }
    KnapsackResult result = new KnapsackResult();
    verify(solver.solve(weights, costs, budget - Items.bytes(items, in), SOLVER_WORK, result));
    BitSet chosen = (BitSet) in.clone();
    for (int g = 0; g < groups.size(); g++) {
      groups.get(g).subList(0, result.choice(g)).forEach(chosen::set);
    }
    return new Result(chosen, result.gap());
  }

  private static BitSet with(BitSet set, int item) {
    BitSet copy = (BitSet) set.clone();
    copy.set(item);
    return copy;
  }
}
