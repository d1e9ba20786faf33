using HpcDg.Algebra.Matrices;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Time;

/// <summary>
/// One step that takes no time, and ends in the steady state. Where Newton's method fails from the initial state, ever longer steps of
/// backward Euler bring it nearer (pseudo-transient continuation). The budgets count the steady rates for one unit of time.
/// </summary>
internal sealed class SteadyStepper(IEquations equations, IStageSolver solver, RungeKutta scheme, bool isLinear, double start)
    : SolvingStepper(equations, solver, scheme, new(), start)
{
    const string Mark = "steady";
    const int Attempts = 8, StepsBetween = 4;
    const double Growth = 3;

    /// <summary>In a basin: the first and the longest step, in stable steps; how they grow; and the relative change at which they end.</summary>
    const double FirstInBasin = 1e4, LongestInBasin = 1e8, GrowthInBasin = 100, Settled = 1e-6;
    const int MostInBasin = 60;

    readonly Field earlier = equations.Space.NewField(equations.Solution.Variables);

    /// <summary>Given in a closed basin, whose steady equations leave its amount of water open. Steps alone keep that as it was.</summary>
    public Scales? Basin { get; init; }

    public override int Stages => 1;

    /// <summary>Whether a checkpoint holds a steady state.</summary>
    public static bool Left(IReadOnlyDictionary<string, double> carried) => carried.ContainsKey(Mark);

    public override void Save(Dictionary<string, double> carried)
    {
        base.Save(carried);
        carried[Mark] = 1;
    }

    public override LinearSystem FirstSystem(double target) => Solver.FirstSystem(new(Time, double.PositiveInfinity, earlier), State);

    protected override void Solve(double step)
    {
        if (Basin is null) SolveDirectly();
        else Settle(Basin);
    }

    void SolveDirectly()
    {
        double pseudoStep = double.IsFinite(StableStep) ? 10 * StableStep : 1e-3;
        for (int attempt = 1; Try(double.PositiveInfinity, weight: 1) is { } failure; attempt++)
        {
            if (isLinear || attempt == Attempts) throw failure;
            for (int k = 0; k < StepsBetween; k++) pseudoStep *= Try(pseudoStep, weight: 0) is null ? Growth : 1 / (Growth * Growth);
        }
    }

    void Settle(Scales scales)
    {
        (double unit, double length, double growth) = (StableStep, isLinear ? LongestInBasin : FirstInBasin, GrowthInBasin);
        (double[] sizes, double[] changes) = (new double[State.Variables], new double[State.Variables]);
        double volume = Equations.Contents()[0];
        RunFailedException? failure = null;
        for (int step = 0; step < MostInBasin; step++)
        {
            if ((failure = Try(length * unit, weight: 0)) is not null)
            {
                if (isLinear) break;
                (length, growth) = (length / (Growth * Growth), Growth);
                continue;
            }
            scales.Measure(State, [[.. Enumerable.Range(0, sizes.Length)]]);
            for (int v = 0; v < sizes.Length; v++) sizes[v] = Math.Max(sizes[v], scales.Present[v]);
            Vectors.AddScaled(-1, Space.Values(State), Space.Values(earlier));
            Space.Largest(earlier, changes);
            if (length == LongestInBasin && changes.Zip(sizes).All(field => field.First <= Settled * field.Second))
            {
                Refill(volume, probe: sizes[0]);
                Solver.Evaluate(Time, State, earlier, weight: 1);
                return;
            }
            length = Math.Min(LongestInBasin, length * growth);
        }
        throw failure ?? new("the closed basin does not come to a steady state. Add friction, or a decay for each species that has a source.");
    }

    /// <summary>Such long steps magnify the rounding of the fluxes. What that has spilt comes back evenly; a trial rise tells the area.</summary>
    void Refill(double volume, double probe)
    {
        double held = Equations.Contents()[0];
        Raise(probe);
        Raise(probe * ((volume - held) / (Equations.Contents()[0] - held) - 1));

        unsafe void Raise(double rise)
        {
            for (int row = 0; row < Space.Rows; row++) *State.Row(row) += LaneArithmetic.All(rise);
        }
    }

    /// <summary>Returns why a stage failed, and then leaves the state as it was.</summary>
    RunFailedException? Try(double step, double weight)
    {
        Space.Copy(State, earlier);
        try
        {
            Solver.Solve(new(Time, step, earlier), State, weight);
            return null;
        }
        catch (RunFailedException failure)
        {
            Space.Copy(earlier, State);
            return failure;
        }
    }
}
