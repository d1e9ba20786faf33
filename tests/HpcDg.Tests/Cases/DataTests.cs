using CsCheck;
using HpcDg.Cases;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

public sealed class DataTests : IDisposable
{
    const string Pond = """
        mesh.grid = { x = [0, 2], y = [0, 1], cells = [2, 2], shape = "triangle" }
        time.end = 2
        output = { formats = [], stations.a = [0.7, 0.4] }
        transport = { velocity = [0, 0], species.c.source = "d" }
        """;

    const string Header = "ncols 3\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\nNODATA_value -1\n";

    const string TwoCells = "mesh\n2 5\n11 0 0 1\n12 1 0 1\n13 1 1 1\n14 0 1 1\n20 2 0.5 1\n1 4 11 12 13 14\n2 3 12 20 13\n";

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("t,value\n0,1\n2,2.5\n", "")]
    [InlineData("0 1\n  2   2.5", "")]
    [InlineData("Gauge 5, 2020\n\nLevel;Time (s);\n1;0;\n;;\n2,5;2,0;\n", "")]
    [InlineData("time(s)     water surface(m)\n0.0E+00\t1\n0.2D+01\t2.5\n", "")]
    [InlineData("# t  h\n0,0 1,0\n# more\n2,0 2,5\n", "")]
    [InlineData("\"site\",\"time_s\",\"a_m\",\"b_m\"\n\"x, y\",0,,1\n\"x, y\",2,7,2.5\n", ", column = 'B'")]
    [InlineData("t,level,remarks\n0,1,checked\n2,2.5,\n", "")]
    [InlineData("0,7,1\n2,7,2.5\n", ", column = 3")]
    [InlineData("time,T,value\nmin,C,m\n0,9,1\n0.5,9,2.5\n", ", time_unit = 4")]
    [InlineData("t,value\n0,1\n0.5,NaN\n1.5,\n2,2.5\n", ", max_gap = 2")]
    [InlineData("Time series of gauge 5\n0,1 # calm, at last\n2,2.5#\n", "")]
    [InlineData("0\t\t1 ! calm\n2.0\t2.5\n", "")]
    public void A_series_reads_alike_however_it_was_saved(string text, string keys)
    {
        Expr series = Read("series", text, keys);
        Assert.Equal(1.75, series.Evaluate(_ => 1));
        Assert.Equal(0.75, series.Derivative("t").Evaluate(_ => 1));
    }

    /// <summary>Each is 1 + x + 10 y + x y.</summary>
    [Theory]
    [InlineData("y,x,depth\n1,2,15\n0,0,1\n1,0,11\n0,2,3\n0,0.5,1.5\n1,0.5,12\n")]
    [InlineData("0 0 1\n2 0 3\n0 1 11\n2.0000000000000004 1 15\n")]
    [InlineData(Header + "11 13 15\n1 2 3\n")]
    [InlineData("NCOLS 2\nNROWS 3\nXLLCORNER -1\nYLLCORNER -0,5\nDX 2\nDY 1\n\nNaN NaN 11 15\n1 3")]
    [InlineData("0 0 1\n1.001 0 2\n2 0.0001 3\n0 1 11\n1 1 13\n2 1 15\n-0.001 2 21\n1 1.999 24\n2 2 27\n0.5 0 1.5\n0.5 1 12\n0.5 2 22.5")]
    [InlineData("ncols;3;\nnrows;2;\nxllcenter;0;\nyllcenter;0;\ncellsize;1,0;\n;;\n11;13;15\n1;2;3,0\n")]
    public void A_grid_is_bilinear_with_its_slopes(string text)
    {
        Expr grid = Read("grid", text);
        Expr[] formulas = [grid, grid.Derivative("x"), grid.Derivative("y"), grid.Derivative("x").Derivative("y")];
        Assert.Equal([5.98, 1.4, 10.7, 1], formulas.Select(formula => formula.Evaluate(name => name == "x" ? 0.7 : 0.4)), (a, b) => Math.Abs(a - b) < 1e-13);
        Assert.Equal(2 * 5.98, Run("grid", text).Series("a.c")[^1], 1e-12);
    }

    [Theory]
    [InlineData("series", "t,value\n0,1\n2,1\n1,1", "d.txt:4: t = 1 follows 2")]
    [InlineData("series", "t,value\n0,1\n1.9,1", "d.txt:3: the values end at t = 1.9, and the run at 2.")]
    [InlineData("series", "t,value\n1,1\n2,1", "d.txt:2: the values start at t = 1")]
    [InlineData("series", "t,value\n0,1\n1,-9999\n2,1", "d.txt:3: there is a gap in the values from t = 0 to 2")]
    [InlineData("series", "-3 1\n-2 1\n-1 1\n0 1\n3 1\n4 1\n5 1\n6 1", "d.txt:5: there is a gap")]
    [InlineData("series", "t,value\n0,1,5\n2,1,5", "d.txt:2: this row has 3 cells")]
    [InlineData("series", "0,l\n1,1\n2,1", "d.txt:1: the value must be a finite number")]
    [InlineData("series", "time,value\n2020-01-01,1\n2020-01-02,1", "d.txt:2: '2020-01-01' is a date, but the case has no calendar")]
    [InlineData("series", "t,a,b\n0,1,1\n2,1,1", "d.txt:1: several columns could hold the values")]
    [InlineData("series", "time (h),a\n0,1\n2,1", "d.txt:1: the times are in 'h'. Give data.d.time_unit = 3600")]
    [InlineData("series", "0\t0.5\n2\t1,200", "d.txt:2: the numbers have both points and commas")]
    [InlineData("series", "", "d.txt: no table of numbers")]
    [InlineData("grid", "0 0 1\n2 0.1 1\n1 1 1\n0.5 2 1\n3 3 1", "d.txt: the 5 points are no grid")]
    [InlineData("grid", "0 0 1\n2 0 1\n0 1 1\n2 1 1\n0 0 2", "d.txt:5: the point (0, 0) has another value on line 1")]
    [InlineData("grid", "0 0 1\n2 0 1\n0 1 1", "d.txt: the grid has no value at (2, 1)")]
    [InlineData("grid", "0 0 1\n1.99 0 1\n0 1 1\n1.99 1 1", "d.txt: the mesh reaches (2, 0), outside")]
    [InlineData("grid", Header + "1 1 1\n1 -1 1\n", "d.txt:8: the grid has no value at (1, 0)")]
    [InlineData("grid", Header + "1 1 1\n1 1\n", "d.txt: the file ends after 5 of its 3 by 2 values")]
    [InlineData("grid", Header + "1 1 1\n1 1 1 1\n", "d.txt:8: there are more values")]
    [InlineData("grid", "ncols 2e9\nnrows 2e9", "d.txt:2: 2000000000 by 2000000000 values are past the limit")]
    [InlineData("grid", "lat,longitud,z\n0,0,1\n0,2,1\n1,0,1\n1,2,1", "d.txt:1: the column 'x' is missing")]
    public void What_is_ambiguous_or_short_is_refused(string kind, string text, string message) =>
        Assert.StartsWith(folder.File(message), Assert.Throws<InputException>(() => Read(kind, text)).Message);

    [Theory]
    [InlineData("'nearest'", 4)]
    [InlineData("'-t'", -2)]
    public void Beyond_its_end_a_series_is_what_the_case_says(string outside, double value) =>
        Assert.Equal(value, Read("series", "0 1\n1 4", $", outside = {outside}").Evaluate(_ => 2));

    [Theory]
    [InlineData("2020-03-04T01:00:00+01:00", "2020-03-04T00:02:00Z")]
    [InlineData("2020-03-04", "'2020-03-04 00:02'")]
    public void Dates_count_from_the_date_at_the_start(string start, string end)
    {
        string[] calendar = ["time.start=10", $"time.start_date={start}", $"time.end={end}"];
        Assert.Equal(3, Read("series", "date,level\n2020-03-03 23:59,1\n2020-03-04 00:02,4", "", calendar).Evaluate(_ => 70));
        TimeSettings time = CaseReader.Read(folder.File("case.toml"), calendar).Time;
        Assert.Equal((130, new DateTime(2020, 3, 3, 23, 59, 50, DateTimeKind.Utc)), (time.End, time.Epoch));
    }

    [Fact]
    public void A_grid_is_in_degrees_under_a_projection_and_may_lie_within_another()
    {
        folder.Write("wide.xyz", "lat lon z\n40 286 0\n40 288 2\n42 286 0\n42 288 2");
        Results run = Run(
            "grid", "-73.5 40 7\n-73 40 7\n-73.5 42 7\n-73 42 7", "data={ wide.grid = 'wide.xyz', d = { grid = 'd.txt', outside = 'wide' } }",
            "mesh={ grid = { x = [-74, -72], y = [40, 41], cells = [4, 1] }, projection = { lon = -73, lat = 40.5 } }",
            "output.stations={ a = [-73.2, 40.3], b = [-72.2, 40.3] }");
        Assert.Equal(14, run.Series("a.c")[^1], 1e-10);
        Assert.Equal(3.6, run.Series("b.c")[^1], 1e-10);
    }

    [Fact]
    public void Values_at_nodes_vary_as_the_depth_does_on_a_refined_mesh()
    {
        folder.Write("fort.14", TwoCells);
        string[] keys = ["mesh={ file = 'fort.14', refine = 2 }", "output.stations.b=[1.4, 0.55]"];
        Results run = Run("nodes", "node,value\n20,11\n13,5", [.. keys, "data.d.default=1"]);
        Assert.Equal(2 * (1 + 4 * 0.7 * 0.4), run.Series("a.c")[^1], 1e-12);
        Assert.Equal(2 * (1 + 10 * 0.4 + 4 * 0.35), run.Series("b.c")[^1], 1e-12);
        Expr nodal = Read("nodes", "20 11\n13 5", ", default = 1", keys);
        Assert.Equal(8, nodal.Derivative("x").Evaluate(name => name == "x" ? 1.4 : 0.55), 1e-12);
        Assert.Equal(4, nodal.Derivative("y").Evaluate(name => name == "x" ? 1.4 : 0.55), 1e-12);
        Assert.Contains("node 11 has no value", Assert.Throws<InputException>(() => Run("nodes", "20 11\n13 5", keys)).Message);
        Assert.Contains("d.txt:2: the mesh has no node 1.", Assert.Throws<InputException>(() => Run("nodes", "20 11\n1 5", keys)).Message);
    }

    [Theory]
    [InlineData("ssprk2")]
    [InlineData("tr-bdf2")]
    public void Steps_resolve_a_brief_pulse(string scheme) =>
        Assert.Equal(0.1, Run("series", "0 0\n1.2345 0\n1.2346 1000\n1.2347 0\n2 0", $"time.scheme={scheme}")["c"].Mean, 1e-9);

    [Fact]
    public void A_restart_may_extend_a_series_but_not_change_it()
    {
        string file = folder.Write("case.toml", Pond);
        Results Resume(string rows, int end) => Solver.Run(
            file, new RunRequest(folder.File("out"), "latest", false), $"data.d.series={folder.Write($"{end}.csv", rows)}", $"time.end={end}");

        Resume("0 0\n1 2", 1);
        Assert.Contains("data.d.series was 2 rows", Assert.Throws<InputException>(() => Resume("0 0\n1 3\n2 0", 2)).Message);
        Assert.Equal(2, Resume("0 0\n1 2\n2 0", 2)["c"].Mean, 1e-12);
    }

    [Fact]
    public void A_restart_may_give_a_run_a_calendar_but_not_shift_it()
    {
        string file = folder.Write("case.toml", $"constants.d = 1\n{Pond}");
        Results Resume(params string[] time) => Solver.Run(file, new RunRequest(folder.File("out"), "latest", false), time);

        Resume("time.end=1");
        Resume("time.end=2", "time.start_date=2020-03-04");
        string refusal = Assert.Throws<InputException>(() => Resume("time.start=1", "time.end=3", "time.start_date=2020-03-04")).Message;
        Assert.Contains("time.start_date was such that t = 0 is 2020-03-04T00:00:00Z and is now such that t = 0 is 2020-03-03T23:59:59Z", refusal);
        Assert.Equal(3, Resume("time.start=1", "time.end=3", "time.start_date=2020-03-04T00:00:01")["c"].Mean, 1e-12);
    }

    [Fact]
    public void Damage_to_a_file_never_does_worse_than_a_message() =>
        Gen.Select(Gen.OneOfConst(Header + "1 2 3\n4 5 6", "x;y;z\n0;0;1\n2;0;1\n0;1;1\n2;1;1", "# a\nt b\ns m\n0 1\n2 3"), Gen.Int[0, 90], Gen.Int[0, 6],
            Gen.String[Gen.Char["01.e-,; \t\n\"#xt"], 0, 4]).Check(count: 400, sample =>
        {
            (string text, int at, int cut, string patch) = sample;
            string damaged = text[..(at %= text.Length)] + patch + text[Math.Min(text.Length, at + cut)..];
            Assert.True(Record.Exception(() => Read(text[0] == '#' ? "series" : "grid", damaged)) is null or InputException);
        });

    [DataFact]
    public void The_files_of_the_Monai_valley_read_as_they_stand()
    {
        string[] valley = ["mesh.grid.x=[0, 5.488]", "mesh.grid.y=[0, 3.402]"];
        Expr bed = Read("grid", File.ReadAllText(ReferenceData.File("monai/Benchmark_2_Bathymetry.txt")), "", valley);
        Assert.Equal([0.13535, -0.125], [bed.Evaluate(_ => 0), bed.Evaluate(name => name == "x" ? 5.488 : 3.402)], (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal(1.57e-5, Read("series", File.ReadAllText(ReferenceData.File("monai/Benchmark_2_input.txt"))).Evaluate(_ => 0.15), 1e-18);
    }

    Expr Read(string kind, string text, string keys = "", params string[] overrides)
    {
        folder.Write("d.txt", text);
        Case settings = CaseReader.Read(folder.Write("case.toml", $"data.d = {{ {kind} = 'd.txt'{keys} }}\n{Pond}"), overrides);
        settings.Data.Fit(new(Mesh.Load(settings.Mesh.Source)), settings.Time);
        return settings.Transport.Species[0].Source.Value;
    }

    Results Run(string kind, string text, params string[] overrides)
    {
        folder.Write("d.txt", text);
        return Solver.Run(folder.Write("case.toml", $"data.d.{kind} = 'd.txt'\n{Pond}"), new RunRequest(folder.File("out"), null, true), overrides);
    }
}
