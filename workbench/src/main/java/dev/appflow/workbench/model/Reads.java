package dev.appflow.workbench.model;

import dev.appflow.workbench.model.FileLayout.Piece;
import dev.appflow.workbench.proto.AppBehaviour;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What a launch reads, and in which order. It depends on the launch's number and on no policy, and
 * is the same in the simulator and in the kernel lab.
 */
public final class Reads {
  public static final long SYSTEM_PIECE_BYTES = 4L * Units.MIB;
  public static final long UNPREDICTABLE_PIECE_BYTES = 512L * Units.KIB;

  private Reads() {}

  /** Returns the positions of the app's pieces that this cold launch reads. */
  public static int[] ofColdLaunch(List<Piece> pieces, AppSpec app, int launchNumber) {
    SplittableRandom random = new SplittableRandom(app.seed() + launchNumber);
    return IntStream.range(0, pieces.size())
        .filter(i -> !pieces.get(i).optional() || random.nextBoolean())
        .toArray();
  }

  /** Returns a share of the system's pieces, which moves on with each launch. */
  public static <T> List<T> ofSystem(List<T> all, AppBehaviour behaviour, int launchNumber) {
    long count = Units.percentOf(all.size(), behaviour.getSystemFilePercent());
    List<T> reads = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      reads.add(all.get((int) ((launchNumber * count + i) % all.size())));
    }
    return reads;
  }

  /** Merges two lists evenly, keeping the order of each. */
  public static <T> List<T> interleave(List<T> a, List<T> b) {
    List<T> merged = new ArrayList<>(a.size() + b.size());
    int j = 0;
    for (int i = 0; i < a.size(); i++) {
      merged.add(a.get(i));
      while (j < (i + 1L) * b.size() / a.size()) {
        merged.add(b.get(j++));
      }
    }
    merged.addAll(b.subList(j, b.size()));
    return merged;
  }
}
