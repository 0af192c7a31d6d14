package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.Words.format;
import static java.util.stream.Collectors.joining;

import dev.appflow.workbench.tune.Choice;
import dev.appflow.workbench.tune.Difference;
import dev.appflow.workbench.tune.Score;
import dev.appflow.workbench.tune.Setup;
import dev.appflow.workbench.tune.Split;
import dev.appflow.workbench.tune.Trial;
import dev.appflow.workbench.tune.Tuning;
import dev.appflow.workbench.tune.Verdict;
import java.util.List;
import java.util.stream.Stream;

/** The sentences of a tuning, which the terminal and the page share. */
final class TuneWords {
  private final TuneOutput output;
  private final Tuning tuning;
  private final Choice choice;
  private final Score start;
  private final Score tuned;
  private final String startName;

  TuneWords(TuneOutput output, boolean hasOwnConfig) {
    this.output = output;
    tuning = output.tuning();
    choice = tuning.choice();
    start = tuning.start().score();
    tuned = tuning.tuned().score();
    startName = hasOwnConfig || output.isStock() ? "present" : "default";
  }

  /** Returns the adjective for the settings that the search started from. */
  String startName() {
    return startName;
  }

  boolean isUnchanged() {
    return tuning.verdict() == Verdict.UNCHANGED;
  }

  String conclusion() {
    String subject = output.isStock() ? "Tuning stock Android" : "Tuning AppFlow";
    String failed = subject + " did not hold up: ";
    return switch (tuning.verdict()) {
      case UNCHANGED -> subject + " found nothing better than the " + startName + " settings";
      case HELD_UP ->
          choice.asksForMoreApps()
              ? format(
                  "%s held up: %.2f more apps are kept, and launches are %s",
                  subject, tuned.appsKept() - start.appsKept(), speed(start, tuned))
              : subject + " held up: launches that it never saw are " + speed(start, tuned);
      case WITHIN_NOISE -> failed + "on launches that it never saw, the change is within the noise";
      case SLOWER -> failed + "launches that it never saw are " + speed(start, tuned);
      case TOO_FEW_APPS -> failed + "on launches that it never saw, it keeps too few apps";
      case MORE_FAILURES -> failed + "of the launches that it never saw, more fail";
    };
  }

  List<String> findings() {
    return Stream.of(
            advice(), searched(), heldOut(), noPressure(), outOfReach(), minfree(), failures())
        .filter(finding -> !finding.isEmpty())
        .toList();
  }

  String split() {
    Split split = tuning.split();
    long before = split.launches() - split.heldOutLaunches();
    return format(
        "%s played %s. The %,d that follow%s were held out, with the others as their warm-up.",
        count(choice.trials().size(), "trial", "trials"),
        split.searchedLaunches() == before
            ? format("the first %,d launches", before)
            : format(
                "%,d of the first %,d launches (--search-launches)",
                split.searchedLaunches(), before),
        split.heldOutLaunches(),
        split.heldOut().size() == 1 ? "" : ", user by user,");
  }

  String rule() {
    return format(
        "The table has the search's trials that no other beats in both time and apps kept. The pick"
            + " is the %s%s.",
        outOfReach().isEmpty()
            ? format("fastest that keeps %.2f apps (--min-apps)", choice.minApps())
            : "one that keeps the most",
        choice.picked().equals(choice.tuned())
            ? ""
            : "; changes that together gain under 1% were then undone");
  }

  String changes(Trial trial, String separator) {
    String changes =
        tuning.space().changes(trial.point()).stream()
            .map(change -> change.knob().name() + " " + change.words())
            .collect(joining(separator));
    return changes.isEmpty() ? "No change" : changes;
  }

  String given() {
    return "the " + (output.isTuned() ? "tuned" : startName) + " settings";
  }

  String howToApply() {
    if (output.isStock()) {
      return output.lines().isEmpty()
          ? "The device needs no change."
          : "These lines build " + given() + " into an image.";
    }
    return "These commands give a device "
        + given()
        + ", whatever its image has. Without root, write 'cmd appflow set' for 'device_config put"
        + " appflow'.";
  }

  private String advice() {
    if (isUnchanged()) {
      return "Keep the " + startName + " settings: no trial was 1% faster and kept enough apps.";
    }
    if (tuning.verdict() == Verdict.HELD_UP) {
      return "Try the tuned settings on a device: " + changes(choice.tuned(), ", ") + ".";
    }
    return output.isTuned()
        ? "The tuned settings are given only because of --force."
        : "Keep the "
            + startName
            + " settings: the tuned ones may fit only the searched launches, so only --force gives"
            + " them.";
  }

  private String searched() {
    Score before = choice.start().score();
    Score after = choice.tuned().score();
    return isUnchanged()
        ? ""
        : format(
            "Searched launches were %s, with %+.2f apps kept. The best of many trials always"
                + " flatters.",
            speed(before, after), after.appsKept() - before.appsKept());
  }

  private String heldOut() {
    Difference change = tuning.launchMs();
    return isUnchanged()
        ? ""
        : format(
            "Held-out launches changed by %+,.1f ms (95%% interval: %+,.1f to %+,.1f), with %+.2f"
                + " apps kept.",
            change.mean(), change.low(), change.high(), tuned.appsKept() - start.appsKept());
  }

  private String noPressure() {
    return isUnchanged() || start.kills() + tuned.kills() > 0
        ? ""
        : "Neither setting killed an app in the held-out part, so it says little about memory pressure. Capture"
            + " a longer history, or raise --hold-out.";
  }

  private String outOfReach() {
    double most = choice.picked().score().appsKept();
    return most >= choice.minApps()
        ? ""
        : format(
            "No trial of the search kept %.2f apps; the most was %.2f.", choice.minApps(), most);
  }

  private String minfree() {
    Setup after = tuning.space().setup(choice.tuned().point());
    boolean usedBefore = tuning.space().start().device().getLmkd().getUseMinfreeLevels();
    return usedBefore || !after.device().getLmkd().getUseMinfreeLevels()
        ? ""
        : "Using minfree levels is a change of lmkd's whole rule, back to its older one, which does"
            + " not kill for thrashing or low swap. The model times launches only, not the stutter"
            + " that may follow.";
  }

  private String failures() {
    boolean any =
        start.failedLaunches() + tuned.failedLaunches() > 0
            || choice.trials().stream().anyMatch(trial -> trial.score().failedLaunches() > 0);
    return any
        ? format(
            "Some launches failed, as the app itself was killed. Each counts as %d s, and no trial"
                + " with more of them than the start is chosen.",
            Score.FAILED_LAUNCH_MS / 1000)
        : "";
  }

  private static String speed(Score before, Score after) {
    double percent = 100 * (after.launchMs() / before.launchMs() - 1);
    return format("%.1f%% %s", Math.abs(percent), percent < 0 ? "faster" : "slower");
  }
}
