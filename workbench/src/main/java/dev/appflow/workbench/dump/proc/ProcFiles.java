package dev.appflow.workbench.dump.proc;

import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import java.util.List;

public final class ProcFiles implements Findings {
  @Override
  public List<Kind> kinds() {
    return List.of();
  }

  @Override
  public List<Fact> facts() {
    return List.of();
  }
}
