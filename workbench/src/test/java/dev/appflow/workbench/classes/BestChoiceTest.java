package dev.appflow.workbench.classes;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.ImmutableIntArray;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BestChoiceTest {
  @Property(seed = "1", tries = 600)
  void matchesBruteForce(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Item> items = hierarchy(random);
    long budget = random.nextLong(1 + items.stream().mapToLong(Item::bytes).sum());

    BestChoice.Result result = BestChoice.of(items, budget);

    assertThat(isValid(items, result.chosen(), budget)).isTrue();
    assertThat(Items.gain(items, result.chosen())).isEqualTo(bruteForce(items, budget));
    assertThat(result.gap()).isZero();
  }

  @Property(seed = "2", tries = 600)
  void gainAndGapEncloseTheOptimumWhereverTheSearchStops(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Item> items = hierarchy(random);
    long budget = random.nextLong(1 + items.stream().mapToLong(Item::bytes).sum());

    BestChoice.Result result = BestChoice.of(items, budget, random.nextInt(3));

    long gain = Items.gain(items, result.chosen());
    assertThat(isValid(items, result.chosen(), budget)).isTrue();
    assertThat(bruteForce(items, budget)).isBetween(gain, gain + result.gap());
  }

  @Example
  void theGreedyChoiceTakesALargeSuperclassForItsSmallSubclasses() {
    Item subclass = new Item(1, 10, ImmutableIntArray.of(1));
    List<Item> items =
        List.of(item(10, 20), item(10, 1), subclass, subclass, subclass, subclass, item(4, 8));

    assertThat(BestChoice.of(items, 14, 0).chosen().stream()).containsExactly(1, 2, 3, 4, 5);
  }

  @Example
  void provesTheChoiceAmongManyItemsOfOneSize() {
    List<Item> items = IntStream.range(0, 30_000).mapToObj(i -> item(2000, 1 + i % 3)).toList();

    BestChoice.Result result = BestChoice.of(items, 25_001_999);

    assertThat(Items.gain(items, result.chosen())).isEqualTo(10_000 * 3 + 2500 * 2);
    assertThat(result.gap()).isZero();
  }

  private static Item item(long bytes, long gain) {
    return new Item(bytes, gain, ImmutableIntArray.of());
  }

  /** Narrow ranges make ties, and some instances have no needs at all. */
  private static List<Item> hierarchy(SplittableRandom random) {
    int range = random.nextBoolean() ? 4 : 10_000;
    int mostParents = random.nextInt(3);
    List<Item> items = new ArrayList<>();
    for (int i = 0, count = random.nextInt(11); i < count; i++) {
      TreeSet<Integer> needs = new TreeSet<>();
      for (int parents = random.nextInt(mostParents + 1); i > 0 && parents > 0; parents--) {
        int parent = random.nextInt(i);
        needs.add(parent);
        needs.addAll(items.get(parent).needs().asList());
      }
      items.add(
          new Item(
              random.nextInt(1, range), random.nextInt(range), ImmutableIntArray.copyOf(needs)));
    }
    return items;
  }

  private static long bruteForce(List<Item> items, long budget) {
    return LongStream.range(0, 1L << items.size())
        .mapToObj(bits -> BitSet.valueOf(new long[] {bits}))
        .filter(chosen -> isValid(items, chosen, budget))
        .mapToLong(chosen -> Items.gain(items, chosen))
        .max()
        .orElseThrow();
  }

  private static boolean isValid(List<Item> items, BitSet chosen, long budget) {
    return Items.bytes(items, chosen) <= budget
        && chosen.stream().allMatch(i -> items.get(i).needs().stream().allMatch(chosen::get));
  }
}
