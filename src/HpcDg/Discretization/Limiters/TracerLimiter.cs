using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// Limits the species after each step: first the elements' means, which needs the neighbours, and then each polynomial about its mean.
/// See docs/limiters.md.
/// </summary>
internal sealed unsafe class TracerLimiter : ITracerLimiter
{
    readonly DgOperator equations;
    readonly DgSpace space;
    readonly ElementContents contents;
    readonly FluxCorrection correction;
    readonly Redistribution redistribution;
    readonly Scaling scaling;
    readonly Minmod? minmod;
    readonly Field found, corrected, means;
    bool isRecording;

    /// <summary>Collective. Brings the initial state within its bounds.</summary>
    /// <param name="chosen">The bounds that the case gives each species.</param>
    public TracerLimiter(Limiter kind, DgOperator equations, Problem problem, IReadOnlyList<Interval?> chosen, double time)
    {
        DgSolution solution = equations.Solution;
        (this.equations, space, contents) = (equations, solution.Space, new(solution));
        // In water it is the mean weighted by h that the fluxes limit. The plain mean follows only if the points do.
        KeepsPoints = kind != Limiter.Fct || solution.Flow.Bed is not null;
        (var neighbours, int species) = (new Neighbours(space), contents.Species);
        Pool? pool = kind == Limiter.Bounds ? Pool.Of(problem, solution, time) : null;
        Bounds = new(new DgSamples(solution), problem, chosen, stopsSinks: kind == Limiter.Bounds, time) { Pool = pool };
        correction = new(solution, problem, contents, neighbours, Bounds, isLocal: kind != Limiter.Bounds);
        redistribution = new(space, Bounds, species);
        scaling = new(solution, contents, Bounds);
        minmod = kind == Limiter.Minmod ? new(solution, contents, neighbours, scaling) : null;
        (found, corrected, means) = (neighbours.NewField(1 + species), neighbours.NewField(1 + species), neighbours.NewField(species));
        Apply(keepsBounds: true, made: null);
    }

    public SpeciesBounds Bounds { get; }

    /// <summary>Whether every point is kept within the bounds, and not the means alone.</summary>
    public bool KeepsPoints { get; }

    /// <summary>Begins a step that is short enough for flux correction: no element passes on more than it holds.</summary>
    public void Begin()
    {
        correction.Begin();
        isRecording = true;
    }

    /// <summary>Hears the current batch's face fluxes in a stage, once they are final.</summary>
    public void Record(Batch batch, double weight)
    {
        if (!isRecording) return;
        (Flow flow, Workspace work) = (equations.Solution.Flow, equations.Solution.Work);
        Lanes* fluxes = work.Terms + 3 * batch.Operator.Points * work.Variables;
        correction.Record(batch, fluxes, flow.Outflow(space.Faces.OfBatch[batch.Index], fluxes), flow.OutflowStride, weight);
    }

    public void Apply()
    {
        Apply(KeepsPoints, equations.Made);
        isRecording = false;
        equations.Phases.End(Phase.Limiter);
    }

    void Apply(bool keepsBounds, Tally? made)
    {
        contents.Measure(found);
        int count = space.Batches.Length * found.Variables;
        new Span<Lanes>(found.Row(0), count).CopyTo(new(corrected.Row(0), count));
        if (isRecording) correction.Apply(corrected, equations.Inflow);
        redistribution.Apply(corrected, means, made);
        minmod?.Exchange(means);
        foreach (Batch batch in space.Batches)
        {
            scaling.Load(batch, found.Row(batch.Index));
            minmod?.Apply(batch, means, *found.Row(batch.Index));
            scaling.Store(batch, means.Row(batch.Index), keepsBounds);
        }
    }
}
