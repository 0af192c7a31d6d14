package dev.appflow.workbench.capture;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a path on an Android device says about its file. */
public final class AndroidPaths {
  /** Where a file lies, as far as system_server's SELinux policy cares. */
  public enum Place {
    APP_PRIVATE,
    SHARED_STORAGE,
    OTHER
  }

  /** The directory of one installation, whose name is drawn afresh by each install and update. */
  record Install(String packageName, String directory) {}

  private static final String DATA = "/(?:data|mnt/expand/[^/]+)";
  private static final Pattern INSTALL =
      Pattern.compile(DATA + "/app/(?:~~[^/]+/)?(?<package>[\\w.]+)-[^/]+/");
  private static final Pattern PRIVATE =
      Pattern.compile(DATA + "/(?:data|user(?:_de)?/(?<user>\\d{1,5}))/(?<package>[^/]+)/");
  private static final Pattern SHARED =
      Pattern.compile(
          "(?:/sdcard|/storage|/mnt/(?:user|runtime|media_rw|pass_through)|" + DATA + "/media)/");
  private static final Pattern INSTALLED_CODE =
      Pattern.compile(DATA + "/(?:app|dalvik-cache|misc/apexdata|resource-cache|fonts)/");

  private AndroidPaths() {}

  public static Place placeOf(String path) {
    if (PRIVATE.matcher(path).lookingAt()) {
      return Place.APP_PRIVATE;
    }
    return SHARED.matcher(path).lookingAt() ? Place.SHARED_STORAGE : Place.OTHER;
  }

  static Optional<Install> installOf(String path) {
    Matcher install = INSTALL.matcher(path);
    return install.lookingAt()
        ? Optional.of(new Install(install.group("package"), install.group()))
        : Optional.empty();
  }

  static boolean isInstalledFileOf(String packageName, String path) {
    return installOf(path).filter(install -> install.packageName.equals(packageName)).isPresent();
  }

  /** Returns the user, if the path is in the package's private data. */
  static OptionalInt userOfData(String path, String packageName) {
    Matcher data = PRIVATE.matcher(path);
    return data.lookingAt() && data.group("package").equals(packageName)
        ? OptionalInt.of(Integer.parseInt(requireNonNullElse(data.group("user"), "0")))
        : OptionalInt.empty();
  }

  /** Whether a launch might write there. */
  static boolean isWritable(String path) {
    return placeOf(path) != Place.OTHER
        || (path.startsWith("/data/") && !INSTALLED_CODE.matcher(path).lookingAt());
  }
}
