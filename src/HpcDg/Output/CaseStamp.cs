namespace HpcDg.Output;

/// <summary>A case as its results remember it.</summary>
/// <param name="Identity">The value of every dotted key that a restart may not change.</param>
internal sealed record CaseStamp(string Text, IReadOnlyDictionary<string, string> Identity);
