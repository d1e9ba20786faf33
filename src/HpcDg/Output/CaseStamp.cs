namespace HpcDg.Output;

/// <summary>A case as its results remember it.</summary>
/// <param name="Identity">The value of every dotted key that a restart may not change.</param>
internal sealed record CaseStamp(string Text, IReadOnlyDictionary<string, string> Identity)
{
    /// <summary>Whether a key's value carries on from an earlier one, as a series with more rows does.</summary>
    public Func<string, string, bool>? Extends { get; init; }
}
