package dev.appflow.kernel.swap;

import static dev.appflow.kernel.swap.PagedProcess.PAGE;
import static dev.appflow.kernel.swap.PagedProcess.PAGES;
import static dev.appflow.kernel.swap.PagedProcess.PID;
import static dev.appflow.kernel.swap.PagedProcess.address;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_LEARN;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_ALL;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_COLD;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PREFETCH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_REFRESH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_STOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.Decision;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.SwapAdvice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SwapExecutorTest {
  private final Path proc;
  private final SwapExecutor swap;
  private PagedProcess process;

  SwapExecutorTest(@TempDir Path proc) throws IOException {
    this.proc = proc;
    process = new PagedProcess(proc);
    swap = SwapExecutor.start(proc, PAGE, pid -> Optional.ofNullable(pid == PID ? process : null));
  }

  @AfterEach
  void close() throws InterruptedException {
    swap.close();
    assertThat(swap.awaitIdle(60_000)).isTrue();
  }

  @Test
  void coldRegionsGoFirstAndHotOnesLast() throws Exception {
    swap.setRegions(PID, List.of(range(0, 100)), List.of(range(1500, 1600), range(90, 110)));

    advise(SWAP_ADVICE_PAGE_OUT_COLD, 110);
    assertThat(process.swapped).isEqualTo(pages(100, 110, 1500, 1600));
    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);
    assertThat(process.swapped).isEqualTo(pages(100, PAGES));
    advise(SWAP_ADVICE_PAGE_OUT_ALL, PAGES);
    assertThat(process.swapped).isEqualTo(pages(0, PAGES));
    assertThat(swap.counters()).containsEntry(SwapCounter.PAGED_OUT_BYTES, (long) PAGES * PAGE);
  }

  @Test
  void aPageThatHoldsAnythingHotIsRefreshed() throws Exception {
    swap.setRegions(PID, List.of(new AddressRange(address(5) - 1, address(6) + 1)), List.of());

    advise(SWAP_ADVICE_REFRESH, 0);
    assertThat(process.fetched).as("while it is in RAM").isEqualTo(pages());

    process.swapped.set(0, 100);
    process.publish();
    advise(SWAP_ADVICE_REFRESH, 0);

    assertThat(process.fetched).isEqualTo(pages(4, 7));
    assertThat(described().getHotBytes()).isEqualTo(3 * PAGE);
  }

  @Test
  void regionsLastUntilTheStop() throws Exception {
    swap.setRegions(PID, List.of(range(0, 100)), List.of());

    advise(SWAP_ADVICE_STOP, 0);

    assertThat(described().hasHotBytes()).isFalse();
  }

  @Test
  void whatALaunchTouchedStaysNextTime() throws Exception {
    BitSet touched = pages(3, 4, 70, 200, 2047, 2048);
    assertThat(described().hasHotBytes()).isFalse();

    stayAndReturn(touched);
    process.touch(pages(500, 900)); // In use after the first frame.
    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);

    assertThat(inRam()).isEqualTo(touched);
    assertThat(described().getHotBytes()).isEqualTo(132 * PAGE);
  }

  @Test
  void aNewPageIsPrefetchedOnceAndKeptOnlyIfTouchedAgain() throws Exception {
    stayAndReturn(pages(64, 128));
    stayAndReturn(pages(64, 128, 300, 310, 400, 410));

    assertThat(stayAndReturn(pages(64, 128, 300, 310))).isEqualTo(pages(64, 128));
    assertThat(process.fetched).isEqualTo(pages(64, 128, 300, 310, 400, 410));
    assertThat(stayAndReturn(pages(64, 128, 300, 310)).get(300)).isTrue();
    assertThat(process.fetched).isEqualTo(pages(64, 128, 300, 310));
  }

  @Test
  void keptPagesThatAreNoLongerUsedAreFoundOutAndTheOthersNeverMissed() throws Exception {
    stayAndReturn(pages(0, 1024));
    for (int i = 0; i < 9; i++) {
      stayAndReturn(pages(0, 512));
      assertThat(process.fetched.nextClearBit(0)).isGreaterThanOrEqualTo(512);
    }

    stayAndReturn(pages(0, 512));

    assertThat(process.fetched).isEqualTo(pages(0, 512));
  }

  @Test
  void whatBackgroundWorkFetchesBackGoesLast() throws Exception {
    advise(SWAP_ADVICE_PAGE_OUT_COLD, 1000);
    process.touch(pages(10, 20));
    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES - 1000);
    assertThat(inRam()).isEqualTo(pages(10, 20));

    advise(SWAP_ADVICE_PAGE_OUT_COLD, 10);
    assertThat(inRam()).isEqualTo(pages());
  }

  @Test
  void aCollectionInTheBackgroundIsNotLearnedAsALaunch() throws Exception {
    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);
    process.touch(pages(0, 1800));
    described();
    assertThat(swap.awaitIdle(60_000)).isTrue();

    advise(SWAP_ADVICE_PREFETCH, 0);
    process.touch(pages(1900, 2000));
    described(); // The score has not changed yet.
    assertThat(swap.awaitIdle(60_000)).isTrue();
    advise(SWAP_ADVICE_LEARN, 0);

    assertThat(described().getHotBytes()).isEqualTo(100 * PAGE);
  }

  @Test
  void aSmallRemainderDoesNotCrawlOverWhatIsOutAlready() throws Exception {
    process.swapped.set(0, PAGES - 1);
    process.publish();
    AtomicInteger calls = new AtomicInteger();
    process.afterAdvice = calls::incrementAndGet;

    advise(SWAP_ADVICE_PAGE_OUT_COLD, 1);

    assertThat(inRam()).isEqualTo(pages());
    assertThat(calls.get()).isLessThan(16);
  }

  @Test
  void aRegionOverAFileIsNeverRead() throws Exception {
    swap.setRegions(PID, List.of(new AddressRange(0x100000, address(8))), List.of());

    advise(SWAP_ADVICE_PREFETCH, 0);

    assertThat(process.fetched).isEqualTo(pages(0, 8));
  }

  @Test
  void aPageOutStopsWithinASliceOfTheProcessComingIntoUse() throws Exception {
    process.afterAdvice =
        () -> {
          try {
            process.setScore(0);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };

    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);

    assertThat(process.swapped).isEqualTo(pages(0, 512));
    assertThat(swap.counters()).containsEntry(SwapCounter.INTERRUPTED_PAGE_OUTS, 1L);
  }

  @Test
  void soItDoesAtAnIntentBeforeTheScoreHasChanged() throws Exception {
    process.afterAdvice = () -> swap.execute(decision(SWAP_ADVICE_PREFETCH, 0));
    swap.execute(decision(SWAP_ADVICE_PAGE_OUT_COLD, PAGES));

    assertThat(swap.awaitIdle(60_000)).isTrue();
    assertThat(process.swapped).isEqualTo(pages(0, 512));
  }

  @Test
  void isStuckOnlyInsideASlice() throws Exception {
    AtomicBoolean stuck = new AtomicBoolean();
    process.afterAdvice = () -> stuck.set(swap.isStuck(0));

    advise(SWAP_ADVICE_PAGE_OUT_COLD, 1);

    assertThat(stuck).isTrue();
    assertThat(swap.isStuck(0)).isFalse();
  }

  @Test
  void withoutPagemapItPagesOutButLearnsNothing() throws Exception {
    process.hidesPagemap = true;

    stayAndReturn(pages(0, 100));

    assertThat(process.swapped).isEqualTo(pages(100, PAGES));
    assertThat(described().hasHotBytes()).isFalse();
    assertThat(swap.findings()).singleElement().asString().contains("pagemap");
  }

  @Test
  void theNextOwnerOfAPidInheritsNothing() throws Exception {
    stayAndReturn(pages(0, 100));
    process.alive = false;
    process = new PagedProcess(proc);

    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);

    assertThat(inRam()).isEqualTo(pages());
  }

  @Test
  void aRefusalIsAFindingAndABugAFault() throws Exception {
    process.refusal = new IOException("advising on the pages of 77: not permitted");
    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);
    assertThat(swap.findings())
        .containsExactly("swap advice failed: advising on the pages of PID: not permitted");

    process.refusal = null;
    process.afterAdvice =
        () -> {
          throw new IllegalStateException("injected");
        };
    swap.execute(decision(SWAP_ADVICE_PAGE_OUT_COLD, PAGES));
    assertThat(swap.awaitIdle(60_000)).isTrue();
    assertThat(swap.fault()).containsInstanceOf(IllegalStateException.class);
  }

  @Test
  void refusesOtherDecisionsUnheldProcessesAndEndlessRegions() {
    assertThat(swap.execute(Decision.getDefaultInstance())).isFalse();
    assertThatThrownBy(() -> swap.setRegions(78, List.of(), List.of()))
        .hasMessageContaining("78 has not been given");
    assertThatThrownBy(
            () -> swap.setRegions(PID, List.of(new AddressRange(0, Long.MAX_VALUE)), List.of()))
        .hasMessageContaining("16 GiB");
  }

  /** Returns the pages that were in RAM at the intent. */
  private BitSet stayAndReturn(BitSet touched) throws Exception {
    advise(SWAP_ADVICE_PAGE_OUT_COLD, PAGES);
    BitSet stayed = inRam();
    process.fetched.clear();
    advise(SWAP_ADVICE_PREFETCH, 0);
    process.touch(touched);
    advise(SWAP_ADVICE_LEARN, 0);
    advise(SWAP_ADVICE_STOP, 0);
    return stayed;
  }

  private void advise(SwapAdvice advice, int pages) throws InterruptedException {
    assertThat(swap.execute(decision(advice, pages))).isTrue();
    assertThat(swap.awaitIdle(60_000)).isTrue();
    assertThat(swap.fault()).isEmpty();
  }

  private static Decision decision(SwapAdvice advice, int pages) {
    return Decision.newBuilder()
        .setAdviseSwap(
            AdviseSwap.newBuilder().setPid(PID).setAdvice(advice).setBytes((long) pages * PAGE))
        .build();
  }

  private ProcessInfo described() {
    ProcessInfo.Builder info =
        ProcessInfo.newBuilder()
            .setPid(PID)
            .setOomScoreAdj(900)
            .setSwapBytes((long) PAGE * process.swapped.cardinality());
    ProcessSnapshot snapshot = ProcessSnapshot.newBuilder().addProcesses(info).build();
    return swap.withHotBytes(snapshot).getProcesses(0);
  }

  private BitSet inRam() {
    BitSet pages = pages(0, PAGES);
    pages.andNot(process.swapped);
    return pages;
  }

  private static AddressRange range(int firstPage, int endPage) {
    return new AddressRange(address(firstPage), address(endPage));
  }

  private static BitSet pages(int... firstsAndEnds) {
    BitSet pages = new BitSet();
    for (int i = 0; i < firstsAndEnds.length; i += 2) {
      pages.set(firstsAndEnds[i], firstsAndEnds[i + 1]);
    }
    return pages;
  }
}
