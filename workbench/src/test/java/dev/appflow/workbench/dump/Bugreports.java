package dev.appflow.workbench.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Wraps captures as dumpstate does, among parts that must be passed over. */
public final class Bugreports {
  private static final String STALE_LOG =
      "01-02 03:04:05.678   300   300 I lowmemorykiller: Kill 'org.stale.app' (4321), uid 10200,"
          + " oom_score_adj 900 to free 1000kB rss, 0kB swap; reason: low watermark is breached\n";

  private Bugreports() {}

  /** Returns a bugreport's text, with the capture as a section or as a service's dump. */
  public static String text(String heading, String capture) {
    return """
    ========================================================
    == dumpstate: 2026-06-20 12:00:00
    ========================================================

    Build: TEST.000000.001
    ------ LAST LOGCAT (logcat -L -b all -d *:v) ------
    %s------ 0.011s was the duration of 'LAST LOGCAT' ------
    %s
    %s
    --------- 0.120s was the duration of dumpsys, ending at: 2026-06-20 12:00:09
    -------------------------------------------------------------------------------
    DUMP OF SERVICE wifi:
    %s
    """
        .formatted(STALE_LOG, heading, capture, STALE_LOG);
  }

  public static byte[] zip(String heading, String capture) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put("version.txt", "2.0".getBytes(UTF_8));
    files.put("FS/data/misc/logd/logcat.01", STALE_LOG.getBytes(UTF_8));
    files.put("proto/activity.proto", new byte[] {8, 1, 18, 2, 1, 1});
    files.put("bugreport-test-2026-06-20.txt", text(heading, capture).getBytes(UTF_8));
    files.put("main_entry.txt", "bugreport-test-2026-06-20.txt".getBytes(UTF_8));
    return zip(files);
  }

  public static byte[] zip(Map<String, byte[]> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
