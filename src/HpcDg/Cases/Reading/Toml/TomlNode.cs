using HpcDg.Messages;

namespace HpcDg.Cases.Reading.Toml;

/// <summary>A TOML value and its place, in a tree that no longer tells inline tables from dotted keys and headers.</summary>
/// <param name="Value">A bool, long, double, string, <see cref="TomlDate"/>, array of nodes, or <see cref="TomlEntries"/>.</param>
internal sealed record TomlNode(object Value, SourceLine Where);

/// <summary>A date or a time of day, as it was written.</summary>
internal sealed record TomlDate(string Text)
{
    public override string ToString() => Text;
}

/// <summary>The keys of a table, in the order in which they were written.</summary>
internal sealed class TomlEntries : OrderedDictionary<string, TomlNode>;
