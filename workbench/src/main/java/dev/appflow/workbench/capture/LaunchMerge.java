package dev.appflow.workbench.capture;

import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.kernel.profile.ProfileMerger;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.workbench.capture.AndroidPaths.Install;
import dev.appflow.workbench.input.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Adds launches to a profile, and refuses those that would only seem to merge.
 *
 * <p>Each install of an app has a directory of a new name. The paths of two installs would have no
 * byte in common, and the offsets of two builds mean different things. So the profile moves to the
 * latest install if the APKs' sizes show the same build, and otherwise the launch is refused.
 */
public final class LaunchMerge {
  private static final String NEW_RECORDING = "the new recording";
  private static final String FILE_REMEDY = "name another file, or replace it with --fresh";

  private final Consumer<String> notes;
  private final String remedy;
  private String earlierName;
  private LaunchProfile profile;

  private LaunchMerge(String name, LaunchProfile profile, String remedy, Consumer<String> notes) {
    this.earlierName = name;
    this.profile = profile;
    this.remedy = remedy;
    this.notes = notes;
  }

  /** Returns the profile of one or more launches, or throws {@link InputException}. */
  public static LaunchProfile of(List<RecordedLaunch> launches, Consumer<String> notes) {
    RecordedLaunch first = launches.get(0);
    LaunchMerge merge =
        new LaunchMerge(first.source(), first.profile(), "give each its own profile", notes);
    launches.stream().skip(1).forEach(launch -> merge.add(launch.source(), launch.profile()));
    return merge.profile;
  }

  /** Returns a file's profile with new launches added, or throws {@link InputException}. */
  public static LaunchProfile into(
      String file, LaunchProfile saved, LaunchProfile launches, Consumer<String> notes) {
    LaunchMerge merge = new LaunchMerge(file, saved, FILE_REMEDY, notes);
    merge.add(NEW_RECORDING, launches);
    return merge.profile;
  }

  /** Throws as {@link #into} would if the file's profile is another app's. */
  public static void checkApp(String file, LaunchProfile saved, AppId app) {
    new LaunchMerge(file, saved, FILE_REMEDY, unused -> {}).requireSameApp(NEW_RECORDING, app);
  }

  /** Returns the merger of two named profiles, or throws {@link InputException}. */
  public static LaunchProfile ofTwo(
      String earlierName,
      LaunchProfile earlier,
      String laterName,
      LaunchProfile later,
      Consumer<String> notes) {
    LaunchMerge merge = new LaunchMerge(earlierName, earlier, "give only one of them", notes);
    merge.add(laterName, later);
    return merge.profile;
  }

  private void requireSameApp(String name, AppId app) {
    if (AppIds.ORDER.compare(profile.getApp(), app) != 0) {
      throw new InputException(
          "%s is of %s, and %s of %s; check --app and --user, or %s"
              .formatted(
                  earlierName,
                  AppIds.describe(profile.getApp()),
                  name,
                  AppIds.describe(app),
                  remedy));
    }
  }

  private void add(String name, LaunchProfile later) {
    requireSameApp(name, later.getApp());
    Map<String, Install> earlierInstalls = installsOf(profile);
    for (Install install : installsOf(later).values()) {
      Install earlier = earlierInstalls.get(install.packageName());
      if (earlier != null && !earlier.equals(install)) {
        followInstall(earlier, install, name, later);
      }
    }
    noteChangedFiles(name, later);
    try {
      profile = ProfileMerger.merge(profile, withVersion(name, later));
    } catch (InvalidMessageException e) {
      throw new InputException(name + ": does not fit the profile: " + e.getMessage(), e);
    }
    earlierName = name;
  }

  /** The merger would take a missing version for another one, and drop the earlier launches. */
  private LaunchProfile withVersion(String name, LaunchProfile later) {
    if (profile.getPackageVersion() == later.getPackageVersion()) {
      return later;
    }
    if (later.hasPackageVersion()) {
      throw new InputException(
          "%s and %s are of different package versions; %s".formatted(earlierName, name, remedy));
    }
    notes.accept(
        "%s is taken to be of package version %s, as %s is"
            .formatted(name, profile.getPackageVersion(), earlierName));
    return later.toBuilder().setPackageVersion(profile.getPackageVersion()).build();
  }

  private void followInstall(Install from, Install to, String name, LaunchProfile later) {
    LaunchProfile.Builder moved = profile.toBuilder().clearFiles();
    for (ProfiledFile file : profile.getFilesList()) {
      moved.addFiles(
          file.toBuilder().setPath(file.getPath().replace(from.directory(), to.directory())));
    }
    String both =
        "%s and %s are of two installs of %s".formatted(earlierName, name, to.packageName());
    Optional<String> doubt = doubtAboutBuild(exactSizes(moved.build()), exactSizes(later), to);
    if (doubt.isEmpty()) {
      profile = moved.build();
      notes.accept(both + ", with APKs of the same size; the profile now has the later's paths");
    } else if (to.packageName().equals(profile.getApp().getPackageName())) {
      throw new InputException(both + ", " + doubt.get() + "; " + remedy);
    } else {
      notes.accept(both + ", " + doubt.get() + "; their files are counted apart");
    }
  }

  private static Optional<String> doubtAboutBuild(
      Map<String, Long> earlier, Map<String, Long> later, Install install) {
    List<String> apks =
        earlier.keySet().stream()
            .filter(path -> path.startsWith(install.directory()) && path.endsWith(".apk"))
            .filter(later::containsKey)
            .toList();
    if (apks.isEmpty()) {
      return Optional.of(
          "which may be different builds, as no APK's size is known from both (see --sizes)");
    }
    return apks.stream()
        .filter(apk -> !Objects.equals(earlier.get(apk), later.get(apk)))
        .findFirst()
        .map(
            apk ->
                String.format(
                    Locale.ROOT,
                    "which are different builds (%s has %,d and %,d bytes)",
                    apk.substring(install.directory().length()),
                    earlier.get(apk),
                    later.get(apk)));
  }

  private void noteChangedFiles(String name, LaunchProfile later) {
    Map<String, Long> before = exactSizes(profile);
    List<String> changed =
        exactSizes(later).entrySet().stream()
            .filter(
                file ->
                    !before.getOrDefault(file.getKey(), file.getValue()).equals(file.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (!changed.isEmpty()) {
      notes.accept(
          "%s%s changed size between %s and %s, so only the later reads count there; after an update, record afresh"
              .formatted(
                  changed.get(0),
                  changed.size() == 1 ? "" : " and " + (changed.size() - 1) + " more",
                  earlierName,
                  name));
    }
  }

  private static Map<String, Install> installsOf(LaunchProfile profile) {
    Map<String, Install> installs = new LinkedHashMap<>();
    for (ProfiledFile file : profile.getFilesList()) {
      AndroidPaths.installOf(file.getPath())
          .ifPresent(install -> installs.putIfAbsent(install.packageName(), install));
    }
    return installs;
  }

  private static Map<String, Long> exactSizes(LaunchProfile profile) {
    Map<String, Long> sizes = new LinkedHashMap<>();
    profile.getFilesList().stream()
        .filter(file -> !file.getSizeIsLowerBound())
        .forEach(file -> sizes.put(file.getPath(), file.getSizeBytes()));
    return sizes;
  }
}
