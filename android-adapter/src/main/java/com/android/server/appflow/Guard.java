package com.android.server.appflow;

import dev.appflow.android.PolicyService;
import java.util.function.Consumer;

/** Every way in from Android's threads, on which an exception would reboot the device. */
final class Guard {
  private final PolicyService service;

  Guard(PolicyService service) {
    this.service = service;
  }

  void run(Consumer<PolicyService> callback) {
    try {
      callback.accept(service);
    } catch (Throwable fault) {
      service.callbackFailed(fault);
    }
  }
}
