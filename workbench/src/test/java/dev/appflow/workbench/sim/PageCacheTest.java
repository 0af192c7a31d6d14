package dev.appflow.workbench.sim;

import static dev.appflow.workbench.model.Units.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageCacheTest {
  private static final long SHADOW_BYTES = 4096L * MIB;

  @ParameterizedTest
  @CsvSource({"10, 10, true", "11, 10, false", "1, 0, false"})
  void aRefaultComesBackActiveIfSwappingCouldHaveKeptIt(
      int evictedSinceMib, long swappableMib, boolean active) {
    PageCache cache = new PageCache(0, SHADOW_BYTES);
    Chunk refaulted = add(cache, 1).get(0);
    add(cache, evictedSinceMib);
    while (cache.bytes() > 0) {
      cache.evictOne(0);
    }

    cache.add(refaulted, swappableMib * MIB);
    add(cache, 5);
    cache.evictOne(0);

    assertThat(refaulted.cached()).isEqualTo(active);
  }

  @ParameterizedTest
  @CsvSource({"0, 1000, 500", "0, 1200, 900", "0, 2500, 2000", "3, 1000, 750"})
  void aStreamOfNewPagesLeavesTheActiveListItsShare(double ratio, int cacheMib, long keptMib) {
    PageCache cache = new PageCache(ratio, SHADOW_BYTES);
    List<Chunk> used = add(cache, cacheMib);
    used.forEach(cache::use);
    used.forEach(cache::use);

    for (int i = 0; i < 2 * cacheMib; i++) {
      cache.evictOne(0);
      add(cache, 1);
    }

    assertThat(used.stream().filter(Chunk::cached).count()).isEqualTo(keptMib);
  }

  private static List<Chunk> add(PageCache cache, int mib) {
    List<Chunk> chunks = new ArrayList<>();
    for (int i = 0; i < mib; i++) {
      chunks.add(new Chunk(1, MIB));
      cache.add(chunks.get(i), 0);
    }
    return chunks;
  }
}
