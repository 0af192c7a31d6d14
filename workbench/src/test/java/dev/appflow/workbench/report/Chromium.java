package dev.appflow.workbench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Opens pages in headless Chromium, with no network. Skips the test if none is on the PATH. */
public final class Chromium {
  private Chromium() {}

  /** Returns the page once its scripts have run, having checked that the console is empty. */
  public static Document open(Path page) throws IOException, InterruptedException {
    Optional<Path> browser = find();
    assumeTrue(browser.isPresent(), "needs chromium on the PATH");
    Path scratch = Files.createTempDirectory(page.getParent(), "chromium");
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--window-size=1200,900",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox"); // It will not start as root otherwise.
    }
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(scratch.resolve("dom").toFile())
            .redirectError(scratch.resolve("log").toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("Chromium ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    List<String> log = Files.readAllLines(scratch.resolve("log"));
    assertThat(process.exitValue()).as("%s", log).isZero();
    assertThat(log.stream().filter(line -> line.contains("CONSOLE"))).isEmpty();
    return Jsoup.parse(scratch.resolve("dom"));
  }

  private static Optional<Path> find() {
    return Splitter.on(File.pathSeparator)
        .splitToStream(System.getenv("PATH"))
        .flatMap(
            folder -> Stream.of("chromium", "google-chrome").map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
