package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Amount.spell;
import static java.util.Comparator.comparing;

import dev.appflow.knapsack.KnapsackResult;
import dev.appflow.knapsack.KnapsackSolver;
import dev.appflow.workbench.cli.KnapsackFile.Item;
import dev.appflow.workbench.input.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves a file's knapsack without rounding, by counting each column in its finest decimal place.
 */
final class DecimalKnapsack {
  private static final BigDecimal MAX_LONG = BigDecimal.valueOf(Long.MAX_VALUE);

  /**
   * The chosen option of each group.
   *
   * @param gap no choice within the budget is cheaper by more than this
   */
  record Answer(List<Item> chosen, BigDecimal gap) {
    boolean isOptimal() {
      return gap.signum() == 0;
    }
  }

  private final KnapsackFile file;

  DecimalKnapsack(KnapsackFile file) {
    this.file = file;
  }

  Answer solve(BigDecimal budget, long workLimit) {
    BigDecimal least = totalWeight(BigDecimal::min);
    if (least.compareTo(budget) > 0) {
      throw new InputException(
          "%s: nothing fits a budget of %s; the lightest options need --budget %s"
              .formatted(file.name(), spell(budget), unambiguous(least)));
    }
    int weightScale = scale(Item::weight);
    long[][] weights = scaled("weight", Item::weight, weightScale);
    int costScale = scale(Item::cost);
    long[][] costs = scaled("cost", Item::cost, costScale);
    // No choice can use a fraction of a unit, or more than the heaviest options weigh.
    BigDecimal usable = budget.min(totalWeight(BigDecimal::max));
    BigDecimal units = usable.movePointRight(weightScale).setScale(0, RoundingMode.FLOOR);
    KnapsackResult result = solve(weights, costs, units, workLimit);
    return new Answer(
        IntStream.range(0, weights.length)
            .mapToObj(group -> file.groups().get(group).get(result.choice(group)))
            .toList(),
        BigDecimal.valueOf(result.gap(), costScale));
  }

  private KnapsackResult solve(
      long[][] weights, long[][] costs, BigDecimal budget, long workLimit) {
    try {
      KnapsackResult result = new KnapsackResult();
      new KnapsackSolver().solve(weights, costs, budget.longValueExact(), workLimit, result);
      return result;
    } catch (ArithmeticException e) {
      throw new InputException(
          file.name() + ": the totals overflow 64 bits; use a larger unit or fewer decimal places",
          e);
    }
  }

  private BigDecimal totalWeight(BinaryOperator<BigDecimal> pick) {
    return file.groups().stream()
        .map(group -> group.stream().map(Item::weight).reduce(pick).orElseThrow())
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** A budget such as 1.234 could be refused as ambiguous; 1.2340 never is. */
  private static String unambiguous(BigDecimal budget) {
    return spell(budget) + (Amount.plain(spell(budget)).isAmbiguous() ? "0" : "");
  }

  private int scale(Function<Item, BigDecimal> column) {
    return options().map(column).mapToInt(DecimalKnapsack::decimalPlaces).max().orElseThrow();
  }

  private long[][] scaled(String name, Function<Item, BigDecimal> column, int scale) {
    for (Item option : options().toList()) {
      BigDecimal value = column.apply(option);
      if (value.movePointRight(scale).abs().compareTo(MAX_LONG) > 0) {
        long finest =
            options().max(comparing(o -> decimalPlaces(column.apply(o)))).orElseThrow().line();
        String fix =
            scale == 0
                ? "; use a larger unit"
                : " at the %s decimal places of line %s; round the column".formatted(scale, finest);
        throw InputException.at(
            file.name(),
            option.line(),
            "the " + name + " " + spell(value) + " overflows 64 bits" + fix);
      }
    }
    return file.groups().stream()
        .map(
            g ->
                g.stream()
                    .mapToLong(o -> column.apply(o).movePointRight(scale).longValueExact())
                    .toArray())
        .toArray(long[][]::new);
  }

  private Stream<Item> options() {
    return file.groups().stream().flatMap(List::stream);
  }

  private static int decimalPlaces(BigDecimal value) {
    return Math.max(0, value.stripTrailingZeros().scale());
  }
}
