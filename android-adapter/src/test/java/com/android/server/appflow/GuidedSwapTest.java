package com.android.server.appflow;

import static android.app.ApplicationExitInfo.REASON_CRASH;
import static com.android.server.wm.ActivityMetricsLaunchObserver.TEMPERATURE_COLD;
import static com.android.server.wm.ActivityMetricsLaunchObserver.TEMPERATURE_HOT;
import static org.assertj.core.api.Assertions.assertThat;

import android.content.Intent;
import com.google.common.io.BaseEncoding;
import dev.appflow.android.aosp.Members;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.swap.SwapExecutor;
import dev.appflow.kernel.sys.Errno;
import dev.appflow.proto.Config;
import dev.appflow.proto.SwapConfig;
import java.io.IOException;
import java.util.BitSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who pages out a cached app: the service, or AOSP's real CachedAppOptimizer. */
class GuidedSwapTest extends PhoneFixture {
  private static final int LAUNCH_PAGES = 40;

  private SwappingKernel kernel;
  private int notes;

  @BeforeEach
  void offerSwap() {
    kernel = new SwappingKernel(phone);
    phone.calls = kernel::calls;
    phone.swapMib = 4096;
    phone.setMemory(400, 600);
    phone.setFlag("reclaim", "false");
    phone.setFlag("swap", "true");
  }

  @Test
  void itPagesOutInAndroidsPlaceUntilTheFlagIsOff() throws Exception {
    leaveNotes();
    pass(10_000);

    assertThat(kernel.swapped(notes).cardinality()).isPositive();
    assertThat(phone.counter("paged_out_bytes")).isEqualTo(SwappingKernel.HEAP_MIB << 20);
    assertThat(phone.am.compactsOnFreeze(notes)).isFalse();
    assertThat(phone.dump()).contains("swap=true", "in place of Android's compaction");
    assertThat(kernel.heldPids()).containsOnlyOnce(notes);

    phone.setFlag("swap", "false");

    assertThat(phone.am.compactsOnFreeze(notes)).isTrue();
    assertThat(kernel.heldPids()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"swap, '', swap=false", "shadow, true, swap=true", "enabled, false, off"})
  void androidCompactsUnlessTheServiceActs(String flag, String value, String shown)
      throws Exception {
    phone.setFlag(flag, value);
    leaveNotes();
    phone.advance(10_000);

    assertAndroidAloneCompacts(shown);
  }

  @Test
  void theSwitchOverridesTheConfig() {
    Config on = Config.newBuilder().setSwap(SwapConfig.newBuilder().setEnabled(true)).build();
    phone.setFlag("config", BaseEncoding.base64().encode(on.toByteArray()));
    phone.setFlag("swap", "");
    phone.boot();
    assertThat(phone.dump()).contains("swap=true");

    phone.setFlag("swap", "false");
    assertThat(phone.dump()).contains("swap=false");
  }

  @Test
  void androidCompactsWithoutTheLibrary() throws Exception {
    phone.calls =
        () -> {
          throw new IOException("no library");
        };
    leaveNotes();

    assertAndroidAloneCompacts("swap=false");
  }

  @Test
  void androidCompactsOnAKernelWithoutTheCall() throws Exception {
    kernel.failure = new RefusedException(Errno.ENOSYS, "not implemented");
    leaveNotes();

    assertAndroidAloneCompacts("compaction is left to Android");
  }

  @Test
  void androidCompactsTooOnceAdviceIsRefused() throws Exception {
    leaveNotes();
    kernel.failure = new RefusedException(Errno.EPERM, "not permitted");
    pass(10_000);

    assertThat(phone.dump()).contains("AppFlow: on", "beside Android's", "swap advice failed");
    assertThat(phone.am.compactsOnFreeze(notes)).isTrue();
  }

  @Test
  void aFaultOfTheExecutorIsOneOfTheService() throws Exception {
    leaveNotes();
    SwapExecutor executor = executor();
    kernel.failure = new IllegalStateException("broken");
    phone.advance(10_000);
    assertThat(executor.awaitIdle(60_000)).isTrue();

    assertAndroidAloneCompacts("off after a fault", "guided swap has stopped");

    kernel.failure = null;
    phone.advance(10_000);
    assertThat(phone.am.compactsOnFreeze(notes)).isFalse();
  }

  @Test
  void aHotLaunchIsLearnedFromAndTheNextPrefetchedAtItsIntent() throws Exception {
    learnLaunchPages();
    assertThat(kernel.swapped(notes).nextSetBit(0)).isEqualTo(LAUNCH_PAGES);
    assertThat(PulledLog.from(phone).events())
        .flatMap(event -> event.getProcessSnapshot().getProcessesList())
        .anyMatch(process -> process.getHotBytes() == (long) LAUNCH_PAGES * kernel.pageBytes);

    kernel.takeFetched(notes);
    apps.intent(101, "notes");
    pass(0);

    assertThat(kernel.takeFetched(notes)).isEqualTo(firstPages(LAUNCH_PAGES));
  }

  @Test
  void aSwitchWithNoLaunchIsPrefetchedButNotLearnedFrom() throws Exception {
    learnLaunchPages();
    kernel.takeFetched(notes);

    apps.front("notes", true);
    pass(0);

    assertThat(kernel.takeFetched(notes)).isEqualTo(firstPages(LAUNCH_PAGES));
    assertThat(phone.counter("learned_launches")).isOne();
  }

  @Test
  void aReturnThatTurnsOutColdIsStartedAgainAsCold() throws Exception {
    leaveNotes();
    apps.exit("notes", REASON_CRASH);

    apps.intent(100, "notes");
    apps.launched(100, "notes", TEMPERATURE_COLD);

    assertThat(PulledLog.from(phone).story())
        .endsWith("hot u0/notes", "cancelled u0/notes", "cold u0/notes");
  }

  @Test
  void withTheScreenOffItPagesOutWhatIsCachedAndThenSleeps() throws Exception {
    leaveNotes();
    phone.broadcast(new Intent(Intent.ACTION_SCREEN_OFF));
    pass(10_000);
    assertThat(kernel.swapped(notes).cardinality()).isPositive();

    apps.fork("job", SwappingKernel.HEAP_MIB);
    kernel.add(apps.pid("job"));
    phone.am.updateAll();
    pass(60_000);
    pass(10_000);
    assertThat(kernel.swapped(apps.pid("job")).cardinality()).isPositive();

    long samples = phone.counter("samples");
    pass(3_600_000);
    assertThat(phone.counter("samples")).isEqualTo(samples);
  }

  @Test
  void aProcessIsLetGoAtItsDeath() throws Exception {
    leaveNotes();
    pass(10_000);
    assertThat(kernel.heldPids()).contains(notes);

    apps.exit("notes", REASON_CRASH);
    apps.died("notes");
    phone.settle();

    assertThat(kernel.heldPids()).doesNotContain(notes);
  }

  @Test
  void adviceNeverReachesALaterProcessWithTheSamePid() throws Exception {
    leaveNotes();
    phone.am.reusePid(notes);
    pass(10_000);

    assertThat(kernel.swapped(notes).cardinality()).isZero();
    assertThat(kernel.heldPids()).doesNotContain(notes);
  }

  @Test
  void aSnapshotLetsGoOfAProcessWhoseDeathWasNotReported() throws Exception {
    leaveNotes();
    pass(10_000);
    assertThat(kernel.heldPids()).contains(notes);

    phone.am.reusePid(notes);
    phone.am.update(phone.am.start("job", /* withActivity= */ false));
    pass(2000);

    assertThat(kernel.heldPids()).doesNotContain(notes);
  }

  @Test
  void pidfdsAreBoundedAndAndroidCompactsBeyondTheBound() throws Exception {
    leaveNotes();
    for (int i = 0; i < 256; i++) {
      apps.fork("app" + i, 1);
      kernel.add(apps.pid("app" + i));
    }
    phone.am.updateAll();
    pass(2000);
    for (long ms : new long[] {10_000, 1000, 1000, 1000}) {
      pass(ms);
    }

    assertThat(kernel.heldPids()).hasSize(256);
    assertThat(phone.counter("refusals")).isZero();
    assertThat(phone.dump()).contains("no more than 256 processes are held");
    assertThat(phone.am.compactsOnFreeze(notes)).isTrue();
  }

  /** Leaves notes cached, a moment ago. */
  private void leaveNotes() throws IOException {
    phone.boot();
    apps.open("notes", SwappingKernel.HEAP_MIB);
    notes = apps.pid("notes");
    kernel.add(notes);
    leaveFront();
  }

  private void leaveFront() {
    phone.am.clearFront();
    apps.front("notes", false);
    phone.advance(2000);
  }

  /** Leaves notes paged out for the second time, after one hot launch. */
  private void learnLaunchPages() throws Exception {
    leaveNotes();
    pass(10_000);
    apps.intent(100, "notes");
    apps.launched(100, "notes", TEMPERATURE_HOT);
    phone.am.bringToFront(notes);
    apps.front("notes", true);
    kernel.touch(notes, LAUNCH_PAGES);
    apps.finished(100, "notes");
    pass(0);
    pass(10_000);
    kernel.touch(notes, 2 * LAUNCH_PAGES);
    leaveFront();
    pass(10_000);
  }

  private void pass(long ms) throws InterruptedException {
    phone.advance(ms);
    assertThat(executor().awaitIdle(60_000)).isTrue();
  }

  private SwapExecutor executor() {
    Object swap = Members.get(Members.get(phone.session(), "kernel"), "swap");
    return (SwapExecutor) Members.get(swap, "executor");
  }

  private void assertAndroidAloneCompacts(String... shown) {
    assertThat(phone.dump()).contains(shown).doesNotContain("Guided swap:");
    assertThat(phone.am.compactsOnFreeze(notes)).isTrue();
    assertThat(kernel.heldPids()).isEmpty();
    assertThat(kernel.swapped(notes).cardinality()).isZero();
  }

  private static BitSet firstPages(int count) {
    BitSet pages = new BitSet();
    pages.set(0, count);
    return pages;
  }
}
