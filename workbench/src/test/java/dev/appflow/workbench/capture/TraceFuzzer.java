package dev.appflow.workbench.capture;

import dev.appflow.workbench.fuzz.Fuzzing;
import java.util.List;
import java.util.Set;

/** A Perfetto trace, ftrace text or table of faults; then any inode map; then any file sizes. */
public final class TraceFuzzer {
  private TraceFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.readParts(data, 3, TraceFuzzer::importTwice);
  }

  private static void importTwice(List<String> files) {
    CaptureImport.Request request =
        new CaptureImport.Request(
            files.subList(0, 1),
            files.stream().skip(1).limit(1).toList(),
            files.stream().skip(2).toList(),
            null,
            "app",
            null,
            Set.of(),
            null,
            null);
    RecordedLaunch launch = CaptureImport.read(request, note -> {}).get(0);
    LaunchMerge.of(List.of(launch, launch), note -> {});
  }
}
