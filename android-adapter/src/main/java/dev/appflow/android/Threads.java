package dev.appflow.android;

import java.util.function.Consumer;

/** Starts threads whose death does not reboot the device, as Android's default handler would. */
final class Threads {
  private Threads() {}

  static Thread start(String name, Runnable work, Consumer<Throwable> ifItDies) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, cause) -> ifItDies.accept(cause));
    thread.start();
    return thread;
  }
}
