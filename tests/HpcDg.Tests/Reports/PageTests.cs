using HpcDg.Cli.Reports;
using HpcDg.Messages;

namespace HpcDg.Tests.Reports;

/// <summary>Reports of each kind, in a real browser.</summary>
public class PageTests(Browser browser) : ReportTest, IClassFixture<Browser>
{
    const string Title = "</title></script><img src=//localhost/x onerror=alert(1)><!-- \"&amp;";

    /// <summary>A wave on a beach that is dry at its far end.</summary>
    const string Beach = $$"""
        title = '{{Title}}'
        mesh.grid = { x = [0, 1000], y = [0, 400], cells = [5, 2], shape = "triangle" }
        space.order = 1
        time = { end = 120, start_date = 2020-03-04T06:00:00Z }
        water = { depth = "3 - x / 250", initial.eta = "0.3 * exp(-(x / 200)^2)" }
        [output]
        every = 30
        highest = true
        observations = "gauges.csv"
        stations = { "<script>" = [100, 200], "=1+1" = [500, 200] }
        """;

    const string Picture = "[...document.querySelectorAll('#fields canvas, #fields svg')].map(node => node.toDataURL?.() ?? node.innerHTML).join()";

    [Fact]
    public void A_coast_is_drawn_offline_and_names_stay_text()
    {
        Folder.Write("gauges.csv", "date,<script>,=1+1.U\n2020-03-04 06:01,0.1,0\n");
        Run(Beach);
        Open();
        Assert.Equal([Title, Title], Texts("title, h1"));
        Assert.Equal(["<script>", "=1+1"], Texts("#stations td:first-child"));
        Assert.Equal(3, (int)browser.Evaluate("document.querySelectorAll('script, img').length"));
        Assert.Equal("2020-03-04 06:02 UTC", Texts("#fields output").Single());
        Assert.StartsWith("'=1+1,u,1,", File.ReadAllLines(Files.Comparison)[2]);

        // The right of the map is dry.
        const string Pixel = "(map => [...map.getContext('2d').getImageData(0.85 * map.width, map.height / 5, 1, 1).data])(document.querySelector('canvas'))";
        Assert.Contains([.. browser.Evaluate(Pixel).AsArray().GetValues<byte>().Take(3)], ColourMap.Land.Table().Chunk(3));
        Slide();
        TryEverything();
    }

    [Fact]
    public void The_page_reads_the_values_of_the_solution()
    {
        Run(Ramp);
        Open();
        Assert.Equal("Lowest 0.5 at (0, 0); highest 4.5 at (2, 1). ", Texts("#fields .remark").Single());
    }

    [Theory]
    [InlineData("mesh.grid={x=[0,2],cells=4}", "transport.velocity=[1]", "transport.species.c.initial=x-t", "output.stations={a=[1]}")]
    [InlineData("mesh.grid={x=[0,2],y=[0,1],z=[0,1],cells=[2,2,2]}", "space.method=sem", "transport.velocity=[1,0,0]", "output.stations={}")]
    public void Lines_and_slices_follow_the_slider(params string[] changes)
    {
        Run(Ramp, changes);
        Open();
        Slide();
        TryEverything();
    }

    [Fact]
    public void A_box_of_many_species_lets_them_be_chosen()
    {
        Run($"time.end = 1\noutput.every = 0.25\n{string.Concat(Enumerable.Range(0, 12).Select(k => $"transport.species.s{k}.source = 1e-{k}\n"))}");
        Open();
        Assert.Equal(8, Texts("#species path").Length);
        Assert.Contains("10⁻⁴", Texts("#species text"));
        browser.Evaluate("[...document.querySelectorAll('button')].find(button => button.textContent === 'All').click()");
        Assert.Equal(12, Texts("#species path").Length);
        TryEverything();
    }

    [Fact]
    public void A_failed_run_and_a_killed_one_say_so()
    {
        var failure = Assert.Throws<RunFailedException>(() => Run(Ramp, "transport.species.c.source=sqrt(0.3 - t)"));
        Open();
        Assert.Equal(["failed", failure.Message], Texts(".failed"));

        File.Delete(Files.Summary);
        File.AppendAllText(Files.Stations, "0.4,1");
        File.WriteAllText(Path.Combine(Files.Folder, Files.Frames()[1].File), "");
        Directory.Move(Files.Results, Folder.File("moved"));
        File.Delete(Folder.File("case.toml"));
        Report(Folder.File("moved"));
        Open(Folder.File("moved/report.html"));
        Assert.Equal("unfinished", Texts(".status").Single());
        Assert.Contains("cannot be read", Texts("#about ul").Single());
        Assert.Equal(2, Texts("#stations figure").Length);
    }

    string[] Texts(string selector) =>
        [.. browser.Evaluate($"[...document.querySelectorAll('{selector}')].map(node => node.textContent)").AsArray().GetValues<string>()];

    void Open(string page = null)
    {
        browser.Open(page ?? Files.Page);
        AssertQuiet();
    }

    void Slide()
    {
        string last = (string)browser.Evaluate(Picture);
        browser.Evaluate("(slider => { slider.value = 0; slider.dispatchEvent(new Event('input')); })(document.querySelector('#fields [type=range]'))");
        Assert.NotEqual(last, (string)browser.Evaluate(Picture));
    }

    void TryEverything()
    {
        browser.Evaluate("""
            for (const node of document.querySelectorAll('canvas, .chart')) {
              const box = node.getBoundingClientRect();
              node.dispatchEvent(new PointerEvent('pointermove', { clientX: box.left + box.width / 2, clientY: box.top + box.height / 3 }));
            }
            for (const control of document.querySelectorAll('button, [type=checkbox]')) if (control.textContent !== 'Play') control.click();
            new Promise(resolve => requestAnimationFrame(() => resolve(true)))
            """);
        AssertQuiet();
    }

    void AssertQuiet()
    {
        Assert.True(browser.Complaints.Count == 0, string.Join('\n', browser.Complaints));
        Assert.EndsWith("/report.html", Assert.Single(browser.Requests, url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }
}
