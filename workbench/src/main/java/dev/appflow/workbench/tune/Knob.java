package dev.appflow.workbench.tune;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/**
 * One setting that the search may turn.
 *
 * @param name its field, as a config or device file has it
 * @param label a short name, for a column
 * @param ladder the values to try, in ascending order, with {@code start} among them
 * @param words how a person reads a value
 */
public record Knob(
    String name,
    String label,
    double start,
    List<Double> ladder,
    BiFunction<Setup, Double, Setup> setter,
    DoubleFunction<String> words) {
  static List<Double> ladder(double start, DoubleStream others) {
    return DoubleStream.concat(DoubleStream.of(start), others).sorted().distinct().boxed().toList();
  }

  int startRung() {
    return ladder.indexOf(start);
  }
}
