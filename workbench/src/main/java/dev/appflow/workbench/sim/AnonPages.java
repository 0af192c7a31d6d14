package dev.appflow.workbench.sim;

import dev.appflow.workbench.model.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * Which of one process's anonymous pages are in swap. Pages that nothing tells apart share a cell,
 * which holds only their bytes; whatever is taken from several cells is taken evenly.
 */
final class AnonPages {
  /** What the executor has learned of a page, as in its {@code LaunchPages}. */
  enum Listing {
    UNLISTED,
    ON_TRIAL,
    KEPT
  }

  /** Pages that are alike. */
  static final class Cell {
    final boolean inLaunchSet;
    final Listing listing;

    /** Whether the executor has seen them in swap since the process last returned. */
    final boolean watched;

    private boolean everFilled;
    private long residentBytes;
    private long swappedBytes;

    /** The swapped bytes that the launch under way has yet to touch. */
    private long neededBytes;

    private Cell(boolean inLaunchSet, Listing listing, boolean watched) {
      this.inLaunchSet = inLaunchSet;
      this.listing = listing;
      this.watched = watched;
    }

    private long bytes() {
      return residentBytes + swappedBytes;
    }
  }

  static final Predicate<Cell> ANY = cell -> true;

  /** After each launch, one in this many of the kept pages goes back on trial. */
  private static final int STRIPES = 8;

  private final HotTouches touches;
  private final List<Cell> cells = new ArrayList<>();
  private final Cell newInLaunchSet;
  private final Cell newInRest;

  /** The cells that have ever held pages, in order. Without swap advice there are only two. */
  private Cell[] filled = {};

  private long allBytes;
  private long launchSetBytes;

  AnonPages(HotTouches touches) {
    this.touches = touches;
    for (Listing listing : Listing.values()) {
      for (boolean inLaunchSet : List.of(true, false)) {
        cells.add(new Cell(inLaunchSet, listing, false));
        cells.add(new Cell(inLaunchSet, listing, true));
      }
    }
    newInLaunchSet = cell(true, Listing.UNLISTED, false);
    newInRest = cell(false, Listing.UNLISTED, false);
    fill(newInLaunchSet);
    fill(newInRest);
  }

  long residentBytes(Predicate<Cell> which) {
    return sum(which, cell -> cell.residentBytes);
  }

  long swappedBytes(Predicate<Cell> which) {
    return sum(which, cell -> cell.swappedBytes);
  }

  long bytes(Predicate<Cell> which) {
    return sum(which, Cell::bytes);
  }

  long neededBytes() {
    return sum(ANY, cell -> cell.neededBytes);
  }

  boolean hasNegativeCell() {
    return cells.stream().anyMatch(cell -> cell.residentBytes < 0 || cell.swappedBytes < 0);
  }

  /** The launch set grows with the process. */
  void allocate(long bytes) {
    allBytes += bytes;
    long toLaunchSet =
        Math.min(bytes, Math.round(allBytes * touches.launchSetShare()) - launchSetBytes);
    launchSetBytes += toLaunchSet;
    newInLaunchSet.residentBytes += toLaunchSet;
    newInRest.residentBytes += bytes - toLaunchSet;
  }

  void swapOut(Predicate<Cell> which, long bytes) {
    spread(bytes, which, cell -> cell.residentBytes, AnonPages::toSwap);
  }

  /** Brings pages back without knowing which of them a launch needs. */
  void swapIn(Predicate<Cell> which, long bytes) {
    spread(
        bytes,
        which,
        cell -> cell.swappedBytes,
        (cell, part) -> {
          cell.neededBytes -= share(part, cell.neededBytes, cell.swappedBytes);
          toSwap(cell, -part);
        });
  }

  /** Marks the swapped pages that a hot launch will touch. */
  void beginHotLaunch() {
    cells.forEach(cell -> cell.neededBytes = cell.inLaunchSet ? cell.swappedBytes : 0);
    Predicate<Cell> rest = cell -> !cell.inLaunchSet;
    spread(
        Units.percentOf(swappedBytes(rest), touches.chancePercent()),
        rest,
        cell -> cell.swappedBytes,
        (cell, part) -> cell.neededBytes = part);
  }

  void swapInNeeded(long bytes) {
    spread(
        bytes,
        ANY,
        cell -> cell.neededBytes,
        (cell, part) -> {
          cell.neededBytes -= part;
          toSwap(cell, -part);
        });
  }

  /** Watches all that is in swap now. */
  void watch() {
    for (Cell cell : cells) {
      if (!cell.watched) {
        move(cell, cell(cell.inLaunchSet, cell.listing, true), 0, cell.swappedBytes);
      }
    }
  }

  void stopWatching() {
    for (Cell cell : cells) {
      if (cell.watched) {
        relist(cell, cell.listing, cell.residentBytes, cell.swappedBytes);
      }
    }
  }

  /** Learns from the watched pages that a hot launch has just touched, by chance or not. */
  void learn() {
    if (bytes(cell -> cell.watched) == 0) {
      return;
    }
    boolean first = bytes(cell -> cell.listing == Listing.KEPT) == 0;
    for (Cell cell : cells) {
      if (cell.listing == Listing.KEPT && !cell.watched) {
        relist(cell, Listing.ON_TRIAL, cell.residentBytes / STRIPES, cell.swappedBytes / STRIPES);
      }
    }
    for (Cell cell : cells) {
      if (cell.watched) {
        long touchedBytes =
            Units.percentOf(cell.bytes(), cell.inLaunchSet ? 100 : touches.chancePercent());
        Listing earned =
            first || cell.listing != Listing.UNLISTED ? Listing.KEPT : Listing.ON_TRIAL;
        relist(cell, earned, Math.min(touchedBytes, cell.residentBytes), 0);
        relist(cell, Listing.UNLISTED, cell.residentBytes, cell.swappedBytes);
      }
    }
  }

  private void relist(Cell from, Listing listing, long residentBytes, long swappedBytes) {
    move(from, cell(from.inLaunchSet, listing, false), residentBytes, swappedBytes);
  }

  private void fill(Cell cell) {
    if (!cell.everFilled) {
      cell.everFilled = true;
      filled = cells.stream().filter(other -> other.everFilled).toArray(Cell[]::new);
    }
  }

  private void move(Cell from, Cell to, long residentBytes, long swappedBytes) {
    if (residentBytes == 0 && swappedBytes == 0) {
      return;
    }
    fill(to);
    long neededBytes = share(swappedBytes, from.neededBytes, from.swappedBytes);
    from.residentBytes -= residentBytes;
    from.swappedBytes -= swappedBytes;
    from.neededBytes -= neededBytes;
    to.residentBytes += residentBytes;
    to.swappedBytes += swappedBytes;
    to.neededBytes += neededBytes;
  }

  private static void toSwap(Cell cell, long bytes) {
    cell.residentBytes -= bytes;
    cell.swappedBytes += bytes;
  }

  private Cell cell(boolean inLaunchSet, Listing listing, boolean watched) {
    for (Cell cell : cells) {
      if (cell.inLaunchSet == inLaunchSet && cell.listing == listing && cell.watched == watched) {
        return cell;
      }
    }
    throw new AssertionError("every cell is made at the start");
  }

  private long sum(Predicate<Cell> which, ToLongFunction<Cell> amount) {
    long sum = 0;
    for (Cell cell : filled) {
      sum += which.test(cell) ? amount.applyAsLong(cell) : 0;
    }
    return sum;
  }

  /** Divides the bytes among cells in proportion to what each has, with none lost to rounding. */
  private void spread(
      long bytes, Predicate<Cell> which, ToLongFunction<Cell> has, ObjLongConsumer<Cell> take) {
    long leftBytes = bytes;
    long poolBytes = sum(which, has);
    for (Cell cell : filled) {
      long ownBytes = which.test(cell) ? has.applyAsLong(cell) : 0;
      if (ownBytes > 0) {
        long part = share(leftBytes, ownBytes, poolBytes);
        take.accept(cell, part);
        leftBytes -= part;
        poolBytes -= ownBytes;
      }
    }
  }

  /** Of bytes drawn evenly from a whole, returns those that come from a part of it. */
  static long share(long drawnBytes, long partBytes, long wholeBytes) {
    return wholeBytes == 0 ? 0 : Math.round((double) partBytes / wholeBytes * drawnBytes);
  }
}
