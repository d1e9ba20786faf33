using System.Text.Json;
using CsCheck;
using HpcDg.Output;
using HpcDg.Ranks;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

public class StationTests : FolderTest
{
    string Csv => Result("stations.csv");

    [Fact]
    public void A_row_holds_every_field_of_every_station_and_an_edge_belongs_to_the_lower_element()
    {
        (Fresh with { End = 3 }).Go();
        string[] rows = File.ReadAllLines(Csv), last = rows[^1].Split(',');
        Assert.Equal("time,a.eta,a.u,a.dye,edge.eta,edge.u,edge.dye,b.eta,b.u,b.dye", rows[0]);
        Assert.Equal(["0.30000000000000004", "1", "-0", $"{3 / 1024.0}", "1", "-0", $"{3 * (4 + 1 / 1024.0)}"], last[..7]);
        Assert.Equal(0.6 * 0.25 - 0.5 * 0.75 - 0.3, double.Parse(last[7]), 1e-14);
        Assert.Equal("nan", last[8]);
    }

    [Fact]
    public void Without_stations_there_is_only_the_time()
    {
        (Fresh with { Stations = [], End = 1 }).Go();
        (Latest with { Stations = [], End = 2 }).Go();
        Assert.Equal("time\n0\n0.1\n0.2\n", File.ReadAllText(Csv));
    }

    [Fact]
    public void A_station_outside_the_mesh_is_refused_at_its_line() =>
        Assert.Equal(
            "case.toml:7: station 'dry' at (1, 3) is outside the mesh.", Refusal(Fresh with { Stations = [KnownRun.At("dry", 1, 3)] }));

    [Fact]
    public void Any_name_stays_text_in_one_column_across_a_restart()
    {
        string[] names = ["=1+1", "'=1+1", " @x", "-2", "'s-Gravenhage", "a,b", "say \"hi\"", "two\r\nlines", "Tromsø"];
        Station[] stations = [.. names.Select(name => KnownRun.At(name, 0.5, 0.5))];
        (Fresh with { Stations = stations, End = 3 }).Go();
        (Latest with { Stations = stations, End = 4 }).Go();

        const string Read = "import csv, json, sys; print(json.dumps(list(csv.reader(open(sys.argv[1], newline='', encoding='utf-8')))))";
        string[][] rows = JsonSerializer.Deserialize<string[][]>(Command.Run("/usr/bin/python3", "-c", Read, Csv).Expect(0).Output);
        Assert.Equal(Enumerable.Repeat(1 + 3 * names.Length, 1 + 5), rows.Select(row => row.Length));
        Assert.Equal(
            [.. names[..4].Select(name => $"'{name}.eta"), .. names[4..].Select(name => $"{name}.eta")],
            rows[0].Where(heading => heading.EndsWith(".eta", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_restart_keeps_the_columns_of_old_stations_and_adds_the_new()
    {
        (Fresh with { Stations = [KnownRun.At("old", 0.5, 0.5), KnownRun.At("both", 0.5, 0.5)], End = 0 }).Go();
        (Latest with { Stations = [KnownRun.At("new", 0.5, 0.5), KnownRun.At("both", 1.1, 0.5)], End = 1 }).Go();
        Assert.Equal(
            [
                "time,old.eta,old.u,old.dye,both.eta,both.u,both.dye,new.eta,new.u,new.dye",
                "0,1,-0,0,1,-0,0,nan,nan,nan",
                "0.1,nan,nan,nan,1,-0,2.0009765625,1,-0,0.0009765625",
            ],
            File.ReadAllLines(Csv));
    }

    [Fact]
    public void A_restart_refuses_to_drop_good_rows_that_follow_a_broken_one()
    {
        Fresh.Go();
        string[] rows = File.ReadAllLines(Csv);
        File.WriteAllLines(Csv, [.. rows[..3], "# checked", .. rows[3..]]);
        Assert.StartsWith($"{Csv}:4: ", Refusal(Latest));
        File.WriteAllLines(Csv, rows.Select(row => row.Replace(',', ';')));
        Assert.StartsWith($"{Csv}:1: ", Refusal(Latest));
    }

    [Fact]
    public void Numbers_come_back_exactly_and_a_file_cut_at_any_byte_is_continued_without_loss() =>
        Gen.Select(Gen.Double.Array[1, 6], Gen.Double.Unit).Check(40, (values, cut) =>
        {
            string path = Scratch.File("cut.csv");
            string Write(double from)
            {
                using (var table = new StationTable(path, ["a.eta"]))
                {
                    table.Begin(from);
                    for (int k = 0; k < values.Length; k++) table.Append(k, [values[k]]);
                }
                return File.ReadAllText(path);
            }

            string whole = Write(double.NegativeInfinity);
            Assert.Equal(values, File.ReadLines(path).Skip(1).Select(row => double.Parse(row.Split(',')[1].Replace("inf", "Infinity"))));
            int header = whole.IndexOf('\n') + 1;
            File.WriteAllText(path, whole[..(header + (int)(cut * (whole.Length - header)))]);
            Assert.Equal(whole, Write(from: values.Length));
        });
}
