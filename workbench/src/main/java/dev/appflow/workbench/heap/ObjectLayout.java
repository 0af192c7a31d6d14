package dev.appflow.workbench.heap;

/** How a runtime lays objects out. A dump leaves out headers, and widens references. */
public enum ObjectLayout {
  /** Its dumps list the header among an object's fields. */
  ART("ART", 0, 12, 4),
  COMPRESSED("compressed references", 12, 16, 4),
  WIDE("64-bit references", 12, 16, 8),
  WIDE_HEADERS("64-bit references and class pointers", 16, 24, 8),
  COMPACT("8-byte headers", 8, 12, 4),
  COMPACT_WIDE("8-byte headers and 64-bit references", 8, 12, 8);

  private final String label;
  private final int instanceHeaderBytes;
  private final int arrayHeaderBytes;
  private final int referenceBytes;

  ObjectLayout(String label, int instanceHeaderBytes, int arrayHeaderBytes, int referenceBytes) {
    this.label = label;
    this.instanceHeaderBytes = instanceHeaderBytes;
    this.arrayHeaderBytes = arrayHeaderBytes;
    this.referenceBytes = referenceBytes;
  }

  public String label() {
    return label;
  }

  /** Takes an array's length, or 1. */
  long sizeBytes(Shape shape, int length) {
    long bytes = (shape.primitiveBytes() + (long) shape.references() * referenceBytes) * length;
    bytes += shape.isArray() ? arrayHeaderBytes : instanceHeaderBytes;
    return Math.max(8, (bytes + 7) & -8);
  }
}
