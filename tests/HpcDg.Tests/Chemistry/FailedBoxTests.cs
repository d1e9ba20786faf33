using System.Text.RegularExpressions;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Chemistry;

public sealed class FailedBoxTests : IDisposable
{
    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_explosion_is_reported_once_and_alike_on_any_ranks_and_its_box_explodes_at_the_same_time()
    {
        folder.Write("fire.def", """
            #DEFVAR  A = IGNORE; x = IGNORE;
            #DEFFIX  M = IGNORE;
            #EQUATIONS
              <runaway> 2A + M = 3A : HEAT * TEMP / 300;
              <slow> x = A : 1e-3;
            #INITVALUES  CFACTOR = 2; A = 1; x = 0.5; M = 1;
            """);
        folder.Write("fuel.csv", "t,value\n0,1\n10,2\n");
        folder.Write("ground.csv", "x,y,value\n0,49,1\n2,49,2\n0,52,1\n2,52,2\n");
        string file = folder.Write("case.toml", """
            constants.scale = 0.01
            definitions.HEAT = "scale * fuel * ground * (h + u + depth + eta) * (lon > 0.5)"
            data = { fuel.series = "fuel.csv", ground.grid = "ground.csv" }
            mesh = { grid = { x = [0, 1], y = [50, 51], cells = [4, 3] }, projection = { lon = 0.5, lat = 50 } }
            space.order = 1
            time.end = 10
            water = { depth = "2 + lon", initial = { eta = 0.1, u = 0.2 } }
            [transport]
            mechanism = "fire.def"
            temperature = "250 + lat"
            species = { a.source = "1e-7 * x", M.initial = "1 + lon" }
            """);

        string message = Failure(file, "one");
        Assert.Matches(
            @"^Run failed at t = [\d.]+ s: the chemistry fails in element \d+ at \(.*\), where A = .*\n    <runaway>.*\n.*\n.*\n.*failed-box.toml$", message);
        string errors = Hpcdg.RunCase(2, file, folder.File("two")).Expect(3).Errors;
        Assert.Single(Regex.Matches(errors, "Run failed"));
        Assert.Contains(message.Split("This case")[0], errors);
        Assert.Equal(File.ReadAllText(folder.File("one/failed-box.toml")), File.ReadAllText(folder.File("two/failed-box.toml")));

        string again = Failure(folder.File("one/failed-box.toml"), "box");
        Assert.Contains("the chemistry fails in the box, where A = ", again);
        Assert.Equal(TimeOf(message), TimeOf(again), 1e-7);
    }

    [Theory]
    [InlineData("A^2", 1, "A = .* changes faster than any step can follow")]
    [InlineData("sqrt(0.5 - t)", 0.5, "A = .* has a rate that is not finite")]
    [InlineData("log(A - 2)", 0, "A = 1 has a rate that is not finite")]
    [InlineData("if(A > 0.25, -1, 1)", 0.75, "A = 0.25 needs more than 200,000 steps")]
    public void A_source_that_cannot_be_followed_is_named_with_its_time(string source, double time, string cause)
    {
        string text = $"time.end = 2\ntransport.species = {{ B.source = 1, A = {{ initial = 1, source = '{source}' }} }}";
        string message = Failure(folder.Write("case.toml", text), "out");
        Assert.Matches(cause, message);
        Assert.Equal(time, TimeOf(message), 0.02);
        Assert.Equal(message.Split("This case")[0], Failure(folder.File("out/failed-box.toml"), "box").Split("This case")[0]);
    }

    static double TimeOf(string message) => double.Parse(Regex.Match(message, "t = (.*?) s").Groups[1].Value);

    string Failure(string file, string results) =>
        Assert.Throws<RunFailedException>(() => Solver.Run(file, new RunRequest(folder.File(results), null, false))).Message;
}
