package dev.appflow.workbench.heap;

import shark.HprofRecordReader;
import shark.HprofRecordTag;

/**
 * The start of an instance's or an array's record. Shark's own readers would load the body, which
 * can be gigabytes.
 *
 * @param type the class's identifier, or the type code of a primitive array's elements
 * @param length an array's, or 1
 * @param bodyBytes what remains to be read
 */
record ObjectRecord(long id, long type, int length, long bodyBytes) {
  static ObjectRecord read(HprofRecordTag tag, HprofRecordReader in, Hprof dump) {
    long id = in.readId();
    in.skip(Integer.BYTES); // The stack trace.
    if (tag == HprofRecordTag.INSTANCE_DUMP) {
      return new ObjectRecord(id, in.readId(), 1, in.readUnsignedInt());
    }
    int length = in.readInt();
    if (length < 0) {
      throw dump.error("is damaged: an array has a length of " + length);
    }
    if (tag == HprofRecordTag.OBJECT_ARRAY_DUMP) {
      return new ObjectRecord(id, in.readId(), length, (long) length * dump.idBytes());
    }
    int type = in.readUnsignedByte();
    return new ObjectRecord(id, type, length, (long) length * in.sizeOf(type));
  }
}
