package dev.appflow.workbench.tune;

import com.google.common.collect.Lists;
import dev.appflow.workbench.policies.PolicyName;
import java.util.List;
import java.util.stream.IntStream;

/** The setups that a search may try: a start, with any of the knobs turned. */
public record Space(PolicyName policy, Setup start, List<Knob> knobs) {
  /** Where one knob stands. */
  public record Value(Knob knob, double number) {
    public String words() {
      return knob.words().apply(number);
    }
  }

  public Point origin() {
    return new Point(knobs.stream().map(Knob::startRung).toList());
  }

  public List<Value> values(Point point) {
    return IntStream.range(0, knobs.size())
        .mapToObj(i -> new Value(knobs.get(i), knobs.get(i).ladder().get(point.rung(i))))
        .toList();
  }

  public List<Value> changes(Point point) {
    return values(point).stream().filter(value -> value.number() != value.knob().start()).toList();
  }

  public Setup setup(Point point) {
    Setup setup = start;
    for (Value change : changes(point)) {
      setup = change.knob().setter().apply(setup, change.number());
    }
    return setup;
  }

  int rungs(int knob) {
    return knobs.get(knob).ladder().size();
  }

  /** Returns a view, which costs nothing until it is read. */
  List<Point> points() {
    List<List<Integer>> rungs =
        knobs.stream().map(k -> IntStream.range(0, k.ladder().size()).boxed().toList()).toList();
    return Lists.transform(Lists.cartesianProduct(rungs), Point::new);
  }
}
