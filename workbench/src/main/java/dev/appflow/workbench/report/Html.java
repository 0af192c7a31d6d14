package dev.appflow.workbench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.html.HtmlEscapers;
import com.google.gson.Gson;
import dev.appflow.workbench.input.Text;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** Writes a page as one HTML file that needs nothing else, and is allowed to fetch nothing. */
public final class Html {
  /** More than this are left to the table's CSV. */
  static final int MAX_ROWS = 2000;

  private static final int VISIBLE_ROWS = 15;

  private final StringBuilder html = new StringBuilder();
  private final Page page;

  private Html(Page page) {
    this.page = page;
  }

  public static String of(Page page) {
    return new Html(page).write();
  }

  private String write() {
    String library = Assets.chartLibrary();
    String script = Assets.own("report.js");
    html.append("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
    html.append("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';");
    html.append(" style-src 'unsafe-inline'; img-src data:; script-src ");
    html.append(digest(library)).append(' ').append(digest(script)).append("\">\n");
    html.append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    element("title", "AppFlow: " + page.title());
    html.append("<style>").append(Assets.own("report.css")).append("</style>\n</head>\n<body>\n");
    writeConclusion();
    page.sections().forEach(this::writeSection);
    if (!page.notes().isEmpty()) {
      html.append("<section class=\"notes\">\n");
      element("h2", "Method and limits");
      writeList(page.notes());
      html.append("</section>\n");
    }
    element(
        "footer", "Written by AppFlow. Charts by Apache ECharts, under the Apache License 2.0.");
    html.append("<script>").append(library).append("</script>\n");
    html.append("<script>").append(script).append("</script>\n</body>\n</html>\n");
    return html.toString();
  }

  private void writeConclusion() {
    html.append("<header>\n<p class=\"subject\">");
    element("strong", page.basis().label);
    html.append(escape(page.subject())).append("</p>\n");
    element("h1", page.title());
    html.append("<dl class=\"figures\">\n");
    for (Page.Figure figure : page.figures()) {
      html.append("<div>");
      element("dt", figure.label());
      element("dd", figure.value());
      element("dd", figure.detail());
      html.append("</div>\n");
    }
    html.append("</dl>\n");
    writeList(page.findings());
    html.append("</header>\n");
  }

  private void writeSection(Page.Section section) {
    html.append("<section>\n");
    element("h2", section.heading());
    if (!section.text().isEmpty()) {
      element("p", section.text());
    }
    html.append("<div class=\"blocks\">\n");
    for (Page.Block block : section.blocks()) {
      if (block instanceof Chart chart) {
        writeChart(chart);
      } else if (block instanceof Table table) {
        writeTable(table);
      } else if (block instanceof Page.Listing listing) {
        html.append("<figure class=\"wide\">");
        element("figcaption", listing.title());
        html.append("<pre>");
        listing.text().lines().forEach(line -> html.append(escape(line)).append('\n'));
        html.append("</pre></figure>\n");
      }
    }
    html.append("</div>\n</section>\n");
  }

  private void writeChart(Chart chart) {
    boolean wide = chart instanceof MemoryChart || chart instanceof BarChart;
    html.append(wide ? "<figure class=\"wide\">" : "<figure>");
    writeCaption(chart.title(), "");
    html.append("<div class=\"chart\" role=\"img\" aria-label=\"").append(escape(chart.title()));
    html.append("\" data-kind=\"").append(chart.getClass().getSimpleName()).append("\">");
    // Gson spells out angle brackets, so no name can close the element.
    html.append("<script type=\"application/json\">").append(new Gson().toJson(chart));
    html.append("</script><noscript>The charts need JavaScript.</noscript></div></figure>\n");
  }

  private void writeTable(Table table) {
    String csv = Base64.getEncoder().encodeToString(table.toCsv().getBytes(UTF_8));
    html.append("<figure class=\"wide\">");
    writeCaption(
        table.title() + extent(table.rows().size()),
        "<a download=\"appflow.csv\" href=\"data:text/csv;base64," + csv + "\">Save as CSV</a>");
    html.append("<div class=\"scroll\"><table>\n<thead><tr>");
    for (int i = 0; i < table.headings().size(); i++) {
      boolean figures = !table.rows().isEmpty() && table.rows().get(0).get(i).isFigure();
      html.append(figures ? "<th class=\"figure\">" : "<th>");
      // A narrow column breaks its heading after a comma, and nowhere else.
      String heading = escape(table.headings().get(i)).replace(", ", ",</span> <span>");
      html.append("<button><span>").append(heading).append("</span></button></th>");
    }
    html.append("</tr></thead>\n<tbody>\n");
    table.rows().stream().limit(MAX_ROWS).forEach(this::writeRow);
    html.append("</tbody></table></div></figure>\n");
  }

  /** A long table scrolls, which not every browser shows. */
  private static String extent(int rows) {
    if (rows > MAX_ROWS) {
      return String.format(Locale.ROOT, " (%,d of %,d rows; the CSV has all)", MAX_ROWS, rows);
    }
    return rows > VISIBLE_ROWS ? String.format(Locale.ROOT, " (%,d rows)", rows) : "";
  }

  private void writeRow(List<Table.Cell> row) {
    html.append("<tr>");
    for (Table.Cell cell : row) {
      BigDecimal number = cell.number();
      html.append(cell.isFigure() ? "<td class=\"figure\"" : "<td");
      html.append(number == null ? ">" : " data-number=\"" + number.toPlainString() + "\">");
      html.append(escape(cell.text())).append("</td>");
    }
    html.append("</tr>\n");
  }

  private void writeCaption(String title, String moreHtml) {
    html.append("<figcaption>").append(escape(title)).append(' ');
    element("small", page.basis().label);
    html.append(moreHtml).append("</figcaption>");
  }

  private void writeList(List<String> items) {
    html.append("<ul>\n");
    items.forEach(item -> element("li", item));
    html.append("</ul>\n");
  }

  private void element(String tag, String text) {
    html.append('<').append(tag).append('>').append(escape(text));
    html.append("</").append(tag).append(">\n");
  }

  private static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(Text.printable(text));
  }

  /** The policy names each script by its digest, so that no other could run. */
  private static String digest(String script) {
    byte[] hash = Hashing.sha256().hashString(script, UTF_8).asBytes();
    return "'sha256-" + Base64.getEncoder().encodeToString(hash) + "'";
  }
}
