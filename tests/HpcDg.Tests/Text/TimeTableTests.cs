using HpcDg.Messages;
using HpcDg.Tests.Support;
using HpcDg.Text;

namespace HpcDg.Tests.Text;

public sealed class TimeTableTests : IDisposable
{
    static readonly DateTime Epoch = new(2020, 3, 4, 0, 0, 0, DateTimeKind.Utc);

    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("time,A.eta,B.eta\n0,1.5,\n5400,,2\n")]
    [InlineData("Gauges\nDate;A.eta;B.eta\n2020-03-04;1,5;\n2020-03-04 01:30;;2\n")]
    [InlineData("A.eta,TIME,B.eta\n1.5,2020-03-04T01:00:00+01:00,NaN\n,20200304T013000Z,2\n")]
    [InlineData("Date       Time     A.eta B.eta\n2020-03-04 00:00:00 1.5 -999\n2020/03/04 01:30:00 NA 2\n")]
    [InlineData("\"Date\",\"Time (GMT)\",\"A.eta\",\"B.eta\"\n\"2020-03-03\",\"24:00\",\"1.5\",\"\"\n\"2020-03-04\",\"1:30\",\"\",\"2\"\n")]
    [InlineData("time (hours since 2020-03-03 23:00)\tA.eta\tB.eta\n1\t1,5\t\n2,5\t\t2\n")]
    [InlineData("time,A.eta,B.eta\nmin,m,m\n0,1.5,\n90,,2\n")]
    public void Times_are_seconds_or_dates_and_empty_cells_have_no_value(string text)
    {
        TimeTable table = Read(text);
        Assert.Equal(["A.eta", "B.eta"], table.Names);
        Assert.Equal([0, 5400], table.Times);
        Assert.Equal([[1.5, double.NaN], [double.NaN, 2]], table.Columns);
    }

    [Theory]
    [InlineData("03/04/2020", "the order of day and month is ambiguous")]
    [InlineData("2020-02-30", "the calendar has no '2020-02-30'")]
    [InlineData("06:00", "a time of day without a date")]
    public void A_doubtful_date_is_refused(string date, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read($"time,a\n{date},1\n")).Message);

    [Theory]
    [InlineData("Time (LST),a\n2020-03-04 06:00,1", "table.csv:2: the dates are in a local time, by 'Time (LST)'")]
    [InlineData("datetime\ttz_cd\ta\n2020-03-04 06:00\tEST\t1", "table.csv:2: the dates are in a local time, by 'EST'")]
    [InlineData("date,a\n43894.25,1", "table.csv:2: t must be a date such as")]
    [InlineData("time,a\n2020-03-04,1\n3600,1", "table.csv:3: t must be a date, as it is above")]
    [InlineData("time,a\n2020-03-05,1\n2020-03-04,1", "table.csv:3: t = 2020-03-04 follows 2020-03-05")]
    [InlineData("time a\n2020-03-04 6:00 PM 1", "table.csv:2: '2020-03-04 6:00 PM' has a zone other than UTC")]
    [InlineData("time\ta\n0\t950\n60\t1,200", "table.csv:3: the comma in '1,200' may mark thousands")]
    public void What_could_be_misread_is_refused(string text, string message) =>
        Assert.StartsWith(folder.File(message), Assert.Throws<InputException>(() => Read(text)).Message);

    TimeTable Read(string text) => TimeTable.Read(folder.Write("table.csv", text), "table", Epoch);
}
