package dev.appflow.kernel.reclaim;

import com.google.common.math.LongMath;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.RangeList;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The pages of one protection that are not locked yet, and where to look for them next.
 *
 * <p>Asking after all of them at every poll would cost more than the launch gains. They mostly
 * arrive in order, so one cursor waits where pages last arrived. Another goes slowly round the
 * rest, for those that were cached already or came out of turn.
 */
final class AwaitedPages {
  private static final int PIECE_BYTES = 4 << 20;
  private static final int MISSES_PER_CURSOR = 3;
  private static final int LOOKS_PER_CURSOR = 8;

  /** What came of looking at a piece. */
  enum Progress {
    NONE,
    SOME,
    GIVE_UP
  }

  /** As much of a range as is worth one look. */
  static final class Piece {
    final FileRange range;
    final long firstPage;

    /** Bit 0 is {@link #firstPage}. The piece is done with once this is empty. */
    final BitSet unlocked = new BitSet();

    private boolean seen;

    private Piece(FileRange range, long firstPage, int pages) {
      this.range = range;
      this.firstPage = firstPage;
      unlocked.set(0, pages);
    }

    void endAt(long page) {
      if (page - firstPage < unlocked.length()) {
        unlocked.clear((int) Math.max(0, page - firstPage), unlocked.length());
      }
    }
  }

  /** By place in the protection's order. */
  private final NavigableMap<Integer, Piece> pieces = new TreeMap<>();

  private boolean cut;
  private int lastArrival;
  private int sweep;

  AwaitedPages(RangeList ranges, int pageBytes, long maxPages) {
    long leftPages = maxPages;
    for (FileRange range : ranges.getRangesList()) {
      if (range.getOffsetBytes() < 0 || range.getLengthBytes() <= 0) {
        continue;
      }
      long page = range.getOffsetBytes() / pageBytes;
      long lastByte = LongMath.saturatedAdd(range.getOffsetBytes(), range.getLengthBytes() - 1);
      long wantedPages = lastByte / pageBytes + 1 - page;
      cut |= wantedPages > leftPages;
      long endPage = page + Math.min(wantedPages, leftPages);
      leftPages -= endPage - page;
      while (page < endPage) {
        int pages = (int) Math.min(endPage - page, PIECE_BYTES / pageBytes);
        pieces.put(pieces.size(), new Piece(range, page, pages));
        page += pages;
      }
    }
  }

  boolean wasCut() {
    return cut;
  }

  boolean isEmpty() {
    return pieces.isEmpty();
  }

  /** Looks at a few pieces, and returns whether to go on at once. */
  boolean visit(Function<Piece, Progress> look) {
    Walk front = walk(lastArrival, look);
    if (front.busy()) {
      return true;
    }
    // The sweep has no need to repeat what was just seen.
    boolean overlaps = sweep >= lastArrival && sweep < front.next();
    Walk rest = walk(overlaps ? front.next() : sweep, look);
    sweep = pieces.ceilingKey(rest.next()) == null ? 0 : rest.next();
    return rest.busy();
  }

  private Walk walk(int from, Function<Piece, Progress> look) {
    int next = from;
    int misses = 0;
    for (int looks = 0; looks < LOOKS_PER_CURSOR; looks++) {
      Map.Entry<Integer, Piece> entry = pieces.ceilingEntry(next);
      if (entry == null) {
        return new Walk(next, /* busy= */ false);
      }
      next = entry.getKey() + 1;
      Piece piece = entry.getValue();
      Progress progress = look.apply(piece);
      if (progress == Progress.GIVE_UP) {
        pieces.clear();
      } else if (progress == Progress.SOME && piece.seen) {
        lastArrival = entry.getKey();
      }
      piece.seen = true;
      if (piece.unlocked.isEmpty()) {
        pieces.remove(entry.getKey());
      } else if (++misses == MISSES_PER_CURSOR) {
        return new Walk(next, /* busy= */ false);
      }
    }
    return new Walk(next, /* busy= */ true);
  }

  private record Walk(int next, boolean busy) {}
}
