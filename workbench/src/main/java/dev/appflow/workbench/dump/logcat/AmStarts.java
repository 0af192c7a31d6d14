package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import java.util.List;

/** The results of {@code am start -W}, in the order of the files. */
public record AmStarts(List<AmStart> results) implements Findings {
  @Override
  public List<Kind> kinds() {
    return results.isEmpty() ? List.of() : List.of(Kind.AM_START);
  }

  @Override
  public List<Fact> facts() {
    if (results.isEmpty()) {
      return List.of();
    }
    return List.of(
        new Fact("am_starts", "Results of am start", results.size()),
        new Fact("am_starts_cold", "Cold am starts", count(StartState.COLD)),
        new Fact("am_starts_warm", "Warm am starts", count(StartState.WARM)),
        new Fact("am_starts_hot", "Hot am starts", count(StartState.HOT)));
  }

  private long count(StartState state) {
    return results.stream().filter(result -> result.state() == state).count();
  }
}
