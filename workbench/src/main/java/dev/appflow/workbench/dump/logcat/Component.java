package dev.appflow.workbench.dump.logcat;

/** An activity and its package. The class's name is in full. */
record Component(String packageName, String activity) {
  /** Reads {@code com.example/.Main} or {@code com.example/org.other.Main}. */
  static Component read(Cursor in) {
    String packageName = in.name();
    in.expect('/');
    String activity = in.name();
    return new Component(packageName, activity.startsWith(".") ? packageName + activity : activity);
  }
}
