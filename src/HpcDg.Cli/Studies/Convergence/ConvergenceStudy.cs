using HpcDg.Cases;
using HpcDg.Messages;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>Runs a case on finer meshes, at higher orders or with shorter steps, and reports how its error falls.</summary>
internal static class ConvergenceStudy
{
    const string TableFile = "convergence.csv", RatesFile = "convergence.png", OrdersFile = "orders.png";

    /// <summary>Collective. A run that fails does not stop the others, but fails the study once the results are written.</summary>
    public static void Run(CaseVariants cases, Sweep sweep, StudyRequest request, TextWriter output, TextWriter progress)
    {
        var ladder = new Ladder(cases, sweep);
        using var folder = new StudyFolder(request, [TableFile, RatesFile, OrdersFile], cases.Ranks);
        foreach (string note in ladder.Notes.Distinct()) progress.WriteLine(note);
        List<Trial> trials = RunAll(ladder, cases, progress);

        Measurement[] rows = [.. Measurement.Of(ladder, trials)];
        Table<Measurement> table = Tabulate(rows, ladder.Against);
        output.WriteLine(cases.Given.Title);
        output.WriteLine(Explain(ladder));
        foreach (string line in table.Lines()) output.WriteLine(line);
        foreach (string remark in Shortfalls.Of(ladder, rows)) progress.WriteLine(remark);

        folder.Write(TableFile, table);
        var charts = new ConvergenceCharts(cases.Given.Title, ladder, rows);
        folder.Write(RatesFile, ladder.Levels > 1 ? charts.AgainstSize() : charts.AgainstOrder());
        if (ladder.Levels > 1 && trials.Count > ladder.Levels) folder.Write(OrdersFile, charts.AgainstOrder());
        progress.WriteLine($"Results are in {request.Folder}");

        Trial[] failed = [.. trials.Where(trial => trial.Failure is not null)];
        if (failed is [var first, ..])
            throw new RunFailedException($"{failed.Length} of {trials.Count} runs failed. The first was {first.Rung}: {first.Failure}");
    }

    static List<Trial> RunAll(Ladder ladder, CaseVariants cases, TextWriter progress)
    {
        Probes? probes = null;
        Probes ProbesOf(Simulation first) => probes ??= new(first.Solution.Mesh, first.Settings.Mesh.Where, cases.Ranks);

        List<Trial> trials = [];
        foreach (Rung rung in ladder.Rungs)
        {
            progress.WriteLine($"Run {trials.Count + 1} of {ladder.Rungs.Count()}: {rung}");
            trials.Add(Trial.Run(rung, cases.Ranks, ladder.Against == Yardstick.Exact ? null : ProbesOf));
        }
        return trials;
    }

    static string Explain(Ladder ladder)
    {
        if (ladder.Against == Yardstick.Exact) return "Relative errors at the end, against the exact solution.";
        string finer =
            ladder.Levels == 1 ? "of the next order" : ladder.SweepsTime ? "with the next shorter step" : "on the next finer mesh";
        return $"Relative differences at the end from the run {finer}, at {Probes.Count} points. They estimate the error.";
    }

    static Table<Measurement> Tabulate(Measurement[] rows, Yardstick against) => new(
        rows,
        new("field", row => row.Field),
        new("order", row => row.Order),
        new("level", row => row.Trial.Rung.Level),
        new("elements", row => row.Trial.Rung.Plan.Elements),
        new("nodes", row => row.Trial.Rung.Plan.Nodes),
        new("dt", row => row.Trial.MeanStep, "G4"),
        new("steps", row => row.Trial.Steps),
        new("l1", row => row.Error?.L1, "0.00e+00"),
        new("l2", row => row.Error?.L2, "0.00e+00"),
        new("linf", row => row.Error?.Linf, "0.00e+00"),
        new("rate", row => row.Rate, "F2"),
        new("seconds", row => row.Trial.Seconds, "F2"),
        new("against", row => row.Error is null ? null : against == Yardstick.Exact ? "exact" : "finer"),
        new("status", row => row.Trial.Failure is null ? "finished" : "failed"));
}
