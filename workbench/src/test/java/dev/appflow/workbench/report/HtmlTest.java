package dev.appflow.workbench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.report.Table.Cell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlTest {
  private static final String NAME = "</script><!--<i id=\"markup\">{b} & 'é'";
  private static final Table TABLE =
      new Table(
          NAME,
          List.of(NAME, "Mean ms, stock"),
          List.of(
              List.of(Cell.text(NAME), Cell.whole(900)),
              List.of(Cell.text("b"), Cell.decimal(Double.NaN, 0)),
              List.of(Cell.text("c"), Cell.whole(12_000))));

  /** Points at every chart, zooms one and sorts the table, and writes down what it then sees. */
  private static final String READER =
      """
      <script>
      const say = (id, text) => document.body.append(Object.assign(document.createElement('p'), {className: id, textContent: text}));
      const drawn = [...document.querySelectorAll('.chart')].map(element => echarts.getInstanceByDom(element));
      for (const chart of drawn) {
        chart.dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0});
        say('tip', chart.getDom().textContent);
      }
      drawn[2].dispatchAction({type: 'showTip', seriesIndex: 1, dataIndex: 0});
      say('lane', drawn[2].getDom().textContent);
      drawn[1].dispatchAction({type: 'dataZoom', start: 40, end: 60});
      say('zoom', drawn[2].getOption().dataZoom[0].start);
      document.querySelector('th.figure button').click();
      </script>
      """;

  @TempDir Path directory;

  @Test
  void namesStayTextAndNothingIsFetched() {
    Document page = Jsoup.parse(Html.of(page()));

    assertThat(page.select("#markup, [src], link, iframe")).isEmpty();
    assertThat(page.select("h1, td, li, pre").eachText()).filteredOn(NAME::equals).hasSize(5);
    assertThat(page.select("[href]").eachAttr("href")).allMatch(url -> url.startsWith("data:"));
  }

  @Test
  void theTableSavesAsItsCsv() {
    String url = Jsoup.parse(Html.of(page())).select("a[download]").attr("href");

    assertThat(new String(Base64.getDecoder().decode(url.replaceFirst(".*,", "")), UTF_8))
        .isEqualTo(TABLE.toCsv());
  }

  @Test
  void csvHoldsPlainNumbersAndNoFormula() {
    List<List<Cell>> rows =
        List.of(
            List.of(Cell.text("=1+1"), Cell.decimal(-1234.56, 1)),
            List.of(Cell.text("  @a,\"b\""), Cell.decimal(Double.NaN, 0)),
            List.of(Cell.text("two\nlines"), Cell.whole(7)));

    assertThat(new Table("", List.of("-app", "ms"), rows).toCsv())
        .isEqualTo(
            "\ufeff'-app,ms\r\n'=1+1,-1234.6\r\n\"'  @a,\"\"b\"\"\",\r\ntwo\\u000alines,7\r\n");
  }

  @Test
  void aThinnedCurveStillGivesTheExactShareWithinASecond() {
    double[] timesMs = IntStream.rangeClosed(1, 12_500).mapToDouble(i -> i + 0.0).toArray();

    List<List<Double>> steps = LaunchTimeChart.Curve.of("", timesMs).steps();

    assertThat(steps).hasSizeLessThan(500).contains(List.of(1000.0, 8.0), List.of(12_500.0, 100.0));
  }

  @Test
  void aThinnedLaneKeepsItsEndsAndItsCount() {
    List<MemoryChart.Span> spans =
        LongStream.range(0, 10_000).mapToObj(ms -> new MemoryChart.Span(ms, ms, "")).toList();

    MemoryChart.Lane lane = new MemoryChart.Lane("", MemoryChart.Tone.BAD, spans);

    assertThat(lane.count()).isEqualTo(10_000);
    assertThat(lane.spans())
        .hasSize(MemoryChart.MAX_ITEMS)
        .startsWith(spans.get(0))
        .endsWith(spans.get(9_999));
  }

  /** Without the page's security policy, which would hide a name that became markup. */
  @Test
  void inABrowserTipsShowNamesAsTextChartsZoomTogetherAndTablesSort()
      throws IOException, InterruptedException {
    String unguarded = Html.of(page()).replaceFirst("<meta http-equiv[^>]*>", "") + READER;

    Document page = Chromium.open(Files.writeString(directory.resolve("page.html"), unguarded));

    assertThat(page.select("#markup")).isEmpty();
    assertThat(page.select(".tip").eachText()).hasSize(5).allMatch(tip -> tip.contains(NAME));
    assertThat(page.select(".lane").text()).contains("for 2 s", NAME);
    assertThat(page.select(".zoom").text()).isEqualTo("40");
    assertThat(page.select("td.figure").eachText()).containsExactly("12,000", "900", "–");
  }

  private static Page page() {
    List<MemoryChart.Series> series =
        List.of(
            new MemoryChart.Series(
                NAME,
                List.of(
                    new MemoryChart.Sample(0, 1 << 30), new MemoryChart.Sample(9000, 1 << 29))));
    List<MemoryChart.Lane> lanes =
        List.of(
            new MemoryChart.Lane(
                NAME, MemoryChart.Tone.BAD, List.of(new MemoryChart.Span(1000, 3000, NAME))));
    XyChart.Series points =
        new XyChart.Series(NAME, XyChart.Style.MARKED, List.of(new XyChart.Point(1, 2, NAME)));
    Page.Section section =
        new Page.Section(
            NAME,
            NAME,
            new LaunchTimeChart(NAME, List.of(LaunchTimeChart.Curve.of(NAME, 300, 1500))),
            new MemoryChart(NAME, true, series, lanes),
            new MemoryChart(NAME, false, series, lanes),
            new XyChart(NAME, NAME, NAME, List.of(points)),
            new BarChart(NAME, NAME, List.of(NAME), List.of(new BarChart.Part(NAME, List.of(1.0)))),
            TABLE,
            new Page.Listing(NAME, NAME));
    return new Page(
        NAME,
        Page.Basis.SIMULATED,
        NAME,
        List.of(NAME),
        List.of(new Page.Figure(NAME, NAME, NAME)),
        List.of(section),
        List.of(NAME));
  }
}
