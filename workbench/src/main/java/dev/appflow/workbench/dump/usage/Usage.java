package dev.appflow.workbench.dump.usage;

import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.ScreenUse;
import java.util.List;

public final class Usage implements Findings {
  @Override
  public List<Kind> kinds() {
    return List.of();
  }

  @Override
  public List<Fact> facts() {
    return List.of();
  }

  public ScreenUse screenUse() {
    return ScreenUse.NONE;
  }
}
