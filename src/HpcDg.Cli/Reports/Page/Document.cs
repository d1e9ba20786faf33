using System.Net;
using System.Text.Json;
using HpcDg.Output;
using HpcDg.Text;

namespace HpcDg.Cli.Reports.Page;

/// <summary>The file report.html. Its policy forbids the browser to fetch anything, and users' text enters it only as escaped data.</summary>
internal static class Document
{
    /// <summary>They share one scope, and the last starts the page.</summary>
    static readonly string[] Scripts =
    [
        "blobs", "dom", "numbers", "clock", "controls", "chart", "raster", "map", "overlays", "timeline",
        "overview", "fields", "profiles", "stations", "budgets", "mesh", "solver", "main",
    ];

    public static void Write(Report report)
    {
        using var data = new MemoryStream();
        using var blobs = new Blobs();
        using (var json = new Utf8JsonWriter(data)) new PageData(report, json, blobs).Write();

        Disk.Replace(report.Files.Page, sync: false, write: page =>
        {
            page.Write($"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
                <link rel="icon" href="data:,">
                <title>{WebUtility.HtmlEncode(PageData.Cut(report.Run.Title))}</title>
                <style>{Embedded.Text(typeof(Document).Assembly, "report.css")}</style>
                </head>
                <body>
                <noscript>This report is drawn by scripts of its own. Allow them, to see it.</noscript>
                <script id="data" type="application/json">
                """);
            page.Flush();
            data.WriteTo(page.BaseStream);
            page.Write("</script>\n<script id=\"blobs\" type=\"application/octet-stream\">");
            blobs.CloseInto(page);
            page.Write("</script>\n<script>\n\"use strict\";\n");
            foreach (string script in Scripts) page.Write(Embedded.Text(typeof(Document).Assembly, $"{script}.js"));
            page.Write("</script>\n</body>\n</html>\n");
        });
    }
}
