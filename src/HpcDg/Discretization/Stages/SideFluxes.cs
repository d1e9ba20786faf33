using HpcDg.Discretization.Batches;
using HpcDg.Discretization.FiniteVolumes;
using HpcDg.Discretization.Flows;
using HpcDg.Physics;

namespace HpcDg.Discretization.Stages;

/// <summary>The fluxes through boundaries and between unequal degrees, worked out at full width ahead of their elements.</summary>
internal sealed unsafe class SideFluxes
{
    readonly Flow flow;
    readonly TracerFluxes tracers;
    readonly Workspace work;
    readonly SideBatch[] sides;
    readonly BoundaryValues[] boundaries;

    /// <summary>Collective.</summary>
    public SideFluxes(IReadOnlyList<BoundaryCondition> conditions, Flow flow, TracerFluxes tracers, DgSpace space, Workspace work)
    {
        (this.flow, this.tracers, this.work, sides) = (flow, tracers, work, space.Faces.Sides);
        ILookup<int, SideBatch> onBoundary = sides.ToLookup(set => set.Mortar.Kind.Boundary);
        boundaries = [.. conditions.Select((condition, index) => new BoundaryValues(condition, [.. onBoundary[index]], space, work))];
        Fluxes = new(space.Arena, space.Faces.SideFluxRows, work.Variables);
        Inflow = new(space.Arena, [.. sides.Select(set => set.Count)], work.Variables, space.Ranks);
    }

    public Reconstruction? Reconstruction { get; init; }

    public Field Fluxes { get; }

    /// <summary>Null unless the flow is that of a streamfunction.</summary>
    public CurlMismatch? Curl { get; init; }

    /// <summary>How much of each variable has come in through the boundaries.</summary>
    public Tally Inflow { get; }

    public void SetTime(double time)
    {
        foreach (BoundaryValues boundary in boundaries) boundary.SetTime(time);
    }

    /// <summary>Does either the sides that need the halo or those that do not.</summary>
    public void Compute(Field state, bool shared, double weight, IParticipants participants)
    {
        for (int index = 0; index < sides.Length; index++)
        {
            SideBatch set = sides[index];
            Lanes share = participants.ShareOfSide(index);
            if (set.Mortar.Kind.IsShared != shared || share == Lanes.Zero) continue;
            if (Reconstruction is null) set.Trace(state, work.Inner, work.Outer, work.Scratch);
            else Reconstruction.TraceSide(index, work.Inner);
            if (set.Mortar.Kind.Boundary < 0) BetweenDegrees(set);
            else OnBoundary(set, Inflow.Row(index), weight * share);
        }
    }

    void BetweenDegrees(SideBatch set)
    {
        flow.FaceFluxes(set, work.Terms);
        tracers.OnFaces(set, work.Terms);
        Curl?.Withhold(set, work.Terms);
        set.Mortar.ToOwnPoints.Apply(work.Terms, Fluxes.Row(set.FirstFluxRow), work.Variables);
    }

    void OnBoundary(SideBatch set, Lanes* inflow, Lanes weight)
    {
        BoundaryValues boundary = boundaries[set.Mortar.Kind.Boundary];
        Lanes* fluxes = Fluxes.Row(set.FirstFluxRow);
        int variables = work.Variables, firstTracer = flow.Variables;

        boundary.Evaluate(set, work.Values);
        flow.BoundaryFluxes(set, boundary.Type, work.Values, boundary.Count, fluxes);
        for (int p = 0; p < set.Points; p++)
        {
            Lanes* entering = work.Values + p * boundary.Count + boundary.FirstInflow;
            for (int v = firstTracer; v < variables; v++) work.Outer[p * variables + v] = *entering++;
            work.FaceCarriage[p] = work.FaceCarriage[p] with { OuterInverseHeight = Lanes.One };
        }
        tracers.OnFaces(set, fluxes);
        for (int v = 0; v < variables; v++) inflow[v] -= weight * set.Sum(fluxes + v, variables);
    }
}
