package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import dev.appflow.workbench.preload.Profiles;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say how often each app is launched. */
final class WeightOptions {
  record Weight(String app, double value) {}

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

  ImmutableDoubleArray read(Profiles profiles, PrintWriter err) {
    double[] weights = new double[profiles.size()];
    Arrays.fill(weights, 1);
    if (history != null) {
      weights = launchCounts(history, profiles, err);
    }
    Set<Integer> named = new HashSet<>();
    for (Weight weight : given) {
      int app = profiles.find(weight.app(), "--weight");
      if (!named.add(app)) {
        throw new InputException("--weight: " + quote(weight.app()) + " is given twice; keep one");
      }
      weights[app] = weight.value();
    }
    ImmutableDoubleArray result = ImmutableDoubleArray.copyOf(weights);
    if (result.stream().allMatch(weight -> weight == 0)) {
      throw new InputException("--weight: every app has a weight of 0; give one a larger weight");
    }
    List<Integer> unseen =
        IntStream.range(0, profiles.size())
            .filter(app -> result.get(app) == 0 && !named.contains(app))
            .boxed()
            .toList();
    if (!unseen.isEmpty()) {
      Terminal.note(err, history + ": no launch, and so no weight, for " + profiles.names(unseen));
    }
    return result;
  }

  private double[] launchCounts(String file, Profiles profiles, PrintWriter err) {
    Multiset<String> launches = HashMultiset.create();
    for (UserHistory user : historyOptions.read(file, err).users()) {
      IntStream.range(0, user.size()).mapToObj(user::app).forEach(launches::add);
    }
    double[] counts = new double[profiles.size()];
    Arrays.setAll(
        counts, app -> launches.count(Text.clean(profiles.get(app).getApp().getPackageName())));
    if (Arrays.stream(counts).sum() == 0) {
      throw new InputException(
          file + ": no launch is of an app with a profile; the apps are " + profiles.names());
    }
    return counts;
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
