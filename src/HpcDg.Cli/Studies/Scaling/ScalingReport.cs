using HpcDg.Cases.Reading;
using HpcDg.Messages;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Turns the points of a study into its table and plots, with the model's projection.</summary>
internal sealed class ScalingReport(CaseVariants cases, ScalingPlan plan, ModelOptions options, TextWriter output, TextWriter progress)
{
    const string TableFile = "scaling.csv", PlotFile = "scaling.png", ProjectionFile = "projection.png", ModelFile = "model.txt";

    public static readonly string[] Files = [TableFile, PlotFile, ProjectionFile, ModelFile];

    static readonly string[] Assumptions =
    [
        "Rows marked 'model' are not measurements. They take real partitions, counted messages and the costs below, and assume that",
        "an element costs the same on any number of ranks, that no message is hidden behind work, and that the network has no contention",
        "and the machines no noise. Set-up and output are left out. Give a site's figures by --latency, --bandwidth and --reduction.",
    ];

    /// <summary>Points that failed or are missing fail the study, once the rest is written.</summary>
    public void Write(IReadOnlyList<Outcome> outcomes, StudyFolder folder)
    {
        Timed[] Finished(Kind kind) => [.. outcomes.Where(outcome => outcome.Point.Kind == kind).Select(outcome => outcome.Timed).OfType<Timed>()];
        ScalingRow[] measured = [.. outcomes.Select(outcome => new ScalingRow(
            outcome.Point, outcome.Timed is { } timed ? StepCost.Of(timed) : null, outcome, Finished(outcome.Point.Kind).FirstOrDefault()))];

        // Partitioning takes a while, and the measurements must not be lost with it.
        Publish(measured, folder, PlotFile, cases.Given.Title);
        var projection = new Projection(cases, options, progress);
        ScalingRow[] rows = [.. measured, .. plan.Kinds.SelectMany(kind => projection.Rows(kind, Finished(kind)))];
        string[] notes = rows.Length > measured.Length ? [.. Assumptions, .. projection.Notes] : [];
        if (notes is not [])
        {
            Publish(rows, folder, ProjectionFile, $"{cases.Given.Title}: a model up to {options.MostRanks} ranks, not a measurement");
            folder.Write(ModelFile, notes);
        }

        output.WriteLine(cases.Given.Title);
        output.WriteLine("Times, messages, bytes and iterations are those of one step. Imbalance and waits are shares.");
        foreach (string line in Tabulate(rows).Lines().Concat(notes)) output.WriteLine(line);
        if (rows.Any(row => row.Status == Status.Oversubscribed))
            output.WriteLine("Oversubscribed points had more ranks than processors: their counts hold, but their times say nothing of scaling.");
        progress.WriteLine($"Results are in {Path.GetDirectoryName(folder.PathOf(TableFile))}");

        string[] lost = [.. measured.Where(row => row.Cost is null).Select(row => $"\n  {row.Point}, {Setting.WordFor(row.Status)}: {row.Outcome!.Cause}")];
        if (lost is not []) throw new RunFailedException($"{lost.Length} of {measured.Length} points have no result:{string.Concat(lost)}");
    }

    static void Publish(ScalingRow[] rows, StudyFolder folder, string plot, string title)
    {
        folder.Write(TableFile, Tabulate(rows, new Column<ScalingRow>("cause", row => row.Outcome?.Cause)));
        folder.Write(plot, ScalingCharts.Of(title, rows));
    }

    static Table<ScalingRow> Tabulate(ScalingRow[] rows, params Column<ScalingRow>[] more) => new(
        rows,
        [
            new("kind", row => Setting.WordFor(row.Point.Kind)),
            new("status", row => Setting.WordFor(row.Status)),
            new("ranks", row => row.Point.Ranks),
            new("elements", row => row.Cost?.Elements),
            new("steps", row => row.Outcome?.Timed?.Steps),
            new("step_s", row => row.Cost?.Seconds, "0.00e+00"),
            new("speedup", row => row.Speedup, "F2"),
            new("efficiency", row => row.Efficiency, "F3"),
            new("imbalance", row => row.Cost?.Imbalance, "F3"),
            new("halo_wait", row => row.Cost?.HaloWait, "F3"),
            new("collective_wait", row => row.Cost?.CollectiveWait, "F3"),
            new("neighbours", row => row.Cost?.Neighbours),
            new("messages", row => row.Cost?.Messages, "F1"),
            new("bytes", row => row.Cost?.Bytes, "F0"),
            new("iterations", row => row.Cost is { Iterations: > 0 } cost ? cost.Iterations : null, "F1"),
            new("setup_s", row => row.Outcome?.Timed?.Setup, "F1"),
            .. more,
        ]);
}
