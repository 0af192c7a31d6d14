package dev.appflow.reclaim.heap;

import static dev.appflow.reclaim.heap.HeapSettings.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.reclaim.heap.Grouping.Region;
import dev.appflow.reclaim.heap.Survivors.Scope;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeapPolicyTest {
  private static final long REGION = 256 << 10;

  private final ToyHeap heap = new ToyHeap();

  @Test
  void nearRootComesBeforeYoungAndYoungBeforeInUse() {
    List<Integer> chain = heap.chain(6, 16);
    int garbage = heap.allocate(16);
    ObjectUse use = new ObjectUse(o -> o == 2 || o == 3, o -> o == 0 || o == 3 || o == 4);

    Classification classes = Classification.of(heap, use, DEFAULT);

    assertThat(chain.stream().map(classes::category))
        .containsExactly(
            Category.NEAR_ROOT,
            Category.NEAR_ROOT,
            Category.NEAR_ROOT,
            Category.YOUNG,
            Category.WORKING_SET,
            Category.COLD);
    assertThat(classes.isReachable(garbage)).isFalse();
  }

  @Test
  void aLongChainNeedsNoStack() {
    heap.chain(100_000, 16);

    assertThat(Classification.of(heap, ObjectUse.UNKNOWN, DEFAULT).depth(99_999)).isEqualTo(99_999);
  }

  @Test
  void eachKindHasRegionsOfItsOwnAndSoDoesALargeObject() {
    List<Integer> chain = heap.chain(5, 100_001);
    int large = heap.allocate(REGION + 8);
    heap.store(chain.get(4), 0, large);
    heap.store(large, 0, heap.allocate(24));

    Grouping grouping = group(new ObjectUse(o -> false, o -> o == 3));

    assertThat(grouping.regions())
        .containsExactly(
            new Region(RegionKind.LAUNCH, 0, 200_016),
            new Region(RegionKind.LAUNCH, REGION, 100_008),
            new Region(RegionKind.WORKING_SET, 2 * REGION, 100_008),
            new Region(RegionKind.COLD, 3 * REGION, 100_008),
            new Region(RegionKind.COLD, 4 * REGION, REGION + 8),
            new Region(RegionKind.COLD, 6 * REGION, 24));
    assertThat(grouping.pages(RegionKind.LAUNCH, 4096)).isEqualTo(49 + 25);
    assertThat(grouping.pages(RegionKind.LAUNCH, 16_384)).isEqualTo(13 + 7);
  }

  @Test
  void aCardStaysDirtyOnlyWhileItHoldsAReferenceToTheBackground() {
    List<Integer> chain = heap.chain(1000, 256);
    BackgroundCollector collector = new BackgroundCollector(heap, group(ObjectUse.UNKNOWN));
    int kept = heap.allocate(16);
    int garbage = heap.allocate(16);
    write(collector, chain.get(500), kept);
    write(collector, chain.get(900), chain.get(1));

    Survivors first = collector.collect();
    Survivors second = collector.collect();
    write(collector, chain.get(500), ToyHeap.NULL);
    Survivors third = collector.collect();

    assertThat(List.of(first, second, third, collector.collect()))
        .extracting(Survivors::foregroundVisited)
        .containsExactly(8, 4, 4, 0);
    assertThat(first.contains(garbage)).isFalse();
    assertThat(second.contains(kept)).isTrue();
    assertThat(third.contains(kept)).isFalse();
  }

  @Test
  void aWriteBetweenTheGroupingAndTheCollectorIsNotMissed() {
    List<Integer> chain = heap.chain(1000, 256);
    Grouping grouping = group(ObjectUse.UNKNOWN);
    int late = heap.allocate(16);
    heap.store(chain.get(7), 1, late);

    assertThat(new BackgroundCollector(heap, grouping).collect().contains(late)).isTrue();
  }

  @Test
  void whatADeadForegroundObjectKeepsIsFreedOnceItHasGrown() {
    List<Integer> chain = heap.chain(1000, 256);
    BackgroundCollector collector = new BackgroundCollector(heap, group(ObjectUse.UNKNOWN));
    int leaked = heap.allocate(REGION + 8);
    write(collector, chain.get(999), leaked);
    heap.store(chain.get(998), 0, ToyHeap.NULL);

    Survivors first = collector.collect();
    Survivors second = collector.collect();

    assertThat(first.contains(leaked)).isTrue();
    assertThat(second.scope()).isEqualTo(Scope.FULL_FOR_GROWTH);
    assertThat(second.contains(leaked) || second.contains(chain.get(999))).isFalse();
    assertThat(first.contains(chain.get(999))).isTrue();
  }

  @Test
  void whatIsTrulyAliveBringsOneFullTraceAndNotOneEachTime() {
    heap.chain(1000, 256);
    BackgroundCollector collector = new BackgroundCollector(heap, group(ObjectUse.UNKNOWN));
    heap.chain(2, REGION);

    assertThat(List.of(collector.collect(), collector.collect(), collector.collect()))
        .extracting(Survivors::scope)
        .containsExactly(Scope.BACKGROUND_ONLY, Scope.FULL_FOR_GROWTH, Scope.BACKGROUND_ONLY);
  }

  @Test
  void withMostCardsDirtyItTracesEverything() {
    List<Integer> chain = heap.chain(100, 1024);
    BackgroundCollector collector = new BackgroundCollector(heap, group(ObjectUse.UNKNOWN));

    chain.subList(0, 50).forEach(collector::recordWrite);
    assertThat(collector.collect().scope()).isEqualTo(Scope.BACKGROUND_ONLY);
    chain.subList(0, 51).forEach(collector::recordWrite);
    assertThat(collector.collect().scope()).isEqualTo(Scope.FULL_FOR_DIRTY_CARDS);
  }

  @Test
  void anEmptyHeapIsNoSpecialCase() {
    Grouping grouping = group(ObjectUse.UNKNOWN);

    assertThat(grouping.regions()).isEmpty();
    assertThat(new BackgroundCollector(heap, grouping).collect().backgroundVisited()).isZero();
  }

  @Test
  void settingsThatCannotWorkAreRefused() {
    assertThatThrownBy(() -> new HeapSettings(2, 100_000, 10, 50, 25))
        .hasMessageContaining("regionBytes");
    assertThatThrownBy(() -> new HeapSettings(2, 4096, 13, 50, 25))
        .hasMessageContaining("cardShift");
  }

  private Grouping group(ObjectUse use) {
    return Grouping.of(heap, Classification.of(heap, use, DEFAULT), DEFAULT);
  }

  private void write(BackgroundCollector collector, int object, int referent) {
    heap.store(object, 1, referent);
    collector.recordWrite(object);
  }
}
