using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Times a case on several numbers of ranks. Each is a start of its own, which this process or a scheduler makes.</summary>
internal sealed class ScalingStudy(CaseVariants cases, ScalingPlan plan, StudyRequest request, TextWriter progress)
{
    readonly PointFiles files = new(request);
    readonly Communicator ranks = cases.Ranks;

    /// <summary>The whole study, on this machine.</summary>
    /// <param name="measure">The arguments that make the program <see cref="Measure"/>.</param>
    public void Run(IReadOnlyList<string> measure, ScalingReport report)
    {
        var baseline = new Baseline(cases, plan);
        using var folder = new StudyFolder(request, [.. ScalingReport.Files, .. plan.Points.Select(PointFiles.NameOf)], ranks);
        foreach (string warning in baseline.Warnings) progress.WriteLine(warning);
        foreach ((int k, int count) in plan.Ranks.Index())
        {
            progress.WriteLine($"Start {k + 1} of {plan.Ranks.Count}: {baseline.Steps} steps on {count} rank{(count > 1 ? "s" : "")}");
            if (LocalStart.Run(count, measure) is not { } failure) continue;

            // Ranks that could not start, or were killed, have left no cause of their own.
            foreach (Outcome outcome in On(count).Select(files.Read).Where(outcome => outcome.IsMissing || outcome.Cause == PointFiles.Unfinished))
                files.Write(new(outcome.Point, null, failure), ranks);
        }
        report.Write([.. plan.Points.Select(files.Read)], folder);
    }

    /// <summary>Collective. Measures the points that have as many ranks as were started. One that fails does not stop the other.</summary>
    public void Measure(TextWriter output)
    {
        Point[] points = On(ranks.Size);
        if (points is []) throw new InputException($"--measure was started on {ranks.Size} ranks, which is not among --ranks {string.Join(',', plan.Ranks)}.");
        var baseline = new Baseline(cases, plan);
        files.Begin(points, ranks);
        List<Outcome> outcomes = [];
        foreach (Point point in points)
        {
            // On the fewest ranks, strong and weak are one and the same.
            outcomes.Add(outcomes is [var twin] && plan.Growth(point) == 1 ? twin with { Point = point } : Time(point, baseline));
            files.Write(outcomes[^1], ranks);
            if (outcomes[^1].Timed is { } timed) output.WriteLine($"{point}: {timed.Elements:N0} elements, {timed.Step:G3} s a step");
        }
        if (outcomes.Find(outcome => outcome.Timed is null) is { } failed) throw new RunFailedException($"{failed.Point}: {failed.Cause}");
    }

    /// <summary>Reports the points that the folder holds.</summary>
    public void Collect(ScalingReport report)
    {
        Outcome[] outcomes = [.. plan.Points.Select(files.Read)];
        if (outcomes.All(outcome => outcome.IsMissing))
        {
            throw new InputException(
                new SourceLine(request.Folder), $"the folder holds no point of this study. {outcomes[0].Cause} Give the case and options of --measure.");
        }
        using var folder = new StudyFolder(request, ScalingReport.Files, ranks);
        report.Write(outcomes, folder);
    }

    Point[] On(int count) => [.. plan.Points.Where(point => point.Ranks == count)];

    Outcome Time(Point point, Baseline baseline)
    {
        try
        {
            return new(point, Timed.Run(baseline.CaseOf(point), baseline.Steps, ranks));
        }
        catch (Exception error) when (error is InputException or RunFailedException)
        {
            return new(point, null, error.Message);
        }
    }
}
