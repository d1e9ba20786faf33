using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Flows;
using HpcDg.Meshes;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>
/// Two unequal degrees interpolate a streamfunction differently along their common face, and agree only on the flow through it as a whole.
/// So each side carries its mean concentration on the face by its own flow, and only the rest by the common one. That leaves the total flux
/// as it is, and keeps a uniform tracer uniform.
/// </summary>
internal sealed unsafe class CurlMismatch(Flow flow, MeshPart mesh, Workspace work)
{
    /// <summary>Takes the mean's share out of the fluxes just found between unequal degrees.</summary>
    public void Withhold(SideBatch set, Lanes* fluxes)
    {
        Lanes* outflow = flow.Outflow(set, fluxes);
        for (int v = 0, variables = work.Variables; v < variables; v++)
        {
            Lanes mean = set.Sum(work.Inner + v, variables) / 2;
            for (int p = 0; p < set.Points; p++) fluxes[p * variables + v] -= mean * outflow[p];
        }
    }

    /// <summary>Puts it back, once a batch's fluxes have been patched.</summary>
    public void Restore(BatchFaces faces, Lanes* fluxes)
    {
        (int variables, int points) = (work.Variables, faces.PointsPerFace);
        Lanes* outflow = flow.Outflow(faces, fluxes);
        foreach ((int face, int lane, _) in faces.Patches)
        {
            for (int v = 0; v < variables && !mesh.Across(faces.Side(face, lane).Element, face).IsBoundary; v++)
            {
                double mean = faces.Sum(work.Inner + face * points * variables + v, variables)[lane] / 2;
                for (int p = face * points; p < (face + 1) * points; p++) Lane(fluxes + p * variables + v, lane) += mean * Lane(outflow + p, lane);
            }
        }
    }
}
