package dev.appflow.workbench.heap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.util.List;
import java.util.function.Consumer;

/**
 * A dump in ART's form, small enough to work out by hand. A static field of Zygote's leads to a
 * chain of nodes that lie a page apart, above 2 GiB; the last has a byte array. One more is
 * garbage.
 */
public final class AndroidDump {
  public static final int NODES = 6;
  public static final int ARRAY_LENGTH = 5000;

  private static final int OBJECT_CLASS = 0x7000_0000;
  private static final int NODE_CLASS = 0x7000_1000;
  private static final int REFERENCE = 2;
  private static final int BYTE = 8;
  private static final int INT = 10;
  private static final List<String> NAMES =
      List.of(
          "java.lang.Object",
          "org.sample.Node",
          "shadow$_klass_",
          "shadow$_monitor_",
          "next",
          "head");

  private AndroidDump() {}

  public static int node(int index) {
    return 0x9000_0000 + 4096 * index;
  }

  public static byte[] bytes() {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.write("JAVA PROFILE 1.0.3\0".getBytes(UTF_8));
    ints(out, 4, 0, 0);
    for (String name : NAMES) {
      record(
          out,
          0x01,
          body -> {
            body.writeInt(id(name));
            body.write(name.getBytes(UTF_8));
          });
    }
    record(out, 0x02, body -> ints(body, 1, OBJECT_CLASS, 0, id("java.lang.Object")));
    record(out, 0x02, body -> ints(body, 2, NODE_CLASS, 0, id("org.sample.Node")));
    // The instances come before their classes, as they may.
    record(out, 0x1c, AndroidDump::appHeap);
    record(out, 0x1c, AndroidDump::zygoteHeap);
    record(out, 0x2c, unused -> {});
    return out.toByteArray();
  }

  private static void appHeap(ByteArrayDataOutput out) {
    out.write(0xfe);
    ints(out, 'A', 0);
    for (int i = 0; i < NODES; i++) {
      out.write(0x21);
      ints(out, node(i), 0, NODE_CLASS, 12, node(i + 1), NODE_CLASS, 0);
    }
    out.write(0x23);
    ints(out, node(NODES), 0, ARRAY_LENGTH);
    out.write(BYTE);
    out.write(new byte[ARRAY_LENGTH]);
    // Stands for a method table, and is no object.
    out.write(0x23);
    ints(out, node(NODES + 3) | 1, 0, 8);
    out.write(BYTE);
    out.write(new byte[8]);
    out.write(0x21);
    ints(out, node(NODES + 2), 0, NODE_CLASS, 12, node(0), NODE_CLASS, 0);
  }

  private static void zygoteHeap(ByteArrayDataOutput out) {
    out.write(0xfe);
    ints(out, 'Z', 0);
    startClass(out, OBJECT_CLASS, 0);
    out.writeShort(0);
    out.writeShort(2);
    field(out, "shadow$_klass_", REFERENCE);
    field(out, "shadow$_monitor_", INT);
    startClass(out, NODE_CLASS, OBJECT_CLASS);
    out.writeShort(1);
    field(out, "head", REFERENCE);
    out.writeInt(node(0));
    out.writeShort(1);
    field(out, "next", REFERENCE);
  }

  private static void startClass(ByteArrayDataOutput out, int id, int superclass) {
    out.write(0x20);
    ints(out, id, 0, superclass, 0, 0, 0, 0, 0, 0);
    out.writeShort(0);
  }

  private static void field(ByteArrayDataOutput out, String name, int type) {
    out.writeInt(id(name));
    out.write(type);
  }

  private static void record(ByteArrayDataOutput out, int tag, Consumer<ByteArrayDataOutput> fill) {
    ByteArrayDataOutput body = ByteStreams.newDataOutput();
    fill.accept(body);
    out.write(tag);
    ints(out, 0, body.toByteArray().length);
    out.write(body.toByteArray());
  }

  private static void ints(ByteArrayDataOutput out, int... values) {
    for (int value : values) {
      out.writeInt(value);
    }
  }

  private static int id(String name) {
    return 1 + NAMES.indexOf(name);
  }
}
