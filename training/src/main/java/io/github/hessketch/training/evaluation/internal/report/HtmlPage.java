package io.github.hessketch.training.evaluation.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Base64;
import java.util.List;

/** One self-contained page: no script, nothing fetched, and every string escaped on its way in. */
public final class HtmlPage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff;
             max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
      h2 { margin-top: 2.2rem; }
      p, li { max-width: 52rem; }
      .verdict { border-left: 5px solid #d55e00; background: #fdf3ec; padding: .7rem 1rem; }
      .verdict.good { border-color: #009e73; background: #ebf8f4; }
      .scroll { overflow-x: auto; }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
      th, td { text-align: left; padding: .3rem 1.6rem .3rem 0; border-bottom: 1px solid #ddd;
               white-space: nowrap; }
      figure { display: inline-block; vertical-align: top; width: min(100%, 35rem);
               margin: .5rem .5rem 1rem 0; }
      img { width: 100%; height: auto; }
      figcaption { color: #555; font-size: .875rem; padding: 0 .75rem; }
      </style>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  public HtmlPage(String title) {
    element("title", title);
    html.append("</head>\n<body>\n");
    element("h1", title);
  }

  public void heading(String text) {
    element("h2", text);
  }

  public void paragraph(String text) {
    element("p", text);
  }

  public void verdict(String text, boolean good) {
    html.append(good ? "<p class=\"verdict good\">" : "<p class=\"verdict\">");
    html.append(escape(text)).append("</p>\n");
  }

  public void list(List<String> items) {
    if (!items.isEmpty()) {
      html.append("<ul>\n");
      items.forEach(item -> element("li", item));
      html.append("</ul>\n");
    }
  }

  public void table(TextTable table) {
    html.append("<div class=\"scroll\"><table>\n");
    List<List<String>> rows = table.rows();
    for (int i = 0; i < rows.size(); i++) {
      html.append("<tr>\n");
      for (String cell : rows.get(i)) {
        element(i == 0 ? "th" : "td", cell);
      }
      html.append("</tr>\n");
    }
    html.append("</table></div>\n");
  }

  public void figure(Chart chart, String caption) {
    html.append("<figure><img alt=\"")
        .append(escape(chart.title()))
        .append("\" src=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(chart.png()))
        .append("\">\n");
    element("figcaption", caption);
    html.append("</figure>\n");
  }

  public void save(Path file) {
    ReportFiles.write(file, (html + "</body>\n</html>\n").getBytes(UTF_8));
  }

  private void element(String tag, String text) {
    html.append('<').append(tag).append('>').append(escape(text));
    html.append("</").append(tag).append(">\n");
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
