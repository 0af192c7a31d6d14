package dev.appflow.workbench.capture;

/**
 * A file as the page cache knows it.
 *
 * @param device as stat(2) gives it, which is not the kernel's own {@code major << 20 | minor}
 */
record Inode(long device, long number) {
  /** Packs the device as makedev(3) does. */
  static Inode of(long major, long minor, long number) {
    return new Inode((minor & 0xff) | (major << 8) | ((minor & ~0xffL) << 12), number);
  }

  /** 0 is a block device's own cache; 1 and 2 are F2FS's node and meta pages, or a root. */
  boolean mayBeMetadata() {
    return number >= 0 && number <= 2;
  }

  /** In decimal, as an inode map has them. */
  @Override
  public String toString() {
    return "dev " + Long.toUnsignedString(device) + " inode " + Long.toUnsignedString(number);
  }
}
