package dev.appflow.lab;

import java.nio.file.Path;

/** The files of one comparison. The script {@code compare} knows the same names. */
record Layout(Path root) {
  Path history() {
    return root.resolve("history.csv");
  }

  Path apps() {
    return root.resolve("apps.textproto");
  }

  Path device() {
    return root.resolve("device.textproto");
  }

  Path config() {
    return root.resolve("config.textproto");
  }

  /** The guest's /data. */
  Path data() {
    return root.resolve("data");
  }

  /** The guest's /system. */
  Path system() {
    return root.resolve("system");
  }

  /** What the calibration's guest wrote. */
  Path calibration() {
    return root.resolve("calibration");
  }

  /** Holds a folder for each arm, with one for each of its runs. */
  Path runs() {
    return root.resolve("runs");
  }
}
