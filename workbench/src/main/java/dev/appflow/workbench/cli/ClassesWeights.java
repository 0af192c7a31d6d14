package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.appflow.workbench.cli.WeightOptions.Weight;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@link WeightOptions}, for apps that have a name but no launch profile. */
final class ClassesWeights {
  private static final int MAX_NAMES_SHOWN = 10;

  @Option(
      names = "--weight",
      paramLabel = "APP=N",
      converter = WeightOptions.WeightConverter.class,
      description = "The app's launches, relative to the others'. Default: 1. Repeatable.")
  private List<Weight> given = new ArrayList<>();

  @Option(
      names = "--history",
      paramLabel = "TRACE",
      description = "Counts the launches of each app that has no --weight, with the flags below.")
  private @Nullable String history;

  @Mixin private HistoryOptions historyOptions = new HistoryOptions();

  @Nullable String history() {
    return history;
  }

  boolean areEqual() {
    return history == null && given.isEmpty();
  }

  Map<String, Double> read(List<String> apps, PrintWriter err) {
    Map<String, Double> weights = new HashMap<>();
    for (Weight weight : given) {
      String app = Text.clean(weight.app()).strip();
      if (!apps.contains(app)) {
        throw new InputException(
            "--weight: no list is of %s; the apps are %s".formatted(quote(app), names(apps)));
      }
      if (weights.put(app, weight.value()) != null) {
        throw new InputException("--weight: " + quote(app) + " is given twice; keep one");
      }
    }
    List<String> others = apps.stream().filter(app -> !weights.containsKey(app)).toList();
    if (history == null) {
      others.forEach(app -> weights.put(app, 1.0));
    } else {
      Multiset<String> launches = launches(history, apps, err);
      others.forEach(app -> weights.put(app, (double) launches.count(app)));
      List<String> unseen = others.stream().filter(app -> !launches.contains(app)).toList();
      if (!unseen.isEmpty()) {
        Terminal.note(err, history + ": no launch, and so no weight, for " + names(unseen));
      }
    }
    if (weights.values().stream().allMatch(weight -> weight == 0)) {
      throw new InputException("--weight: every app has a weight of 0; give one a larger weight");
    }
    return weights;
  }

  private Multiset<String> launches(String file, List<String> apps, PrintWriter err) {
    Multiset<String> launches = HashMultiset.create();
    for (UserHistory user : historyOptions.read(file, err).users()) {
      IntStream.range(0, user.size()).mapToObj(user::app).forEach(launches::add);
    }
    int listed = apps.stream().mapToInt(launches::count).sum();
    if (listed == 0) {
      throw new InputException(
          "%s: no launch is of %s; name each list as the history does, with APP=FILE"
              .formatted(file, names(apps)));
    }
    if (listed < launches.size()) {
      Terminal.note(
          err,
          "%s: left out %s of apps with no list"
              .formatted(file, TextTable.count(launches.size() - listed, "launch", "launches")));
    }
    return launches;
  }

  private static String names(List<String> apps) {
    int shown = Math.min(apps.size(), MAX_NAMES_SHOWN);
    return String.join(", ", apps.subList(0, shown))
        + (shown < apps.size() ? " and " + (apps.size() - shown) + " more" : "");
  }
}
