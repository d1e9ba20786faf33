using System.Diagnostics;
using System.Text.RegularExpressions;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Manual;

/// <summary>Types the commands of a page's shell blocks, in a folder that looks like a fresh clone.</summary>
internal sealed class Transcript : IDisposable
{
    /// <summary>One is what runs the tests, and a validation runs the other.</summary>
    static readonly string[] Skipped = ["scripts/test", "scripts/install"];

    readonly TemporaryFolder clone = new();

    /// <param name="shortening">Added to each <c>run</c> of the estuary.</param>
    public Transcript(string page, params string[] shortening)
    {
        foreach (string folder in (string[])["cases", "meshes"]) Directory.CreateSymbolicLink(clone.File(folder), Repository.File(folder));
        foreach (string line in Blocks(page, "sh|bash|shell|console").SelectMany(block => block.Replace("\\\n", "").Split('\n')))
        {
            (int ranks, string[] arguments) = Words(line) switch
            {
                [] => (0, []),
                [var script, ..] when Skipped.Contains(script) => (0, []),
                ["scripts/hpcdg", "-n", var count, .. var rest] => (int.Parse(count), rest),
                ["mpiexec", "-n", var count, "hpcdg", .. var rest] => (int.Parse(count), rest),
                ["scripts/hpcdg" or "hpcdg", .. var rest] => (1, rest),
                _ => throw new NotSupportedException($"Teach {nameof(Transcript)} to run this line of {page}: {line}"),
            };
            if (ranks == 0) continue;
            ProcessStartInfo start = Hpcdg.Start(ranks, arguments is ["run", "cases/estuary.toml", ..] ? [.. arguments, .. shortening] : arguments);
            start.WorkingDirectory = clone.Root;
            Outcomes.Add(Command.Run(start).Expect(0));
        }
    }

    public List<Outcome> Outcomes { get; } = [];

    /// <param name="language">A pattern.</param>
    public static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(File.ReadAllText(Repository.File(page)), $"^```(?:{language})\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value);

    /// <summary>As a real shell splits them.</summary>
    public static string[] Words(string line) =>
        Command.Run("bash", "-c", $"set -- {line}\nfor word; do printf '%s\\0' \"$word\"; done").Expect(0).Output.Split('\0')[..^1];

    public string PathOf(string relative) => clone.File(relative);

    public void Dispose() => clone.Dispose();
}
