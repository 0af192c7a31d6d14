package dev.appflow.kernel.sys;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.SystemCalls.Status;
import dev.appflow.kernel.sys.SystemCalls.Wake;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What a real kernel does not do on request. The bindings' modules test the rest for real. */
class ScriptedCallsTest {
  private static final Path PRESSURE = Path.of("/proc/pressure/memory");
  private static final int TRIGGER_FD = 3;
  private static final int EVENT_FD = 4;

  /** The next call of each name fails with this error. */
  private final Map<String, Integer> failures = new HashMap<>();

  private final Deque<Wake> wakes = new ArrayDeque<>();
  private final List<String> written = new ArrayList<>();
  private final List<Object> closed = new ArrayList<>();
  private final SystemCalls calls =
      (SystemCalls)
          Proxy.newProxyInstance(
              SystemCalls.class.getClassLoader(),
              new Class<?>[] {SystemCalls.class},
              (proxy, method, arguments) -> answer(method.getName(), arguments));

  @Test
  void eachStallRunsTheListenerUntilTheTriggerIsDropped() throws IOException {
    wakes.addAll(List.of(Wake.URGENT, Wake.URGENT, Wake.BROKEN));
    AtomicInteger stalls = new AtomicInteger();

    try (PressureTrigger trigger = PressureTrigger.open(calls, PRESSURE)) {
      assertThatIOException()
          .isThrownBy(() -> trigger.watch(stalls::incrementAndGet))
          .withMessageContaining("dropped");
    }

    assertThat(stalls).hasValue(2);
  }

  @Test
  void aListenerMayCloseTheTriggerWhoseDescriptorsAreClosedOnce() throws IOException {
    wakes.addAll(List.of(Wake.URGENT, Wake.URGENT));
    PressureTrigger trigger = PressureTrigger.open(calls, PRESSURE);

    trigger.watch(trigger::close);
    trigger.close();

    assertThat(wakes).hasSize(1);
    assertThat(closed).containsExactlyInAnyOrder(TRIGGER_FD, EVENT_FD);
  }

  @Test
  void aRefusedWindowIsAskedForAgainAtTwoSeconds() throws IOException {
    failures.put("write", Errno.EINVAL);

    PressureTrigger.open(calls, PRESSURE).close();

    assertThat(written).startsWith("some 140000 2000000\0");
  }

  @Test
  void aTriggerThatFailsToOpenLeavesNoDescriptor() {
    failures.put("openEvent", Errno.ENOMEM);

    assertThatIOException()
        .isThrownBy(() -> PressureTrigger.open(calls, PRESSURE))
        .withMessageContaining(PRESSURE.toString());
    assertThat(closed).containsExactly(TRIGGER_FD);
  }

  @Test
  void aPlatformWithoutIoLevelsIsNoFaultButARefusalIs() throws IOException {
    KernelFileAccess access = new KernelFileAccess(calls);
    failures.put("setThreadIoLevel", Errno.ENOSYS);
    access.lowerThreadPriority();

    failures.put("setThreadIoLevel", Errno.EPERM);
    assertThatIOException()
        .isThrownBy(access::lowerThreadPriority)
        .withMessageContaining("ioprio_set");
  }

  private Object answer(String call, Object[] arguments) throws RefusedException {
    Integer errno = failures.remove(call);
    if (errno != null) {
      throw new RefusedException(errno, "refused");
    }
    return switch (call) {
      case "open" -> TRIGGER_FD;
      case "openEvent" -> EVENT_FD;
      case "status" -> new Status(true, 0, 0, 0x9fa0, 0);
      case "awaitUrgent" -> wakes.remove();
      case "close" -> closed.add(arguments[0]);
      case "write" -> {
        byte[] bytes = (byte[]) arguments[1];
        written.add(new String(bytes, US_ASCII));
        yield bytes.length;
      }
      case "setThreadNice", "setThreadIoLevel" -> null;
      default -> throw new AssertionError("unexpected " + call);
    };
  }
}
