using HpcDg.Messages;

namespace HpcDg.Cases.Adcirc;

/// <summary>What an import could not carry over as it was, each with the place where ADCIRC's input asks for it.</summary>
internal sealed class Omissions
{
    readonly List<(SourceLine Where, string What)> entries = [];

    /// <summary>In the order of the files, each on one line.</summary>
    public IReadOnlyList<string> Sentences =>
    [
        .. entries.OrderBy(entry => entry.Where.File, StringComparer.Ordinal).ThenBy(entry => entry.Where.Line)
            .Select(entry => CaseText.OneLine($"{entry.Where with { File = Path.GetFileName(entry.Where.File) }}: {entry.What}")).Distinct(),
    ];

    public void Add(SourceLine where, string what) => entries.Add((where, what));
}
