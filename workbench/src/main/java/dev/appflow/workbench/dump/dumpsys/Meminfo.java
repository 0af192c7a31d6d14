package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import java.util.List;

public final class Meminfo implements Findings {
  @Override
  public List<Kind> kinds() {
    return List.of();
  }

  @Override
  public List<Fact> facts() {
    return List.of();
  }
}
