package dev.appflow.workbench.heap;

import static shark.HprofRecordTag.CLASS_DUMP;
import static shark.HprofRecordTag.HEAP_DUMP_INFO;
import static shark.HprofRecordTag.INSTANCE_DUMP;
import static shark.HprofRecordTag.LOAD_CLASS;
import static shark.HprofRecordTag.OBJECT_ARRAY_DUMP;
import static shark.HprofRecordTag.PRIMITIVE_ARRAY_DUMP;
import static shark.HprofRecordTag.STRING_IN_UTF8;

import com.google.common.primitives.ImmutableLongArray;
import dev.appflow.workbench.input.HeapLimit;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import shark.HprofRecord;
import shark.HprofRecord.HeapDumpRecord.ObjectRecord.ClassDumpRecord;
import shark.HprofRecordReader;
import shark.HprofRecordTag;

/** The first pass over a dump: its classes, which may follow their instances, and its addresses. */
record Census(Classes classes, Addresses addresses, long sharedObjects) {
  private static final HeapLimit OBJECTS = HeapLimit.inSmallHeap(1_500_000, "objects");
  private static final int MAX_NAME_BYTES = 1 << 16;

  static Census of(Hprof dump) {
    Counter counter = new Counter(dump);
    dump.read(
        EnumSet.of(
            STRING_IN_UTF8,
            LOAD_CLASS,
            HEAP_DUMP_INFO,
            CLASS_DUMP,
            INSTANCE_DUMP,
            OBJECT_ARRAY_DUMP,
            PRIMITIVE_ARRAY_DUMP),
        counter);
    if (counter.objects == 0) {
      throw dump.error("holds no objects; is it a profile of CPU time or allocation sites?");
    }
    return new Census(
        new Classes(dump, counter.strings, counter.classNameIds, counter.classes),
        new Addresses(counter.addresses.build().toArray()),
        counter.sharedObjects);
  }

  /** ART marks the boot image's and Zygote's objects, which are not the app's to move or swap. */
  static boolean startsSharedHeap(HprofRecordReader in) {
    int heap = in.readHeapDumpInfoRecord().getHeapId();
    return heap == 'I' || heap == 'Z';
  }

  private static final class Counter implements Hprof.Visitor {
    final Hprof dump;
    final Map<Long, String> strings = new HashMap<>();
    final Map<Long, Long> classNameIds = new HashMap<>();
    final Map<Long, ClassDumpRecord> classes = new HashMap<>();
    final ImmutableLongArray.Builder addresses = ImmutableLongArray.builder();
    int objects;
    long sharedObjects;
    boolean inSharedHeap;

    Counter(Hprof dump) {
      this.dump = dump;
    }

    @Override
    public void visit(HprofRecordTag tag, long length, HprofRecordReader in) {
      switch (tag) {
        case STRING_IN_UTF8 -> readString(length, in);
        case LOAD_CLASS -> {
          HprofRecord.LoadClassRecord loaded = in.readLoadClassRecord();
          classNameIds.put(loaded.getId(), loaded.getClassNameStringId());
        }
        case HEAP_DUMP_INFO -> inSharedHeap = startsSharedHeap(in);
        case CLASS_DUMP -> {
          ClassDumpRecord type = in.readClassDumpRecord();
          classes.put(type.getId(), type);
          count(type.getId());
        }
        default -> {
          ObjectRecord object = ObjectRecord.read(tag, in, dump);
          in.skip(object.bodyBytes());
          // ART stands for a class's method table with an array one byte into the class.
          if (!dump.isAndroid() || object.id() % 2 == 0) {
            count(object.id());
          }
        }
      }
    }

    private void readString(long length, HprofRecordReader in) {
      if (length > MAX_NAME_BYTES) {
        in.skip(length);
      } else {
        HprofRecord.StringRecord string = in.readStringRecord(length);
        strings.put(string.getId(), string.getString());
      }
    }

    private void count(long id) {
      if (inSharedHeap) {
        sharedObjects++;
      } else if (objects++ == OBJECTS.most()) {
        throw dump.error(OBJECTS.problem());
      } else {
        addresses.add(dump.address(id));
      }
    }
  }
}
