package dev.appflow.benchmarks;

import dev.appflow.workbench.launch.Spread;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Two times that are taken side by side in each round, so that both meet the same machine. */
final class Ratio {
  private record Round(double time, double baseline) {}

  private final String name;
  private final String unit;
  private final List<Round> rounds = new ArrayList<>();

  Ratio(String name, String unit) {
    this.name = name;
    this.unit = unit;
  }

  void add(double time, double baseline) {
    rounds.add(new Round(time, baseline));
  }

  void print() {
    Spread ratio = spread(round -> round.time() / round.baseline());
    System.out.printf(
        Locale.ROOT,
        "  %-32s %5.2f  (%.2f to %.2f in %d rounds; %.1f against %.1f %s)%n",
        name,
        ratio.median(),
        ratio.min(),
        ratio.max(),
        rounds.size(),
        spread(Round::time).median(),
        spread(Round::baseline).median(),
        unit);
  }

  private Spread spread(ToDoubleFunction<Round> figure) {
    return Spread.of(rounds.stream().mapToDouble(figure).toArray());
  }
}
