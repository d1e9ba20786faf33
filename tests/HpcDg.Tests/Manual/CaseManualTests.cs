using System.Text.RegularExpressions;
using HpcDg.Tests.Cases;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Manual;

/// <summary>Holds docs/case-file.md and the reader to the same keys, types and choices.</summary>
public class CaseManualTests : CaseFixture
{
    /// <summary>The manual's keys and all the tables that lead to them.</summary>
    static readonly HashSet<string> Paths =
        [.. ManualKey.All.Select(key => key.Path.Split('.')).SelectMany(parts => parts.Select((_, last) => string.Join('.', parts[..(last + 1)])))];

    [Fact]
    public void The_reader_knows_the_keys_of_the_manual_and_no_others()
    {
        // Any key of the reader is a word in quotes in its source. Each is tried in each table whose keys are not the user's own.
        string[] words =
        [
            .. Directory.EnumerateFiles(Repository.File("src/HpcDg/Cases"), "*Reader.cs", SearchOption.AllDirectories)
                .SelectMany(file => Regex.Matches(File.ReadAllText(file), "\"([a-z_]+)\"").Select(word => word.Groups[1].Value))
                .Union(Paths.Select(path => path.Split('.')[^1].Replace("[]", "")).Except(["NAME"])),
        ];
        IEnumerable<string> tables = Paths.Select(path => path[..(path.LastIndexOf('.') + 1)]).Distinct().Where(table => !Paths.Contains($"{table}NAME"));
        AssertNone(
            from table in tables
            from word in words
            let isKnown = !Answer(table + word, "1").Contains($"unknown key '{word}'")
            where isKnown != Paths.Contains(table + word)
            select isKnown ? $"Add a row for `{table}{word}`, which the reader knows." : $"Remove `{table}{word}`, which the reader does not know.");
    }

    [Fact]
    public void No_table_hides_keys_from_the_manual() => AssertNone(
        from key in ManualKey.All
        where !Paths.Any(path => path.StartsWith($"{key.Path}.", StringComparison.Ordinal) || path == $"{key.Path}[]")
        where Answer(key.Path, "{ zzz = 1 }").Contains("unknown key 'zzz'") || Answer(key.Path, "[{ zzz = 1 }]").Contains("unknown key 'zzz'")
        select $"Add a row for each key inside `{key.Path}`.");

    [Fact]
    public void The_manual_allows_every_type_that_the_reader_accepts()
    {
        (string Type, string Value)[] samples =
            [("boolean", "true"), ("boolean", "false"), ("integer", "1"), ("number", "0.5"), ("string", "\"1\""), ("array", "[]"), ("array", "[1, 1]")];
        AssertNone(
            from key in ManualKey.All
            from sample in samples
            where !CaseSchema.Allows(key, sample.Type) && (Answer(key.Path, sample.Value) == "" || Answer(key.Path, sample.Value, Stream) == "")
            select $"Widen what `{key.Path}` takes: the reader accepts {sample.Value}.");
    }

    /// <summary>The reader's refusal of a word lists its choices.</summary>
    [Fact]
    public void The_manual_has_the_choices_of_the_reader() => AssertNone(
        from key in ManualKey.All
        let refusal = Answer(key.Path, key.Takes.StartsWith("list", StringComparison.Ordinal) ? "[\"?????\"]" : "\"?????\"")
        let listed = Regex.Match(refusal, "unknown value .* nearest first: (.*)").Groups[1].Value
        let choices = Regex.Matches(listed, "'(.+?)'").Select(word => word.Groups[1].Value)
        where key.Choices.Length > 0 && !key.Takes.Contains("formula") && !choices.ToHashSet().SetEquals(key.Choices)
        select $"Correct the choices of `{key.Path}`. The reader says: {refusal}");

    [Fact]
    public void The_examples_of_the_manual_are_read()
    {
        static string Example(string language) => Regex.Match(ManualKey.Page, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

        Folder.Write("tides.csv", Example("csv"));
        Assert.Equal(2, Read(Example("toml"), "water.boundary.left.tides=tides.csv").Water.Boundaries.Single().Tides.Nodes.Count);
    }

    static void AssertNone(IEnumerable<string> remedies)
    {
        string all = string.Join('\n', remedies);
        Assert.True(all == "", $"In docs/case-file.md:\n{all}\n{SchemaTests.Remedy}");
    }

    /// <summary>The reader's refusal of a value, or nothing if it accepts it.</summary>
    string Answer(string path, string value, string text = Basin) => Record.Exception(() => Read(text, ManualKey.Assignment(path, value)))?.Message ?? "";
}
