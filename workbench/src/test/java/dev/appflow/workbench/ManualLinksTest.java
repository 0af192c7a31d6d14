package dev.appflow.workbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the manual's relative links to the files and headings that they name. */
class ManualLinksTest {
  private static final Path ROOT = Path.of("..");
  private static final Path README = ROOT.resolve("README.md");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?s)```.*?```");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)");

  /** A Markdown link or an image's source. One with a colon is a URL. */
  private static final Pattern LINK = Pattern.compile("(?:]\\(|src=\")([^:)\"]+)[)\"]");

  private static List<Path> docs() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
      return files.filter(file -> file.toString().endsWith(".md")).sorted().toList();
    }
  }

  static Stream<Path> pages() throws IOException {
    return Stream.concat(Stream.of(README, ROOT.resolve("CHANGELOG.md")), docs().stream());
  }

  private static Stream<String> find(Pattern pattern, Path page) throws IOException {
    String prose = CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
    return pattern.matcher(prose).results().map(match -> match.group(1));
  }

  /** As GitHub makes them. */
  private static Stream<String> anchors(Path page) throws IOException {
    return find(HEADING, page)
        .map(text -> text.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkResolves(Path page) throws IOException {
    for (String link : find(LINK, page).toList()) {
      String[] fileAndAnchor = link.split("#", 2);
      Path target = fileAndAnchor[0].isEmpty() ? page : page.resolveSibling(fileAndAnchor[0]);

      assertThat(target).as("%s in %s", link, page).exists();
      if (fileAndAnchor.length == 2) {
        assertThat(anchors(target)).as("%s in %s", link, page).contains(fileAndAnchor[1]);
      }
    }
  }

  @Test
  void theReadmeLinksToEveryPage() throws IOException {
    assertThat(find(LINK, README).map(ROOT::resolve)).containsAll(docs());
  }
}
