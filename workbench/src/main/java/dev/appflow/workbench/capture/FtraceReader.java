package dev.appflow.workbench.capture;

import static java.util.Objects.requireNonNullElse;

import dev.appflow.kernel.profile.Recording;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Lines;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Skipped;
import dev.appflow.workbench.input.Source;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the kernel's trace text, bare or inside what atrace and systrace put around it. */
final class FtraceReader {
  private static final String PAGE_EVENT = "mm_filemap_add_to_page_cache";

  /** Name and thread; then, as the options have it, process, CPU and flags; time; event. */
  private static final Pattern LINE =
      Pattern.compile(
          """
          \\s*+ (?<name>.{0,64}?) - (?<tid>\\d{1,9}) \\s++
          (?: \\( \\s*+ (?:(?<pid>\\d{1,9})|-++) \\) \\s++ )?
          \\[\\d++] \\s++ (?:\\S{4,8}\\s++)?
          (?<seconds>\\d{1,10}) \\. (?<fraction>\\d{1,9}) : \\s++ (?<event>\\w++) : \\s*+""",
          Pattern.COMMENTS);

  /** Up to Linux 5.16 with page=, and since with order=. The inode is in hexadecimal. */
  private static final Pattern PAGE =
      Pattern.compile(
          """
          dev[\\s=] (?<major>\\d{1,4}) : (?<minor>\\d{1,7}) \\s+ ino[\\s=] (?<inode>\\p{XDigit}{1,16})
          \\s+ (?:page=(?<page>\\s*\\S+)\\s+)? pfn=\\w+ \\s+ ofs=(?<offset>\\d{1,18})
          (?:\\s+ order=(?<order>1?\\d))? \\s* (?:\\\\n\\\\)?""",
          Pattern.COMMENTS);

  /** F2FS's form and ext4's. Here the inode is decimal. */
  private static final Pattern WRITE =
      Pattern.compile(
          """
          dev[\\s=(]+ (?<major>\\d{1,4}) , (?<minor>\\d{1,7}) [\\s),]+ ino[\\s=]+ (?<inode>\\d{1,18})
          [\\s,]+ pos[\\s=]+ (?<offset>\\d{1,18}) [\\s,]+ len[\\s=]+ (?<length>\\d{1,10})""",
          Pattern.COMMENTS);

  private static final Pattern NEW_TASK =
      Pattern.compile("pid=(?<tid>\\d{1,9}) .*clone_flags=(?<flags>\\p{XDigit}{1,15})");
  private static final Pattern RENAME =
      Pattern.compile("(?:pid=(?<tid>\\d{1,9}) )?oldcomm=.* newcomm=(?<name>.*) oom_score_adj");
  private static final Pattern LOSS =
      Pattern.compile(
          "# entries-in-buffer/entries-written: (\\d+)/(?!\\1\\b)\\d"
              + "|CPU:\\d+ \\[LOST |#+ CPU \\d+ buffer started");
  private static final SkipReason MALFORMED =
      new SkipReason("malformed", "page-cache event that is cut short or garbled");

  /** The least device number, as stat(2) packs it, of a block device: the first loop device. */
  private static final long FIRST_BLOCK_DEVICE = 7 << 8;

  private static final int OFFSETS_TO_JUDGE_PAGE_SIZE = 16;

  /**
   * A page-cache event as printed. The page size that gives its length is known only at the end.
   */
  private record Folio(long timeNs, int tid, Inode inode, long offset, int order) {}

  private final String name;
  private final List<Folio> folios = new ArrayList<>();
  private final List<Trace.Event> events = new ArrayList<>();
  private final Tasks tasks = new Tasks();
  private final ReadLog log = new ReadLog();
  private boolean isTrace;
  private boolean hasOrders;
  private boolean fromTraceconv;

  private FtraceReader(String name) {
    this.name = name;
  }

  static Trace read(Source source, @Nullable Integer givenPageBytes) {
    FtraceReader reader = new FtraceReader(source.name());
    Lines lines = Lines.ofLog(source);
    for (String text; (text = lines.next()) != null; ) {
      reader.readLine(text, lines.number());
      Capture.READS.check(reader.folios.size() + reader.events.size(), reader.name);
    }
    return reader.toTrace(givenPageBytes, lines.endedMidLine());
  }

  private void readLine(String text, long number) {
    Matcher line = LINE.matcher(text);
    boolean understood = line.lookingAt() && readEvent(line, text.substring(line.end()));
    if (understood) {
      return;
    }
    isTrace |= text.startsWith("# tracer:");
    if (text.contains(PAGE_EVENT + ":")) {
      log.skip(
          MALFORMED,
          number,
          text.substring(text.indexOf(PAGE_EVENT) + PAGE_EVENT.length() + 1).strip());
    } else if (LOSS.matcher(text).lookingAt()) {
      log.note(Trace.LOST_EVENTS);
    }
  }

  private boolean readEvent(Matcher line, String fields) {
    isTrace = true;
    int tid = Integer.parseInt(line.group("tid"));
    if (!line.group("name").startsWith("<")) {
      tasks.addThreadName(tid, line.group("name"));
    }
    if (line.group("pid") != null) {
      tasks.addThread(tid, Integer.parseInt(line.group("pid")));
    }
    switch (line.group("event")) {
      case PAGE_EVENT -> {
        return readFolio(timeNs(line), tid, PAGE.matcher(fields));
      }
      case "f2fs_write_begin", "ext4_write_begin", "ext4_da_write_begin" ->
          readWrite(timeNs(line), tid, WRITE.matcher(fields));
      case "task_newtask" -> readNewTask(tid, NEW_TASK.matcher(fields));
      case "task_rename" -> readRename(tid, RENAME.matcher(fields));
      case "tracing_mark_write" -> tasks.addMarker(fields);
      default -> {}
    }
    return true;
  }

  private boolean readFolio(long timeNs, int tid, Matcher page) {
    if (!page.matches()) {
      return false;
    }
    String order = page.group("order");
    long offset = number(page, "offset");
    if (offset % CaptureImport.SMALL_PAGE_BYTES != 0 || (hasOrders && order == null)) {
      return false;
    }
    hasOrders = order != null;
    long major = number(page, "major");
    long minor = number(page, "minor");
    long number = Long.parseUnsignedLong(page.group("inode"), 16);
    // Perfetto's traceconv splits stat's device number as if it were the kernel's: 253:2 is
    // 0:64770.
    boolean converted =
        minor >= FIRST_BLOCK_DEVICE && Objects.equals(page.group("page"), "0000000000000000");
    fromTraceconv |= converted;
    Inode inode =
        converted ? new Inode(major << 20 | minor, number) : Inode.of(major, minor, number);
    folios.add(new Folio(timeNs, tid, inode, offset, order == null ? 0 : Integer.parseInt(order)));
    return true;
  }

  private void readWrite(long timeNs, int tid, Matcher write) {
    if (write.lookingAt()) {
      Inode inode =
          Inode.of(number(write, "major"), number(write, "minor"), number(write, "inode"));
      events.add(
          new Trace.Event(
              timeNs,
              tid,
              inode,
              number(write, "offset"),
              number(write, "length"),
              /* isWrite= */ true));
    }
  }

  private void readNewTask(int tid, Matcher task) {
    if (task.lookingAt()) {
      tasks.addClone(
          tid, Integer.parseInt(task.group("tid")), Long.parseLong(task.group("flags"), 16));
    }
  }

  private void readRename(int tid, Matcher task) {
    if (task.lookingAt()) {
      String renamed = task.group("tid");
      tasks.addThreadName(renamed == null ? tid : Integer.parseInt(renamed), task.group("name"));
    }
  }

  private Trace toTrace(@Nullable Integer givenPageBytes, boolean endedMidLine) {
    if (folios.isEmpty() && !log.skipped().isEmpty()) {
      Skipped first = log.skipped().get(0);
      throw InputException.at(
          name,
          first.firstLine(),
          "no page-cache event is in the kernel's form 'TASK-TID [CPU] SECONDS: %s: dev 253:2 ino e ... ofs=4096'; give the trace as it was captured"
              .formatted(PAGE_EVENT));
    }
    if (!isTrace) {
      throw new InputException(
          name
              + ": is not a Perfetto trace, ftrace text, or a table of page faults with file_name"
              + " and offset columns; capture a launch with tools/capture-launches.sh");
    }
    if (endedMidLine) {
      log.note("the last line has no end; if the trace is cut short, reads are missing");
    }
    int pageBytes = fromTraceconv ? convertedPageBytes(givenPageBytes) : pageBytes(givenPageBytes);
    for (Folio folio : folios) {
      long offsetBytes = Math.min(folio.offset, Recording.MAX_OFFSET_BYTES);
      if (fromTraceconv) {
        offsetBytes *= pageBytes / CaptureImport.SMALL_PAGE_BYTES;
      }
      events.add(
          new Trace.Event(
              folio.timeNs,
              folio.tid,
              folio.inode,
              offsetBytes,
              (long) pageBytes << folio.order,
              /* isWrite= */ false));
    }
    return new Trace(name, "ftrace", events, tasks, new InodeMap(), log);
  }

  /** traceconv prints offsets as if every page were of 4 KiB. */
  private int convertedPageBytes(@Nullable Integer given) {
    log.note(
        "this was converted from a Perfetto trace, and has lost its page size, large folios and"
            + " writes; give that trace instead");
    return requireNonNullElse(given, CaptureImport.SMALL_PAGE_BYTES);
  }

  private int pageBytes(@Nullable Integer given) {
    if (given != null) {
      if (!allAlignedTo(given)) {
        throw new InputException(
            name + ": has offsets inside pages of " + given + " bytes; drop --page-size");
      }
      return given;
    }
    long singlePages =
        folios.stream().filter(f -> f.order == 0).map(Folio::offset).distinct().count();
    if (singlePages >= OFFSETS_TO_JUDGE_PAGE_SIZE && allAlignedTo(CaptureImport.LARGE_PAGE_BYTES)) {
      log.note("every offset is a multiple of 16 KiB, so that is taken as the --page-size");
      return CaptureImport.LARGE_PAGE_BYTES;
    }
    return CaptureImport.SMALL_PAGE_BYTES;
  }

  private boolean allAlignedTo(int pageBytes) {
    return folios.stream().allMatch(folio -> folio.offset % pageBytes == 0);
  }

  private static long timeNs(Matcher line) {
    return new BigDecimal(line.group("seconds") + "." + line.group("fraction"))
        .movePointRight(9)
        .longValue();
  }

  private static long number(Matcher fields, String group) {
    return Long.parseLong(fields.group(group));
  }
}
