package dev.appflow.kernel.reclaim;

import com.google.common.collect.ImmutableList;
import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.reclaim.MemoryCalls.HeldFile;
import dev.appflow.kernel.reclaim.ModuleControl.Range;
import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Protect;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Protection by the module: one of its sets for each app, filled a batch at a time. */
final class ModuleProtector implements Protector {
  private static final class ProtectedSet {
    final int number;
    final long untilMs;
    Iterator<FileRange> unsent;

    ProtectedSet(int number, Lease<Protect> lease) {
      this.number = number;
      untilMs = lease.untilMs();
      unsent = lease.request().getRanges().getRangesList().iterator();
    }
  }

  private final ModuleControl module;
  private final GatedFiles files;
  private final int pageBytes;
  private final Tally<ReclaimCounter> tally;
  private final Map<AppId, ProtectedSet> sets = new LinkedHashMap<>();
  private int lastNumber;

  ModuleProtector(
      ModuleControl module, GatedFiles files, int pageBytes, Tally<ReclaimCounter> tally) {
    this.module = module;
    this.files = files;
    this.pageBytes = pageBytes;
    this.tally = tally;
  }

  @Override
  public void protect(Lease<Protect> lease) {
    sets.put(lease.request().getApp(), new ProtectedSet(++lastNumber, lease));
  }

  @Override
  public void release(AppId app) throws IOException {
    ProtectedSet set = sets.remove(app);
    if (set != null) {
      module.release(set.number);
    }
  }

  @Override
  public void releaseAll() throws IOException {
    sets.clear();
    module.releaseAll();
  }

  @Override
  public long step(long nowMs) throws IOException {
    for (ProtectedSet set : sets.values()) {
      if (set.unsent.hasNext()) {
        try {
          send(set, set.untilMs - nowMs, nextBatch(set));
        } finally {
          files.closeAll();
        }
        return nowMs;
      }
    }
    return Long.MAX_VALUE;
  }

  private List<Range> nextBatch(ProtectedSet set) {
    List<Range> batch = new ArrayList<>();
    while (set.unsent.hasNext() && batch.size() < ModuleControl.MAX_RANGES && !files.isFull()) {
      open(set.unsent.next())
          .ifPresentOrElse(batch::add, () -> tally.count(ReclaimCounter.SKIPPED_RANGES));
    }
    return batch;
  }

  private Optional<Range> open(FileRange range) {
    Optional<HeldFile> file = files.admit(range);
    if (file.isEmpty()) {
      return Optional.empty();
    }
    long offsetBytes = range.getOffsetBytes();
    long bytes = Math.min(range.getLengthBytes(), file.get().handle().sizeBytes() - offsetBytes);
    try {
      return Optional.of(new Range(file.get().descriptor(), offsetBytes, bytes));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Returns false if the cap was reached, which ends the set. */
  private boolean send(ProtectedSet set, long leaseMs, List<Range> batch) throws IOException {
    Optional<RefusedException> refusal = offer(set, leaseMs, batch);
    if (refusal.isEmpty()) {
      return true;
    }
    if (refusal.get().errno() == RefusedException.ENOSPC) {
      set.unsent = Collections.emptyIterator();
      tally.count(ReclaimCounter.CAPPED_PROTECTIONS);
      offer(set, leaseMs, firstBytes(batch, module.roomBytes()))
          .ifPresent(e -> tally.note("the module refused what should fit: " + e.getMessage()));
      return false;
    }
    if (batch.size() == 1) {
      tally.count(ReclaimCounter.SKIPPED_RANGES);
      tally.note("the module refused a range: " + refusal.get().getMessage());
      return true;
    }
    // A command is all or nothing, and one file that the module will not take must not cost the
    // rest.
    for (Range range : batch) {
      if (!send(set, leaseMs, ImmutableList.of(range))) {
        return false;
      }
    }
    return true;
  }

  private Optional<RefusedException> offer(ProtectedSet set, long leaseMs, List<Range> batch)
      throws IOException {
    try {
      if (!batch.isEmpty()) {
        module.protect(set.number, leaseMs, batch);
      }
    } catch (RefusedException e) {
      return Optional.of(e);
    }
    long bytes = 0;
    for (Range range : batch) {
      bytes += wholePageBytes(range);
    }
    tally.add(ReclaimCounter.PROTECTED_BYTES, bytes);
    return Optional.empty();
  }

  private List<Range> firstBytes(List<Range> batch, long roomBytes) {
    List<Range> fitting = new ArrayList<>();
    long leftBytes = roomBytes / pageBytes * pageBytes;
    for (Range range : batch) {
      if (leftBytes <= 0) {
        break;
      }
      long bytes = Math.min(range.lengthBytes(), leftBytes - range.offsetBytes() % pageBytes);
      fitting.add(new Range(range.descriptor(), range.offsetBytes(), bytes));
      leftBytes -= wholePageBytes(range);
    }
    return fitting;
  }

  private long wholePageBytes(Range range) {
    long bytes = range.offsetBytes() % pageBytes + range.lengthBytes();
    return (bytes + pageBytes - 1) / pageBytes * pageBytes;
  }
}
