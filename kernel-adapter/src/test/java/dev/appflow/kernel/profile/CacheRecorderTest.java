package dev.appflow.kernel.profile;

import static dev.appflow.kernel.preload.FakeFiles.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.kernel.preload.FakeFiles;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CacheRecorderTest {
  private static final AppId APP = AppIds.of(0, "app");
  private static final LaunchProfile NONE = LaunchProfile.getDefaultInstance();
  private static final int CUTOFF_PAGES = (4 << 20) / PAGE;

  private final FakeFiles files = new FakeFiles();
  private final FileGate gate = new FileGate(files, List.of("/app"));
  private final FakeFiles.File apk = files.add("/app/apk", 20_000L * PAGE);
  private final List<CacheRecorder> started = new ArrayList<>();

  @AfterEach
  void nothingWasReadAndNothingStaysHeld() {
    started.forEach(CacheRecorder::close);
    assertThat(files.open).hasValue(0);
    assertThat(files.loads).isEmpty();
    assertThat(files.mostRequestedBytes).hasValue(0);
  }

  @Test
  void pollsGiveTheOrderAndTheProfileDescribesItsFiles() {
    FakeFiles.File odex = files.add("/app/odex", 2L * PAGE + 5);
    odex.modifiedTimeMs = 77;
    files.add("/app/unused", PAGE);
    CacheRecorder recorder = start("/app/apk", "/app/odex", "/app/unused");

    apk.cached.set(8000, 9000);
    recorder.poll();
    odex.cached.set(1, 3);
    recorder.poll();
    apk.cached.set(0, 4);
    LaunchProfile profile = recorder.finish(APP, NONE).orElseThrow();

    assertThat(runs(profile))
        .containsExactly("/app/apk 8000+1000", "/app/odex 1+2", "/app/apk 0+4");
    assertThat(profile.getRanges(1).getLengthBytes()).isEqualTo(PAGE + 5);
    assertThat(profile.getFilesList())
        .hasSize(2)
        .contains(
            ProfiledFile.newBuilder()
                .setPath("/app/odex")
                .setSizeBytes(2L * PAGE + 5)
                .setModifiedTimeMs(77)
                .build());
    assertThat(Validation.checkProfile(profile).getApp()).isEqualTo(APP);
  }

  @Test
  void everyPageThatAPollSawIsInTheProfileOnceThoughItWasEvicted() {
    Random random = new Random(1);
    CacheRecorder recorder = start("/app/apk");
    BitSet read = new BitSet();
    for (int poll = 0; poll < 200; poll++) {
      apk.cached.clear(0, random.nextInt(20_000));
      int first = random.nextInt(19_700);
      apk.cached.set(first, first + random.nextInt(300));
      read.or(apk.cached);
      recorder.poll();
    }

    BitSet profiled = new BitSet();
    for (ProfiledRange range : recorder.finish(APP, NONE).orElseThrow().getRangesList()) {
      int first = (int) (range.getOffsetBytes() / PAGE);
      int end = first + (int) (range.getLengthBytes() / PAGE);
      assertThat(profiled.get(first, end).cardinality()).isZero();
      profiled.set(first, end);
    }
    assertThat(profiled).isEqualTo(read);
  }

  @Test
  void leavesOutWhatItCannotOrMayNotWatch() {
    files.add("/app/hidden", PAGE).probeable = false;
    files.add("/app/fifo", PAGE).regular = false;
    files.add("/app/link", PAGE).realPath = "/private/file";
    files.add("/app/empty", 0);
    files.add("/app/huge", Long.MAX_VALUE);
    List<String> unfit =
        List.of("/app/hidden", "/app/fifo", "/app/link", "/app/empty", "/app/huge", "/app/absent");

    assertThat(CacheRecorder.start(files, gate, unfit)).isEmpty();
  }

  @Test
  void aFileWithTwoNamesIsWatchedOnce() {
    files.files.put("/app/alias", apk);
    CacheRecorder recorder = start("/app/apk", "/app/alias", "/app/apk");
    apk.cached.set(0);

    assertThat(runs(recorder.finish(APP, NONE).orElseThrow())).containsExactly("/app/apk 0+1");
  }

  @Test
  void aFileThatCanNoLongerBeSeenIsDropped() {
    FakeFiles.File odex = files.add("/app/odex", 9L * PAGE);
    CacheRecorder recorder = start("/app/odex", "/app/apk");
    odex.cached.set(0);
    recorder.poll();
    odex.probeable = false;
    apk.cached.set(0);

    assertThat(runs(recorder.finish(APP, NONE).orElseThrow())).containsExactly("/app/apk 0+1");
  }

  @Test
  void learnsNothingFromNoReadsOrOnceClosed() {
    CacheRecorder recorder = start("/app/apk");
    assertThat(recorder.finish(APP, NONE)).isEmpty();
    apk.cached.set(0);
    recorder.poll();

    recorder.close();
    files.probedPages.set(0);
    recorder.poll();

    assertThat(recorder.finish(APP, NONE)).isEmpty();
    assertThat(files.probedPages).hasValue(0);
  }

  @Test
  void aLaunchJustAfterAnInstallIsTooWarm() {
    apk.cached.set(0, 20_000);
    FakeFiles.File odex = files.add("/app/odex", 1000L * PAGE);
    CacheRecorder recorder = start("/app/apk", "/app/odex");
    odex.cached.set(0, 1000);
    files.add("/app/tiny", PAGE).cached.set(0);

    assertThat(recorder.finish(APP, NONE)).isEmpty();
    assertThat(start("/app/tiny").finish(APP, NONE)).isEmpty();
  }

  @Test
  void upToAFifthMayBeDoubtfulAndCountsAsUsedFirst() {
    apk.cached.set(10_000, 11_000);
    CacheRecorder recorder = start("/app/apk");

    apk.cached.set(0, 3999);
    assertThat(recorder.finish(APP, NONE)).isEmpty();

    apk.cached.set(3999);
    assertThat(runs(recorder.finish(APP, NONE).orElseThrow()))
        .containsExactly("/app/apk 10000+1000", "/app/apk 0+4000");
  }

  @Test
  void aProfileThatIsKeptWhollyWarmStillCompletes() {
    CacheRecorder first = start("/app/apk");
    cacheRuns(23, CUTOFF_PAGES);
    LaunchProfile profile = first.finish(APP, NONE).orElseThrow();

    profile = ProfileMerger.merge(profile, start("/app/apk").finish(APP, profile).orElseThrow());
    profile = ProfileMerger.merge(profile, start("/app/apk").finish(APP, profile).orElseThrow());

    assertThat(profile.getLaunchCount()).isEqualTo(3);
    assertThat(profile.getRangesList()).hasSize(23).allMatch(range -> range.getReadCount() == 3);
  }

  @Test
  void anEarlierProfileVouchesForItsOwnPagesOfUnchangedFilesOnly() {
    FakeFiles.File tiny = files.add("/app/tiny", PAGE + 1);
    CacheRecorder first = start("/app/tiny", "/app/apk");
    tiny.cached.set(0, 2);
    LaunchProfile earlier = first.finish(APP, NONE).orElseThrow();
    assertThat(start("/app/tiny").finish(APP, earlier)).contains(earlier);

    cacheRuns(5, 8);
    assertThat(start("/app/tiny", "/app/apk").finish(APP, earlier)).isEmpty();

    tiny.modifiedTimeMs++;
    assertThat(start("/app/tiny").finish(APP, earlier)).isEmpty();
  }

  @Test
  void aProfileFromATraceVouchesThoughItLacksSizesAndTimes() {
    Recording trace = new Recording();
    trace.add("/app/apk", 0, 8L * PAGE);
    LaunchProfile earlier =
        trace.toProfile(APP, path -> Optional.of(ProfiledFile.getDefaultInstance()));
    apk.modifiedTimeMs = 77;
    apk.cached.set(0, 8);

    assertThat(runs(start("/app/apk").finish(APP, earlier).orElseThrow()))
        .containsExactly("/app/apk 0+8");
  }

  @Test
  void anInvalidEarlierProfileIsNamed() {
    LaunchProfile invalid =
        NONE.toBuilder().setApp(APP).addRanges(ProfiledRange.getDefaultInstance()).build();

    assertThatThrownBy(() -> start("/app/apk").finish(APP, invalid))
        .isInstanceOf(InvalidMessageException.class)
        .hasMessageContaining("file_index");
  }

  @Test
  void holdsABoundedNumberOfFiles() {
    String[] paths = IntStream.range(0, 100).mapToObj(i -> "/app/" + i).toArray(String[]::new);
    List.of(paths).forEach(path -> files.add(path, PAGE));

    start(paths);

    assertThat(files.mostOpen).hasValue(CacheRecorder.MAX_FILES);
  }

  @Test
  void pollsTakeTurnsOverLargeFilesAndTheLastLookTakesInAll() {
    int pages = CacheRecorder.MAX_PAGES;
    FakeFiles.File large = files.add("/app/large", (long) pages * PAGE);
    CacheRecorder recorder = start("/app/large", "/app/apk");
    assertThat(files.open).as("no room for a second file").hasValue(1);

    large.cached.set(pages - 1);
    for (int looked = 0; looked < pages; looked += CacheRecorder.MAX_PAGES_PER_POLL) {
      files.probedPages.set(0);
      recorder.poll();
      assertThat(files.probedPages).hasValue(CacheRecorder.MAX_PAGES_PER_POLL);
    }
    large.cached.set(0);
    large.cached.set(pages - 3);

    assertThat(runs(recorder.finish(APP, NONE).orElseThrow()))
        .containsExactly("/app/large 1048575+1", "/app/large 0+1", "/app/large 1048573+1");
  }

  @Test
  void aScatteredLaunchGivesABoundedProfile() {
    FakeFiles.File large = files.add("/app/large", 100_000L * PAGE);
    CacheRecorder recorder = start("/app/large");
    IntStream.range(0, 50_000).forEach(i -> large.cached.set(2 * i));

    assertThat(recorder.finish(APP, NONE).orElseThrow().getRangesCount())
        .isEqualTo(CacheRecorder.MAX_RUNS);
  }

  private CacheRecorder start(String... paths) {
    Optional<CacheRecorder> recorder = CacheRecorder.start(files, gate, List.of(paths));
    started.add(recorder.orElseThrow());
    return recorder.get();
  }

  private void cacheRuns(int count, int pages) {
    for (int run = 0; run < count; run++) {
      apk.cached.set(run * (pages + 1), run * (pages + 1) + pages);
    }
  }

  /** Each as "path firstPage+pages". */
  private static List<String> runs(LaunchProfile profile) {
    return profile.getRangesList().stream()
        .map(
            range ->
                profile.getFiles(range.getFileIndex()).getPath()
                    + " "
                    + range.getOffsetBytes() / PAGE
                    + "+"
                    + (range.getLengthBytes() + PAGE - 1) / PAGE)
        .toList();
  }
}
