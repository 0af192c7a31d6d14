package dev.appflow.workbench.capture;

import static java.util.Comparator.comparingLong;

import com.google.common.collect.Lists;
import dev.appflow.kernel.profile.Recording;
import dev.appflow.workbench.input.ReadLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Estimates the folio sizes that Perfetto leaves out.
 *
 * <p>Since Linux 5.17 one event may stand for 2^order pages. A folio is aligned to its size both in
 * the file and in memory, and readahead adds folios back to back. So a folio is taken to reach as
 * far as the next that its thread added to the file, if that distance is a power of two to which
 * both its index and its page frame are aligned. The last folio of a run still counts as one page,
 * and a gap of pages that were already cached can pass for a folio by chance.
 */
final class LargeFolios {
  private static final long MAX_FOLIO_BYTES = 2 << 20;
  private static final Pattern RELEASE = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})");

  /** The first page of a folio. */
  record Head(long timeNs, int tid, Inode inode, long pageIndex, long pageFrame) {}

  private record Reader(int tid, Inode inode) {}

  private LargeFolios() {}

  static List<Trace.Event> toEvents(
      List<Head> heads, String kernelRelease, int pageBytes, ReadLog log) {
    boolean possible = mayUseLargeFolios(kernelRelease);
    List<Head> inOrder = heads.stream().sorted(comparingLong(Head::timeNs)).toList();
    Map<Reader, Head> following = new HashMap<>();
    List<Trace.Event> events = new ArrayList<>();
    long estimatedBytes = 0;
    for (Head head : Lists.reverse(inOrder)) {
      Head next = possible ? following.put(new Reader(head.tid, head.inode), head) : null;
      long lengthBytes = (next == null ? 1 : pagesOf(head, next, pageBytes)) * pageBytes;
      estimatedBytes += lengthBytes - pageBytes;
      // The index is unsigned, and what lies beyond any file is left out later.
      long pageIndex =
          head.pageIndex < 0
              ? Recording.MAX_OFFSET_BYTES
              : Math.min(head.pageIndex, Recording.MAX_OFFSET_BYTES);
      events.add(
          new Trace.Event(
              head.timeNs,
              head.tid,
              head.inode,
              pageIndex * pageBytes,
              lengthBytes,
              /* isWrite= */ false));
    }
    if (possible) {
      log.note(
          String.format(
              Locale.ROOT,
              "this kernel may use large folios, whose size Perfetto omits: %,d bytes of the trace"
                  + " are estimated from alignment, and more may be missing; atrace's text is exact",
              estimatedBytes));
    }
    return Lists.reverse(events);
  }

  private static long pagesOf(Head head, Head next, int pageBytes) {
    long pages = next.pageIndex - head.pageIndex;
    boolean fits =
        pages > 0
            && pages <= MAX_FOLIO_BYTES / pageBytes
            && Long.bitCount(pages) == 1
            && ((head.pageIndex | head.pageFrame) & (pages - 1)) == 0;
    return fits ? pages : 1;
  }

  private static boolean mayUseLargeFolios(String kernelRelease) {
    Matcher release = RELEASE.matcher(kernelRelease);
    return release.lookingAt()
        && Integer.parseInt(release.group(1)) * 1000 + Integer.parseInt(release.group(2)) >= 5_017;
  }
}
