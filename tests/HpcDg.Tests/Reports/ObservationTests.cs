using HpcDg.Cases;
using HpcDg.Messages;

namespace HpcDg.Tests.Reports;

/// <summary>At the pier the solution is 3 - t, and in the bay 1.5 - t.</summary>
public class ObservationTests : ReportTest
{
    [Fact]
    public void The_errors_are_those_that_were_put_into_the_readings()
    {
        // Computed less observed is 0.3, -0.1 and 0.1 at the pier, and -0.25 in the bay. The first and last rows are outside the run.
        Folder.Write("gauges.csv", """
            Gauges, as read by the harbour office
            Time;PIER;remark;Bay.C (mg/L)
            -1;9;;9
            0;2,7;calm;1,75
            0,2;2,9;;
            0,33;;gusts;1,42
            0,5;2,4;;nan
            0,6;9;;9
            """);
        Assert.Contains("Pier.c: RMS error 0.1915 and bias 0.1, against 3 observations", Run(Ramp, "output.observations=gauges.csv").Results);
        File.Delete(Folder.File("gauges.csv"));
        File.Delete(Files.Comparison);
        Report(Files.Results);
        AssertErrors(("Pier", 3, Math.Sqrt(0.11 / 3), 0.1), ("bay", 2, 0.25, -0.25));
    }

    [Fact]
    public void Readings_may_come_by_date_by_station_and_after_the_run()
    {
        Folder.Write("pier.csv", "date,level\n2020-03-04T07:00:00.25+01:00,2\n");
        Folder.Write("bay.csv", "t,c\n0.1,1\n0.4,1\n");
        Run(Ramp, "time.start_date=2020-03-04T06:00:00Z", "output.observations={Pier='pier.csv',bay='bay.csv'}", "output.report=false");
        Assert.False(File.Exists(Files.Page));
        AssertErrors(("Pier", 1, 0.75, 0.75), ("bay", 2, Math.Sqrt(0.17 / 2), 0.25));

        Report(Files.Results, "--observations", Folder.Write("later.csv", "date,bay\n2020-03-04 06:00,0.5\n"));
        AssertErrors(("bay", 1, 1, 1));
        Run(Ramp);
        Assert.False(File.Exists(Files.Comparison));
    }

    [Theory]
    [InlineData("time,peir\n0,1\n", "gauges.csv:1: no column names a station of the case. For 'peir': Did you mean 'Pier'?")]
    [InlineData("time,pier,Pier.c\n0,1,1\n", "gauges.csv:1: the column 'Pier.c' is the second for 'Pier.c'")]
    [InlineData("time,pier\n0,1\n0.2,high\n", "gauges.csv:3:")]
    [InlineData("time,pier\n0.2,1\n0.1,1\n", "gauges.csv:3:")]
    [InlineData("time,pier\n2020-03-04,1\n", "time.start_date")]
    public void A_bad_table_is_refused_before_anything_is_written(string table, string message)
    {
        Folder.Write("gauges.csv", table);
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(Ramp, "output.observations=gauges.csv")).Message);
        Assert.False(Directory.Exists(Files.Results));
    }

    [Fact]
    public void What_may_be_a_slip_is_pointed_out()
    {
        Case Read(string table, params string[] more) =>
            CaseReader.Read(Folder.Write("case.toml", Ramp), [$"output.observations={Folder.Write("gauges.csv", table)}", .. more]);

        Assert.Contains("Did you mean 'bay.c'?", Assert.Single(Read("time,pier,bya.c\n0,1,1\n").Notes));
        Assert.Contains("no observation falls within the run", Assert.Single(Read("time,pier\n1583301600,1\n").Notes));
        Assert.Contains("is not in m,", Assert.Throws<InputException>(() => Read("time,pier (cm)\n0,1\n", "water.depth=1", "transport={}")).Message);
        Assert.Contains("letter case", Assert.Throws<InputException>(() => Read("time,PIER\n0,1\n", "output.stations.pier=[0,0]")).Message);
    }

    void AssertErrors(params (string Station, int Count, double Rms, double Bias)[] expected)
    {
        string[][] rows = [.. File.ReadAllLines(Files.Comparison).Select(line => line.Split(','))];
        Assert.Equal(["station", "field", "count", "rms_error", "bias"], rows[0]);
        Assert.Equal(expected, rows[1..].Select(row => (row[0], int.Parse(row[2]), double.Parse(row[3]), double.Parse(row[4]))), (a, b) =>
            (a.Item1, a.Item2) == (b.Item1, b.Item2) && Math.Abs(a.Item3 - b.Item3) + Math.Abs(a.Item4 - b.Item4) < 1e-12);
    }
}
