using HpcDg.Discretization;
using HpcDg.Discretization.Elements;
using HpcDg.Meshes.Quality;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Time;

/// <summary>The explicit steps that a mesh's elements allow in water at rest, before there is any case. Without depths, waves move at 1 m/s.</summary>
/// <param name="Limiting">The elements with the shortest steps, in order. None if all are dry.</param>
/// <param name="LocalGain">How many times less work local steps would be.</param>
internal sealed record StillWaterSteps(int Order, IReadOnlyList<StillWaterSteps.Element> Limiting, double Median, double LocalGain)
{
    const int Listed = 10;
    const double Gravity = 9.81;

    public static StillWaterSteps Of(MeasuredMesh mesh, int order)
    {
        double limit = StepControl.DefaultCfl * RungeKutta.Of(RungeKutta.DefaultFor(order), order).WaveLimit;
        Dictionary<Shape, ElementOperator> operators = Enumerable.Range(0, mesh.Cells.Count).Select(mesh.Cells.ShapeOf).Distinct()
            .ToDictionary(shape => shape, shape => ElementOperator.Create(shape, order, Integration.Quadrature, Form.Weak));
        (double Step, int Cell)[] wet =
            [.. Enumerable.Range(0, mesh.Cells.Count).Select(cell => (Step: Step(cell), cell)).Where(one => double.IsFinite(one.Step)).Order()];

        var census = new PaceCensus(new SingleRank());
        foreach ((double step, int cell) in wet) census.Add(step / wet[0].Step, Operator(cell).Nodes);
        census.Close();
        return new(order, [.. wet.Take(Listed).Select(Describe)], wet.ElementAtOrDefault(wet.Length / 2).Step, Math.Max(1, census.Gain));

        ElementOperator Operator(int cell) => operators[mesh.Cells.ShapeOf(cell)];

        double Step(int cell)
        {
            Outline outline = mesh.Outline(cell);
            double speed = mesh.HasDepth ? Math.Sqrt(Gravity * Math.Max(0, outline.Deepest)) : 1;
            return limit * outline.Area / (speed * outline.Perimeter * Operator(cell).Stiffness);
        }

        Element Describe((double Step, int Cell) one) => new(mesh.Element(one.Cell), one.Step, mesh.Outline(one.Cell));
    }

    public sealed record Element(Spot Where, double Step, Outline Outline);
}
