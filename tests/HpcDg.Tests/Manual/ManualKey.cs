using System.Text.RegularExpressions;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Manual;

/// <summary>A key of a case, and the cells of its row in docs/case-file.md.</summary>
/// <param name="Path">Dotted. NAME stands for a name of the user's, and [] for a table in a list.</param>
internal sealed record ManualKey(string Path, string Takes, string Default, string Meaning)
{
    public static readonly string Page = File.ReadAllText(Repository.File("docs/case-file.md"));

    public static readonly ManualKey[] All =
    [
        .. Regex.Matches(Page, @"^\| key \|.*\n\|-.*\n(\|.*\n)+", RegexOptions.Multiline)
            .SelectMany(table => table.Groups[1].Captures)
            .SelectMany(row => InRow(row.Value.Trim())),
    ];

    /// <summary>The words in quotes among what it takes.</summary>
    public string[] Choices => [.. Regex.Matches(Takes, "`\"(.+?)\"`").Select(word => word.Groups[1].Value)];

    /// <summary>What <c>--set</c> takes to give a value to a path.</summary>
    public static string Assignment(string path, string value) =>
        path.Replace("NAME", "a").Split("[].") is [var list, var entry] ? $"{list}=[{{ {entry} = {value} }}]" : $"{path.Replace("NAME", "a")}={value}";

    static IEnumerable<ManualKey> InRow(string row) =>
        Regex.Split(row, @"(?<!\\)\|").Select(cell => cell.Trim()).ToArray() is ["", var keys, var takes, var fallback, var meaning, ""]
            ? Regex.Matches(keys, "`(.+?)`").Select(key => new ManualKey(key.Groups[1].Value, takes, fallback, meaning))
            : throw new FormatException($"Give this row of docs/case-file.md four cells, for key, takes, default and meaning: {row}");
}
