package dev.appflow.workbench.capture;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.kernel.profile.Recording;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Skipped;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts what a capture holds into the launch's reads and what is left out. */
final class LaunchBuilder {
  static final long UNKNOWN_SIZE = -1;

  private final String source;
  private final String kind;
  private final ReadLog log;
  private final Recording recording = new Recording();
  private final Map<String, Long> sizes = new LinkedHashMap<>();
  private final Map<SkipReason, Map<String, Long>> leftOut = new LinkedHashMap<>();

  LaunchBuilder(String source, String kind, ReadLog log) {
    this.source = source;
    this.kind = kind;
    this.log = log;
  }

  void read(String path, long sizeBytes, long offsetBytes, long lengthBytes) {
    if (offsetBytes > Recording.MAX_OFFSET_BYTES - lengthBytes
        || (sizeBytes != UNKNOWN_SIZE && offsetBytes >= sizeBytes)) {
      leaveOut(LeftOut.PAST_END, path, lengthBytes);
    } else {
      sizes.merge(path, sizeBytes, Math::max);
      recording.add(path, offsetBytes, lengthBytes);
    }
  }

  void leaveOut(SkipReason reason, String subject, long bytes) {
    leftOut.computeIfAbsent(reason, unused -> new HashMap<>()).merge(subject, bytes, Long::sum);
  }

  /** The files read so far. */
  Set<String> paths() {
    return sizes.keySet();
  }

  /** Takes the user if it is known. Otherwise it is the one whose data was read, or else 0. */
  RecordedLaunch build(String packageName, @Nullable Integer user) {
    List<LeftOut> omissions = LeftOut.listOf(leftOut);
    if (sizes.isEmpty()) {
      throw new InputException(
          "%s: no read of %s remains (left out: %s); check --app and --pid, and that the inode map or the sizes are of the same device and boot"
              .formatted(
                  source,
                  quote(packageName),
                  omissions.stream().map(LaunchBuilder::describe).collect(joining("; "))));
    }
    AppId app = AppIds.of(user == null ? userOfData(packageName) : user, packageName);
    LaunchProfile profile = recording.toProfile(app, path -> Optional.of(fileAt(path)));
    try {
      Validation.checkProfile(profile);
    } catch (InvalidMessageException e) {
      throw new InputException(source + ": does not fit a profile: " + e.getMessage(), e);
    }
    return new RecordedLaunch(source, kind, profile, omissions, notesOf(log));
  }

  /** Returns a log's notes, and a line for each kind of row that it left out. */
  static List<String> notesOf(ReadLog log) {
    return Stream.concat(log.notes().stream(), log.skipped().stream().map(Skipped::describe))
        .toList();
  }

  private int userOfData(String packageName) {
    Set<Integer> users = new HashSet<>();
    paths().forEach(path -> AndroidPaths.userOfData(path, packageName).ifPresent(users::add));
    return users.size() == 1 ? Iterables.getOnlyElement(users) : 0;
  }

  private ProfiledFile fileAt(String path) {
    long sizeBytes = sizes.getOrDefault(path, UNKNOWN_SIZE);
    return sizeBytes == UNKNOWN_SIZE
        ? ProfiledFile.getDefaultInstance()
        : ProfiledFile.newBuilder().setSizeBytes(sizeBytes).build();
  }

  private static String describe(LeftOut part) {
    return part.reason().description()
        + ", such as "
        + String.join(", ", LeftOut.largest(part.bytesBySubject(), 3));
  }
}
