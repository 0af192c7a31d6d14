package dev.appflow.workbench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The scripts and styles that a page embeds. */
final class Assets {
  private Assets() {}

  static String own(String name) {
    return read("/dev/appflow/workbench/report/" + name);
  }

  static String chartLibrary() {
    Properties webjar = new Properties();
    try {
      webjar.load(new StringReader(read("/META-INF/maven/org.webjars.npm/echarts/pom.properties")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String version = webjar.getProperty("version");
    return read("/META-INF/resources/webjars/echarts/" + version + "/dist/echarts.min.js");
  }

  /** A browser takes a script's digest after it has made every line end LF. */
  private static String read(String path) {
    try {
      return Resources.toString(Resources.getResource(Assets.class, path), UTF_8)
          .replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
