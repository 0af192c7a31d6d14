package dev.appflow.android.jni;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

/** Runs {@link NativeCallsTest} without JUnit's launcher, in a JVM that has flags of its own. */
final class CheckedRun {
  private CheckedRun() {}

  /** Takes a scratch directory, and prints the name of each test that passes. */
  public static void main(String[] args) throws Exception {
    HostCalls.useLibrary(Path.of(System.getProperty("java.library.path"), "libappflow_jni.so"));
    NativeCalls.load();
    for (Method method : NativeCallsTest.class.getDeclaredMethods()) {
      if (method.isAnnotationPresent(Test.class)) {
        NativeCallsTest test = new NativeCallsTest();
        test.dir = Files.createDirectory(Path.of(args[0], method.getName()));
        try {
          method.invoke(test);
          System.out.println("passed " + method.getName());
        } catch (InvocationTargetException e) {
          if (!(e.getCause() instanceof TestAbortedException)) {
            throw e;
          }
        }
      }
    }
  }
}
