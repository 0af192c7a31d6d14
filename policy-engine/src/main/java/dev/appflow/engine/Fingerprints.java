package dev.appflow.engine;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.ReasonCode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Fingerprints the decisions of one log segment.
 *
 * <p>No name goes into a fingerprint, which would change when names are hashed and would let them
 * be guessed. A package or process counts by its order of first appearance in the checkpoint and
 * events, and a path by its position in the app's profile.
 */
final class Fingerprints {
  private final Map<String, String> numbers = new LinkedHashMap<>();
  private final Renamer numbering = new Renamer(this::number, this::number, null);

  Fingerprints(Checkpoint start) {
    CheckpointRenamer.rename(start, numbering);
  }

  /** Call it for every event, in order, with the engine's profiles as they are just after it. */
  List<Long> of(Event event, Decisions answer, Function<AppId, Optional<LaunchProfile>> profiles) {
    numbering.event(event);
    List<Long> fingerprints = new ArrayList<>(answer.getDecisionsCount());
    for (Decision decision : answer.getDecisionsList()) {
      fingerprints.add(of(decision, profiles));
    }
    return fingerprints;
  }

  private long of(Decision d, Function<AppId, Optional<LaunchProfile>> profiles) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    Decision.Builder rest = d.toBuilder();
    if (d.hasPreload()) {
      putRanges(hasher, d.getPreload().getRanges(), profiles.apply(d.getPreload().getApp()));
      rest.setPreload(d.getPreload().toBuilder().clearRanges());
    } else if (d.hasProtect()) {
      putRanges(hasher, d.getProtect().getRanges(), profiles.apply(d.getProtect().getApp()));
      rest.setProtect(d.getProtect().toBuilder().clearRanges());
    }
    if (d.getReason().getCode() == ReasonCode.REASON_CODE_ENGINE_FAULT) {
      // Each runtime words an exception in its own way.
      rest.setReason(d.getReason().toBuilder().clearDetail());
    }
    // Full and lite protobuf both write fields in the order of their numbers.
    return hasher.putBytes(numbering.decision(rest.build()).toByteArray()).hash().asLong();
  }

  /** A launch waits for this, so the ranges are not copied or serialized. */
  private static void putRanges(Hasher hasher, RangeList list, Optional<LaunchProfile> profile) {
    Map<String, Integer> positions = new LinkedHashMap<>();
    for (ProfiledFile file : profile.map(LaunchProfile::getFilesList).orElse(List.of())) {
      positions.putIfAbsent(file.getPath(), positions.size());
    }
    hasher.putLong(list.getTotalBytes()).putInt(list.getRangesCount());
    for (FileRange range : list.getRangesList()) {
      // A plan can outlive its profile; its paths then count in their own order.
      hasher
          .putInt(positions.computeIfAbsent(range.getPath(), unused -> positions.size()))
          .putLong(range.getOffsetBytes())
          .putLong(range.getLengthBytes())
          .putLong(range.hasFileSizeBytes() ? range.getFileSizeBytes() : -1)
          .putLong(range.hasFileModifiedTimeMs() ? range.getFileModifiedTimeMs() : -1);
    }
  }

  private String number(String name) {
    return numbers.computeIfAbsent(name, unused -> Integer.toString(numbers.size()));
  }
}
