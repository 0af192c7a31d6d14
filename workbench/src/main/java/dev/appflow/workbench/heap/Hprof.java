package dev.appflow.workbench.heap;

import com.google.common.base.Throwables;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import java.io.EOFException;
import java.io.File;
import java.util.EnumSet;
import java.util.Set;
import okio.BufferedSource;
import okio.Okio;
import shark.HprofHeader;
import shark.HprofRecordReader;
import shark.HprofRecordTag;
import shark.HprofVersion;
import shark.StreamingHprofReader;

/** An hprof file, plain or packed, whose records Shark streams as often as asked. */
final class Hprof {
  private static final int HEADER_BYTES = 31;
  private static final String MAKE_ONE =
      "make one with 'adb shell am dumpheap PACKAGE /data/local/tmp/app.hprof' or"
          + " 'jcmd PID GC.heap_dump app.hprof'";
  private static final String CUT_OFF =
      "is cut off; copy it again once it is complete, as 'am dumpheap' may return before then";

  /** Takes a record, and must read all of it. */
  interface Visitor {
    void visit(HprofRecordTag tag, long length, HprofRecordReader in);
  }

  private final String file;
  private final HprofHeader header;
  private boolean ended;

  Hprof(String file) {
    this.file = file;
    if (file.equals("-") || (new File(file).exists() && !isFileOrDirectory(new File(file)))) {
      throw error("is a pipe, and a dump is read twice; save it to a file");
    }
    try (Source source = Source.open(file)) {
      String head = source.peek();
      if (!head.startsWith("JAVA PROFILE ")) {
        throw error("is not a heap dump; " + MAKE_ONE);
      } else if (head.length() < HEADER_BYTES) {
        throw error(CUT_OFF);
      }
      header = HprofHeader.Companion.parseHeaderOf(buffered(source));
    } catch (Exception e) {
      throw explain(e);
    }
    if (idBytes() != 4 && idBytes() != 8) {
      throw error("is damaged: its identifiers have " + idBytes() + " bytes");
    }
  }

  String name() {
    return file;
  }

  int idBytes() {
    return header.getIdentifierByteSize();
  }

  boolean isAndroid() {
    return header.getVersion() == HprofVersion.ANDROID;
  }

  /** Shark extends the sign of a 32-bit identifier, which is an address. */
  long address(long id) {
    return idBytes() == 4 ? id & 0xffff_ffffL : id;
  }

  void read(Set<HprofRecordTag> tags, Visitor visitor) {
    Set<HprofRecordTag> withEnd = EnumSet.copyOf(tags);
    withEnd.add(HprofRecordTag.HEAP_DUMP_END);
    ended = false;
    try (Source source = Source.open(file)) {
      StreamingHprofReader.Companion.readerFor(() -> buffered(source), header)
          .readRecords(
              withEnd,
              (tag, length, in) -> {
                if (tag == HprofRecordTag.HEAP_DUMP_END) {
                  ended = true;
                } else {
                  visitor.visit(tag, length, in);
                }
              });
    } catch (Exception e) {
      throw explain(e);
    }
    // A cut between two segments shows only in this. Version 1.0.1 has one record, and no end.
    if (!ended && (isAndroid() || header.getVersion() == HprofVersion.JDK_6)) {
      throw error(CUT_OFF);
    }
  }

  InputException error(String problem) {
    return new InputException(file + ": " + problem);
  }

  /** Shark is Kotlin, and throws checked exceptions without declaring them. */
  private InputException explain(Exception e) {
    Throwables.throwIfInstanceOf(e, InputException.class);
    String problem =
        e instanceof EOFException ? CUT_OFF : "is damaged (" + e.getMessage() + "); " + MAKE_ONE;
    return new InputException(file + ": " + problem, e);
  }

  private static BufferedSource buffered(Source source) {
    return Okio.buffer(Okio.source(source.stream()));
  }

  private static boolean isFileOrDirectory(File file) {
    return file.isFile() || file.isDirectory();
  }
}
