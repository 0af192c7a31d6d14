package dev.appflow.reclaim.heap;

import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.reclaim.heap.Survivors.Scope;
import java.util.BitSet;
import java.util.function.IntConsumer;

/**
 * Finds the garbage of an app in the background, without reading what it left in the foreground.
 *
 * <p>The objects of a {@link Grouping} are <em>foreground</em> objects, and are presumed alive. Any
 * other is a <em>background</em> object. A foreground object can come to refer to one only by being
 * written, so the roots and the objects on dirty cards lead to every background object that is
 * reachable. The invariant is that a foreground object that refers to a background one is on a
 * dirty card; a card is therefore cleaned only once a scan finds no such reference on it.
 *
 * <p>A dead foreground object keeps its referents until a full trace, to which {@link #collect}
 * falls back by the rules of {@link HeapSettings}.
 *
 * <p>Not thread-safe: a runtime serialises writes, and stops them during a collection. It drops the
 * collector when the app is back in the foreground.
 */
public final class BackgroundCollector {
  private final ObjectGraph graph;
  private final HeapSettings settings;
  private final CardTable cards;

  /** Is replaced and never changed, as results share it. */
  private BitSet foreground = new BitSet();

  private long backgroundBytes;
  private long maxBackgroundBytes;

  /**
   * Reads every foreground object once, to find those that already refer to a background one; so
   * make it before their pages are swapped out, and report every write from then on.
   */
  public BackgroundCollector(ObjectGraph graph, Grouping grouping) {
    this.graph = graph;
    settings = grouping.settings();
    cards = new CardTable(grouping);
    grouping.byOffset().asList().forEach(foreground::set);
    resetCards();
    maxBackgroundBytes =
        allowance(grouping.regions().stream().mapToLong(Grouping.Region::usedBytes).sum());
  }

  /** The write barrier: call it whenever a reference is stored into an object. */
  public void recordWrite(int object) {
    if (foreground.get(object)) {
      cards.markDirty(object);
    }
  }

  /** Traces background objects only, unless a full trace is due. */
  public Survivors collect() {
    if (backgroundBytes > maxBackgroundBytes) {
      return traceAll(Scope.FULL_FOR_GROWTH);
    }
    return cards.isDirtierThan(settings.maxDirtyCardPercent())
        ? traceAll(Scope.FULL_FOR_DIRTY_CARDS)
        : traceBackground();
  }

  /** Traces everything, as a runtime must before it reports that memory has run out. */
  public Survivors collectFully() {
    return traceAll(Scope.FULL_ON_REQUEST);
  }

  private Survivors traceBackground() {
    Trace trace = new Trace(graph, object -> !foreground.get(object));
    int foregroundVisited = 0;
    for (int card = cards.nextDirty(0); card >= 0; card = cards.nextDirty(card + 1)) {
      ImmutableIntArray objects = cards.objectsOn(card);
      cards.clean(card);
      for (int i = 0; i < objects.length(); i++) {
        if (foreground.get(objects.get(i))) {
          graph.forEachReference(objects.get(i), remembering(objects.get(i)).andThen(trace::reach));
          foregroundVisited++;
        }
      }
    }
    trace.finish();
    backgroundBytes = trace.marked().stream().mapToLong(graph::sizeBytes).sum();
    return new Survivors(
        Scope.BACKGROUND_ONLY, trace.marked(), foreground, foregroundVisited, trace.count());
  }

  private Survivors traceAll(Scope scope) {
    Trace trace = new Trace(graph, object -> true);
    trace.finish();
    foreground = (BitSet) foreground.clone();
    foreground.and(trace.marked());
    resetCards();

    long foregroundBytes = foreground.stream().mapToLong(graph::sizeBytes).sum();
    backgroundBytes = trace.marked().stream().mapToLong(graph::sizeBytes).sum() - foregroundBytes;
    // These are truly alive, so only twice as many are a reason to look again.
    maxBackgroundBytes = Math.max(allowance(foregroundBytes), 2 * backgroundBytes);
    int foregroundVisited = foreground.cardinality();
    return new Survivors(
        scope, trace.marked(), foreground, foregroundVisited, trace.count() - foregroundVisited);
  }

  private void resetCards() {
    cards.cleanAll();
    foreground.stream().forEach(object -> graph.forEachReference(object, remembering(object)));
  }

  /** Keeps the invariant for a foreground object, given each of its referents. */
  private IntConsumer remembering(int object) {
    return referent -> {
      if (!foreground.get(referent)) {
        cards.markDirty(object);
      }
    };
  }

  private long allowance(long foregroundBytes) {
    return Math.max(
        settings.regionBytes(), foregroundBytes * settings.maxBackgroundPercent() / 100);
  }
}
