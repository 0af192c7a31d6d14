package dev.appflow.kernel.profile;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Learns what a launch reads by watching its files arrive in the page cache, for a caller that may
 * not trace. It reads and evicts nothing. Thread-safe.
 *
 * <p>The cache does not say who read a page, so the kernel's readahead and other readers count as
 * the launch. Order is known only from one poll to the next; within one it is by file and offset.
 * Pages that were cached at the start count as used first, unless there are too many to trust.
 */
public final class CacheRecorder implements AutoCloseable {
  /** Bounds the look-ups at the start of a launch. */
  static final int MAX_PATHS = 256;

  /** Each takes two descriptors. */
  static final int MAX_FILES = 64;

  /** Bounds the first look and the last, which take in every page: 4 GiB in pages of 4 KiB. */
  static final int MAX_PAGES = 1 << 20;

  /** Beyond this, polls take turns over the files. */
  static final int MAX_PAGES_PER_POLL = 1 << 18;

  /** Bounds the heap, and keeps the profile valid. Later reads are left out. */
  static final int MAX_RUNS = 20_000;

  private static final int SLICE_PAGES = 1 << 13;

  private record Slice(WatchedFile file, int firstPage, int pageCount) {}

  private final ImmutableList<WatchedFile> files;
  private final int pageBytes;
  private final List<Slice> slices = new ArrayList<>();
  private final Recording recording = new Recording();
  private int nextSlice;
  private int runs;
  private boolean closed;

  private CacheRecorder(ImmutableList<WatchedFile> files, int pageBytes) {
    this.files = files;
    this.pageBytes = pageBytes;
    for (WatchedFile file : files) {
      addRuns(file, 0, file.cachedAtStart);
      for (int page = 0; page < file.pageCount; page += SLICE_PAGES) {
        slices.add(new Slice(file, page, Math.min(SLICE_PAGES, file.pageCount - page)));
      }
    }
  }

  /**
   * Takes the first look, which must come before the app starts to read. It leaves out files that
   * are missing, empty or refused by the gate, and those of which the kernel hides what is cached:
   * any that the caller neither owns nor may write.
   *
   * @param paths the most important first: at most 64 files and 2<sup>20</sup> pages are watched
   * @return empty if no file is left
   */
  public static Optional<CacheRecorder> start(
      FileAccess access, FileGate gate, List<String> paths) {
    Map<String, WatchedFile> byRealPath = new LinkedHashMap<>();
    try {
      for (String path : Iterables.limit(paths, MAX_PATHS)) {
        if (byRealPath.size() < MAX_FILES) {
          watch(access, gate, path, byRealPath);
        }
      }
    } catch (RuntimeException e) {
      byRealPath.values().forEach(WatchedFile::close);
      throw e;
    }
    return byRealPath.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new CacheRecorder(ImmutableList.copyOf(byRealPath.values()), access.pageSizeBytes()));
  }

  /** Notes the pages that have arrived since the last look. Does nothing once closed. */
  public synchronized void poll() {
    look(MAX_PAGES_PER_POLL);
  }

  /**
   * Takes the last look, and returns the profile of this launch. It is empty if nothing was read,
   * if this is closed, or if the launch was too warm: over a fifth of the profile was cached at the
   * start, not counting the pages of the earlier profile, which AppFlow may be keeping warm.
   *
   * @param earlier the app's profile so far, or the default instance if it has none
   * @throws InvalidMessageException if that has ranges and is invalid
   */
  public synchronized Optional<LaunchProfile> finish(AppId app, LaunchProfile earlier) {
    if (earlier.getRangesCount() > 0) {
      Validation.checkProfile(earlier);
    }
    look(MAX_PAGES);
    List<WatchedFile> followed = files.stream().filter(file -> !file.isLost()).toList();
    if (closed || new Warmth(followed, pageBytes).isTooWarmGiven(earlier)) {
      return Optional.empty();
    }
    Map<String, WatchedFile> byPath = new LinkedHashMap<>();
    followed.forEach(file -> byPath.put(file.path, file));
    LaunchProfile profile =
        recording.toProfile(
            app, path -> Optional.ofNullable(byPath.get(path)).map(WatchedFile::describe));
    return profile.getRangesCount() == 0 ? Optional.empty() : Optional.of(profile);
  }

  /** Lets go of the files. A second call does nothing. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      files.forEach(WatchedFile::close);
    }
  }

  private static void watch(
      FileAccess access, FileGate gate, String path, Map<String, WatchedFile> byRealPath) {
    FileAccess.Handle handle;
    try {
      handle = access.locate(path);
    } catch (IOException e) {
      return;
    }
    boolean kept = false;
    try {
      long pages = WatchedFile.pagesOf(handle.sizeBytes(), access.pageSizeBytes());
      long room = MAX_PAGES - byRealPath.values().stream().mapToLong(file -> file.pageCount).sum();
      if (gate.refusal(handle, FileRange.getDefaultInstance()).isEmpty()
          && pages <= room
          && !byRealPath.containsKey(handle.realPath())) {
        byRealPath.put(handle.realPath(), new WatchedFile(path, handle, (int) pages));
        kept = true;
      }
    } catch (IOException ignored) {
      // It is left to demand paging.
    } finally {
      if (!kept) {
        WatchedFile.release(handle);
      }
    }
  }

  /** Goes on from where the last look stopped, at most once round. */
  private void look(int maxPages) {
    int pagesLeft = maxPages;
    for (int i = 0; i < slices.size() && !closed; i++) {
      Slice slice = slices.get(nextSlice);
      pagesLeft -= slice.pageCount();
      if (pagesLeft < 0) {
        return;
      }
      WatchedFile file = slice.file();
      addRuns(file, slice.firstPage(), file.arrivals(slice.firstPage(), slice.pageCount()));
      nextSlice = (nextSlice + 1) % slices.size();
    }
  }

  private void addRuns(WatchedFile file, long firstPage, BitSet pages) {
    for (int from = pages.nextSetBit(0); from >= 0 && runs < MAX_RUNS; runs++) {
      int to = pages.nextClearBit(from);
      recording.add(file.path, (firstPage + from) * pageBytes, (long) (to - from) * pageBytes);
      from = pages.nextSetBit(to);
    }
  }
}
