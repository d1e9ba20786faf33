using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Stages;

/// <summary>Damps the high modes, and keeps every element's content, a level surface and a uniform tracer as they are.</summary>
internal sealed unsafe class Filter(ModalFilter settings, Flow flow, DgSpace space, Workspace work)
{
    readonly PerOperator<ILaneMap> damping = new(space.Layout, op => op.ModalScaling(degree => settings.Factor(degree, op.Degree)));

    public void Apply(Batch batch, Lanes* state)
    {
        ElementOperator op = batch.Operator;
        int variables = work.Variables, count = op.Nodes * variables;
        Lanes* rough = work.Inner, change = work.Outer;

        for (int i = 0; i < count; i++) rough[i] = state[i] - state[i % variables];
        if (flow.Bed is { } bed) LeaveOutBed(op, state, bed.Of(batch), rough);
        damping[batch].Apply(rough, change, variables, work.Scratch);
        for (int i = 0; i < count; i++) change[i] -= rough[i];

        // On a quad that is not a parallelogram, the high modes carry some of the content.
        Lanes* atPoints = op.AtPoints(change, work.Room, variables, work.Scratch);
        Lanes area = work.Area(op.Rule);
        for (int v = 0; v < variables; v++)
        {
            Lanes mean = work.Integral(op.Rule, atPoints + v, variables) / area;
            for (int i = v; i < count; i += variables) state[i] += change[i] - mean;
        }
    }

    /// <summary>A tracer is held as h c, and the bed's share of that is no roughness of the tracer's.</summary>
    void LeaveOutBed(ElementOperator op, Lanes* state, Lanes* depth, Lanes* rough)
    {
        for (int v = flow.Variables, variables = work.Variables; v < variables; v++)
        {
            Lanes content = Lanes.Zero, height = Lanes.Zero;
            for (int n = 0; n < op.Nodes; n++) (content, height) = (content + state[n * variables + v], height + depth[n] + state[n * variables]);
            for (int n = 0; n < op.Nodes; n++) rough[n * variables + v] -= content / height * (depth[n] - depth[0]);
        }
    }
}
