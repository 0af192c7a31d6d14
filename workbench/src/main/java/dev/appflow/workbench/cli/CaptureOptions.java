package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.workbench.capture.CaptureImport;
import dev.appflow.workbench.capture.RecordedLaunch;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code record} that import launches captured on a device. */
final class CaptureOptions {
  @Option(
      names = "--from",
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "A launch each: a Perfetto trace, ftrace text or a CSV of page faults. - is standard"
              + " input.")
  private List<String> captures = new ArrayList<>();

  @Option(
      names = "--inodes",
      paramLabel = "FILE",
      description = "Lines of 'dev inode size path'. Once for all traces, or once for each.")
  private List<String> inodeMaps = new ArrayList<>();

  @Option(
      names = "--sizes",
      paramLabel = "FILE",
      description = "A CSV of file_name and size, for page faults. May be repeated.")
  private List<String> sizeTables = new ArrayList<>();

  @Option(
      names = "--pid",
      split = ",",
      paramLabel = "ID",
      description = "Keep only these processes or threads. Default: the app's, if the trace tells.")
  private List<Integer> pids = new ArrayList<>();

  @Option(
      names = "--page-size",
      paramLabel = "SIZE",
      description = "The device's: 4KiB, 16KiB or 64KiB. Default: what the capture shows, or 4KiB.")
  private @Nullable String pageSize;

  @Mixin private EncodingOption encoding = new EncodingOption();

  boolean hasCaptures() {
    return !captures.isEmpty();
  }

  boolean isGiven() {
    return !files().isEmpty() || !pids.isEmpty() || pageSize != null || encoding.charset() != null;
  }

  /** Every file that will be read. */
  List<String> files() {
    return Stream.of(captures, inodeMaps, sizeTables).flatMap(List::stream).toList();
  }

  /** See {@link CaptureImport.Request} for the arguments. */
  List<RecordedLaunch> read(
      @Nullable String packageName,
      String fallbackName,
      @Nullable Integer user,
      Consumer<String> notes) {
    if (Collections.frequency(files(), "-") > 1) {
      throw new InputException("standard input can be read only once; name the other files");
    }
    if (Set.copyOf(captures).size() < captures.size()) {
      notes.accept("--from names a file more than once, and each time counts as a launch");
    }
    return CaptureImport.read(
        new CaptureImport.Request(
            captures,
            inodeMaps,
            sizeTables,
            packageName,
            fallbackName,
            user,
            Set.copyOf(pids),
            pageSize == null ? null : pageBytes(pageSize),
            encoding.charset()),
        notes);
  }

  /** Android's own "16 KB" is 16,384 bytes, so every spelling of the unit means that here. */
  private static int pageBytes(String text) {
    return CaptureImport.PAGE_SIZES.stream()
        .filter(
            bytes -> text.strip().matches("(?i)" + bytes + "|" + bytes / Units.KIB + " ?k(i?b)?"))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "--page-size "
                        + quote(text)
                        + " is not 4KiB, 16KiB or 64KiB; see 'adb shell getconf PAGE_SIZE'"));
  }
}
