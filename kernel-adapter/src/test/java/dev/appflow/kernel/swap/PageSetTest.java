package dev.appflow.kernel.swap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PageSetTest {
  /** High in a 47-bit address space, and not at the start of a block. */
  private static final long BASE = 0x7_f123_4567L;

  private static final int PAGE = 16_384;

  @Property(seed = "3", tries = 200)
  void agreesWithABitSet(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    BitSet a = randomRuns(random);
    BitSet b = randomRuns(random);
    BitSet union = (BitSet) a.clone();
    union.or(b);
    BitSet both = (BitSet) a.clone();
    both.and(b);
    BitSet onlyA = (BitSet) a.clone();
    onlyA.andNot(b);

    assertThat(swept(set(a).plus(set(b)), random)).isEqualTo(union);
    assertThat(swept(set(a).within(set(b)), random)).isEqualTo(both);
    assertThat(swept(set(a).minus(set(b)), random)).isEqualTo(onlyA);
    assertThat(set(a).size()).isEqualTo(a.cardinality());
    assertThat(set(a).minus(set(union)).isEmpty()).isTrue();
    assertThat(set(a).stripe(0, 2).size() + set(a).stripe(1, 2).size()).isEqualTo(a.cardinality());
  }

  private static BitSet randomRuns(SplittableRandom random) {
    BitSet pages = new BitSet();
    for (int i = random.nextInt(12); i > 0; i--) {
      int first = random.nextInt(1500);
      pages.set(first, first + 1 + random.nextInt(random.nextBoolean() ? 3 : 300));
    }
    return pages;
  }

  private static PageSet set(BitSet pages) {
    PageSet.Builder set = new PageSet.Builder();
    for (int first = pages.nextSetBit(0); first >= 0; ) {
      int end = pages.nextClearBit(first);
      set.addRun(BASE + first, BASE + end);
      first = pages.nextSetBit(end);
    }
    return set.build();
  }

  private static BitSet swept(PageSet set, SplittableRandom random) {
    BitSet pages = new BitSet();
    Sweep sweep = new Sweep(List.of(set), Sweep.Position.START, PAGE);
    for (long[] slice = sweep.next(PAGE); slice.length > 0; ) {
      for (int i = 0; i < slice.length; i += 2) {
        int first = (int) (slice[i] / PAGE - BASE);
        assertThat(first).as("each page once, in order").isGreaterThanOrEqualTo(pages.length());
        pages.set(first, first + (int) (slice[i + 1] / PAGE));
      }
      slice = sweep.next(1 + random.nextInt(200 * PAGE));
    }
    return pages;
  }
}
