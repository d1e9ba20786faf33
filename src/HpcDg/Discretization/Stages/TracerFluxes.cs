using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Flows;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>Tracers ride on the very mass flux that moves the water, upwind at faces, so a uniform one stays uniform.</summary>
internal sealed unsafe class TracerFluxes(Flow flow, Workspace work)
{
    readonly int firstTracer = flow.Variables;

    public void InVolume(int points)
    {
        nint first = firstTracer, variables = work.Variables, block = points * variables;
        if (first == variables) return;
        Lanes* state = work.State, terms = work.Terms;
        for (Carriage* at = work.Carriage, end = at + points; at < end; at++, state += variables, terms += variables)
        {
            (Lanes r, Lanes s, Lanes inverseHeight) = *at;
            for (nint v = first; v < variables; v++)
            {
                Lanes concentration = state[v] * inverseHeight;
                (terms[v], terms[block + v], terms[2 * block + v]) = (r * concentration, s * concentration, Lanes.Zero);
            }
        }
    }

    public void OnFaces(FaceSet set, Lanes* fluxes)
    {
        nint first = firstTracer, variables = work.Variables;
        if (first == variables) return;
        Lanes* inner = work.Inner, outer = work.Outer, outflow = flow.Outflow(set, fluxes);
        for (nint p = 0, points = set.Points, stride = flow.OutflowStride; p < points; p++, inner += variables, outer += variables, fluxes += variables)
        {
            (Lanes mass, (Lanes innerScale, Lanes outerScale)) = (outflow[p * stride], work.FaceCarriage[p]);
            for (nint v = first; v < variables; v++) fluxes[v] = mass * IfPositive(-mass, outer[v] * outerScale, inner[v] * innerScale);
        }
    }
}
