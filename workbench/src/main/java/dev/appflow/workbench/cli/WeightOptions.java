package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.stream.Collectors.toMap;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import dev.appflow.workbench.model.UserApps;
import dev.appflow.workbench.preload.Profiles;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say how often each app is launched. */
final class WeightOptions {
  private static final int MAX_NAMES_SHOWN = 10;

  record Weight(String app, double value) {}

  /**
   * The apps to weigh, by their index.
   *
   * @param inHistory what a history calls each
   * @param find the one that {@code --weight} names
   */
  private record Apps(
      List<String> inHistory, ToIntFunction<String> find, Function<List<Integer>, String> names) {
    String describe(IntPredicate which) {
      return names.apply(IntStream.range(0, inHistory.size()).filter(which).boxed().toList());
    }
  }

  @Option(
      names = "--weight",
      paramLabel = "APP=N",
      converter = WeightConverter.class,
      description =
          "How often the app is launched cold, relative to the others. Default: 1, or its launches"
              + " in --history. Repeatable.")
  private List<Weight> given = new ArrayList<>();

  @Option(
      names = "--history",
      paramLabel = "TRACE",
      description = "Weighs each app by its launches in a history, read with the flags below.")
  private @Nullable String history;

  @Mixin private HistoryOptions historyOptions = new HistoryOptions();

  @Nullable String history() {
    return history;
  }

  boolean areEqual() {
    return history == null && given.isEmpty();
  }

  ImmutableDoubleArray read(Profiles profiles, PrintWriter err) {
    List<String> packages =
        IntStream.range(0, profiles.size())
            .mapToObj(app -> Text.clean(profiles.get(app).getApp().getPackageName()))
            .toList();
    return read(new Apps(packages, name -> profiles.find(name, "--weight"), profiles::names), err);
  }

  /** For apps that have a name but no launch profile. */
  Map<String, Double> read(List<String> names, PrintWriter err) {
    ToIntFunction<String> find =
        name -> {
          int app = names.indexOf(Text.clean(name).strip());
          if (app < 0) {
            throw new InputException(
                "--weight: no list is of %s; the apps are %s".formatted(quote(name), some(names)));
          }
          return app;
        };
    ImmutableDoubleArray weights =
        read(new Apps(names, find, apps -> some(Lists.transform(apps, names::get))), err);
    return IntStream.range(0, names.size()).boxed().collect(toMap(names::get, weights::get));
  }

  private ImmutableDoubleArray read(Apps apps, PrintWriter err) {
    double[] weights = new double[apps.inHistory().size()];
    Arrays.fill(weights, 1);
    if (history != null) {
      weights = launchCounts(history, apps, err);
    }
    Set<Integer> named = new HashSet<>();
    for (Weight weight : given) {
      int app = apps.find().applyAsInt(weight.app());
      if (!named.add(app)) {
        throw new InputException("--weight: " + quote(weight.app()) + " is given twice; keep one");
      }
      weights[app] = weight.value();
    }
    ImmutableDoubleArray result = ImmutableDoubleArray.copyOf(weights);
    if (result.stream().allMatch(weight -> weight == 0)) {
      throw new InputException("--weight: every app has a weight of 0; give one a larger weight");
    }
    String unseen = apps.describe(app -> result.get(app) == 0 && !named.contains(app));
    if (!unseen.isEmpty()) {
      Terminal.note(err, history + ": no launch, and so no weight, for " + unseen);
    }
    return result;
  }

  private double[] launchCounts(String file, Apps apps, PrintWriter err) {
    Multiset<String> launches = HashMultiset.create();
    for (UserHistory user : historyOptions.read(file, err).users()) {
      IntStream.range(0, user.size()).mapToObj(user::app).forEach(launches::add);
    }
    Multiset<String> byPackage = HashMultiset.create();
    launches.forEachEntry((app, count) -> byPackage.add(UserApps.withoutUser(app), count));
    int counted = apps.inHistory().stream().distinct().mapToInt(byPackage::count).sum();
    if (counted == 0) {
      throw new InputException(
          "%s: no launch is of %s; name the apps as the history does"
              .formatted(file, apps.describe(unused -> true)));
    }
    if (counted < launches.size()) {
      String others = TextTable.count(launches.size() - counted, "launch", "launches");
      Terminal.note(err, file + ": left out " + others + " of other apps");
    }
    return apps.inHistory().stream().mapToDouble(byPackage::count).toArray();
  }

  private static String some(List<String> names) {
    int shown = Math.min(names.size(), MAX_NAMES_SHOWN);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  static final class WeightConverter implements ITypeConverter<Weight> {
    @Override
    public Weight convert(String text) {
      int equals = text.lastIndexOf('=');
      if (equals < 0) {
        throw new TypeConversionException(quote(text) + " is not like com.example.maps=3");
      }
      Amount amount = Amount.plain(Text.clean(text.substring(equals + 1)).strip());
      return new Weight(
          text.substring(0, equals), SizeConverter.valueOf(amount, "a number").doubleValue());
    }
  }
}
