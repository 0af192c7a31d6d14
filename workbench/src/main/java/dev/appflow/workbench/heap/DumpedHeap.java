package dev.appflow.workbench.heap;

import static java.util.Comparator.comparingLong;

import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.reclaim.heap.ObjectGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The objects of a dump, numbered by address. Of an Android dump, only the app's own. */
public final class DumpedHeap implements ObjectGraph {
  private static final int LAYOUT_SAMPLES = 100_000;

  private final String name;
  private final long sharedObjects;
  private final Addresses addresses;
  private final Shape[] shapes;
  private final int[] lengths;
  private final int[] firstReferences;
  private final int[] referenceCounts;
  private final ImmutableIntArray references;
  private final BitSet roots;
  private final ObjectLayout layout;

  private DumpedHeap(Hprof dump) {
    Census census = Census.of(dump);
    Linker linker = new Linker(dump, census);
    linker.link();
    name = dump.name();
    sharedObjects = census.sharedObjects();
    addresses = census.addresses();
    shapes = linker.shapes;
    lengths = linker.lengths;
    firstReferences = linker.firstReferences;
    referenceCounts = linker.referenceCounts;
    references = linker.references.build();
    roots = linker.roots;
    if (Arrays.asList(shapes).contains(null)) {
      throw dump.error("changed while it was read; wait until it is complete");
    }
    if (roots.isEmpty()) {
      throw dump.error("has no roots, so nothing in it is reachable; is it damaged?");
    }
    layout = dump.isAndroid() ? ObjectLayout.ART : likeliestLayout(dump.idBytes());
  }

  /**
   * Reads a dump twice, and keeps no field's value.
   *
   * @throws dev.appflow.workbench.input.InputException if it is none, is cut off, or is too large
   */
  public static DumpedHeap read(String file) {
    return new DumpedHeap(new Hprof(file));
  }

  public String name() {
    return name;
  }

  /** How many objects of the boot image and of Zygote were left out. */
  public long sharedObjects() {
    return sharedObjects;
  }

  public ObjectLayout layout() {
    return layout;
  }

  /** The share of objects that end just where the next starts: the evidence for their sizes. */
  public double exactRatio() {
    return (double) IntStream.range(0, objectLimit()).filter(o -> fits(layout, o)).count()
        / objectLimit();
  }

  public String className(int object) {
    return shapes[object].className();
  }

  public long address(int object) {
    return addresses.of(object);
  }

  /** Returns -1 if no object starts there. */
  public int objectAt(long address) {
    return addresses.objectAt(address);
  }

  @Override
  public int objectLimit() {
    return addresses.count();
  }

  @Override
  public void forEachRoot(IntConsumer object) {
    roots.stream().forEach(object);
  }

  @Override
  public void forEachReference(int object, IntConsumer referent) {
    for (int i = 0; i < referenceCounts[object]; i++) {
      referent.accept(references.get(firstReferences[object] + i));
    }
  }

  /** ART dumps a string's characters as an array that lies inside it, hence the cap. */
  @Override
  public long sizeBytes(int object) {
    return Math.min(layout.sizeBytes(shapes[object], lengths[object]), addresses.roomBytes(object));
  }

  /** A JVM's dump does not name its layout, but most objects lie end to end. */
  private ObjectLayout likeliestLayout(int idBytes) {
    int stride = objectLimit() / LAYOUT_SAMPLES + 1;
    return Arrays.stream(ObjectLayout.values())
        .filter(candidate -> candidate != ObjectLayout.ART || idBytes == 4)
        .max(
            comparingLong(
                candidate ->
                    IntStream.iterate(0, o -> o < objectLimit(), o -> o + stride)
                        .filter(o -> fits(candidate, o))
                        .count()))
        .orElseThrow();
  }

  private boolean fits(ObjectLayout candidate, int object) {
    return candidate.sizeBytes(shapes[object], lengths[object]) == addresses.roomBytes(object);
  }
}
