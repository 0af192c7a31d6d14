package dev.appflow.workbench.sim;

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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
  private final Map<String, List<Extent>> extentsByPath = new HashMap<>();
  private final List<Chunk> chunks = new ArrayList<>();
  private final List<Chunk> hotChunks = new ArrayList<>();

  /** Policies send the same list objects again and again. */
  private final IdentityHashMap<RangeList, List<Chunk>> resolved = new IdentityHashMap<>();

  InstalledApp(AppSpec spec, AppBehaviour behaviour, int pageSizeBytes) {
    this.spec = spec;
    this.behaviour = behaviour;
    this.pageSizeBytes = pageSizeBytes;
    id = AppIds.of(0, spec.name());
    pieces = FileLayout.of(spec, behaviour);
    recorder = new LaunchRecorder(id, pieces);
    for (int i = 0; i < pieces.size(); i++) {
      for (FileRange range : pieces.get(i).ranges()) {
        extentsByPath
            .computeIfAbsent(range.getPath(), unused -> new ArrayList<>(1))
            .add(new Extent(range.getOffsetBytes(), range.getLengthBytes(), i));
      }
    }
    reboot();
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

  private List<Chunk> lookUp(RangeList ranges) {
    Set<Chunk> found = new LinkedHashSet<>();
    for (FileRange range : ranges.getRangesList()) {
      for (Extent extent : extentsByPath.getOrDefault(range.getPath(), List.of())) {
        if (extent.offsetBytes() < range.getOffsetBytes() + range.getLengthBytes()
            && range.getOffsetBytes() < extent.offsetBytes() + extent.lengthBytes()) {
          found.add(chunks.get(extent.piece()));
        }
      }
    }
    return new ArrayList<>(found);
  }
}
