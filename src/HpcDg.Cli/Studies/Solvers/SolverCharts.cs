using HpcDg.Algebra;
using HpcDg.Cases.Reading;

namespace HpcDg.Cli.Studies.Solvers;

/// <summary>The plots of a solver study. Only a history shows a solve that failed.</summary>
internal sealed class SolverCharts(string title)
{
    static readonly Axis Products = new("products", Scale.Logarithmic);

    public Figure Of(Part part, Attempt[] rows) => part switch
    {
        Part.Table => Table(rows),
        Part.Restart => Restarts(rows),
        Part.Drop => Drops(rows),
        _ => Histories(rows),
    };

    public Figure Spectra(IReadOnlyList<Spectrum> spectra) => new(
        $"{title}: Ritz values of A M^-1 from Arnoldi's method, as estimates of its eigenvalues",
        [.. spectra.OrderBy(spectrum => spectrum.Contender.Settings.Preconditioner).Select(ComplexPlane)],
        Regimes(spectra.Select(spectrum => spectrum.System)));

    /// <summary>A steady system is drawn a decade beyond the longest step.</summary>
    Figure Table(Attempt[] rows)
    {
        double steady = 10 * rows.Select(row => row.System.Step).Where(double.IsFinite).DefaultIfEmpty(0.1).Max();
        string across = rows.All(row => double.IsFinite(row.System.Step)) ? "dt" : $"dt (steady at {steady})";
        Attempt[] iterative = [.. rows.Where(row => row.Contender.Settings.Method != SolverMethod.Direct)];
        return Panels(
            iterative.Length > 0 ? iterative : rows, new(across, Scale.Logarithmic), row => Math.Min(row.System.Step, steady),
            panel: row => $"{Setting.WordFor(row.System.Scheme)}, {Setting.WordFor(row.System.Regime)}: {row.Contender.MethodLabel}",
            line: row => row.Contender.PreconditionerLabel);
    }

    Figure Restarts(Attempt[] rows) => Panels(
        rows, new("m or l", Scale.Logarithmic), row => row.Contender.Parameter ?? double.NaN,
        panel: row => $"{Setting.WordFor(row.System.Regime)}: {row.Contender.Method}, {row.Contender.PreconditionerLabel}",
        line: row => row.System.StepLabel);

    Figure Drops(Attempt[] rows)
    {
        Chart Panel(Axis up, Func<Attempt, double> value) => new(
            $"{rows[0].System}", new("drop tolerance of ILUT", Scale.Logarithmic), up,
            Lines(rows, row => row.Contender.MethodLabel, row => row.Contender.Drop ?? double.NaN, value));

        Chart[] panels =
            [Panel(Products, row => row.Products), Panel(new("seconds of set-up and solve", Scale.Logarithmic), row => row.Seconds)];
        return new($"{title}: solves that converged", panels, columns: 2);
    }

    Figure Histories(Attempt[] rows) => new(
        $"{title}: residual histories",
        [.. ByMethod(rows).GroupBy(row => $"{row.System}: {row.Contender.MethodLabel}").Select(panel =>
            new Chart(panel.Key, new("products", Scale.Whole), new("relative residual", Scale.Logarithmic), [.. panel.Select(History)]))],
        Regimes(rows.Select(row => row.System)));

    Figure Panels(Attempt[] rows, Axis across, Func<Attempt, double> x, Func<Attempt, string> panel, Func<Attempt, string> line) => new(
        $"{title}: solves that converged",
        [.. ByMethod(rows).GroupBy(panel)
            .Select(group => new Chart(group.Key, across, Products, Lines(group, line, x, row => row.Products)))],
        Regimes(rows.Select(row => row.System)));

    static Chart ComplexPlane(Spectrum spectrum) => new(
        $"{spectrum.System}: {spectrum.Contender.PreconditionerLabel}",
        new("real part", Scale.Linear),
        new("imaginary part", Scale.Linear),
        [new(spectrum.Contender.PreconditionerLabel, [.. spectrum.Values.Select(value => (value.Real, value.Imaginary))], Stroke.Marks)]);

    static Series History(Attempt row) => new(
        row.Contender.PreconditionerLabel,
        [.. row.History.Select((residual, iteration) => (iteration * row.Contender.ProductsPerIteration, residual))],
        Stroke.Line);

    static Series[] Lines(IEnumerable<Attempt> rows, Func<Attempt, string> label, Func<Attempt, double> x, Func<Attempt, double> y) =>
        [.. rows.GroupBy(label)
            .Select(line => new Series(line.Key, [.. line.OrderBy(x).Select(row => (x(row), row.Failure is null ? y(row) : double.NaN))]))];

    /// <summary>So that each row of panels has one method, and each column one regime.</summary>
    static IEnumerable<Attempt> ByMethod(IEnumerable<Attempt> rows) =>
        rows.OrderBy(row => (row.System.Scheme, row.Contender.Settings.Method));

    static int Regimes(IEnumerable<SystemChoice> systems) => systems.DistinctBy(system => system.Regime).Count() == 2 ? 2 : 3;
}
