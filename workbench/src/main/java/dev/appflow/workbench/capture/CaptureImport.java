package dev.appflow.workbench.capture;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.Source;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns files captured on a device into launches of one app. */
public final class CaptureImport {
  static final int SMALL_PAGE_BYTES = 4 << 10;
  static final int LARGE_PAGE_BYTES = 16 << 10;

  /** The page sizes, in bytes, that an arm64 kernel may have. */
  public static final List<Integer> PAGE_SIZES =
      List.of(SMALL_PAGE_BYTES, LARGE_PAGE_BYTES, 64 << 10);

  /**
   * What to import. A file may be "-", for standard input; what is null is detected.
   *
   * @param captures a launch each
   * @param inodeMaps one for all the traces, or one for each
   * @param fallbackName stands for the package if nothing names one
   */
  public record Request(
      List<String> captures,
      List<String> inodeMaps,
      List<String> sizeTables,
      @Nullable String packageName,
      String fallbackName,
      @Nullable Integer user,
      Set<Integer> pids,
      @Nullable Integer pageBytes,
      @Nullable Charset encoding) {}

  private final Request request;
  private final Consumer<String> notes;
  private final List<Trace> traces = new ArrayList<>();

  private CaptureImport(Request request, Consumer<String> notes) {
    this.request = request;
    this.notes = notes;
  }

  /**
   * Returns a launch for each capture, or throws {@link InputException}.
   *
   * @param notes takes the remarks that concern no single launch
   */
  public static List<RecordedLaunch> read(Request request, Consumer<String> notes) {
    return new CaptureImport(request, notes).read();
  }

  private List<RecordedLaunch> read() {
    List<Capture> captures = request.captures.stream().map(this::readCapture).toList();
    readInodeMaps();
    FileSizes sizes = new FileSizes();
    for (String file : request.sizeTables) {
      Source source = Source.open(file);
      passOn(source.name(), sizes.read(source, request.encoding));
    }
    Capture.Target target = targetOf(captures);
    return captures.stream().map(capture -> capture.toLaunch(target, sizes)).toList();
  }

  private Capture readCapture(String file) {
    try (Source source = Source.open(file)) {
      String head = source.peek();
      if (head.isEmpty()) {
        throw new InputException(source.name() + ": is empty; capture or copy it again");
      }
      boolean isPerfetto = PerfettoReader.recognises(head);
      if (!isPerfetto && FaultTable.recognises(head)) {
        return FaultTable.read(source, request.encoding, request.pageBytes);
      }
      Trace trace =
          isPerfetto
              ? PerfettoReader.read(source, request.pageBytes)
              : FtraceReader.read(source, request.pageBytes);
      traces.add(trace);
      return new TraceCapture(trace);
    }
  }

  private void readInodeMaps() {
    List<String> maps = request.inodeMaps;
    if (traces.isEmpty() && !maps.isEmpty()) {
      notes.accept("--inodes is not used: tables of faults name their files");
    } else if (maps.size() == 1) {
      readInodeMap(maps.get(0), traces);
    } else if (maps.size() == traces.size()) {
      for (int i = 0; i < maps.size(); i++) {
        readInodeMap(maps.get(i), List.of(traces.get(i)));
      }
    } else if (!maps.isEmpty()) {
      throw new InputException(
          "--inodes is given %s times; give it once, or once for each trace (%s)"
              .formatted(maps.size(), traces.size()));
    } else {
      traces.forEach(CaptureImport::requireOwnPaths);
    }
  }

  private static void requireOwnPaths(Trace trace) {
    if (trace.paths().isEmpty()) {
      throw new InputException(
          "%s: names files only by inode; give --inodes inodes.txt, made in the same boot with: %s"
              .formatted(trace.name(), InodeMap.HOW_TO_LIST));
    }
  }

  private void readInodeMap(String file, List<Trace> served) {
    Set<Inode> wanted = new HashSet<>();
    served.forEach(trace -> trace.events().forEach(event -> wanted.add(event.inode())));
    try (Source source = Source.open(file)) {
      ReadLog log = new ReadLog();
      InodeMap map = InodeMap.read(source, request.encoding, wanted, log);
      served.forEach(trace -> trace.paths().overrideWith(map));
      passOn(source.name(), log);
    }
  }

  private Capture.Target targetOf(List<Capture> captures) {
    String packageName = request.packageName == null ? inferPackage(captures) : request.packageName;
    if (packageName == null) {
      notes.accept(
          "no capture names the app, so the profile calls it %s; a device needs --app PACKAGE"
              .formatted(quote(request.fallbackName)));
    }
    return new Capture.Target(
        requireNonNullElse(packageName, request.fallbackName),
        packageName != null,
        request.user,
        request.pids);
  }

  private static @Nullable String inferPackage(List<Capture> captures) {
    Map<String, String> captureByPackage = new LinkedHashMap<>();
    for (Capture capture : captures) {
      capture.launchedPackage().ifPresent(app -> captureByPackage.putIfAbsent(app, capture.name()));
    }
    if (captureByPackage.size() > 1) {
      throw new InputException(
          captureByPackage.entrySet().stream()
                  .map(found -> found.getValue() + " is a launch of " + found.getKey())
                  .collect(joining(", and "))
              + "; a profile is of one app, so import them apart or give --app");
    }
    return Iterables.getFirst(captureByPackage.keySet(), null);
  }

  private void passOn(String file, ReadLog log) {
    LaunchBuilder.notesOf(log).forEach(note -> notes.accept(file + ": " + note));
  }
}
