package dev.appflow.workbench.preload;

import dev.appflow.proto.AppPlan;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A constraint on one app. If an option meets it, so does every option that loads more. */
public sealed interface Need {
  int app();

  boolean isMetBy(AppPlan option);

  /** Returns the first of the app's options that meets this, or empty if none does. */
  default OptionalInt leastOption(Candidates candidates) {
    List<AppPlan> options = candidates.options(app());
    return IntStream.range(0, options.size()).filter(i -> isMetBy(options.get(i))).findFirst();
  }

  /** The paper's C2, with no wait for memory: CPU time and storage time add up. */
  record Deadline(int app, long deadlineUs, long cpuUs) implements Need {
    public long launchUs(AppPlan option) {
      return cpuUs + option.getStreamTimeUs();
    }

    @Override
    public boolean isMetBy(AppPlan option) {
      return launchUs(option) <= deadlineUs;
    }
  }

  /** The least to load before the launch. */
  record Minimum(int app, long minBytes) implements Need {
    @Override
    public boolean isMetBy(AppPlan option) {
      return option.getBeforeLaunch().getTotalBytes() >= minBytes;
    }
  }
}
