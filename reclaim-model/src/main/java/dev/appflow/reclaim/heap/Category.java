package dev.appflow.reclaim.heap;

/** Why an object is kept in RAM, or is not. One that fits several is in the first. */
public enum Category {
  /** On the way to most other objects, and so read by a launch and by the collection it starts. */
  NEAR_ROOT(RegionKind.LAUNCH),

  /** Belongs to the work that the user left, and that a launch resumes. */
  YOUNG(RegionKind.LAUNCH),
  WORKING_SET(RegionKind.WORKING_SET),
  COLD(RegionKind.COLD);

  private final RegionKind region;

  Category(RegionKind region) {
    this.region = region;
  }

  /** Returns the kind of region that its objects are copied to. */
  public RegionKind region() {
    return region;
  }
}
