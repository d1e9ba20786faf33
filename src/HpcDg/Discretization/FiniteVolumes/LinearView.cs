using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Limiters;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;

namespace HpcDg.Discretization.FiniteVolumes;

/// <summary>Finite volumes as users see them: linear in each cell, and under a limiter no steeper than keeps its corners within the bounds.</summary>
internal sealed unsafe class LinearView(DgSolution means, Reconstruction cells, SpeciesBounds? bounds) : IView
{
    public MeshPart Mesh => means.Mesh;

    public IReadOnlyList<string> Fields => means.Fields;

    public IReadOnlyList<string> Backdrop => [];

    public int Degree(int element) => 1;

    /// <summary>Collective. Call it whenever the state has changed, before sampling.</summary>
    public void Refresh()
    {
        cells.Start(means.State);
        cells.Finish();
    }

    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points) => (element, values) =>
    {
        (Batch batch, int lane, Vertex centroid) = (means.Space.Layout.BatchOf(element), means.Space.Layout.LaneOf(element), Geometry.Centroid(Mesh, element));
        Arrow To(Vertex place) => new(LaneArithmetic.All(place.X - centroid.X), LaneArithmetic.All(place.Y - centroid.Y));
        Lanes* mean = means.State.Of(batch), shares = means.Work.Values;
        Arrow* slopes = (Arrow*)means.Work.Inner;
        Limits* spreads = (Limits*)means.Work.Rates;
        for (int v = 0; v < Fields.Count; v++)
        {
            (slopes[v], spreads[v], shares[v]) = (cells.Slope(batch, v, means.State), default, Lanes.One);
            for (int corner = 0; corner < shape.Corners; corner++) spreads[v] = spreads[v].With(slopes[v].Dot(To(Mesh.Corner(element, corner))));
        }
        bounds?.Allow(mean, spreads, shares);
        for (int p = 0, i = 0; p < points.Count; p++)
        {
            Arrow way = To(Mesh.At(element, points[p]));
            for (int v = 0; v < Fields.Count; v++, i++)
            {
                values[i] = (mean[v] + shares[v] * slopes[v].Dot(way))[lane];
                if (bounds is not null) values[i] = Math.Clamp(values[i], bounds[v].Low, bounds[v].High);
            }
        }
    };

    /// <summary>Collective. Those of the same functions in a space of degree 1.</summary>
    public FieldStatistics[] Statistics(IReadOnlyList<Expr?> exact, double time)
    {
        Refresh();
        using var space = new DgSpace(Mesh, Degree, Integration.Quadrature, Form.Weak, means.Space.Ranks);
        var linear = new DgSolution(space, new(new VelocityMotion(0, 0), [.. Fields.Select(name => new Species(name, 0, 0))], []), time);
        var samplers = new PerOperator<Sampler>(space.Layout, op => SampleAt(op.Shape, op.Degree, op.Element.Nodes));
        var values = new double[ShapeGeometry.MostCorners * Fields.Count];
        for (int element = 0; element < Mesh.Count; element++)
        {
            samplers[space.Layout.BatchOf(element)](element, values);
            linear.Import(element, values);
        }
        return FieldStatistics.Of(linear, exact, time);
    }
}
