package dev.appflow.workbench.heap;

import static shark.HprofRecordTag.CLASS_DUMP;
import static shark.HprofRecordTag.HEAP_DUMP_INFO;
import static shark.HprofRecordTag.INSTANCE_DUMP;
import static shark.HprofRecordTag.OBJECT_ARRAY_DUMP;
import static shark.HprofRecordTag.PRIMITIVE_ARRAY_DUMP;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.workbench.input.HeapLimit;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import shark.GcRoot;
import shark.HprofRecord.HeapDumpRecord.ObjectRecord.ClassDumpRecord;
import shark.HprofRecordReader;
import shark.HprofRecordTag;
import shark.ValueHolder;

/** The second pass over a dump: each object's shape and references, and the roots. */
final class Linker implements Hprof.Visitor {
  private static final HeapLimit REFERENCES = HeapLimit.inSmallHeap(8_000_000, "references");

  /** Interned strings are left out, as the table holds them weakly. */
  private static final ImmutableMap<HprofRecordTag, Function<HprofRecordReader, GcRoot>> ROOTS =
      ImmutableMap.<HprofRecordTag, Function<HprofRecordReader, GcRoot>>builder()
          .put(HprofRecordTag.ROOT_UNKNOWN, HprofRecordReader::readUnknownGcRootRecord)
          .put(HprofRecordTag.ROOT_JNI_GLOBAL, HprofRecordReader::readJniGlobalGcRootRecord)
          .put(HprofRecordTag.ROOT_JNI_LOCAL, HprofRecordReader::readJniLocalGcRootRecord)
          .put(HprofRecordTag.ROOT_JNI_MONITOR, HprofRecordReader::readJniMonitorGcRootRecord)
          .put(HprofRecordTag.ROOT_JAVA_FRAME, HprofRecordReader::readJavaFrameGcRootRecord)
          .put(HprofRecordTag.ROOT_NATIVE_STACK, HprofRecordReader::readNativeStackGcRootRecord)
          .put(HprofRecordTag.ROOT_STICKY_CLASS, HprofRecordReader::readStickyClassGcRootRecord)
          .put(HprofRecordTag.ROOT_THREAD_BLOCK, HprofRecordReader::readThreadBlockGcRootRecord)
          .put(HprofRecordTag.ROOT_MONITOR_USED, HprofRecordReader::readMonitorUsedGcRootRecord)
          .put(HprofRecordTag.ROOT_THREAD_OBJECT, HprofRecordReader::readThreadObjectGcRootRecord)
          .put(HprofRecordTag.ROOT_FINALIZING, HprofRecordReader::readFinalizingGcRootRecord)
          .put(HprofRecordTag.ROOT_DEBUGGER, HprofRecordReader::readDebuggerGcRootRecord)
          .put(HprofRecordTag.ROOT_VM_INTERNAL, HprofRecordReader::readVmInternalGcRootRecord)
          .put(
              HprofRecordTag.ROOT_REFERENCE_CLEANUP,
              HprofRecordReader::readReferenceCleanupGcRootRecord)
          .buildOrThrow();

  final Shape[] shapes;
  final int[] lengths;
  final int[] firstReferences;
  final int[] referenceCounts;
  final BitSet roots = new BitSet();
  final ImmutableIntArray.Builder references = ImmutableIntArray.builder();

  private final Hprof dump;
  private final Classes classes;
  private final Addresses addresses;
  private boolean inSharedHeap;
  private int referenceCount;

  /** The object being read, or {@link Addresses#ABSENT} for a shared one. */
  private int object;

  Linker(Hprof dump, Census census) {
    this.dump = dump;
    classes = census.classes();
    addresses = census.addresses();
    shapes = new Shape[addresses.count()];
    lengths = new int[shapes.length];
    firstReferences = new int[shapes.length];
    referenceCounts = new int[shapes.length];
  }

  void link() {
    Set<HprofRecordTag> tags =
        EnumSet.of(
            HEAP_DUMP_INFO, CLASS_DUMP, INSTANCE_DUMP, OBJECT_ARRAY_DUMP, PRIMITIVE_ARRAY_DUMP);
    tags.addAll(ROOTS.keySet());
    dump.read(tags, this);
  }

  @Override
  public void visit(HprofRecordTag tag, long length, HprofRecordReader in) {
    Function<HprofRecordReader, GcRoot> root = ROOTS.get(tag);
    if (root != null) {
      object = Addresses.ABSENT;
      referTo(root.apply(in).getId());
    } else if (tag == HEAP_DUMP_INFO) {
      inSharedHeap = Census.startsSharedHeap(in);
    } else if (tag == CLASS_DUMP) {
      readClass(in.readClassDumpRecord());
    } else if (tag == INSTANCE_DUMP) {
      readInstance(ObjectRecord.read(tag, in, dump), in);
    } else {
      readArray(tag, ObjectRecord.read(tag, in, dump), in);
    }
  }

  private void readClass(ClassDumpRecord type) {
    start(type.getId(), classes.classObject(type), 1);
    referTo(type.getSuperclassId());
    referTo(type.getClassLoaderId());
    referTo(type.getSignersId());
    referTo(type.getProtectionDomainId());
    for (ClassDumpRecord.StaticFieldRecord field : type.getStaticFields()) {
      if (field.getValue() instanceof ValueHolder.ReferenceHolder reference) {
        referTo(reference.getValue());
      }
    }
  }

  private void readInstance(ObjectRecord record, HprofRecordReader in) {
    Classes.Fields fields = classes.fieldsOf(record.type());
    if (record.bodyBytes() < fields.recordBytes()) {
      throw dump.error("is damaged: object 0x%x lacks fields of its class".formatted(record.id()));
    }
    start(record.id(), fields.shape(), 1);
    referTo(record.type());
    long offset = 0;
    for (int i = 0; i < fields.strongOffsets().length(); i++) {
      in.skip(fields.strongOffsets().get(i) - offset);
      referTo(in.readId());
      offset = (long) fields.strongOffsets().get(i) + dump.idBytes();
    }
    in.skip(record.bodyBytes() - offset);
  }

  private void readArray(HprofRecordTag tag, ObjectRecord record, HprofRecordReader in) {
    if (tag == PRIMITIVE_ARRAY_DUMP) {
      start(record.id(), classes.primitiveArray(record.type()), record.length());
      in.skip(record.bodyBytes());
      return;
    }
    start(record.id(), classes.objectArray(record.type()), record.length());
    referTo(record.type());
    for (int i = 0; i < record.length(); i++) {
      referTo(in.readId());
    }
  }

  private void start(long id, Shape shape, int length) {
    object = inSharedHeap ? Addresses.ABSENT : addresses.objectAt(dump.address(id));
    if (object != Addresses.ABSENT) {
      shapes[object] = shape;
      lengths[object] = length;
      firstReferences[object] = referenceCount;
      referenceCounts[object] = 0;
    }
  }

  /** To a collector of the app's heap, what a shared object refers to is a root. */
  private void referTo(long id) {
    int referent = id == 0 ? Addresses.ABSENT : addresses.objectAt(dump.address(id));
    if (referent == Addresses.ABSENT) {
      return;
    }
    if (object == Addresses.ABSENT) {
      roots.set(referent);
    } else if (referenceCount++ == REFERENCES.most()) {
      throw dump.error(REFERENCES.problem());
    } else {
      references.add(referent);
      referenceCounts[object]++;
    }
  }
}
