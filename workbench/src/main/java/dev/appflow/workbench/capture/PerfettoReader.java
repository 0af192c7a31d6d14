package dev.appflow.workbench.capture;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Longs;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import dev.appflow.kernel.profile.Recording;
import dev.appflow.workbench.capture.LargeFolios.Head;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.proto.Perfetto;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a Perfetto trace a packet at a time, and keeps only what a launch profile needs. */
final class PerfettoReader {
  private static final int PACKET_TAG = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int MAX_PACKET_BYTES = 16 << 20;

  /** Text may start with a line feed too, but no control character follows unless it is UTF-16. */
  private static final Pattern START =
      Pattern.compile("(?s)\\n[^\\x00].{0,255}?[\\x01-\\x08\\x0e-\\x1a]");

  private final String name;
  private final List<Head> heads = new ArrayList<>();
  private final List<Trace.Event> writes = new ArrayList<>();
  private final Tasks tasks = new Tasks();
  private final InodeMap paths = new InodeMap();
  private final ReadLog log = new ReadLog();
  private final Perfetto.SystemInfo.Builder system = Perfetto.SystemInfo.newBuilder();
  private long packets;
  private long lostAtStart = -1;

  private PerfettoReader(String name) {
    this.name = name;
  }

  static boolean recognises(String head) {
    return START.matcher(head).lookingAt();
  }

  static Trace read(Source source, @Nullable Integer givenPageBytes) {
    PerfettoReader reader = new PerfettoReader(source.name());
    try {
      reader.readPackets(source.stream(), /* inflated= */ false);
    } catch (IOException e) {
      throw new InputException(
          "%s: is damaged after %s packets; copy it again with 'adb pull', as a shell's redirection may change bytes"
              .formatted(source.name(), reader.packets),
          e);
    }
    return reader.toTrace(givenPageBytes);
  }

  private void readPackets(InputStream bytes, boolean inflated) throws IOException {
    CodedInputStream input = CodedInputStream.newInstance(bytes);
    while (!input.isAtEnd()) {
      if (input.readTag() != PACKET_TAG) {
        throw new InvalidProtocolBufferException("not a packet");
      }
      byte[] packet;
      try {
        packet = readPacketBytes(input);
      } catch (InvalidProtocolBufferException e) {
        if (inflated || !input.isAtEnd()) {
          throw e;
        }
        cutShort();
        return;
      }
      input.resetSizeCounter();
      readPacket(Perfetto.Packet.parseFrom(packet), inflated);
      packets++;
      Capture.READS.check(heads.size() + writes.size(), name);
    }
  }

  private byte[] readPacketBytes(CodedInputStream input) throws IOException {
    int length = input.readRawVarint32();
    if (length > MAX_PACKET_BYTES) {
      throw new InputException(
          name + ": has a packet past the limit of 16 MiB; if it is damaged, copy it again");
    }
    return input.readRawBytes(length);
  }

  private void cutShort() {
    String problem = "is cut short after " + packets + " packets";
    if (heads.isEmpty()) {
      throw new InputException(name + ": " + problem + ", before any read; copy it again");
    }
    log.note("the trace " + problem + ", so reads may be missing; copy it again");
  }

  private void readPacket(Perfetto.Packet packet, boolean inflated) throws IOException {
    if (packet.hasZstdCompressedPackets()) {
      throw new InputException(
          name + ": is compressed with Zstandard; capture with COMPRESSION_TYPE_DEFLATE, or none");
    }
    if (packet.hasCompressedPackets()) {
      if (inflated) {
        throw new InvalidProtocolBufferException("compressed twice");
      }
      try (InputStream inner = new InflaterInputStream(packet.getCompressedPackets().newInput())) {
        readPackets(inner, /* inflated= */ true);
      }
    }
    packet.getFtraceEvents().getEventList().forEach(this::readEvent);
    readProcesses(packet.getProcessTree());
    readPaths(packet.getInodeFileMap());
    system.mergeFrom(packet.getSystemInfo());
    if (showsLoss(packet)) {
      log.note(Trace.LOST_EVENTS);
    }
  }

  private void readEvent(Perfetto.FtraceEvent event) {
    if (event.hasAddToPageCache()) {
      Perfetto.AddToPageCache page = event.getAddToPageCache();
      Inode inode = new Inode(page.getDevice(), page.getInode());
      heads.add(
          new Head(
              event.getTimestampNs(),
              event.getTid(),
              inode,
              page.getPageIndex(),
              page.getPageFrame()));
    } else if (event.hasF2FsWriteBegin()) {
      readWrite(event, event.getF2FsWriteBegin());
    } else if (event.hasExt4DaWriteBegin()) {
      readWrite(event, event.getExt4DaWriteBegin());
    } else if (event.hasExt4WriteBegin()) {
      readWrite(event, event.getExt4WriteBegin());
    } else if (event.hasTaskNewtask()) {
      Perfetto.NewTask task = event.getTaskNewtask();
      tasks.addClone(event.getTid(), task.getTid(), task.getCloneFlags());
    } else if (event.hasTaskRename()) {
      Perfetto.RenameTask task = event.getTaskRename();
      tasks.addThreadName(task.hasTid() ? task.getTid() : event.getTid(), task.getNewName());
    } else if (event.hasPrint()) {
      tasks.addMarker(event.getPrint().getText());
    }
  }

  private void readWrite(Perfetto.FtraceEvent event, Perfetto.WriteBegin write) {
    writes.add(
        new Trace.Event(
            event.getTimestampNs(),
            event.getTid(),
            new Inode(write.getDevice(), write.getInode()),
            Longs.constrainToRange(write.getOffsetBytes(), 0, Recording.MAX_OFFSET_BYTES),
            Integer.toUnsignedLong(write.getLengthBytes()),
            /* isWrite= */ true));
  }

  private void readProcesses(Perfetto.ProcessTree tree) {
    for (Perfetto.ProcessTree.ProcessEntry process : tree.getProcessesList()) {
      tasks.addProcess(
          process.getPid(),
          process.getCmdlineCount() == 0 ? "" : process.getCmdline(0),
          process.hasUid() ? process.getUid() : null);
    }
    tree.getThreadsList().forEach(thread -> tasks.addThread(thread.getTid(), thread.getPid()));
  }

  private void readPaths(Perfetto.InodeFileMap map) {
    String mount = map.getMountPointsCount() == 0 ? "" : map.getMountPoints(0);
    for (Perfetto.InodeFileMap.Entry entry : map.getEntriesList()) {
      for (String given : entry.getPathsList()) {
        String path =
            given.startsWith("/") ? given : ("/" + mount + "/" + given).replaceAll("/+", "/");
        paths.add(
            new Inode(map.getDevice(), entry.getInode()),
            new InodeMap.Entry(path, LaunchBuilder.UNKNOWN_SIZE));
        if (entry.getType() == Perfetto.InodeFileMap.Type.DIRECTORY) {
          paths.addDirectory(path);
        }
      }
    }
  }

  /** Not by previous_packet_dropped, which the first packet of every sequence has too. */
  private boolean showsLoss(Perfetto.Packet packet) {
    if (packet.hasFtraceStats()) {
      long lost =
          packet.getFtraceStats().getCpusList().stream()
              .mapToLong(cpu -> cpu.getOverrun() + cpu.getCommitOverrun() + cpu.getDroppedEvents())
              .sum();
      lostAtStart = lostAtStart < 0 ? lost : lostAtStart;
      return lost > lostAtStart;
    }
    return packet.getFtraceEvents().getLostEvents()
        || packet.getTraceStats().getBuffersList().stream()
            .anyMatch(
                b ->
                    b.getChunksOverwritten() + b.getChunksDiscarded() + b.getWriterPacketLoss()
                        > 0);
  }

  private Trace toTrace(@Nullable Integer givenPageBytes) {
    int pageBytes = pageBytes(givenPageBytes);
    List<Trace.Event> events = new ArrayList<>(writes);
    events.addAll(LargeFolios.toEvents(heads, system.getUtsname().getRelease(), pageBytes, log));
    return new Trace(name, "perfetto", events, tasks, paths, log);
  }

  private int pageBytes(@Nullable Integer given) {
    int stated = system.getPageSizeBytes();
    if (!CaptureImport.PAGE_SIZES.contains(stated)) {
      return requireNonNullElse(given, CaptureImport.SMALL_PAGE_BYTES);
    }
    if (given != null && given != stated) {
      throw new InputException(
          "%s: the device's pages are %s bytes, not %s; drop --page-size"
              .formatted(name, stated, given));
    }
    return stated;
  }
}
