using HpcDg.Cases;
using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Partitions the mesh for each number of ranks that the model is asked about.</summary>
internal sealed class Projection(CaseVariants cases, ModelOptions options, TextWriter progress)
{
    /// <summary>A mesh that grows with thousands of ranks fits no machine. One with this many cells in a part stands in for it.</summary>
    const int CellsInPart = 32;

    readonly Dictionary<(double Growth, int Ranks), PartitionSurvey> surveys = [];
    (double Growth, Mesh Mesh)? latest;

    /// <summary>The figures of the model, for each kind that has rows.</summary>
    public List<string> Notes { get; } = [];

    /// <param name="points">Those that finished, in rising order of ranks.</param>
    public ScalingRow[] Rows(Kind kind, IReadOnlyList<Timed> points)
    {
        if (points is not [var first, ..] || options.MostRanks <= first.Ranks) return [];
        if (points[^1].Ranks == 1) return None(kind, "it needs the messages of a point on two ranks or more.");
        progress.WriteLine($"Partitioning for the {Setting.WordFor(kind)} model, up to {options.MostRanks} ranks");
        var model = new ScalingModel(points, options);
        try
        {
            ScalingRow[] rows = [.. ScalingPlan.Doublings(Math.Max(2, first.Ranks), options.MostRanks).Select(ranks =>
            {
                long elements = kind == Kind.Weak ? first.Elements * ranks / first.Ranks : first.Elements;
                return new ScalingRow(new(kind, ranks), model.Project(ranks, elements, Survey(ranks, elements)), null, first);
            })];
            Notes.AddRange(model.Describe().Select(line => $"{Setting.WordFor(kind),-8}{line}"));
            return rows;
        }
        catch (Exception error) when (error is InputException or RunFailedException)
        {
            return None(kind, error.Message);
        }
    }

    ScalingRow[] None(Kind kind, string cause)
    {
        progress.WriteLine($"There is no {Setting.WordFor(kind)} model: {cause}");
        return [];
    }

    long GivenCells => field == 0 ? field = Grown(1).Count : field;

    PartitionSurvey Survey(int ranks, long elements)
    {
        double growth = Math.Max(1, (double)Math.Min(elements, (long)CellsInPart * ranks) / GivenCells);
        if (surveys.TryGetValue((growth, ranks), out PartitionSurvey? known)) return known;
        return surveys[(growth, ranks)] = PartitionSurvey.Of(Grown(growth), ranks, byCorners: cases.Given.Space.Method == Method.Sem);
    }

    Mesh Grown(double growth)
    {
        if (latest?.Growth != growth)
            latest = (growth, new CaseMesh(cases.With(MeshGrowth.By(growth, cases.Given.Mesh.Source).Changes), cases.Ranks).Mesh);
        return latest.Value.Mesh;
    }
}
