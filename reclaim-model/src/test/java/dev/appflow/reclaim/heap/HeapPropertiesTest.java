package dev.appflow.reclaim.heap;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.reclaim.heap.Survivors.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

class HeapPropertiesTest {
  /** Small regions and cards, so that a small heap has many of both. */
  private static final HeapSettings SETTINGS = new HeapSettings(2, 4096, 6, 70, 25);

  private static final ObjectUse USE = new ObjectUse(o -> o % 7 == 0, o -> o % 5 == 0);

  @Property(tries = 100, seed = "11")
  void depthIsTheShortestPath(@ForAll long seed) {
    ToyHeap heap = randomHeap(new Random(seed));
    Map<Integer, Integer> expected = heap.depths();

    Classification classes = Classification.of(heap, USE, SETTINGS);

    assertThat(classes.objects().boxed().toList())
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
    expected.forEach((object, depth) -> assertThat(classes.depth(object)).isEqualTo(depth));
  }

  @Property(tries = 100, seed = "12")
  void everyObjectLiesInARegionOfItsKindAndOnNoOther(@ForAll long seed) {
    ToyHeap heap = randomHeap(new Random(seed));
    Classification classes = Classification.of(heap, USE, SETTINGS);

    Grouping grouping = Grouping.of(heap, classes, SETTINGS);

    assertThat(grouping.byOffset().length()).isEqualTo(heap.depths().size());
    long previousEnd = 0;
    for (int object : grouping.byOffset().toArray()) {
      long start = grouping.offsetBytes(object);
      long end = start + heap.sizeBytes(object);
      assertThat(start).isGreaterThanOrEqualTo(previousEnd);
      assertThat(grouping.regions())
          .filteredOn(r -> r.offsetBytes() <= start && end <= r.offsetBytes() + r.usedBytes())
          .extracting(Grouping.Region::kind)
          .containsExactly(classes.category(object).region());
      previousEnd = end;
    }
    assertThat(grouping.regions()).allMatch(r -> r.offsetBytes() % SETTINGS.regionBytes() == 0);
  }

  @StatisticsReport(onFailureOnly = true)
  @Property(tries = 150, seed = "13")
  void noCollectionFreesAReachableObjectOrReadsACleanCard(@ForAll long seed) {
    Random random = new Random(seed);
    ToyHeap heap = randomHeap(random);
    Grouping grouping = Grouping.of(heap, Classification.of(heap, USE, SETTINGS), SETTINGS);
    Set<Integer> foreground = new TreeSet<>(heap.depths().keySet());
    heap.keepOnly(foreground);
    BackgroundCollector collector = new BackgroundCollector(heap, grouping);
    Set<Integer> written = new TreeSet<>();

    for (int round = 0; round < 12; round++) {
      for (int steps = random.nextInt(1 << random.nextInt(7)); steps > 0; steps--) {
        int object = mutate(heap, random);
        collector.recordWrite(object);
        written.add(object);
      }
      Set<Long> dirtyCards =
          written.stream()
              .filter(foreground::contains)
              .map(o -> card(grouping, o))
              .collect(toSet());
      Set<Integer> reachable = heap.depths().keySet();
      heap.read.clear();

      Survivors survivors =
          random.nextInt(10) == 0 ? collector.collectFully() : collector.collect();

      Statistics.collect(survivors.scope());
      Set<Integer> read = new TreeSet<>(heap.read);
      assertThat(survivors.foregroundVisited() + survivors.backgroundVisited())
          .isEqualTo(read.size());
      heap.sweep(survivors);
      assertThat(heap.objects()).containsAll(reachable);
      if (survivors.scope() == Scope.BACKGROUND_ONLY) {
        assertThat(read)
            .filteredOn(foreground::contains)
            .allMatch(object -> dirtyCards.contains(card(grouping, object)));
        assertThat(heap.objects()).isEqualTo(reachableFromRootsOr(foreground, heap));
      } else {
        assertThat(heap.objects()).isEqualTo(reachable);
      }
      // A write counts only until a collection has seen that it left nothing in the background.
      foreground.retainAll(heap.objects());
      written.retainAll(foreground);
      written.removeIf(object -> foreground.containsAll(heap.referents(object)));
    }
    Statistics.coverage(
        seen -> List.of(Scope.values()).forEach(scope -> seen.check(scope).count(n -> n > 0)));
  }

  private static long card(Grouping grouping, int object) {
    return grouping.offsetBytes(object) >> SETTINGS.cardShift();
  }

  private static Set<Integer> reachableFromRootsOr(Set<Integer> presumed, ToyHeap heap) {
    Set<Integer> roots = new TreeSet<>(heap.roots);
    heap.roots.addAll(presumed);
    Set<Integer> reachable = heap.depths().keySet();
    heap.roots.retainAll(roots);
    return reachable;
  }

  /** Does one thing that an app can, with objects that it can reach. Returns the one it wrote. */
  private static int mutate(ToyHeap heap, Random random) {
    List<Integer> reachable = new ArrayList<>(heap.depths().keySet());
    int target = reachable.get(random.nextInt(reachable.size()));
    int other = reachable.get(random.nextInt(reachable.size()));
    int referent =
        switch (random.nextInt(5)) {
          case 0 -> ToyHeap.NULL;
          case 1, 2 -> other;
          default -> heap.allocate(size(random));
        };
    if (referent != ToyHeap.NULL && random.nextInt(8) == 0) {
      heap.roots.add(referent);
    } else if (heap.roots.size() > 1 && random.nextInt(8) == 0) {
      heap.roots.remove(other);
    }
    heap.store(target, random.nextInt(ToyHeap.SLOTS), referent);
    return target;
  }

  private static ToyHeap randomHeap(Random random) {
    ToyHeap heap = new ToyHeap();
    int count = 1 + random.nextInt(120);
    for (int i = 0; i < count; i++) {
      int object = heap.allocate(size(random));
      heap.store(random.nextInt(object + 1), random.nextInt(ToyHeap.SLOTS), object);
      heap.store(object, random.nextInt(ToyHeap.SLOTS), random.nextInt(object + 1));
      if (object == 0 || random.nextInt(15) == 0) {
        heap.roots.add(object);
      }
    }
    return heap;
  }

  private static long size(Random random) {
    return 8L + random.nextInt(random.nextInt(25) == 0 ? 9000 : 80);
  }
}
