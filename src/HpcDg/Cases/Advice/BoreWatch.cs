using HpcDg.Algebra.Matrices;
using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Discretization.Drying;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Cases.Advice;

/// <summary>
/// Finds bores in a run that does not limit them, by the jump of the surface between elements: a smooth flow leaves next to none, and
/// the polynomials of a bore ring on both sides. Shores, which jump in any case, and faces between ranks are passed over.
/// </summary>
internal sealed unsafe class BoreWatch(Simulation simulation)
{
    /// <summary>Of the jump to the water's height.</summary>
    const double Notable = 0.03;

    /// <summary>Water is shallow under this share of the deepest, or of a sea's under so many metres; and always within some dry heights.</summary>
    const double ShallowShare = 0.1, ShallowMetres = 0.5, DryHeights = 10;

    (double Share, double Time, Vertex Place) worst;

    public static BoreWatch? For(Simulation simulation) =>
        simulation is { Problem.Motion: WaterMotion { Linear: false }, Settings.Space: { Method: Method.Dg, LimitsBores: false }, Stepper.Solves: false }
            && simulation.Method.Degree > 0
            ? new(simulation)
            : null;

    public void Sample()
    {
        (MeshPart mesh, int rank) = (simulation.Solution.Mesh, simulation.Space.Ranks.Rank);
        for (int element = 0; element < mesh.Count; element++)
        {
            for (int face = 0, degree = simulation.Solution.Degree(element); degree > 0 && face < mesh.Shape(element).Faces; face++)
            {
                FaceLink link = mesh.Across(element, face);
                if (link.IsBoundary || link.Rank != rank || link.Index < element || simulation.Solution.Degree(link.Index) != degree) continue;
                ((double eta, double depth), (double other, _)) = (OnFace(element, face), OnFace(link.Index, link.Face));
                double share = Math.Abs(eta - other) / (depth + Math.Max(eta, other));
                if (share > Math.Max(Notable, worst.Share) && IsClearOfShore(element) && IsClearOfShore(link.Index))
                    worst = (share, simulation.Stepper.Time, mesh.Centre(element));
            }
        }
    }

    /// <summary>Collective.</summary>
    public string? Warning()
    {
        Communicator ranks = simulation.Space.Ranks;
        double share = ranks.Max(worst.Share);
        if (share == 0) return null;
        SpaceSettings space = simulation.Settings.Space;
        string limiter = space.LimitsSpecies ? $"[\"shock\", \"{Setting.WordFor(space.Limiter)}\"]" : "\"shock\"";
        return ranks.FromFirst(worst.Share == share ? 0 : null, () =>
            $"At t = {worst.Time:G6} the surface jumps by {100 * worst.Share:F0} % of the depth near {simulation.Solution.Mesh.Describe(worst.Place)}. "
            + $"Such a bore rings, and makes the highest levels and speeds too high, unless space.limiter = {limiter}.");
    }

    ReferenceElement Nodes(int element) => ((DgSolution)simulation.Solution).Space.Layout.BatchOf(element).Operator.Element;

    (double Eta, double Depth) At(int element, int node)
    {
        int slot = simulation.Space.Slot(element, node);
        return (*simulation.Equations.State.At(slot), *simulation.Equations.Bed!.At(slot));
    }

    /// <summary>The means over a face's nodes, which lie alike from either end.</summary>
    (double Eta, double Depth) OnFace(int element, int face)
    {
        (int[] nodes, double eta, double depth) = (Nodes(element).FaceNodes[face], 0, 0);
        foreach (int node in nodes)
        {
            (double here, double bed) = At(element, node);
            (eta, depth) = (eta + here, depth + bed);
        }
        return (eta / nodes.Length, depth / nodes.Length);
    }

    bool IsClearOfShore(int element)
    {
        MeshPart mesh = simulation.Solution.Mesh;
        for (int face = 0; face < mesh.Shape(element).Faces; face++)
        {
            if (mesh.Across(element, face) is { IsBoundary: false } link && link.Rank == simulation.Space.Ranks.Rank && !IsDeep(link.Index)) return false;
        }
        return IsDeep(element);
    }

    /// <summary>Whether its water is nowhere shallow, and deeper than its bed is uneven.</summary>
    bool IsDeep(int element)
    {
        (Interval heights, Interval beds) = (Interval.Empty, Interval.Empty);
        for (int node = 0; node < Nodes(element).Nodes.Length; node++)
        {
            (double eta, double depth) = At(element, node);
            (heights, beds) = (heights.With(eta + depth), beds.With(depth));
        }
        WaterScales scales = ((DgSolution)simulation.Solution).Flow.Wetness!.Scales;
        double shallow = Math.Max(DryHeights * scales.MinDepth, Math.Min(ShallowShare * scales.Deepest, ShallowMetres));
        return heights.Low > Math.Max(shallow, beds.High - beds.Low);
    }
}
