package dev.appflow.workbench.capture;

import static dev.appflow.workbench.capture.PerfettoBytes.bundle;
import static dev.appflow.workbench.capture.PerfettoBytes.deflate;
import static dev.appflow.workbench.capture.PerfettoBytes.event;
import static dev.appflow.workbench.capture.PerfettoBytes.message;
import static dev.appflow.workbench.capture.PerfettoBytes.packet;
import static dev.appflow.workbench.capture.PerfettoBytes.page;
import static dev.appflow.workbench.capture.PerfettoBytes.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import dev.appflow.api.AppIds;
import dev.appflow.api.Validation;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.workbench.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PerfettoImportTest extends Importing {
  private static final byte[] ONE_PAGE = bundle(page(1, 500, 26, 3));

  /** The game starts and reads on three threads, beside system_server and a busier mail app. */
  private static final byte[] BUSY_SYSTEM =
      Bytes.concat(
          process(100, "system_server", 1000),
          process(200, "com.example.mail", 10_050),
          process(500, "zygote64", 0),
          bundle(
              page(1, 100, 26, 9),
              page(2, 100, 27, 9),
              event(3, 90, 235, 1, 500, 3, 0x1200011),
              event(4, 500, 235, 1, 502, 3, 0x3d0f00),
              page(5, 500, 26, 0),
              page(6, 501, 27, 0),
              page(7, 502, 27, 1),
              page(8, 777, 27, 5)),
          bundle(IntStream.range(20, 30).mapToObj(i -> page(i, 200, 27, i)).toArray(byte[][]::new)),
          process(500, GAME, 1_010_077),
          packet(2, 2, message(1, 501, 3, 500)));

  @Test
  void ordersTheCpusEventsByTime() {
    RecordedLaunch launch =
        read(
            bundle(page(30, 500, 26, 50), page(40, 500, 26, 51)),
            bundle(page(10, 500, 26, 7), page(20, 500, 27, 0)));

    assertThat(ranges(launch))
        .containsExactly("base.apk 28672+4096", "libgl.so 0+4096", "base.apk 204800+8192");
    assertThat(launch.kind()).isEqualTo("perfetto");
  }

  @Test
  void readsCompressedPackets() {
    assertThat(read(message(1, message(50, deflate(BUSY_SYSTEM)))).profile())
        .isEqualTo(read(BUSY_SYSTEM).profile());
    assertThatThrownBy(() -> read(ONE_PAGE, message(1, message(133, "zstd"))))
        .hasMessageContaining("COMPRESSION_TYPE_DEFLATE");
  }

  @Test
  void takesTheAppThatStartedWithItsThreadsAndOthersReadsOfItsApk() {
    RecordedLaunch launch = read(BUSY_SYSTEM);

    assertThat(launch.profile().getApp()).isEqualTo(AppIds.of(10, GAME));
    assertThat(ranges(launch))
        .containsExactly("base.apk 36864+4096", "base.apk 0+4096", "libgl.so 0+8192");
    assertThat(leftOut(launch))
        .containsExactlyInAnyOrder(
            "other_process: com.example.mail (200) 40960",
            "other_process: system_server (100) 4096",
            "unplaced_thread: 777 4096");
  }

  @Test
  void believesTheActivityManagersMarker() {
    byte[] mail = bundle(event(0, 100, 3, 2, "S|100|launching: com.example.mail|0\n"));
    byte[] game = bundle(event(0, 100, 3, 2, "S|100|launching: " + GAME + "|0\n"));

    assertThat(ranges(read(BUSY_SYSTEM, mail))).containsExactly("libgl.so 81920+40960");
    assertThatThrownBy(() -> read(BUSY_SYSTEM, mail, game)).hasMessageContaining("with --app");
  }

  @Test
  void pidKeepsOneProcessAndNothingElse() {
    pids = Set.of(500);

    assertThat(ranges(read(BUSY_SYSTEM))).containsExactly("base.apk 0+4096", "libgl.so 0+8192");
  }

  @Test
  void anAppThatDidNotRunIsAnErrorThatListsWhatDid() {
    app = "com.example.maps";

    assertThatThrownBy(() -> read(BUSY_SYSTEM))
        .hasMessageContaining("no process of 'com.example.maps'")
        .hasMessageContaining("com.example.mail (200), " + GAME + " (500)");
  }

  @Test
  void twoUsersCopiesOfAnAppAreNotMixed() {
    byte[] owner =
        Bytes.concat(process(600, GAME + ":sync", 10_077), bundle(page(50, 600, 27, 70)));
    assertThatThrownBy(() -> read(BUSY_SYSTEM, owner)).hasMessageContaining("users [0, 10]");

    user = 10;
    assertThat(read(BUSY_SYSTEM, owner).profile()).isEqualTo(read(BUSY_SYSTEM).profile());
  }

  @Test
  void leavesOutPagesThatWritesAdded() {
    for (int writeEvent : new int[] {41, 219, 271}) {
      RecordedLaunch launch =
          read(
              bundle(
                  page(1, 500, 28, 0),
                  event(2, 500, writeEvent, 1, 64770, 2, 28, 3, 4000, 4, 200),
                  page(3, 500, 28, 1),
                  page(4, 500, 28, 2)));

      assertThat(ranges(launch)).containsExactly("save.db 0+4096", "save.db 8192+4096");
      assertThat(leftOut(launch)).singleElement().asString().startsWith("written: ");
    }
  }

  @Test
  void usesTheTracesOwnPathsAndOtherwiseAsksForAMap() {
    inodes = null;
    byte[] paths =
        packet(
            4,
            1,
            64770,
            2,
            "system",
            3,
            message(1, 26, 2, "lib/a.so", 3, 1),
            3,
            message(1, 27, 2, "/system/fonts", 3, 2));

    RecordedLaunch launch = read(bundle(page(1, 500, 26, 0), page(2, 500, 27, 0)), paths);

    assertThat(launch.profile().getFilesList())
        .extracting(ProfiledFile::getPath)
        .containsExactly("/system/lib/a.so");
    assertThat(leftOut(launch)).containsExactly("metadata: /system/fonts 4096");
    assertThatThrownBy(() -> read(ONE_PAGE)).hasMessageContainingAll("--inodes", "adb shell");
  }

  @Test
  void scalesIndexesByThePageSize() {
    byte[] largePages = packet(45, 6, 16384);
    assertThat(ranges(read(largePages, ONE_PAGE))).containsExactly("base.apk 49152+16384");

    pageBytes = 16384;
    assertThat(ranges(read(ONE_PAGE))).containsExactly("base.apk 49152+16384");

    pageBytes = 4096;
    assertThatThrownBy(() -> read(largePages, ONE_PAGE)).hasMessageContaining("16384 bytes");
  }

  @Test
  void estimatesLargeFoliosOnlyWhereKernelAndAlignmentAllow() {
    byte[] folios =
        bundle(
            event(1, 500, 97, 1, 0x1004, 2, 26, 3, 4, 4, 64770),
            event(2, 500, 97, 1, 0x2008, 2, 26, 3, 8, 4, 64770),
            event(3, 500, 97, 1, 0x3001, 2, 26, 3, 16, 4, 64770),
            event(4, 500, 97, 1, 0x4000, 2, 26, 3, 32, 4, 64770));

    RecordedLaunch recent = read(packet(45, 1, message(3, "6.1.75-android14")), folios);
    RecordedLaunch older = read(packet(45, 1, message(3, "5.15.149-android13")), folios);

    assertThat(ranges(recent)).containsExactly("base.apk 16384+53248", "base.apk 131072+4096");
    assertThat(recent.notes()).anyMatch(note -> note.contains("40,960 bytes"));
    assertThat(ranges(older)).hasSize(4).allMatch(range -> range.endsWith("+4096"));
    assertThat(older.notes()).noneMatch(note -> note.contains("folios"));
  }

  @Test
  void warnsOfEachKindOfLoss() {
    byte[] overrunBefore = packet(34, 1, 1, 2, message(3, 5));
    for (byte[] loss :
        List.of(
            packet(1, 3, 1), packet(35, 1, message(18, 2)), packet(34, 1, 2, 2, message(3, 6)))) {
      assertThat(read(overrunBefore, ONE_PAGE, loss).notes()).contains(Trace.LOST_EVENTS);
    }
    assertThat(read(overrunBefore, ONE_PAGE, packet(34, 1, 2, 2, message(3, 5))).notes())
        .doesNotContain(Trace.LOST_EVENTS);
  }

  @Test
  void aTraceCutAnywhereKeepsItsWholePackets() {
    byte[] last = bundle(page(2, 500, 27, 0));
    for (int length = 1; length < last.length; length++) {
      RecordedLaunch launch = read(ONE_PAGE, Arrays.copyOf(last, length));

      assertThat(ranges(launch)).containsExactly("base.apk 12288+4096");
      assertThat(launch.notes()).anyMatch(note -> note.contains("cut short"));
    }
  }

  @Test
  void damageAnywhereGivesAProfileOrAnInputError() {
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 500; round++) {
      byte[] damaged = BUSY_SYSTEM.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(Validation.checkProfile(read(damaged).profile()).getRangesCount()).isPositive();
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith(directory.toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 499);
  }

  @Test
  void aTraceWithoutTheEventSaysHowToCaptureOne() {
    assertThatThrownBy(() -> read(process(1, "init", 0)))
        .hasMessageContainingAll("no mm_filemap_add_to_page_cache", "capture-launches.sh");
  }
}
