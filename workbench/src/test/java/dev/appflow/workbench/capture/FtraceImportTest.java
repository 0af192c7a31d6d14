package dev.appflow.workbench.capture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import dev.appflow.api.AppIds;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FtraceImportTest extends Importing {
  private static final String EVENT = " mm_filemap_add_to_page_cache: ";
  private static final String PREFIX = "  <...>-500 [001] .... 9.000001:";
  private static final String TRACE =
      "# tracer: nop\n" + folio("1a", 8192, 0) + folio("1b", 65536, 4) + folio("1a", 0, 1);

  private static String folio(String inode, long offset, int order) {
    return "%s%sdev 253:2 ino %s pfn=0x10 ofs=%s order=%s\n"
        .formatted(PREFIX, EVENT, inode, offset, order);
  }

  private static String page(String prefix, String inode, long offset) {
    return "%s%sdev 253:2 ino %s page=ffffffbf01 pfn=16 ofs=%s\n"
        .formatted(prefix, EVENT, inode, offset);
  }

  @Test
  void readsHexInodesAndFolioOrders() {
    assertThat(ranges(read(TRACE)))
        .containsExactly("base.apk 8192+4096", "libgl.so 65536+65536", "base.apk 0+8192");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<...>-500 [001] .... 9.000001:",
        " Jit thread-pool-500   (  480) [001] d..2. 9.000001:",
        "   <...>-500     (-------) [001] ...1 9.000001:",
        "pool-1-thread-2-500 [001] 9.000001234:"
      })
  void readsTheOldFormatAfterEveryKindOfPrefix(String prefix) {
    assertThat(ranges(read(page(prefix, "1a", 4096)))).containsExactly("base.apk 4096+4096");
  }

  @Test
  void wrappersAndEncodingsChangeNothing() {
    LaunchProfile plain = read(TRACE).profile();
    String atrace = "capturing trace... done\nTRACE:\n";
    String html =
        "<!DOCTYPE html>\n<script>"
            + "x;".repeat(100_000)
            + "</script>\n"
            + "<script class=\"trace-data\" type=\"application/text\">\n"
            + TRACE
            + "</script>";

    assertThat(
            List.of(
                read(atrace + TRACE),
                read(atrace.getBytes(UTF_8), PerfettoBytes.deflate(TRACE.getBytes(UTF_8))),
                read(html),
                read(TRACE.replace("\n", "\\n\\\n")),
                read("\n\n" + TRACE.replace("\n", "\r\r\n")),
                read(("\n" + TRACE).getBytes(UTF_16LE)),
                read(("\ufeff" + TRACE).getBytes(UTF_16LE)),
                read(TRACE.replace("<...>", "cut\u00e7\u00ba").getBytes(ISO_8859_1))))
        .allSatisfy(launch -> assertThat(launch.profile()).isEqualTo(plain));
  }

  @Test
  void packsLargeMinorNumbersAsStatDoes() {
    inodes = "1050376 26 -1 /apex/a.so\n"; // makedev(7, 264)

    assertThat(ranges(read(folio("1a", 0, 0).replace("253:2", "7:264"))))
        .containsExactly("a.so 0+4096");
  }

  @Test
  void undoesWhatTraceconvDoesToDevicesAndOffsets() {
    pageBytes = 16384;

    RecordedLaunch launch =
        read(PREFIX + EVENT + "dev 0:64770 ino 1a page=0000000000000000 pfn=5 ofs=4096\n");

    assertThat(ranges(launch)).containsExactly("base.apk 16384+16384");
  }

  @Test
  void recognisesLargePagesAndRefusesAWrongPageSize() {
    String large =
        IntStream.range(0, 16).mapToObj(i -> folio("1a", i * 16384L, 0)).collect(joining());
    assertThat(ranges(read(large))).containsExactly("base.apk 0+262144");

    pageBytes = 16384;
    assertThatThrownBy(() -> read(TRACE)).hasMessageContaining("drop --page-size");
  }

  @Test
  void findsTheAppByItsCutNameAndItsThreadsByTheTgidColumn() {
    RecordedLaunch launch =
        read(
            page("ample.spacegame-500 (500) [0] 1.1:", "1a", 0)
                + page("RenderThread-501 (500) [0] 1.2:", "1c", 0)
                + page("logd-70 (70) [0] 1.3:", "1b", 0));

    assertThat(launch.profile().getApp()).isEqualTo(AppIds.of(10, GAME));
    assertThat(ranges(launch)).containsExactly("base.apk 0+4096", "save.db 0+4096");
    assertThat(leftOut(launch)).containsExactly("other_process: logd (70) 4096");
  }

  @Test
  void followsTaskEventsWhenThereIsNoTgidColumn() {
    String tasks =
        """
        am-9 [0] 1.0: tracing_mark_write: S|8|launching: com.example.spacegame|0
        <...>-500 [0] 1.1: task_rename: pid=500 oldcomm=main newcomm=ample.spacegame oom_score_adj=0
        <...>-500 [0] 1.2: task_newtask: pid=501 comm=main clone_flags=3d0f00 oom_score_adj=0
        """;

    RecordedLaunch launch =
        read(tasks + page("<...>-501 [0] 1.3:", "1b", 0) + page("<...>-70 [0] 1.4:", "1b", 8192));

    assertThat(ranges(launch)).containsExactly("libgl.so 0+4096");
  }

  @Test
  void keepsEverythingAndSaysSoIfThreadsCannotBePlaced() {
    app = GAME;

    RecordedLaunch launch =
        read(page("ample.spacegame-500 [0] 1.1:", "1a", 0) + page("io-501 [0] 1.2:", "1b", 0));

    assertThat(ranges(launch)).hasSize(2);
    assertThat(launch.notes()).anyMatch(note -> note.contains("whole system's reads"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f2fs_write_begin: dev = (253,2), ino = 28, pos = 4096, len = 10, flags = 0",
        "ext4_da_write_begin: dev 253,2 ino 28 pos 4096 len 10"
      })
  void leavesOutPagesThatWritesAdded(String write) {
    assertThat(ranges(read(PREFIX + " " + write + "\n" + folio("1c", 4096, 0) + folio("1c", 0, 0))))
        .containsExactly("save.db 0+4096");
  }

  @Test
  void warnsOfLostEvents() {
    String header = "# entries-in-buffer/entries-written: 30/%s   #P:8\n";

    assertThat(read(header.formatted(30) + TRACE).notes()).doesNotContain(Trace.LOST_EVENTS);
    assertThat(read(header.formatted(305) + TRACE).notes()).contains(Trace.LOST_EVENTS);
    assertThat(read("CPU:2 [LOST 9 EVENTS]\n" + TRACE).notes()).contains(Trace.LOST_EVENTS);
  }

  @Test
  void aCutLastLineIsNeverMisread() {
    String last = folio("1a", 409600, 2);
    for (int length = 1; length < last.length() - 1; length++) {
      RecordedLaunch launch = read(TRACE + last.substring(0, length));

      assertThat(launch.profile()).isEqualTo(read(TRACE).profile());
      assertThat(launch.notes()).anyMatch(note -> note.contains("cut short"));
    }
  }

  @Test
  void saysWhatIsWrongWithOtherText() {
    assertThatThrownBy(() -> read(PREFIX + " cpu_idle: state=0\n"))
        .hasMessageContaining("atrace pagecache");
    assertThatThrownBy(() -> read("\n" + PREFIX + EVENT + "index=3\n"))
        .hasMessageContaining("capture:2: no page-cache event");
    assertThatThrownBy(() -> read(MAP)).hasMessageContaining("is not a Perfetto trace");
    assertThatThrownBy(() -> read("")).hasMessageContaining("is empty");
  }

  @Test
  void countsWhatTheMapCannotName() {
    inodes = MAP + "64770 29 4096 /system/lib64\n";

    RecordedLaunch launch =
        read(
            folio("1a", 9_998_336, 0)
                + folio("1a", 10_002_432, 0)
                + folio("1", 0, 0)
                + folio("1d", 0, 0)
                + folio("ff", 0, 2));

    assertThat(ranges(launch)).containsExactly("base.apk 9998336+1664");
    assertThat(leftOut(launch))
        .containsExactlyInAnyOrder(
            "past_end: " + INSTALL + "base.apk 4096",
            "metadata: dev 64770 inode 1 4096",
            "metadata: /system/lib64 4096",
            "unmapped_inode: dev 64770 inode 255 16384");
    assertThat(launch.notes()).anyMatch(note -> note.contains("same boot"));
  }

  @Test
  void choosesOneOfAnInodesPathsWhateverTheirOrder() {
    List<String> lines =
        List.of(
            "64770 26 -1 /apex/x@1/a.so",
            "find: '/data/x': Permission denied",
            "253:2\t26\t9000\t/apex/x/lib dir/a 2.so",
            "64770 26 /data/data/p/a");
    for (List<String> order : List.of(lines, Lists.reverse(lines))) {
      inodes = String.join("\r\n", order) + "\r\n";

      assertThat(read(folio("1a", 0, 0)).profile().getFilesList())
          .containsExactly(
              ProfiledFile.newBuilder()
                  .setPath("/apex/x/lib dir/a 2.so")
                  .setSizeBytes(9000)
                  .build());
    }
    assertThat(notes).anyMatch(note -> note.contains("Permission denied"));
  }

  @Test
  void refusesAMapInHexOrOfAnotherDevice() {
    inodes = MAP + "fd02 1a 10 /a\n";
    assertThatThrownBy(() -> read(TRACE)).hasMessageContainingAll("inodes:4:", "in decimal");

    inodes = "2049 26 10 /a\n";
    assertThatThrownBy(() -> read(TRACE)).hasMessageContaining("same device and boot");
  }
}
