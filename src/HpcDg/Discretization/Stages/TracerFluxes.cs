using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>Tracers ride on the very mass flux that moves the water, upwind at faces, so a uniform one stays uniform.</summary>
internal sealed unsafe class TracerFluxes(Workspace work, int firstTracer)
{
    public void InVolume(int points)
    {
        nint first = firstTracer, variables = work.Variables, block = points * variables;
        if (first == variables) return;
        Lanes* state = work.State, terms = work.Terms;
        for (Carriage* flow = work.Carriage, end = flow + points; flow < end; flow++, state += variables, terms += variables)
        {
            (Lanes r, Lanes s, Lanes inverseHeight) = *flow;
            for (nint v = first; v < variables; v++)
            {
                Lanes concentration = state[v] * inverseHeight;
                (terms[v], terms[block + v], terms[2 * block + v]) = (r * concentration, s * concentration, Lanes.Zero);
            }
        }
    }

    public void OnFaces(int points, Lanes* fluxes)
    {
        nint first = firstTracer, variables = work.Variables;
        if (first == variables) return;
        Lanes* inner = work.Inner, outer = work.Outer;
        for (FaceCarriage* flow = work.FaceCarriage, end = flow + points; flow < end; flow++, inner += variables, outer += variables, fluxes += variables)
        {
            (Lanes mass, Lanes innerScale, Lanes outerScale) = *flow;
            for (nint v = first; v < variables; v++) fluxes[v] = mass * IfPositive(-mass, outer[v] * outerScale, inner[v] * innerScale);
        }
    }
}
