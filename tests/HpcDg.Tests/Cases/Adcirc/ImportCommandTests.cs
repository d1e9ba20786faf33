using System.Text.RegularExpressions;
using CsCheck;
using HpcDg.Cases;
using HpcDg.Cases.Adcirc;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases.Adcirc;

/// <summary>What an import writes, lists and refuses.</summary>
public class ImportCommandTests : AdcircFixture
{
    [Fact]
    public void The_command_lists_what_it_leaves_out_in_the_terminal_and_in_the_case()
    {
        WriteMesh(east: 3);
        Folder.Write("run/fort.15", Fort15(
            "IHOT=67;NOLICA=0;NOLICAT=0;NTIP=2;NWS=8;WTIMINC=2011 8 26 0 1 0.9;ESLM=-0.2;"
            + "NSTAE=1|-5 0 buoy;NOUTM=0 0 0 0|0;NOUTGW=0 0 0 0;END=&wetDryControl /"));
        string printed = Hpcdg.Run(1, "import", "adcirc", Folder.File("run"), "--out", CaseFile).Expect(0).Output;
        string[] expected = ["weirs 'land2'", "fort.15:6: the hot start", "without advection", "loading", "NWS = 8", "Smagorinsky", "'buoy'", "&wetDryControl"];
        Assert.All(expected, part => Assert.Contains(part, printed));
        Assert.All(expected, part => Assert.Contains(File.ReadLines(CaseFile), line => line.StartsWith('#') && line.Contains(part)));
        Assert.Equal(4, Runner.Check(CaseReader.Read(CaseFile, []), new SingleRank(), new RunRecord()).Elements);
    }

    [Fact]
    public void Titles_and_names_stay_text()
    {
        Folder.Write("run/vel_stat.151", "3\n1000 1000 the same place\n10 20 ! a \"b\" = [c] ! remark\n30,40,Île\n");
        Case read = Import("RUNDES=\"\"\" \\n [water] $HOME\t# é ! remark;NSTAE=2|1000 1000 Île|5 5 a.b;NSTAV=-1;NFREQ=1|\"=K1|7.3e-5 1 0");
        Assert.Equal("\"\"\" \\n [water] $HOME # é", read.Title);
        Assert.Equal(["Île", "a.b", "a \"b\" = [c]", "Île_4"], read.Output.Stations.Select(station => station.Name));
    }

    [Theory]
    [InlineData("run", "run/case.toml")]
    [InlineData("baie d'été", "mes cas/\"marée\" 1.toml")]
    [InlineData("$HOME", "a/$PATH.toml")]
    [InlineData("run", "link/case.toml")]
    public void The_case_finds_its_files_from_wherever_it_is(string folder, string file)
    {
        Folder.Write("run/fort.15", Fort15());
        if (folder != "run") Directory.Move(Folder.File("run"), Folder.File(folder));
        Directory.CreateSymbolicLink(Folder.File("link"), Directory.CreateDirectory(Folder.File("far/away")).FullName);
        AdcircImport.Run(Folder.File(folder), Folder.File(file), overwrite: false);
        Assert.Equal(4, Runner.Check(CaseReader.Read(Folder.File(file.Replace("link", "far/away")), []), new SingleRank(), new RunRecord()).Elements);
    }

    [Theory]
    [InlineData("case/bay.toml", "case/bay.toml", false, "--overwrite")]
    [InlineData("case/bay-open1.csv", "case/bay.toml", false, "--overwrite")]
    [InlineData("run/fort.22", "run/fort.22", true, "ADCIRC's own")]
    [InlineData("case/notes", "case", true, "is a folder")]
    public void Nothing_is_written_over_unasked(string present, string file, bool overwrite, string advice)
    {
        Folder.Write("run/fort.15", Fort15());
        Folder.Write(present, "mine");
        Assert.Contains(advice, Assert.Throws<InputException>(() => AdcircImport.Run(Folder.File("run"), Folder.File(file), overwrite)).Message);
        Assert.Equal("mine", File.ReadAllText(Folder.File(present)));
        Assert.Equal(3, Directory.GetFiles(Folder.Root, "*", SearchOption.AllDirectories).Length);
    }

    [Theory]
    [InlineData("ICS=3", "fort.15:7: ICS must be 1, 2 or 20 to 24, not 3.")]
    [InlineData("ICS=2", "fort.14: node 2 is at no longitude and latitude.")]
    [InlineData("NOLIBF=1.5", "fort.15:9: NOLIBF must be a whole number, not 1.5.")]
    [InlineData("NWS=55", "fort.15:16: NWS = 55 is none of")]
    [InlineData("G=9,81 ! gravity", "fort.15:18: commas part this line into more than G.")]
    [InlineData("NOLIBF=2;CF=0.0025 ! one value", "fort.15:28: expected a number for HBREAK, but found '! one value'.")]
    [InlineData("NBFR=1|M2|1.4e-4 1 0|M2|0.1 0|0.1 0|0.1 0", "fort.15:38: expected ANGINN alone")]
    [InlineData("NBFR=2|M2|1.4e-4 1 0|S2|1.5e-4 1 0|M2|0.1 0|0.1 0|0.1 0", "fort.15:40: expected the name of a constituent")]
    [InlineData("NHSTAR=;ITITER=", "fort.15:50: expected NHSTAR, but the file ends.")]
    [InlineData("NWP=1|mannings_n_at_sea_floor", "fort.15:14: the file of nodal attributes 'fort.13' does not exist.")]
    public void A_bad_file_gets_its_line_and_cause_and_leaves_nothing(string changes, string message)
    {
        Assert.StartsWith(message, Refusal(changes));
        Assert.False(Directory.Exists(Folder.File("case")));
    }

    [Fact]
    public void Damaged_files_are_refused_with_a_place_or_give_a_case_that_reads()
    {
        WriteMesh(east: 22, inDegrees: true);
        Dictionary<string, string> sound = new()
        {
            ["fort.15"] = Fort15("ICS=2;NWP=1|mannings_n_at_sea_floor;NCOR=1;NTIP=1;NTIF=1|M2|0.24 1.4e-4 0.69 1 0;"
                + "NRAMP=2;DRAMP=1 1 0.1;NFFR=0;NSTAE=1|-69.99 40.01 a"),
            ["fort.14"] = File.ReadAllText(Folder.File("run/fort.14")),
            ["fort.13"] = "n\n6\n1\nmannings_n_at_sea_floor\nm\n1\n0.02\nmannings_n_at_sea_floor\n1\n2 0.03\n",
            ["fort.20"] = "172800\n1\n1\n2\n2\n",
        };
        string[] splinters =
            ["", "0", "-1", "1", "3", "21", "1e-300", "1e19", "1e999", "nan", "2147483647", "-2147483648", "\n", "!", ",", "9*", "\"", "&a", "é", "\u001b"];
        int imported = 0;
        Gen.OneOfConst("fort.15", "fort.15", "fort.15", "fort.14", "fort.13", "fort.20").Select(Gen.Double[0, 1].Select(Gen.OneOfConst(splinters)).Array[1, 2])
            .Check(250, (name, edits) =>
            {
                string[] words = Regex.Split(sound[name], @"(\s)");
                foreach ((double at, string splinter) in edits) words[2 * (int)(at * (words.Length / 2))] = splinter;
                foreach ((string file, string text) in sound) Folder.Write($"run/{file}", file == name ? string.Concat(words) : text);
                if (Record.Exception(() => AdcircImport.Run(Folder.File("run"), CaseFile, overwrite: true)) is { } error)
                {
                    Assert.Matches(@"^\S+/fort\.\d\d(:\d+)?: .+$", Assert.IsType<InputException>(error).Message);
                    return;
                }
                CaseReader.Read(CaseFile, []);
                imported++;
            });
        Assert.InRange(imported, 25, 225);
    }
}
