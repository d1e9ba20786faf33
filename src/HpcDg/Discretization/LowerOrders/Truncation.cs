using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using HpcDg.Physics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.LowerOrders;

/// <summary>
/// Brings each species back to its own order by an L2 projection, which keeps every element's content. In water it is h (c - mean) that is
/// projected, so a uniform tracer stays uniform over any bed. See docs/adaptivity.md.
/// </summary>
internal sealed unsafe class Truncation
{
    readonly DgSolution solution;
    readonly Workspace work;
    readonly Field weights;
    readonly PerOperator<Cut[]> cuts;
    readonly Lanes* heights;
    readonly Metric* metrics;

    Truncation(int[] orders, DgSolution solution)
    {
        (Orders, this.solution, work, DgSpace space) = (orders, solution, solution.Work, solution.Space);
        weights = NodeWeights.Of(space, work);
        heights = space.Arena.Allocate<Lanes>(work.MostPoints);
        metrics = space.Arena.Allocate<Metric>(work.MostPoints);
        ILookup<int, int> variables = orders.Index().ToLookup(species => species.Item, species => solution.Flow.Variables + species.Index);
        cuts = new(space.Layout, op => [.. variables.Where(alike => alike.Key < op.Degree).Select(alike => CutTo(alike.Key, op, [.. alike]))]);
    }

    /// <summary>Of each species.</summary>
    public IReadOnlyList<int> Orders { get; }

    /// <summary>Null if no species is below the highest degree of the space.</summary>
    public static Truncation? For(Problem problem, DgSolution solution)
    {
        int highest = solution.Space.HighestDegree;
        int[] orders = [.. problem.Species.Select(species => species.Order ?? highest)];
        return orders.Any(order => order < highest) ? new(orders, solution) : null;
    }

    /// <summary>To the whole of the present state.</summary>
    public void Apply()
    {
        foreach (Batch batch in solution.Space.Batches) Apply(batch, solution.State.Of(batch));
    }

    public void Apply(Batch batch, Lanes* state)
    {
        if (cuts[batch].Length == 0) return;
        (int nodes, int variables) = (batch.Operator.Nodes, work.Variables);
        Lanes* weight = weights.Of(batch), depth = solution.Flow.Bed is { } bed ? bed.Of(batch) : null;
        Lanes* means = work.Values, departures = work.Inner, kept = work.Outer;

        // Thin water has one concentration already, and may have no volume to divide by.
        Lanes thin = solution.Flow.Wetness?.Of(batch, state).Thin ?? default, volume = default;
        for (int n = 0; n < nodes; n++) volume = Fma(weight[n], heights[n] = depth is null ? Lanes.One : depth[n] + state[n * variables], volume);

        foreach (Cut cut in cuts[batch])
        {
            int count = cut.Variables.Length;
            for (int k = 0; k < count; k++)
            {
                Lanes* values = state + cut.Variables[k];
                Lanes content = default;
                for (int n = 0; n < nodes; n++) content = Fma(weight[n], values[n * variables], content);
                means[k] = content / volume;
                for (int n = 0; n < nodes; n++) departures[n * count + k] = Fma(-means[k], heights[n], values[n * variables]);
            }
            Project(batch, cut, departures, kept);
            for (int k = 0; k < count; k++)
            {
                for (int n = 0, i = cut.Variables[k]; n < nodes; n++, i += variables)
                    state[i] = Where(thin, state[i], Fma(means[k], heights[n], kept[n * count + k]));
            }
        }
    }

    /// <summary>On a quad the mass matrix of the lower degree is diagonal at that degree's own Gauss points, whatever the Jacobian.</summary>
    static Cut CutTo(int degree, ElementOperator op, int[] variables)
    {
        if (op.Shape.IsSimplex) return new(variables, op.ModalScaling(mode => mode <= degree ? 1 : 0));
        (ReferenceLine own, ReferenceLine lower, LineRule gauss) = (op.Element.Line, new(degree), LineRule.Gauss(degree + 1));
        Matrix<double> atGauss = lower.Interpolation(gauss.Points), moments = own.ToModes.SubMatrix(0, degree + 1, 0, op.Degree + 1);
        Matrix<double> down = atGauss * lower.FromModes * moments * own.Projection(op.FaceRule), up = lower.Interpolation(own.Nodes.Points) * atGauss.Inverse();
        return new(variables, new TensorMatrix(up, up), (new TensorMatrix(down, down), Cubature.Product(gauss, gauss).Points));
    }

    void Project(Batch batch, Cut cut, Lanes* nodal, Lanes* projected)
    {
        (ElementOperator op, Geometry geometry, int count) = (batch.Operator, solution.Space.Geometry, cut.Variables.Length);
        if (cut.OnQuad is var (toGauss, gaussPoints))
        {
            Lanes* atPoints = op.AtPoints(nodal, projected, count, work.Scratch);
            Metrics at = geometry.MetricsAt(batch, op.Rule.Points, metrics);
            for (int p = 0, i = 0; p < op.Points; p++)
            {
                for (int end = i + count; i < end; i++) projected[i] = atPoints[i] * at[p].Jacobian;
            }
            toGauss.Apply(projected, nodal, count, work.Scratch);
            at = geometry.MetricsAt(batch, gaussPoints, metrics);
            for (int p = 0, i = 0; p < gaussPoints.Length; p++)
            {
                for (int end = i + count; i < end; i++) nodal[i] *= at[p].InverseJacobian;
            }
        }
        cut.ToNodes.Apply(nodal, projected, count, work.Scratch);
    }

    /// <summary>The variables of one lower degree. Their projection comes from the nodes of a simplex, and from the Gauss points of a quad.</summary>
    sealed record Cut(int[] Variables, ILaneMap ToNodes, (ILaneMap ToGauss, ReferencePoint[] Points)? OnQuad = null);
}
