package dev.appflow.workbench.dump.usage;

import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.ScreenUse;
import java.util.List;

/**
 * What {@code dumpsys usagestats} shows.
 *
 * @param events every event listed, of any type
 * @param resumes every resume listed, even one that is listed twice or whose time is unreadable
 */
public record Usage(boolean isPresent, long events, long resumes, ScreenUse screenUse)
    implements Findings {
  @Override
  public List<Kind> kinds() {
    return isPresent ? List.of(Kind.USAGESTATS) : List.of();
  }

  @Override
  public List<Fact> facts() {
    if (!isPresent) {
      return List.of();
    }
    List<Resume> all = screenUse.resumes();
    long spanMs = all.isEmpty() ? 0 : all.get(all.size() - 1).timeMs() - all.get(0).timeMs();
    return List.of(
        new Fact("usage_events", "Usage events", events),
        new Fact("resumes", "Activities resumed", resumes),
        new Fact(
            "resumed_packages",
            "Packages resumed",
            all.stream().map(Resume::packageName).distinct().count()),
        new Fact("users", "Users", all.stream().map(Resume::user).distinct().count()),
        new Fact("boots", "Boots", screenUse.bootTimesMs().size()),
        new Fact("usage_span_ms", "First resume to last", spanMs));
  }
}
