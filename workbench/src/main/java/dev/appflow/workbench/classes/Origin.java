package dev.appflow.workbench.classes;

/** Where a log says that a class came from. Where logs differ, the later constant wins. */
enum Origin {
  UNKNOWN,
  APP,
  /** Wins over an app's own copy, as class loaders ask their parents first. */
  BOOT,
  /** Made at run time, so no file holds it. */
  GENERATED
}
