using CsCheck;
using HpcDg.Messages;
using HpcDg.Text;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Text;

public sealed class TextTableTests : IDisposable
{
    readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("node,size_m\n7,0.0015", 2)]
    [InlineData("Size M , note, NODE\n\n,,\n 1.5D-3 , \"a, \"\"b\"\"\", 7.0\n", 4)]
    [InlineData("sep=;\nSizes, by node\n\nnode;size_m;\n# checked; \"twice\n7;0,0015;\n", 6)]
    [InlineData("\"node\"\t\"size_m\"\n\"7\"\t\"1,5E-03\"\n", 2)]
    [InlineData("Sizes at 7 nodes in 2020\nnode   size (m) # as measured\n7 0.15-100 # not, as before; 2\n", 3, 0.15e-100)]
    [InlineData("note\tnode\tsize_m\nPier #5, berth 1 2\t7\t0.0015\n", 2)]
    [InlineData("node,size_m,note\n7,\"0,0015\"\n", 2)]
    public void A_table_reads_alike_however_it_was_saved(string text, int line, double size = 0.0015) => Assert.Equal([(7, size, line)], Read(text));

    [Theory]
    [InlineData("", "t.csv: the column 'node' is missing")]
    [InlineData("node,size\n1,2", "t.csv:1: the column 'size_m' is missing")]
    [InlineData("node,size_m,Node\n1,2,3", "t.csv:1: the columns 'node' and 'Node' cannot be told apart")]
    [InlineData("node,size_m\n1,0,5", "t.csv:2: this row has 3 cells")]
    [InlineData("node,size_m\n1", "t.csv:2: this row has 1 cells")]
    [InlineData("node,size_m\n1,", "t.csv:2: the cell under 'size_m' is empty")]
    [InlineData("node,size_m\n1,\"1,500\"", "t.csv:2: the comma in '1,500' may mark thousands")]
    [InlineData("node,size_m\n1,NaN", "t.csv:2: size_m must be a finite number")]
    [InlineData("node;size_m\n1.000;2", "t.csv:2: node must be a whole number")]
    [InlineData("node,size_m,note\n1,2,\"two\nlines\"\n1.5,2,", "t.csv:4: node must be a whole number")]
    [InlineData("node,size_m\n1,\"2\n3,4", "t.csv:2: a quotation mark is never closed")]
    public void A_bad_table_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(folder.File(message), Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Any_quoted_text_comes_back() => Seeded.Check(Gen.String[Gen.Char["ab,;\"\n #"], 0, 12], count: 300, inner =>
    {
        string text = $"name,id\n\"<{inner.Replace("\"", "\"\"")}>\",1\n";
        Assert.Equal([$"<{inner}>"], Read(text, [["name"], ["id"]], table => table.Text(0)));
    });

    [Fact]
    public void A_series_is_the_same_in_any_dialect() => Gen.Int.Check(200, seed =>
    {
        var random = new Random(seed);
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        string gap = Any(",", ", ", ";", "\t", "|", "  "), mark = gap[0] == ',' ? "." : Any(".", ","), exponent = Any("E", "e", "D", "d");
        (bool isSwapped, string clock) = (random.Next(2) == 0, Any("", "yyyy-MM-ddTHH:mm:ssZ", "yyyy-MM-dd HH:mm", "yyyy/MM/dd HH:mm:ss"));
        string Row(string time, string value) =>
            (isSwapped ? value + gap + time : time + gap + value) + Any("", "", " # checked, twice") + Any("\n", "\r\n", "\n\n");

        double[] values = [.. Enumerable.Range(0, random.Next(2, 30)).Select(_ => random.Next(-800, 800) / 16.0)];
        string text = Any("", "Gauge 7, 2020\n", "# Time series; 6 min\n\n") + Row(Any("t", "TIME", "Time (UTC)"), "level") + string.Concat(values.Select(
            (value, k) => Row(
                clock == "" ? $"{360 * k}" : DateTime.UnixEpoch.AddMinutes(6 * k).ToString(clock),
                value.ToString(Any("F4", "E6")).Replace("E", exponent).Replace(".", mark))));
        File.Delete(folder.File("t.csv"));
        TimeTable table = TimeTable.Read(folder.Write("t.csv", text), "table", DateTime.UnixEpoch);
        Assert.Equal(values, Assert.Single(table.Columns));
        Assert.Equal(values.Select((_, k) => 360.0 * k), table.Times);
    });

    List<(long, double, int)> Read(string text) => Read(text, [["node"], ["size_m"]], table => (table.WholeNumber(0), table.Number(1), table.Where.Line));

    List<T> Read<T>(string text, string[][] columns, Func<TextTable, T> read)
    {
        File.Delete(folder.File("t.csv"));
        using var file = new TextFile(folder.Write("t.csv", text), "table", mostMegabytes: 1);
        List<T> rows = [];
        for (var table = new TextTable(file, columns, needsHeader: true); table.Next();) rows.Add(read(table));
        return rows;
    }
}
