using System.Numerics;
using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>The acceleration by all forces but gravity, and the rate at which it falls as the velocity grows: drag + i f.</summary>
internal sealed unsafe class PointForces
{
    static readonly string[] Inputs = ["eta", "u", "v", "h"];

    readonly DgSolution solution;
    readonly Atlas atlas;
    readonly TabulatedFunction function;

    public PointForces(Forces forces, DgSolution solution, Atlas atlas)
    {
        (this.solution, this.atlas, IsLinear) = (solution, atlas, !forces.Drag.Variables.Intersect(Inputs).Any());
        (Accelerations, Damping) = (new Complex[atlas.OwnPoints], new Complex[atlas.OwnPoints]);

        // A quadratic drag responds at twice its own rate.
        Expr[] outputs = [forces.X / forces.Column, forces.Y / forces.Column, (forces.Drag.Variables.Contains("u") ? 2 : 1) * forces.Drag, forces.Coriolis];
        function = new(solution.Space.Arena, solution.Space.Layout.PointRows, new(outputs, Geometry.PlaceNames, Inputs));
        foreach (Batch batch in solution.Space.Batches)
        {
            solution.Space.Geometry.Places(batch, batch.Operator.Rule.Points, solution.Work.Room);
            function.Tabulate(batch.FirstPoint, batch.Operator.Points, solution.Work.Room);
        }
    }

    public bool IsLinear { get; }

    public Complex[] Accelerations { get; }

    public Complex[] Damping { get; }

    public void Evaluate(double time, PointField<double> eta, PointField<Complex> velocity)
    {
        function.SetTime(time);
        Lanes* inputs = solution.Work.Primitives, outputs = solution.Work.Values;
        foreach (Batch batch in solution.Space.Batches)
        {
            int points = batch.Operator.Points;
            atlas.ToLanes(batch, eta, inputs, Inputs.Length);
            for (int p = 0; p < points; p++)
            {
                Lanes* at = inputs + p * Inputs.Length;
                at[3] = at[0] + solution.Flow.Depth(batch)[p];
                for (int lane = 0; lane < Width; lane++)
                {
                    Complex value = velocity[atlas.Of(batch, lane).First + p];
                    (Lane(at + 1, lane), Lane(at + 2, lane)) = (value.Real, value.Imaginary);
                }
            }
            function.Evaluate(batch.FirstPoint, points, inputs, outputs);
            for (int lane = 0; lane < batch.Count; lane++)
            {
                Lanes* at = outputs;
                for (int i = atlas.Of(batch, lane).First, end = i + points; i < end; i++, at += function.Outputs)
                    (Accelerations[i], Damping[i]) = (new(Lane(at, lane), Lane(at + 1, lane)), new(Lane(at + 2, lane), Lane(at + 3, lane)));
            }
        }
    }
}
