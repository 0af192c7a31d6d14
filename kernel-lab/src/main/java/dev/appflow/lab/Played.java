package dev.appflow.lab;

import static java.util.Objects.requireNonNull;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What {@code device/play.c} wrote of one run.
 *
 * @param before the kernel's counters as the first measured launch began
 */
record Played(
    long pageSizeBytes, Map<String, Long> before, Map<String, Long> after, List<Launch> launches) {
  /** One measured launch. Its time is negative if the app was killed first. */
  record Launch(
      String app, boolean cold, long us, int runningApps, long lostPages, long lostSystemPages) {}

  static Played read(Path directory) {
    String file = directory.resolve("played.json").toString();
    try {
      Played played =
          new GsonBuilder()
              .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
              .create()
              .fromJson(TextFile.read(file), Played.class);
      if (played == null || played.launches == null) {
        throw new JsonParseException("no launches");
      }
      return played;
    } catch (JsonParseException e) {
      throw new InputException(file + ": is not the record of a whole run; run it again", e);
    }
  }

  /** Returns how far a counter rose during the measured launches. */
  long rise(String counter) {
    return requireNonNull(after.get(counter), counter) - requireNonNull(before.get(counter));
  }
}
