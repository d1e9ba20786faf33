using System.Numerics;
using HpcDg.Cases.Reading;

namespace HpcDg.Cli.Studies.Solvers;

/// <summary>The columns of a solver study's tables.</summary>
internal static class SolverTables
{
    const string Scientific = "0.0e+00";

    public static Table<Attempt> Attempts(IReadOnlyList<Attempt> rows, bool withCauses) => new(rows,
    [
        .. OfSystem<Attempt>(row => row.System),
        new("unknowns", row => row.Unknowns),
        .. OfMethod<Attempt>(row => row.Contender),
        .. OfPreconditioner<Attempt>(row => row.Contender),
        new("status", Status),
        new("iterations", row => row.Iterations),
        new("products", row => row.Products),
        new("residual", row => row.Residual, Scientific),
        new("setup_s", row => row.SetupSeconds, "F3"),
        new("solve_s", row => row.SolveSeconds, "F3"),
        .. withCauses ? [new("cause", row => row.Failure)] : Array.Empty<Column<Attempt>>(),
    ]);

    public static Table<Moment> Histories(IEnumerable<Attempt> attempts) => new(
        [.. attempts.SelectMany(attempt => attempt.History.Select((_, iteration) => new Moment(attempt, iteration)))],
        [
            .. OfSystem<Moment>(row => row.Attempt.System),
            .. OfMethod<Moment>(row => row.Attempt.Contender),
            .. OfPreconditioner<Moment>(row => row.Attempt.Contender),
            new("status", row => Status(row.Attempt)),
            new("iteration", row => row.Iteration),
            new("products", row => row.Iteration * row.Attempt.Contender.ProductsPerIteration),
            new("residual", row => row.Attempt.History[row.Iteration]),
        ]);

    public static Table<Spectrum> Extremes(IReadOnlyList<Spectrum> rows) => new(rows,
    [
        .. OfSystem<Spectrum>(row => row.System),
        .. OfPreconditioner<Spectrum>(row => row.Contender),
        new("values", row => row.Values.Count),
        new("least", row => row.Values.Min(value => (double?)value.Magnitude), "G3"),
        new("greatest", row => row.Values.Max(value => (double?)value.Magnitude), "G3"),
    ]);

    public static Table<RitzValue> RitzValues(IEnumerable<Spectrum> spectra) => new(
        [.. spectra.SelectMany(spectrum => spectrum.Values.Select(value => new RitzValue(spectrum, value)))],
        [
            .. OfSystem<RitzValue>(row => row.Spectrum.System),
            .. OfPreconditioner<RitzValue>(row => row.Spectrum.Contender),
            new("ritz_real", row => row.Value.Real),
            new("ritz_imaginary", row => row.Value.Imaginary),
        ]);

    static string Status(Attempt attempt) => attempt.Failure is null ? "converged" : "failed";

    static Column<T>[] OfSystem<T>(Func<T, SystemChoice> system) =>
    [
        new("scheme", row => Setting.WordFor(system(row).Scheme)),
        new("regime", row => Setting.WordFor(system(row).Regime)),
        new("dt", row => double.IsFinite(system(row).Step) ? system(row).Step : "steady"),
    ];

    static Column<T>[] OfMethod<T>(Func<T, Contender> contender) =>
        [new("solver", row => contender(row).Method), new("m_or_l", row => contender(row).Parameter)];

    static Column<T>[] OfPreconditioner<T>(Func<T, Contender> contender) =>
        [new("preconditioner", row => contender(row).Preconditioner), new("drop", row => contender(row).Drop, "0.##e0")];

    internal sealed record Moment(Attempt Attempt, int Iteration);

    internal sealed record RitzValue(Spectrum Spectrum, Complex Value);
}
