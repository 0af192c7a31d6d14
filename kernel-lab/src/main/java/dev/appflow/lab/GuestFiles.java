package dev.appflow.lab;

import static dev.appflow.workbench.model.Reads.interleave;

import dev.appflow.api.AppIds;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.FileLayout;
import dev.appflow.workbench.model.FileLayout.Piece;
import dev.appflow.workbench.model.LaunchRecorder;
import dev.appflow.workbench.model.Reads;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.AppBehaviour;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Makes real the files that the device model invents for a workload, and each launch's reads. */
final class GuestFiles {
  static final String MOUNT = "/data/";

  /** One range of a file under {@link #MOUNT}, which is either mapped or read. */
  record Read(String path, long offsetBytes, long lengthBytes, boolean mapped) {}

  /** What one launch reads if it is cold, if it is hot, and then while it is on screen. */
  record LaunchReads(List<Read> cold, List<Read> hot, List<Read> inUse) {}

  private static final long PAGE_BYTES = 4096;

  private final Workload workload;
  private final AppBehaviour behaviour;
  private final Map<String, Long> sizes = new LinkedHashMap<>();
  private final List<List<Read>> system;
  private final List<LaunchReads> launches = new ArrayList<>();

  GuestFiles(Workload workload, double systemFileMib) {
    this.workload = workload;
    behaviour = workload.catalog().behaviour();
    system = wholeFiles("system/", Units.bytes(systemFileMib), Reads.SYSTEM_PIECE_BYTES, true);
    for (int launch = 0; launch < workload.history().size(); launch++) {
      launches.add(readsOf(launch));
    }
  }

  LaunchReads reads(int launch) {
    return launches.get(launch);
  }

  List<String> paths() {
    return List.copyOf(sizes.keySet());
  }

  /** Returns a recording of this launch, if it is cold. */
  LaunchProfile profile(int launch) {
    AppSpec app = app(launch);
    List<Piece> pieces = FileLayout.of(app, behaviour);
    LaunchRecorder recorder = new LaunchRecorder(AppIds.of(0, app.name()), pieces);
    recorder.start(true);
    Arrays.stream(Reads.ofColdLaunch(pieces, app, launch)).forEach(recorder::saw);
    LaunchProfile.Builder profile = recorder.finish().orElseThrow().toBuilder();
    profile.getFilesBuilderList().forEach(f -> f.setPath(MOUNT + path(app, f.getPath())));
    return profile.build();
  }

  /** Writes every file, without holes: reading one would cost no I/O. */
  void write(Path directory) throws IOException {
    byte[] noise = new byte[Units.MIB];
    new SplittableRandom(1).nextBytes(noise);
    for (Map.Entry<String, Long> file : sizes.entrySet()) {
      Path path = directory.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      try (OutputStream out = Files.newOutputStream(path)) {
        for (long left = file.getValue(); left > 0; left -= noise.length) {
          out.write(noise, 0, (int) Math.min(left, noise.length));
        }
      }
    }
  }

  private LaunchReads readsOf(int launch) {
    AppSpec app = app(launch);
    List<Piece> pieces = FileLayout.of(app, behaviour);
    List<List<Read>> cold =
        Arrays.stream(Reads.ofColdLaunch(pieces, app, launch))
            .mapToObj(i -> reads(app, pieces.get(i)))
            .toList();
    List<List<Read>> hot = pieces.stream().filter(Piece::hot).map(p -> reads(app, p)).toList();
    List<List<Read>> shared = Reads.ofSystem(system, behaviour, launch);
    List<List<Read>> unpredictable =
        wholeFiles(
            "once/" + launch + "-start",
            Units.percentOf(app.fileBytes(), behaviour.getUnpredictablePercent()),
            Reads.UNPREDICTABLE_PIECE_BYTES,
            false);
    List<List<Read>> inUse = interleave(system, hot);
    inUse.addAll(wholeFiles("once/" + launch + "-use", contentBytes(launch), Units.MIB, false));
    return new LaunchReads(
        flat(interleave(interleave(cold, unpredictable), shared)),
        flat(interleave(hot, shared)),
        flat(inUse));
  }

  /** Segments scattered over a file stand for code, and are mapped. The rest is read. */
  private List<Read> reads(AppSpec app, Piece piece) {
    List<Read> reads = new ArrayList<>();
    for (FileRange range : piece.ranges()) {
      String path = path(app, range.getPath());
      boolean mapped = piece.ranges().size() > 1 && range.getLengthBytes() < piece.fileSizeBytes();
      sizes.put(path, piece.fileSizeBytes());
      reads.add(new Read(path, range.getOffsetBytes(), range.getLengthBytes(), mapped));
    }
    return reads;
  }

  private List<List<Read>> wholeFiles(String prefix, long bytes, long fileBytes, boolean mapped) {
    List<List<Read>> files = new ArrayList<>();
    for (long left = bytes / PAGE_BYTES * PAGE_BYTES; left > 0; left -= fileBytes) {
      String path = prefix + files.size();
      long size = Math.min(left, fileBytes);
      sizes.put(path, size);
      files.add(List.of(new Read(path, 0, size, mapped)));
    }
    return files;
  }

  private long contentBytes(int launch) {
    int next = Math.min(launch + 1, workload.history().size() - 1);
    long onScreenMs = workload.history().timeMs(next) - workload.history().timeMs(launch);
    return Units.bytes(behaviour.getContentMibPerMinute() * onScreenMs / 60_000);
  }

  private AppSpec app(int launch) {
    return workload.catalog().spec(workload.history().app(launch));
  }

  private static String path(AppSpec app, String file) {
    return "apps/" + app.name() + "/" + file;
  }

  private static List<Read> flat(List<List<Read>> pieces) {
    return pieces.stream().flatMap(List::stream).toList();
  }
}
