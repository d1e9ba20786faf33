using HpcDg.Formulas;
using HpcDg.Messages;

namespace HpcDg.Cases;

/// <summary>A formula with its definitions and constants put in, and the place where the user wrote it.</summary>
internal sealed record Formula(Expr Value, string Key, SourceLine Where)
{
    /// <summary>Its value if it is constant, or else what the user wrote, without white space and with each number spelt one way.</summary>
    public string Text { get; init; } = "";
}
