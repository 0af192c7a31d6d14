package dev.appflow.workbench.classes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Class lists as people edit them by hand. */
class EditedListTest {
  @Test
  void reasonsAndRemarksAreUnderstoodAndKept(@TempDir Path directory) throws IOException {
    String text =
        """
        #
        # org.sample.Bad crashes at boot
        #org.sample.Worse: see the notes
        #
        org.sample.Keep # the dialer needs it
        org/sample/FromAJar.class
        """;

    PlainList list = PlainList.read(Files.writeString(directory.resolve("list"), text).toString());

    assertThat(list.names()).containsExactly("org.sample.Keep", "org.sample.FromAJar");
    assertThat(list.commentedOut()).containsExactly("org.sample.Bad", "org.sample.Worse");
    assertThat(list.comments()).hasSize(5).endsWith("# On org.sample.Keep: the dialer needs it");
  }

  @Test
  void everyClassThatTheDexerNumbersIsGenerated() {
    assertThat(ClassNames.isGenerated("org.sample.A$$ExternalSyntheticBackport0")).isTrue();
  }
}
