package dev.appflow.kernel.swap;

import java.io.IOException;

/** Work that is done a slice at a time, so that a launch can overtake it. */
interface Steps {
  Steps DONE = () -> false;

  /** Makes work ready, which may itself read from /proc. */
  interface Start {
    Steps start() throws IOException;
  }

  /** Returns whether there is more. */
  boolean step() throws IOException;

  /** Returns work that starts at its first step. */
  static Steps later(Start start) {
    return DONE.then(start);
  }

  /** Returns this work, followed by more that starts once this is over. */
  default Steps then(Start next) {
    Steps first = this;
    return new Steps() {
      private Steps current = first;
      private boolean started;

      @Override
      public boolean step() throws IOException {
        if (current.step()) {
          return true;
        } else if (started) {
          return false;
        }
        started = true;
        current = next.start();
        return true;
      }
    };
  }
}
