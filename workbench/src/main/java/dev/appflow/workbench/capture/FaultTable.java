package dev.appflow.workbench.capture;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNullElse;

import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.Row;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TableReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A launch's page faults, as android-fault-visualizer writes them.
 *
 * <p>Two of its columns are ignored. {@code zip_entry_name} is only a label: the offset counts from
 * the start of the APK all the same. And a fault that is not {@code is_major} found a page that
 * readahead had fetched, which the launch needs no less.
 */
final class FaultTable implements Capture {
  private static final Column OFFSET = Column.required("offset", "offset", "offset_bytes");
  private static final Column TIME = Column.optional("ts", "ts");
  private static final Column PROCESS = Column.optional("process_name", "process_name");
  private static final TableReader.Layout LAYOUT =
      new TableReader.Layout(
          List.of(FileSizes.FILE, OFFSET, TIME, PROCESS),
          50_000_000,
          ", or give a table of file sizes with --sizes");
  private static final Pattern HEADER =
      Pattern.compile("(?im)^(?=.{0,500}(file|path))(?=.{0,500}offset)[^<{}=\\r\\n]{0,1000}$");
  private static final Pattern TRACE = Pattern.compile("(?i)# tracer:|<html|mm_filemap_");
  private static final SkipReason NO_FILE = new SkipReason("no_file", "fault outside any file");

  private record Fault(long time, String process, String path, long offsetBytes) {}

  private final String name;
  private final int pageBytes;
  private final ReadLog log;
  private final List<Fault> faults = new ArrayList<>();

  private FaultTable(TableReader table, int pageBytes) {
    name = table.name();
    log = table.log();
    this.pageBytes = pageBytes;
    Map<String, String> shared = new HashMap<>();
    for (Row row; (row = table.next()) != null; ) {
      String path = row.get(FileSizes.FILE);
      if (!path.startsWith("/")) {
        log.skip(NO_FILE, row.line(), path);
        continue;
      }
      Capture.READS.check(faults.size() + 1, name);
      faults.add(
          new Fault(
              table.header().has(TIME) ? WholeNumbers.time(row, TIME) : 0,
              shared.computeIfAbsent(row.get(PROCESS), first -> first),
              shared.computeIfAbsent(path, first -> first),
              WholeNumbers.bytes(row, OFFSET)));
    }
    if (faults.isEmpty()) {
      throw new InputException(name + ": has no fault in a file; give rows with a full path");
    }
    faults.sort(comparingLong(Fault::time));
  }

  static boolean recognises(String head) {
    String ascii = head.replace("\0", ""); // Whatever the encoding.
    return HEADER.matcher(ascii).find() && !TRACE.matcher(ascii).find();
  }

  static FaultTable read(Source source, @Nullable Charset encoding, @Nullable Integer pageBytes) {
    try (TableReader table = TableReader.open(source, encoding, LAYOUT)) {
      return new FaultTable(table, requireNonNullElse(pageBytes, CaptureImport.SMALL_PAGE_BYTES));
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<String> launchedPackage() {
    Map<String, Long> counts = new HashMap<>();
    for (Fault fault : faults) {
      Tasks.packageOf(fault.process).ifPresent(app -> counts.merge(app, 1L, Long::sum));
    }
    return LeftOut.largest(counts, 1).stream().findFirst();
  }

  @Override
  public RecordedLaunch toLaunch(Target target, FileSizes sizes) {
    if (!target.pids().isEmpty()) {
      log.note("--pid does not apply to a table of faults; its processes are chosen by name");
    }
    String app = target.packageName();
    LaunchBuilder launch = new LaunchBuilder(name, "faults", log);
    for (Fault fault : faults) {
      if (!target.isNamed()
          || fault.process.isEmpty()
          || fault.process.equals(app)
          || fault.process.startsWith(app + ":")) {
        long pageStart = fault.offsetBytes - fault.offsetBytes % pageBytes;
        launch.read(fault.path, sizes.of(fault.path), pageStart, pageBytes);
      } else {
        launch.leaveOut(LeftOut.OTHER_PROCESS, fault.process, pageBytes);
      }
    }
    long unsized =
        launch.paths().stream()
            .filter(path -> sizes.of(path) == LaunchBuilder.UNKNOWN_SIZE)
            .count();
    if (unsized > 0 && !sizes.isEmpty()) {
      log.note(
          "--sizes lacks %s of its %s files; is it of the same install?"
              .formatted(unsized, launch.paths().size()));
    }
    return launch.build(app, target.user());
  }
}
