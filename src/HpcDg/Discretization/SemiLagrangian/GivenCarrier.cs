using System.Numerics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Flows;
using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A flow that the case gives, sampled as DG samples it. An unsteady one is quadratic in time within a step.</summary>
internal sealed unsafe class GivenCarrier : ICarrier
{
    /// <summary>A boundary that the flow crosses at less than this share of its top speed is a wall.</summary>
    const double Tight = 1e-11;

    readonly DgSpace space;
    readonly Workspace work;
    readonly Flow flow;
    readonly Atlas atlas;
    readonly TabulatedFunction divergence;
    readonly double[][] outflow;
    readonly double[] shares;
    readonly Totals swelling;

    public GivenCarrier(DgSolution solution, Motion motion, Atlas atlas)
    {
        (space, work, flow, this.atlas) = (solution.Space, solution.Work, solution.Flow, atlas);
        Expr[] formulas = motion switch { VelocityMotion given => [given.U, given.V], StreamfunctionMotion stream => [stream.Streamfunction], _ => [] };
        shares = formulas.Any(formula => formula.Variables.Contains(PointFunction.Time)) ? [1.0 / 6, 4.0 / 6, 1.0 / 6] : [1];
        (Current, Rim, swelling) = (new(atlas, shares.Length), new(space, atlas, _ => true), new(atlas.Ranks, 1));
        outflow = [.. shares.Select(_ => new double[Rim.Points.Length])];

        // At the very centre of a vortex, the slope of a formula can be zero times infinity.
        Expr slope = motion is VelocityMotion velocity ? velocity.U.Derivative("x") + velocity.V.Derivative("y") : 0;
        divergence = new(space.Arena, space.Layout.PointRows, new([Expr.If(Expr.Equal(slope, slope), slope, 0)], Geometry.PlaceNames, []));
        foreach (Batch batch in space.Batches)
        {
            space.Geometry.Places(batch, batch.Operator.Rule.Points, work.Room);
            divergence.Tabulate(batch.FirstPoint, batch.Operator.Points, work.Room);
        }
    }

    public Current Current { get; }

    public Rim Rim { get; }

    public double Expansion { get; private set; }

    public double Outflow(int level, int point) => outflow[level][point];

    public void Advance(double time, double step)
    {
        for (int level = 0; level < shares.Length; level++)
        {
            flow.SetTime(time + level * step / 2);
            divergence.SetTime(time + level * step / 2);
            foreach (Batch batch in space.Batches) Sample(batch, level, step);
            SampleRim(outflow[level], step);
        }
        Current.Finish();
        Expansion = swelling.Take()[0];

        foreach (RimPoint point in Rim.Points) Current.IsOpen(point.Cell, point.Face) = false;
        for (int k = 0; k < Rim.Points.Length; k++)
        {
            RimPoint point = Rim.Points[k];
            foreach (double[] level in outflow) Current.IsOpen(point.Cell, point.Face) |= Math.Abs(level[k]) > Tight * Current.Reach * point.Length;
        }
    }

    void Sample(Batch batch, int level, double step)
    {
        work.LoadMetrics(batch);
        flow.VolumeTerms(batch);
        divergence.Evaluate(batch.FirstPoint, batch.Operator.Points, null, work.Values);
        for (int lane = 0; lane < batch.Count; lane++)
        {
            Cell cell = atlas.Of(batch, lane);
            for (int p = 0; p < cell.Basis.Points; p++)
            {
                (Complex r, Complex s) = cell.Tangents(cell.Basis.Rule.Points[p]);
                Complex velocity = (work.Carriage[p].R[lane] * r + work.Carriage[p].S[lane] * s) / Plane.Cross(r, s);
                Current.Set(level, cell.First + p, step * velocity, step * work.Values[p][lane]);
                swelling.Add(0, shares[level] * step * work.Values[p][lane] * cell.Volumes[p]);
            }
        }
    }

    void SampleRim(double[] volumes, double step)
    {
        int point = 0;
        foreach (SideBatch set in Rim.Sets)
        {
            flow.FaceFluxes(set, work.Terms);
            Lanes* fluxes = flow.Outflow(set, work.Terms);
            for (int lane = 0; lane < set.Count; lane++)
            {
                for (int p = 0; p < set.Points; p++) volumes[point++] = step * set.Rule.Weights[p] * fluxes[p][lane];
            }
        }
    }
}
