package dev.appflow.kernel.preload;

import static dev.appflow.kernel.preload.FakeFiles.PAGE;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.appflow.api.AppIds;
import dev.appflow.api.Validation;
import dev.appflow.kernel.profile.Recording;
import dev.appflow.proto.AppId;
import dev.appflow.proto.CancelPreload;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Notice;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.Release;
import dev.appflow.proto.Touch;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PreloadExecutorTest {
  private static final AppId APP = AppIds.of(0, "app");
  private static final Decision TOUCH =
      Decision.newBuilder().setTouch(Touch.newBuilder().addApps(APP)).build();
  private static final Decision CANCEL =
      Decision.newBuilder().setCancelPreload(CancelPreload.newBuilder().setApp(APP)).build();

  private final FakeFiles files = new FakeFiles();
  private final FakeFiles.File big = files.add("/r/big", 100 * PAGE);
  private final List<PreloadReport> reports = new CopyOnWriteArrayList<>();
  private final PreloadExecutor executor =
      PreloadExecutor.start(files, new FileGate(files, List.of("/r")), reports::add);

  @AfterEach
  void close() {
    executor.close();
  }

  @Test
  void streamsInOrderInBlocksAndPassesOverWhatIsCached() throws Exception {
    files.add("/r/small", 100);
    big.cached.set(54, 59);

    PreloadReport report =
        run(stream(range("/r/big", 50, 10), range("/r/small", 0, 1), range("/r/big", 0, 1)));

    assertThat(files.loads)
        .containsExactly("/r/big 50+4", "/r/big 59+1", "/r/small 0+1", "/r/big 0+1");
    assertThat(report.loadedBytes()).isEqualTo(7 * PAGE);
    assertThat(report.cachedBytes()).isEqualTo(5 * PAGE);
    assertThat(report.cancelledBytes()).isZero();
  }

  @Test
  void aTouchReadsCachedPagesTooAndCountsThoseThatWereLost() throws Exception {
    run(warm(range("/r/big", 0, 8)));
    big.cached.clear(6);
    files.loads.clear();

    PreloadReport touch = run(TOUCH);

    assertThat(files.loads).containsExactly("/r/big 0+4", "/r/big 4+4");
    assertThat(touch.isTouch()).isTrue();
    assertThat(touch.loadedBytes()).isEqualTo(PAGE);
  }

  @Test
  void aReleaseDropsWhatIsUnreadAndEndsTheTouches() throws Exception {
    big.onLoad = () -> executor.execute(release(PRELOAD_PHASE_BEFORE_LAUNCH));
    assertThat(run(warm(range("/r/big", 0, 12))).cancelledBytes()).isEqualTo(8 * PAGE);

    run(TOUCH);

    assertThat(reports).hasSize(1);
    assertThat(files.loads).containsExactly("/r/big 0+4");
  }

  @Test
  void aCancellationStopsTheStreamWithinABlockAndSparesTheOtherPhase() throws Exception {
    files.add("/r/warm", 8 * PAGE).onLoad = () -> executor.execute(CANCEL);
    big.onLoad = () -> executor.execute(CANCEL);

    assertThat(run(stream(range("/r/big", 0, 100))).cancelledBytes()).isEqualTo(96 * PAGE);
    assertThat(run(warm(range("/r/warm", 0, 8))).loadedBytes()).isEqualTo(8 * PAGE);
  }

  @Test
  void aStreamOvertakesABeforeLaunchPreload() throws Exception {
    files.add("/r/urgent", PAGE);
    big.onLoad =
        () -> {
          big.onLoad = () -> {};
          executor.execute(stream(range("/r/urgent", 0, 1)));
        };

    run(warm(range("/r/big", 0, 8)));

    assertThat(files.loads).containsExactly("/r/big 0+4", "/r/urgent 0+1", "/r/big 4+4");
  }

  @Test
  void hungStorageNeitherBlocksTheCallerNorPilesUpWork() throws Exception {
    CountDownLatch reading = new CountDownLatch(1);
    CountDownLatch recovered = new CountDownLatch(1);
    big.onLoad =
        () -> {
          reading.countDown();
          Uninterruptibles.awaitUninterruptibly(recovered);
        };
    executor.execute(warm(range("/r/big", 0, 1)));
    reading.await();
    for (int i = 0; i < 5000; i++) {
      executor.execute(TOUCH);
      executor.execute(stream(range("/r/big", 1, 1)));
    }
    assertThat(executor.awaitIdle(1)).isFalse();

    recovered.countDown();

    assertThat(executor.awaitIdle(60_000)).isTrue();
    assertThat(files.loads).containsExactly("/r/big 0+1", "/r/big 1+1");
    assertThat(reports).hasSizeLessThan(1100);
  }

  @Test
  void skipsAndCountsEachKindOfBadFileAndGoesOn() throws Exception {
    files.add("/r/grown", 3 * PAGE);
    files.add("/r/written", 2 * PAGE).modifiedTimeMs = 2;
    files.add("/r/shrunk", PAGE);
    files.add("/r/short", PAGE);
    files.add("/r/fifo", 2 * PAGE).regular = false;
    files.add("/r/link", 2 * PAGE).realPath = "/root-with-same-prefix/secret";
    files.add("/r/bad", 2 * PAGE).onLoad =
        () -> {
          throw new IOException("EIO");
        };
    FakeFiles.File cut = files.add("/r/cut", 2 * PAGE);
    cut.onLoad = () -> cut.sizeBytes = 1;

    PreloadReport report =
        run(
            stream(
                range("/r/gone", 0, 2),
                range("/r/grown", 0, 2).setFileSizeBytes(2 * PAGE),
                range("/r/written", 0, 2).setFileModifiedTimeMs(1),
                range("/r/shrunk", 0, 2).setFileSizeBytes(2 * PAGE),
                range("/r/short", 1, 2),
                range("/r/fifo", 0, 2),
                range("/r/link", 0, 2),
                range("/r/bad", 0, 2),
                range("/r/cut", 0, 2),
                range("/r/gone", 2, 2),
                range("/r/big", 0, 1).setFileSizeBytes(100 * PAGE).setFileModifiedTimeMs(0)));

    assertThat(report.skippedFiles())
        .containsExactly(
            entry("/r/gone", SkipReason.VANISHED),
            entry("/r/grown", SkipReason.CHANGED),
            entry("/r/written", SkipReason.CHANGED),
            entry("/r/shrunk", SkipReason.SHRUNK),
            entry("/r/short", SkipReason.SHRUNK),
            entry("/r/fifo", SkipReason.NOT_REGULAR),
            entry("/r/link", SkipReason.OUTSIDE_ROOTS),
            entry("/r/bad", SkipReason.UNREADABLE),
            entry("/r/cut", SkipReason.SHRUNK));
    assertThat(files.loads).containsExactly("/r/cut 0+2", "/r/big 0+1");
    assertThat(report.skippedBytes()).isEqualTo(20 * PAGE);
    assertThat(report.loadedBytes()).isEqualTo(PAGE);
    assertThat(report.outcome().getStaleFiles()).isEqualTo(6);
    assertThat(report.outcome().getStaleBytes()).isEqualTo(14 * PAGE);
    assertThat(report.outcome().hasUsedBytes()).isFalse();
  }

  @Test
  void absurdRangesHarmNothing() throws Exception {
    files.add("/r/a", PAGE);
    files.add("/r/b", PAGE);

    PreloadReport report =
        run(
            stream(
                range("/r/a", -5, 1),
                range("/r/b", 0, 1).setLengthBytes(Long.MAX_VALUE),
                range("/r/big", 0, -1),
                range("/r/big", 0, 1)));

    assertThat(executor.fault()).isEmpty();
    assertThat(files.loads).containsExactly("/r/b 0+1", "/r/big 0+1");
    assertThat(report.skippedFiles()).containsOnlyKeys("/r/a", "/r/b");
    assertThat(report.cancelledBytes()).isZero();
  }

  @Test
  void usedBytesAreThoseLoadedThatTheLaunchThenRead() throws Exception {
    files.add("/r/small", 100);
    big.cached.set(0, 2);
    PreloadReport report = run(stream(range("/r/big", 0, 10), range("/r/small", 0, 1)));
    Recording launch = new Recording();
    launch.add("/r/big", 0, 5 * PAGE);
    launch.add("/r/big", 20 * PAGE, PAGE);
    launch.add("/r/small", 0, 100);

    PreloadOutcome outcome =
        report.outcome(
            launch.toProfile(
                APP,
                path ->
                    Optional.of(
                        ProfiledFile.newBuilder()
                            .setSizeBytes(files.files.get(path).sizeBytes)
                            .build())));

    assertThat(outcome.getLoadedBytes()).isEqualTo(9 * PAGE);
    assertThat(outcome.getUsedBytes()).isEqualTo(4 * PAGE);
    Validation.checkEvent(Event.newBuilder().setTimeMs(1).setPreloadOutcome(outcome).build());
  }

  @Test
  void readsEverythingWhereResidencyIsHiddenAndSaysSo() throws Exception {
    big.probeable = false;
    big.cached.set(0, 4);

    PreloadReport report = run(stream(range("/r/big", 0, 4)));

    assertThat(files.loads).containsExactly("/r/big 0+4");
    assertThat(report.unprobedBytes()).isEqualTo(report.loadedBytes()).isEqualTo(4 * PAGE);
  }

  @Test
  void requestsSmallFilesTogetherAndHoldsNoneOpenWhenIdle() throws Exception {
    IntStream.range(0, 100).forEach(i -> files.add("/r/" + i, PAGE));

    run(
        stream(
            IntStream.range(0, 100)
                .mapToObj(i -> range("/r/" + i, 0, 1))
                .toArray(FileRange.Builder[]::new)));

    assertThat(files.loads).hasSize(100);
    assertThat(files.mostRequestedBytes).as("a block's worth at once").hasValue(4 * PAGE);
    assertThat(files.mostOpen).hasValueLessThanOrEqualTo(16);
    assertThat(files.open).hasValue(0);
  }

  @Test
  void aFaultStopsItWithoutEscapingTheThread() throws Exception {
    Error failure = new UnsatisfiedLinkError();
    big.onLoad =
        () -> {
          throw failure;
        };
    files.add("/r/later", PAGE);

    run(stream(range("/r/big", 0, 1)));
    run(stream(range("/r/later", 0, 1)));

    assertThat(executor.fault()).containsSame(failure);
    assertThat(files.loads).isEmpty();
    assertThat(files.open).hasValue(0);
  }

  @Test
  void closingEndsItsThread() throws Exception {
    big.onLoad = executor::close;

    assertThat(run(warm(range("/r/big", 0, 12))).cancelledBytes()).isEqualTo(8 * PAGE);

    files.lowered.join(60_000);
    assertThat(files.lowered.isAlive()).isFalse();
  }

  @Test
  void leavesOtherDecisionsToOtherAdapters() {
    assertThat(executor.execute(release(PRELOAD_PHASE_DURING_LAUNCH))).isFalse();
    assertThat(executor.execute(Decision.newBuilder().setNotice(Notice.newBuilder()).build()))
        .isFalse();
    assertThat(executor.execute(TOUCH)).isTrue();
  }

  /** Returns the latest report, if there is one. */
  private PreloadReport run(Decision decision) throws InterruptedException {
    executor.execute(decision);
    assertThat(executor.awaitIdle(60_000)).isTrue();
    return reports.isEmpty() ? null : reports.get(reports.size() - 1);
  }

  private static FileRange.Builder range(String path, long firstPage, long pages) {
    return FileRange.newBuilder()
        .setPath(path)
        .setOffsetBytes(firstPage * PAGE)
        .setLengthBytes(pages * PAGE);
  }

  private static Decision stream(FileRange.Builder... ranges) {
    return preload(PRELOAD_PHASE_DURING_LAUNCH, ranges);
  }

  private static Decision warm(FileRange.Builder... ranges) {
    return preload(PRELOAD_PHASE_BEFORE_LAUNCH, ranges);
  }

  private static Decision preload(PreloadPhase phase, FileRange.Builder... ranges) {
    RangeList.Builder list = RangeList.newBuilder();
    List.of(ranges).forEach(list::addRanges);
    return Decision.newBuilder()
        .setPreload(
            Preload.newBuilder()
                .setApp(APP)
                .setPhase(phase)
                .setRanges(list)
                .setBlockBytes(4 * PAGE))
        .build();
  }

  private static Decision release(PreloadPhase phase) {
    return Decision.newBuilder()
        .setRelease(Release.newBuilder().setApp(APP).setPhase(phase))
        .build();
  }
}
