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

    TimeTable Read(string text) => TimeTable.Read(folder.Write("table.csv", text), "table", Epoch);
}
