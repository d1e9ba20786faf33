using System.Text.RegularExpressions;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cases;

/// <summary>Holds docs/case-file.md and the reader to the same keys.</summary>
public class CaseManualTests : CaseFixture
{
    static readonly string Manual = File.ReadAllText(Repository.File("docs/case-file.md"));

    /// <summary>The dotted keys in the first column of the manual's tables of keys.</summary>
    public static readonly string[] Keys =
    [
        .. Regex.Matches(Manual, @"^\| key \|.*\n(?:\|([^|]*).*\n)+", RegexOptions.Multiline)
            .SelectMany(table => table.Groups[1].Captures)
            .SelectMany(cell => Regex.Matches(cell.Value, "`(.+?)`").Select(key => key.Groups[1].Value)),
    ];

    /// <summary>Those keys and all the tables that lead to them.</summary>
    static readonly HashSet<string> Paths =
        [.. Keys.Select(key => key.Split('.')).SelectMany(parts => parts.Select((_, last) => string.Join('.', parts[..(last + 1)])))];

    [Fact]
    public void The_reader_knows_the_keys_of_the_manual_and_no_others()
    {
        // Any key of the reader is a word in quotes in its source. Each is tried in each table whose keys are not the user's own.
        string[] words =
        [
            .. Directory.EnumerateFiles(Repository.File("src/HpcDg/Cases"), "*Reader.cs", SearchOption.AllDirectories)
                .SelectMany(file => Regex.Matches(File.ReadAllText(file), "\"([a-z_]+)\"").Select(word => word.Groups[1].Value))
                .Union(Paths.Select(path => path.Split('.')[^1]).Except(["NAME"])),
        ];
        string later = Manual[Manual.IndexOf("## Not in this version", StringComparison.Ordinal)..];
        IEnumerable<string> tables = Paths.Select(path => path[..(path.LastIndexOf('.') + 1)]).Distinct();
        foreach (string table in tables.Where(table => !Paths.Contains($"{table}NAME")))
        {
            foreach (string word in words)
            {
                string message = Record.Exception(() => Read(Basin, $"{table}{word}=1".Replace("NAME", "a")))?.Message ?? "";
                if (message.Contains("is not available"))
                    Assert.Contains($"`{word}`", later);
                else Assert.True(Paths.Contains(table + word) != message.Contains($"unknown key '{word}'"), $"{table}{word}: {message}");
            }
        }
    }

    [Fact]
    public void The_examples_of_the_manual_are_read()
    {
        static string Example(string language) => Regex.Match(Manual, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

        Folder.Write("tides.csv", Example("csv"));
        Assert.Equal(2, Read(Example("toml"), "water.boundary.left.tides=tides.csv").Water.Boundaries.Single().Tides.Nodes.Count);
    }
}
