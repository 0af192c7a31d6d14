package dev.appflow.workbench.preload;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.stream.Collectors.joining;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.capture.LaunchMerge;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One profile for each app, in a plan's order. An app is known by its position here. */
public final class Profiles {
  private final List<LaunchProfile> profiles;

  Profiles(Collection<LaunchProfile> ordered) {
    profiles = List.copyOf(ordered);
  }

  /** Reads the files, and merges those of one app, taking a later file as the newer. */
  public static Profiles read(List<String> files, Consumer<String> notes) {
    Map<AppId, LaunchProfile> byApp = new TreeMap<>(AppIds.ORDER);
    for (String file : files.stream().distinct().toList()) {
      LaunchProfile profile = PreloadFiles.readProfile(file);
      if (profile.getRangesCount() == 0) {
        notes.accept(file + ": holds no reads");
      }
      byApp.merge(
          profile.getApp(), profile, (earlier, later) -> merge(earlier, later, file, notes));
    }
    return new Profiles(byApp.values());
  }

  public int size() {
    return profiles.size();
  }

  public LaunchProfile get(int app) {
    return profiles.get(app);
  }

  /** Returns the package, with its user unless that goes without saying. */
  public String name(int app) {
    AppId id = get(app).getApp();
    boolean plain =
        id.getUserId() == 0 && matching(id.getPackageName(), AppId::getPackageName).size() == 1;
    return plain ? id.getPackageName() : AppIds.describe(id);
  }

  /**
   * Returns the app that a user means by a package, or by a name like {@code u10/package}.
   *
   * @param where the flag or file that gave the name, for the {@link InputException}
   */
  public int find(String name, String where) {
    List<Integer> found = matching(name, AppIds::describe);
    if (found.isEmpty()) {
      found = matching(name, AppId::getPackageName);
    }
    if (found.isEmpty()) {
      throw new InputException(
          "%s: no profile is of %s; the apps are %s".formatted(where, quote(name), names()));
    }
    if (found.size() > 1) {
      throw new InputException(
          "%s: several users have %s; give one of %s".formatted(where, quote(name), names(found)));
    }
    return found.get(0);
  }

  /** Lists every app, for a message. */
  public String names() {
    return names(IntStream.range(0, size()).boxed().toList());
  }

  /** Lists the apps, for a message. */
  public String names(List<Integer> apps) {
    return apps.stream().map(this::name).collect(joining(", "));
  }

  private List<Integer> matching(String name, Function<AppId, String> nameOf) {
    String wanted = Text.clean(name).strip();
    return IntStream.range(0, size())
        .filter(app -> Text.clean(nameOf.apply(get(app).getApp())).strip().equals(wanted))
        .boxed()
        .toList();
  }

  private static LaunchProfile merge(
      LaunchProfile earlier, LaunchProfile later, String file, Consumer<String> notes) {
    String what = "the earlier profile of " + AppIds.describe(later.getApp());
    if (later.hasPackageVersion() && earlier.getPackageVersion() != later.getPackageVersion()) {
      notes.accept("%s: replaces %s, which is of another package version".formatted(file, what));
      return later;
    }
    LaunchProfile merged = LaunchMerge.ofTwo(what, earlier, file, later, notes);
    notes.accept(
        "%s: merged with %s; %s launches in all".formatted(file, what, merged.getLaunchCount()));
    return merged;
  }
}
