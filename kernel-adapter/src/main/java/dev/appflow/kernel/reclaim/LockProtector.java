package dev.appflow.kernel.reclaim;

import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.reclaim.AwaitedPages.Piece;
import dev.appflow.kernel.reclaim.AwaitedPages.Progress;
import dev.appflow.kernel.reclaim.MemoryCalls.HeldFile;
import dev.appflow.kernel.reclaim.MemoryCalls.LockedPages;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Protect;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Protection by {@code mlock}. Locking a page that is not cached would read it, a page at a time
 * and at this thread's priority, so pages are locked only once someone else has read them.
 */
final class LockProtector implements Protector {
  /** A page just read is the last that reclaim comes to, so there is no hurry. */
  static final long POLL_MS = 100;

  /** Each lock is a mapping, of which the whole process may have 65530 by default. */
  static final int MAX_LOCKS = 8192;

  /** A shorter run waits for its neighbours, so that scattered pages do not use up the locks. */
  private static final int MIN_RUN_PAGES = 16;

  private static final class LockedSet {
    final AwaitedPages awaited;
    final List<LockedPages> locks = new ArrayList<>();
    long bytes;
    long dueMs = Long.MIN_VALUE;

    LockedSet(AwaitedPages awaited) {
      this.awaited = awaited;
    }
  }

  private final GatedFiles files;
  private final int pageBytes;
  private final long maxBytes;
  private final Tally<ReclaimCounter> tally;
  private final Map<AppId, LockedSet> sets = new LinkedHashMap<>();
  private long lockedBytes;
  private int lockCount;

  LockProtector(GatedFiles files, int pageBytes, long maxBytes, Tally<ReclaimCounter> tally) {
    this.files = files;
    this.pageBytes = pageBytes;
    this.maxBytes = maxBytes;
    this.tally = tally;
  }

  @Override
  public void protect(Lease<Protect> lease) {
    // Cut now, so that the cap goes to the start of the list and not to whatever arrives first.
    AwaitedPages awaited =
        new AwaitedPages(lease.request().getRanges(), pageBytes, maxBytes / pageBytes);
    if (awaited.wasCut()) {
      tally.count(ReclaimCounter.CAPPED_PROTECTIONS);
    }
    sets.put(lease.request().getApp(), new LockedSet(awaited));
  }

  @Override
  public void release(AppId app) {
    LockedSet set = sets.remove(app);
    if (set != null) {
      set.locks.forEach(LockedPages::unlock);
      lockedBytes -= set.bytes;
      lockCount -= set.locks.size();
      files.closeAll();
    }
  }

  @Override
  public void releaseAll() {
    new ArrayList<>(sets.keySet()).forEach(this::release);
  }

  @Override
  public long step(long nowMs) {
    long dueMs = Long.MAX_VALUE;
    for (LockedSet set : sets.values()) {
      if (!set.awaited.isEmpty() && set.dueMs <= nowMs) {
        boolean more = set.awaited.visit(piece -> lockCached(set, piece));
        set.dueMs = more ? nowMs : nowMs + POLL_MS;
      }
      dueMs = set.awaited.isEmpty() ? dueMs : Math.min(dueMs, set.dueMs);
    }
    if (dueMs == Long.MAX_VALUE) {
      files.closeAll();
    }
    return dueMs;
  }

  private Progress lockCached(LockedSet set, Piece piece) {
    if (files.isFull()) {
      files.closeAll();
    }
    Optional<HeldFile> file = files.admit(piece.range);
    if (file.isEmpty()) {
      return skip(piece);
    }
    try {
      long filePages = (file.get().handle().sizeBytes() + pageBytes - 1) / pageBytes;
      piece.endAt(filePages);
      if (piece.unlocked.isEmpty()) {
        return Progress.NONE;
      }
      Optional<BitSet> cached =
          file.get().handle().cachedPages(piece.firstPage, piece.unlocked.length());
      if (cached.isEmpty()) {
        tally.note(
            "files of another owner are not locked: the kernel hides what is cached of them");
        return skip(piece);
      }
      return lockRuns(set, piece, file.get(), cached.get());
    } catch (RefusedException e) {
      if (e.errno() != RefusedException.ENOMEM && e.errno() != RefusedException.EPERM) {
        return skip(piece);
      }
      tally.note("locking stopped short; see RLIMIT_MEMLOCK and CAP_IPC_LOCK: " + e.getMessage());
      return capped();
    } catch (IOException e) {
      return skip(piece);
    }
  }

  private Progress lockRuns(LockedSet set, Piece piece, HeldFile file, BitSet cached)
      throws IOException {
    cached.and(piece.unlocked);
    Progress progress = Progress.NONE;
    for (int from = cached.nextSetBit(0); from >= 0; ) {
      int to = cached.nextClearBit(from);
      boolean fillsGap = !piece.unlocked.get(to) && (from == 0 || !piece.unlocked.get(from - 1));
      if (fillsGap || to - from >= MIN_RUN_PAGES) {
        long wantedBytes = (long) (to - from) * pageBytes;
        long bytes = Math.min(wantedBytes, (maxBytes - lockedBytes) / pageBytes * pageBytes);
        if (bytes == 0 || lockCount == MAX_LOCKS) {
          return capped();
        }
        set.locks.add(file.lock((piece.firstPage + from) * pageBytes, bytes));
        set.bytes += bytes;
        lockedBytes += bytes;
        lockCount++;
        tally.add(ReclaimCounter.PROTECTED_BYTES, bytes);
        if (bytes < wantedBytes) {
          return capped();
        }
        piece.unlocked.clear(from, to);
        progress = Progress.SOME;
      }
      from = cached.nextSetBit(to);
    }
    return progress;
  }

  private Progress skip(Piece piece) {
    if (piece.firstPage == piece.range.getOffsetBytes() / pageBytes) {
      tally.count(ReclaimCounter.SKIPPED_RANGES);
    }
    piece.unlocked.clear();
    return Progress.NONE;
  }

  private Progress capped() {
    tally.count(ReclaimCounter.CAPPED_PROTECTIONS);
    return Progress.GIVE_UP;
  }
}
