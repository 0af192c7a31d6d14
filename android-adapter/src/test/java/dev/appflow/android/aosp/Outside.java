package dev.appflow.android.aosp;

import android.provider.DeviceConfig;
import java.lang.reflect.Array;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** What lies beyond AOSP's Java code: the clock, the kernel, other processes. Most do nothing. */
public final class Outside {
  public static final AtomicLong CLOCK_MS = new AtomicLong();

  private static final Map<String, Function<Object[], Object>> ANSWERS = new ConcurrentHashMap<>();

  static {
    reset();
  }

  private Outside() {}

  /** Returns the major version of Android that the tests run against. */
  public static int androidVersion() {
    return Integer.parseInt(System.getProperty("android.all.version").substring(0, 2));
  }

  /** Says how to answer a method, named as in {@code Process.getRss}. */
  public static void answer(String method, Function<Object[], Object> answer) {
    ANSWERS.put(method, answer);
  }

  public static DeviceConfig.Properties properties(Map<String, String> flags) {
    DeviceConfig.Properties.Builder properties = new DeviceConfig.Properties.Builder("appflow");
    flags.forEach(properties::setString);
    return properties.build();
  }

  public static void reset() {
    ANSWERS.clear();
    answer("DeviceConfig.getProperties", unused -> properties(Map.of()));
    CLOCK_MS.set(3_600_000);
    answer("SystemClock.uptimeMillis", unused -> CLOCK_MS.get());
    answer("SystemClock.elapsedRealtime", unused -> CLOCK_MS.get());
    answer("Os.sysconf", unused -> 4096L);
    answer("Os.getuid", unused -> 1000);
    answer("Binder.getCallingUid", unused -> 1000);
    answer("SystemProperties.native_get", Outside::property);
    answer(
        "SystemProperties.native_get_int",
        a -> a[0].equals("ro.build.version.sdk") ? 20 + androidVersion() : a[1]);
    answer("SystemProperties.native_get_long", arguments -> arguments[1]);
    answer("SystemProperties.native_get_boolean", arguments -> arguments[1]);
    answer("VMRuntime.is64Bit", unused -> true);
    answer("VMRuntime.newUnpaddedArray", a -> Array.newInstance((Class<?>) a[0], (int) a[1]));
  }

  /** Called by the rewritten methods. A primitive that is not answered is zero. */
  public static Object call(String method, Object[] arguments, String returnType) {
    Function<Object[], Object> answer = ANSWERS.get(method);
    Object result = answer == null ? null : answer.apply(arguments);
    if (result != null) {
      return result;
    }
    return switch (returnType) {
      case "Z" -> false;
      case "C" -> '\0';
      case "B", "S", "I", "J", "F", "D" -> 0;
      default -> null;
    };
  }

  private static Object property(Object[] arguments) {
    return switch ((String) arguments[0]) {
      case "ro.product.cpu.abilist", "ro.product.cpu.abilist64" -> "arm64-v8a";
      case "ro.build.version.all_codenames", "ro.build.version.codename" -> "REL";
      case "ro.build.version.sdk_full" -> (20 + androidVersion()) + ".0";
      default -> arguments.length > 1 ? arguments[1] : "";
    };
  }
}
