package dev.appflow.android.jni;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The JNI binding, compiled for the machine that runs the tests. */
public final class HostCalls {
  private static Path library;

  private HostCalls() {}

  /** Returns the calls, or aborts the test if this machine cannot compile them. */
  public static SystemCalls load() {
    try {
      String path = library().toString();
      return NativeCalls.link(() -> System.load(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For a second JVM, which must not compile over the library that the first has loaded. */
  static synchronized void useLibrary(Path compiled) {
    library = compiled;
  }

  static synchronized Path library() throws IOException {
    if (library == null) {
      library = compile();
    }
    return library;
  }

  private static Path compile() throws IOException {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "the JNI library needs Linux");
    Path include = Path.of(System.getProperty("java.home"), "include");
    assumeTrue(Files.exists(include.resolve("jni.h")), "this JDK has no JNI headers");
    Path output =
        Files.createDirectories(Path.of("target", "jni").toAbsolutePath())
            .resolve("libappflow_jni.so");
    List<String> command =
        new ArrayList<>(List.of("gcc", "-Wall", "-Wextra", "-Werror", "-O2", "-shared", "-fPIC"));
    command.addAll(List.of("-I" + include, "-I" + include.resolve("linux"), "-o" + output));
    try (Stream<Path> files = Files.list(Path.of("jni"))) {
      files.map(Path::toString).filter(name -> name.endsWith(".c")).forEach(command::add);
    }
    Process gcc;
    try {
      gcc = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      return abort("gcc is needed to compile the JNI library: " + e.getMessage());
    }
    String messages = new String(gcc.getInputStream().readAllBytes(), UTF_8);
    assertThat(gcc.onExit().join().exitValue()).as(messages).isZero();
    return output;
  }
}
