using System.Numerics;
using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>
/// A step of shallow water after Tumolo, Bonaventura and Restelli: momentum along trajectories, continuity in flux form, and all forces
/// weighted by theta. A pass linearises about the latest estimate of the new state. Nonlinear water takes two, which gives second order.
/// </summary>
internal sealed class SemiImplicitWater : ICarrier
{
    readonly DgOperator equations;
    readonly Atlas atlas;
    readonly PointState state;
    readonly OpenSea sea;
    readonly CentredGradient gradient;
    readonly Helmholtz helmholtz;
    readonly PointForces forces;
    readonly Momentum momentum;
    readonly double gravity, theta, area;
    readonly bool advects;

    // The estimate of the new state, whose elevation is the state's own, and what the step starts from.
    readonly PointField<double> eta, modes, rise, lacking;
    readonly PointField<Complex> velocity, passing;
    readonly Complex[] oldDischarge, slopes;
    readonly double[] oldEta, oldLeaving, leaving, scratch;

    /// <summary>Collective.</summary>
    public SemiImplicitWater(DgOperator equations, Problem problem, Atlas atlas, PointState state, double theta, SolverSettings settings)
    {
        var water = (WaterMotion)problem.Motion;
        (this.equations, this.atlas, this.state, this.theta, gravity, advects) = (equations, atlas, state, theta, water.Gravity, !water.Linear);
        sea = new(problem, water, equations.Solution, atlas, state);
        gradient = new(atlas, sea.GivesLevel);
        helmholtz = new(equations.Solution.Mesh, atlas, gradient, sea, settings, equations.Phases);
        (forces, Current) = (new(water.Forces, equations.Solution, atlas), new(atlas, levels: 2));
        momentum = new(problem, atlas, advects ? Current : null, theta);
        foreach (RimPoint point in Rim.Points) Current.IsOpen(point.Cell, point.Face) = true;

        (int points, area) = (atlas.OwnPoints, atlas.Ranks.Sum(state.Volumes.Sum()));
        (eta, modes, rise, lacking, velocity, passing) = (state.Variables[0], new(atlas), new(atlas), new(atlas), new(atlas), new(atlas));
        (oldDischarge, slopes, oldEta, scratch) = (new Complex[points], new Complex[points], new double[points], new double[points]);
        (oldLeaving, leaving) = (new double[Rim.Points.Length], new double[Rim.Points.Length]);
    }

    public Current Current { get; }

    public Rim Rim => sea.Rim;

    public LinearSolver Solver => helmholtz.Solver;

    public int Passes => advects || !forces.IsLinear ? 2 : 1;

    public double Expansion { get; private set; }

    public double Outflow(int level, int point) => Rim.Points[point].Length * leaving[point];

    public void Advance(double time, double step)
    {
        Begin(time, step);
        for (int pass = 0; pass < Passes; pass++)
        {
            Linearise(time, step);
            helmholtz.Solve(rise);
            Correct(step);
            RequireWet();
        }
        KeepWater();
        for (int i = 0; i < atlas.OwnPoints; i++)
            (state.Variables[1][i], state.Variables[2][i]) = (Column(i) * velocity[i].Real, Column(i) * velocity[i].Imaginary);
        if (state.Variables.Length > 3) SetCurrent(level: 1, step);
    }

    /// <summary>Collective.</summary>
    public LinearSystem FirstSystem(double time, double step)
    {
        Begin(time, step);
        return Linearise(time, step);
    }

    double Column(int point) => state.Depth[point] + (advects ? eta[point] : 0);

    void Begin(double time, double step)
    {
        eta.Own.CopyTo(oldEta);
        foreach (Cell cell in atlas.Own)
        {
            // The first state has modes above the elevation's degree, and so has one that has been adapted.
            LevelModes.Of(cell).Project(cell, eta[cell], modes[cell]);
            LevelModes.Of(cell).Evaluate(modes[cell], eta[cell]);
        }
        for (int i = 0; i < atlas.OwnPoints; i++) velocity[i] = (oldDischarge[i] = new(state.Variables[1][i], state.Variables[2][i])) / Column(i);
        SetCurrent(level: 0, step);
        Accelerate(time);
        momentum.Lift(time, step, velocity.Own, forces.Accelerations);
        for (int k = 0; k < leaving.Length; k++) oldLeaving[k] = (1 - theta) * step * sea.Discharges[k];
    }

    /// <summary>Leaves the velocity, and the volumes that pass and leave, as they would be if the elevation were already right.</summary>
    LinearSystem Linearise(double time, double step)
    {
        double late = theta * step;
        if (advects) SetCurrent(level: 1, step);
        equations.Phases.End(Phase.Interior);
        momentum.Carry();
        equations.Phases.End(Phase.Trajectories);

        Accelerate(time + step);
        for (int i = 0; i < atlas.OwnPoints; i++)
        {
            Complex mobility = Complex.Reciprocal(1 + late * forces.Damping[i]);
            helmholtz.Responses[i] = new(late * late * gravity * Column(i) * mobility, advects ? late * velocity[i] : 0);
            velocity[i] += mobility * (momentum[i] - velocity[i] + late * forces.Accelerations[i]);
            passing[i] = (step - late) * oldDischarge[i] + late * Column(i) * velocity[i];
            (scratch[i], lacking[i]) = (oldEta[i] - eta[i], 0);
        }
        for (int k = 0; k < leaving.Length; k++) leaving[k] = oldLeaving[k] + late * sea.Discharges[k];

        foreach (Cell cell in atlas.Own) LevelModes.Of(cell).Test(cell, scratch.AsSpan(cell.First, cell.Basis.Points), lacking[cell]);
        gradient.AddConvergence(passing, lacking);
        sea.Drain(leaving, lacking);
        equations.Phases.End(Phase.Interior);
        return helmholtz.System(late, lacking);
    }

    /// <summary>Adds the rise, and all that answers to it.</summary>
    void Correct(double step)
    {
        gradient.Apply(rise, slopes);
        foreach (Cell cell in atlas.Own) LevelModes.Of(cell).Evaluate(rise[cell], scratch.AsSpan(cell.First, cell.Basis.Points));
        for (int i = 0; i < atlas.OwnPoints; i++)
        {
            Complex pushed = -helmholtz.Responses[i].Conductance * slopes[i];
            velocity[i] += pushed / (theta * step * Column(i));
            passing[i] += pushed + helmholtz.Responses[i].Drift * scratch[i];
            (eta[i], modes[i]) = (eta[i] + scratch[i], modes[i] + rise[i]);
        }
        for (int k = 0; k < leaving.Length; k++)
        {
            RimPoint point = Rim.Points[k];
            leaving[k] += sea.GivesLevel(point.Boundary)
                ? point.Outward(passing)
                : theta * step * sea.Responses[k] * Vectors.LocalDot(sea.Modes[k], rise[point.Cell]);
        }
    }

    /// <summary>What the solver's residual has lost is spread evenly. Put back where it was lost, it would start waves that a long step magnifies.</summary>
    void KeepWater()
    {
        double drained = 0, left = 0;
        for (int k = 0; k < leaving.Length; k++) left += Outflow(0, k);
        for (int i = 0; i < atlas.OwnPoints; i++) drained += state.Volumes[i] * (oldEta[i] - eta[i]);
        Span<double> totals = [drained, left];
        atlas.Ranks.Reduce(totals, Reduction.Sum);
        foreach (ref double level in eta.Own) level += (totals[0] - totals[1]) / area;
        equations.Inflow.Settled[0] -= Expansion = totals[1];
    }

    /// <summary>Leaves the whole acceleration of the estimate in the forces.</summary>
    void Accelerate(double time)
    {
        sea.Meet(time, eta, velocity);
        forces.Evaluate(time, eta, velocity);
        gradient.Apply(modes, slopes);
        sea.AddSlopes(slopes);
        for (int i = 0; i < slopes.Length; i++) forces.Accelerations[i] -= gravity * slopes[i];
    }

    /// <summary>Linear water moves its species by the discharge over the whole height.</summary>
    void SetCurrent(int level, double step)
    {
        for (int i = 0; i < atlas.OwnPoints; i++) Current.Set(level, i, step * Column(i) / state.Height(i) * velocity[i]);
        if (level == 1) Current.Finish();
    }

    void RequireWet()
    {
        int dry = 0;
        while (dry < atlas.OwnPoints && Column(dry) > 0) dry++;
        if (atlas.Ranks.Max(atlas.OwnPoints - dry) > 0) throw RunsDry(dry);
    }

    RunFailedException RunsDry(int point)
    {
        Cell? cell = Array.Find(atlas.Own, cell => point < cell.First + cell.Basis.Points);
        return new(
            $"The water runs dry in {atlas.Ranks.FromFirst(cell?.Outline.Number, () => equations.Solution.Mesh.DescribeElement(cell!.Index))}, and \"sisl\" "
            + "has no wetting and drying. Keep the bed wet, shorten the step, raise time.theta, or choose an explicit scheme.");
    }
}
