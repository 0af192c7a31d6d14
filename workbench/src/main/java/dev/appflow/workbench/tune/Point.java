package dev.appflow.workbench.tune;

import java.util.ArrayList;
import java.util.List;

/** A place in a {@link Space}: for each knob, an index into its ladder. */
public record Point(List<Integer> rungs) {
  int rung(int knob) {
    return rungs.get(knob);
  }

  Point with(int knob, int rung) {
    List<Integer> changed = new ArrayList<>(rungs);
    changed.set(knob, rung);
    return new Point(List.copyOf(changed));
  }
}
