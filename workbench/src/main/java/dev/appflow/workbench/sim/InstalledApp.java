package dev.appflow.workbench.sim;

import com.google.common.base.Suppliers;
import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.RangeList;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.FileLayout;
import dev.appflow.workbench.model.FileLayout.Piece;
import dev.appflow.workbench.model.LaunchRecorder;
import dev.appflow.workbench.model.Reads;
import dev.appflow.workbench.proto.AppBehaviour;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** An app on the device's storage: its files, as chunks of the page cache. */
final class InstalledApp {
  private static final int MAX_REMEMBERED_LISTS = 32;

  private record Extent(long offsetBytes, long lengthBytes, int piece) {}

  final AppId id;
  final AppSpec spec;
  final AppBehaviour behaviour;
  final LaunchRecorder recorder;
  private final List<Piece> pieces;
  private final int pageSizeBytes;

  /** Built when a policy first names ranges, which many never do. */
  private final Supplier<Map<String, List<Extent>>> extentsByPath =
      Suppliers.memoize(this::indexExtents);

  private final List<Chunk> chunks = new ArrayList<>();
  private final List<Chunk> hotChunks = new ArrayList<>();

  /** Policies send the same list objects again and again. */
  private final IdentityHashMap<RangeList, List<Chunk>> resolved = new IdentityHashMap<>();

  InstalledApp(AppSpec spec, AppBehaviour behaviour, int pageSizeBytes) {
    this(spec, behaviour, pageSizeBytes, FileLayout.of(spec, behaviour));
  }

  private InstalledApp(
      AppSpec spec, AppBehaviour behaviour, int pageSizeBytes, List<Piece> pieces) {
    this.spec = spec;
    this.behaviour = behaviour;
    this.pageSizeBytes = pageSizeBytes;
    this.pieces = pieces;
    id = AppIds.of(0, spec.name());
    recorder = new LaunchRecorder(id, pieces);
    reboot();
  }

  /** Returns the same app for another device, with nothing cached. */
  InstalledApp freshCopy() {
    return new InstalledApp(spec, behaviour, pageSizeBytes, pieces);
  }

  /** Starts again with nothing cached. */
  void reboot() {
    chunks.clear();
    hotChunks.clear();
    resolved.clear();
    for (Piece piece : pieces) {
      long pages = (piece.ranges().get(0).getLengthBytes() + pageSizeBytes - 1) / pageSizeBytes;
      Chunk chunk = new Chunk(piece.ranges().size(), pages * pageSizeBytes);
      chunks.add(chunk);
      if (piece.hot()) {
        hotChunks.add(chunk);
      }
    }
  }

  List<Chunk> coldReads(int launchNumber) {
    List<Chunk> reads = new ArrayList<>(chunks.size());
    for (int piece : Reads.ofColdLaunch(pieces, spec, launchNumber)) {
      reads.add(chunks.get(piece));
      recorder.saw(piece);
    }
    return reads;
  }

  List<Chunk> hotReads() {
    return hotChunks;
  }

  /** Returns the chunks that these ranges overlap, in the ranges' order. */
  List<Chunk> resolve(RangeList ranges) {
    if (resolved.size() > MAX_REMEMBERED_LISTS) {
      resolved.clear();
    }
    return resolved.computeIfAbsent(ranges, this::lookUp);
  }

  private Map<String, List<Extent>> indexExtents() {
    Map<String, List<Extent>> byPath = new HashMap<>();
    for (int i = 0; i < pieces.size(); i++) {
      for (FileRange range : pieces.get(i).ranges()) {
        byPath
            .computeIfAbsent(range.getPath(), unused -> new ArrayList<>(1))
            .add(new Extent(range.getOffsetBytes(), range.getLengthBytes(), i));
      }
    }
    return byPath;
  }

  private List<Chunk> lookUp(RangeList ranges) {
    Map<String, List<Extent>> byPath = extentsByPath.get();
    List<Chunk> found = new ArrayList<>();
    boolean[] isFound = new boolean[chunks.size()];
    for (FileRange range : ranges.getRangesList()) {
      for (Extent extent : byPath.getOrDefault(range.getPath(), List.of())) {
        if (!isFound[extent.piece()]
            && extent.offsetBytes() < range.getOffsetBytes() + range.getLengthBytes()
            && range.getOffsetBytes() < extent.offsetBytes() + extent.lengthBytes()) {
          isFound[extent.piece()] = true;
          found.add(chunks.get(extent.piece()));
        }
      }
    }
    return found;
  }
}
