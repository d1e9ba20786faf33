using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Cases.Data;

/// <summary>One entry of [data], as it was read. Its text is its content's part in the case's identity.</summary>
internal abstract class DataFile(DataRequest request)
{
    public DataRequest Request => request;

    /// <summary>What its name stands for in formulas.</summary>
    public abstract Expr Value { get; }

    /// <summary>Refuses data that do not serve a run on this ground and in this time.</summary>
    public abstract void Fit(Ground ground, TimeSettings time);

    public abstract override string ToString();

    /// <summary>The data's value in a range of one variable, and beyond it what the case says holds there.</summary>
    protected Expr Within(Expr variable, double from, double to, Expr value) => request.Outside is { } outside
        ? Expr.If(Expr.LessOrEqual(from, variable) * Expr.LessOrEqual(variable, to), value, outside)
        : value;

    protected InputException Shortfall(SourceLine where, string cause) =>
        new(where, $"{cause} Extend the file, or say what holds beyond it: {request.Key}.outside = \"nearest\", a number or a formula.");
}
