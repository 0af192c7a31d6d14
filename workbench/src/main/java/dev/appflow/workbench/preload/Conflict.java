package dev.appflow.workbench.preload;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Comparator.comparingLong;

import dev.appflow.proto.AppPlan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Constraints that no plan meets together, though it can once any one of them is dropped.
 *
 * <p>Finding them takes no search. Needs only push an app's bytes up and caps only push them down,
 * so a plan exists exactly if every app's least sufficient option fits every cap.
 *
 * @param cap what the demands exceed; null if there is one demand, which no option meets
 * @param sufficientBytes what the cap must be to hold every need that can be met, listed or not
 */
public record Conflict(List<Demand> demands, @Nullable Cap cap, long sufficientBytes) {
  /** A need with the least option that meets it, or with the fastest if none does. */
  public record Demand(Need need, AppPlan option) {
    public long bytes() {
      return option.getBeforeLaunch().getTotalBytes();
    }
  }

  /** Returns one for each need out of reach and each cap exceeded; none if there is a plan. */
  public static List<Conflict> findAll(
      Candidates candidates, Constraints constraints, long budgetBytes) {
    List<Conflict> conflicts = new ArrayList<>();
    Map<Integer, Demand> strictest = new LinkedHashMap<>();
    for (Need need : constraints.needs()) {
      OptionalInt option = need.leastOption(candidates);
      if (option.isPresent()) {
        Demand demand = new Demand(need, candidates.options(need.app()).get(option.getAsInt()));
        strictest.merge(need.app(), demand, BinaryOperator.maxBy(comparingLong(Demand::bytes)));
      } else {
        conflicts.add(
            new Conflict(List.of(new Demand(need, candidates.fastest(need.app()))), null, 0));
      }
    }
    List<Demand> largestFirst =
        strictest.values().stream().sorted(comparingLong(Demand::bytes).reversed()).toList();
    List<Cap> caps = new ArrayList<>(constraints.caps());
    caps.add(new Cap(null, candidates.apps().boxed().collect(toImmutableSet()), budgetBytes));
    caps.forEach(cap -> exceeding(cap, largestFirst).ifPresent(conflicts::add));
    return conflicts;
  }

  /** The largest demands, up to the first that does not fit, are the fewest that exceed the cap. */
  private static Optional<Conflict> exceeding(Cap cap, List<Demand> largestFirst) {
    List<Demand> fewest = new ArrayList<>();
    long totalBytes = 0;
    for (Demand demand : largestFirst) {
      if (cap.apps().contains(demand.need().app())) {
        if (totalBytes <= cap.maxBytes()) {
          fewest.add(demand);
        }
        totalBytes += demand.bytes();
      }
    }
    return totalBytes > cap.maxBytes()
        ? Optional.of(new Conflict(List.copyOf(fewest), cap, totalBytes))
        : Optional.empty();
  }
}
