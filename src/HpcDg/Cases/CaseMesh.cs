using HpcDg.Cases.Adapting;
using HpcDg.Cases.Data;
using HpcDg.Meshes;
using HpcDg.Output.Partitioned;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>The mesh of a case, and this rank's part of it with the case's data laid under it. Every member is collective.</summary>
internal sealed class CaseMesh
{
    readonly Case settings;
    readonly Communicator ranks;

    public CaseMesh(Case settings, Communicator ranks)
    {
        (this.settings, this.ranks, MeshSource source, long copies) = (settings, ranks, settings.Mesh.Source, ranks.OnThisMachine());
        Mesh = ranks.Together(() =>
            PartitionedMesh.IsAt(source.File) ? PartitionedMesh.Load(source, Conditioned(settings)) : Mesh.Load(source, Conditioned(settings), copies));
    }

    public Mesh Mesh { get; }

    /// <summary>Whether data lie under this rank's part alone. Trajectories, and a mesh that adapts, may need values at nodes anywhere.</summary>
    bool LaysDataByPart => Mesh.Unrefined is PartitionedCells
        && !(settings.Data.Files.Any(file => file is NodalData) && (settings.Time.Scheme == Scheme.Sisl || settings.Adapt is MeshAdaptSettings));

    public static HashSet<string> Conditioned(Case settings) => [.. settings.NamedBoundaries.Select(name => name.Value)];

    /// <summary>An even share of the nodes. The order may depend on data, which need a part to lie under, so the elements come first.</summary>
    public MeshPart Distribute()
    {
        MeshPart part = Mesh.Distribute(ranks);
        Fit(part);
        bool isUniform = settings.Space.Order.Value.Constant is not null && (Mesh.Quads == 0 || Mesh.Quads == Mesh.Count);
        return isUniform ? part : Redistribute(part);
    }

    /// <summary>An even share of the nodes of each time level.</summary>
    public MeshPart Redistribute(MeshPart part)
    {
        var orders = new Orders(settings.Space.Order);
        MeshPart next = Redistribute(part, element => orders.Weight(part.Shape(element), part.Centre(element)));
        if (next != part) Follow(next);
        return next;
    }

    /// <summary>An even share of any work. Elements take their cadences along, but the data stay until they are told to <see cref="Follow"/>.</summary>
    public MeshPart Redistribute(MeshPart part, Func<int, int> weight)
    {
        MeshPart next = Mesh.Redistribute(part, weight, ranks);
        return next == part || part.Cadences is null ? next : next.With(new Migration(part, next, ranks).Move(part.Cadences));
    }

    public void Follow(MeshPart part)
    {
        if (LaysDataByPart) Fit(part);
    }

    void Fit(MeshPart part) => ranks.Together(() => settings.Data.Fit(new(Mesh, LaysDataByPart ? part : null), settings.Time));
}
