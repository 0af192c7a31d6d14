package dev.appflow.android;

import java.lang.reflect.Proxy;
import java.util.Map;

/** A phone without flags, for processes that would take too long to start Mockito. */
final class SilentDevice {
  private SilentDevice() {}

  static Device create() {
    return (Device)
        Proxy.newProxyInstance(
            Device.class.getClassLoader(),
            new Class<?>[] {Device.class},
            (device, method, args) ->
                switch (method.getName()) {
                  case "flags" -> Map.of();
                  case "isVehicle" -> false;
                  default -> null;
                });
  }
}
