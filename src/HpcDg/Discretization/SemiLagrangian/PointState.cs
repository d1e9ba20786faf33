using HpcDg.Discretization.Batches;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>The conserved variables of a DG solution at its Gauss points, which are as many as its nodes: nothing is lost either way.</summary>
internal sealed unsafe class PointState
{
    readonly DgSolution solution;
    readonly Atlas atlas;

    public PointState(DgSolution solution, Atlas atlas)
    {
        (this.solution, this.atlas, Variables, Depth) = (solution, atlas, PointField<double>.Several(atlas, solution.Variables), new(atlas));
        Volumes = [.. atlas.Own.SelectMany(cell => cell.Volumes)];
        foreach (Batch batch in solution.Flow.Bed is null ? [] : solution.Space.Batches) atlas.FromLanes(batch, solution.Flow.Depth(batch), 1, Depth);
    }

    public PointField<double>[] Variables { get; }

    public PointField<double> Depth { get; }

    /// <summary>The area that each of the rank's points stands for.</summary>
    public double[] Volumes { get; }

    /// <summary>What a concentration is multiplied by to give the conserved variable.</summary>
    public double Height(int point) => solution.Flow.Bed is null ? 1 : Depth[point] + Variables[0][point];

    public void Load()
    {
        foreach (Batch batch in solution.Space.Batches)
        {
            Lanes* values = batch.Operator.AtPoints(solution.State.Of(batch), solution.Work.Room, Variables.Length, solution.Work.Scratch);
            for (int v = 0; v < Variables.Length; v++) atlas.FromLanes(batch, values + v, Variables.Length, Variables[v]);
        }
    }

    /// <summary>It adds the change since <see cref="Load"/>, so that the rounding of the way there and back does not build up.</summary>
    public void Store()
    {
        Workspace work = solution.Work;
        foreach (Batch batch in solution.Space.Batches)
        {
            int count = batch.Operator.Nodes * Variables.Length;
            Lanes* nodal = solution.State.Of(batch), before = batch.Operator.AtPoints(nodal, work.Room, Variables.Length, work.Scratch);
            for (int v = 0; v < Variables.Length; v++) atlas.ToLanes(batch, Variables[v], work.Values + v, Variables.Length);
            for (int i = 0; i < count; i++) work.Values[i] -= before[i];
            batch.Operator.Projection.Apply(work.Values, work.Rates, Variables.Length, work.Scratch);
            for (int i = 0; i < count; i++) nodal[i] = Numerics.LaneArithmetic.Flushed(nodal[i] + work.Rates[i]);
        }
    }
}
