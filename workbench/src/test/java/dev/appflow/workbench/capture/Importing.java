package dev.appflow.workbench.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import dev.appflow.proto.LaunchProfile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;

/** Imports one capture at a time. A test sets the fields that stand for flags. */
abstract class Importing {
  static final String GAME = "com.example.spacegame";
  static final String INSTALL = "/data/app/~~a==/" + GAME + "-b==/";
  static final String MAP =
      """
      64770 26 10000000 %sbase.apk
      64770 27 -1 /system/lib64/libgl.so
      64770 28 -1 /data/user/10/%s/save.db
      """
          .formatted(INSTALL, GAME);

  @TempDir Path directory;
  final List<String> notes = new ArrayList<>();
  @Nullable String inodes = MAP;
  @Nullable String sizes;
  @Nullable String app;
  @Nullable Integer user;
  @Nullable Integer pageBytes;
  Set<Integer> pids = Set.of();

  RecordedLaunch read(String text) {
    return read(text.getBytes(UTF_8));
  }

  RecordedLaunch read(byte[]... parts) {
    CaptureImport.Request request =
        new CaptureImport.Request(
            List.of(save("capture", Bytes.concat(parts))),
            inodes == null ? List.of() : List.of(save("inodes", inodes.getBytes(UTF_8))),
            sizes == null ? List.of() : List.of(save("sizes", sizes.getBytes(UTF_8))),
            app,
            "unnamed",
            user,
            pids,
            pageBytes,
            null);
    return CaptureImport.read(request, notes::add).get(0);
  }

  static List<String> ranges(RecordedLaunch launch) {
    return ranges(launch.profile());
  }

  /** Returns each range as "name offset+length". */
  static List<String> ranges(LaunchProfile profile) {
    return profile.getRangesList().stream()
        .map(
            range ->
                "%s %s+%s"
                    .formatted(
                        profile.getFiles(range.getFileIndex()).getPath().replaceFirst(".*/", ""),
                        range.getOffsetBytes(),
                        range.getLengthBytes()))
        .toList();
  }

  /** Returns what was left out, each as "reason: subject bytes". */
  static List<String> leftOut(RecordedLaunch launch) {
    List<String> lines = new ArrayList<>();
    for (LeftOut part : launch.leftOut()) {
      part.bytesBySubject()
          .forEach(
              (subject, bytes) -> lines.add(part.reason().key() + ": " + subject + " " + bytes));
    }
    return lines;
  }

  private String save(String name, byte[] bytes) {
    try {
      return Files.write(directory.resolve(name), bytes).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
