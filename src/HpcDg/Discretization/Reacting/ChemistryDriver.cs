using System.Runtime.Intrinsics;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics.Chemistry;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Reacting;

/// <summary>Lets the species react at every point of any method, and counts what they make.</summary>
internal sealed unsafe class ChemistryDriver : IDisposable
{
    readonly Arena arena = new();
    readonly Network network;
    readonly Rosenbrock integrator;
    readonly int size;

    /// <summary>Where the points' surroundings hold each of the network's.</summary>
    readonly int[] used;

    readonly Lanes* surroundings, usedSurroundings, before, after;

    IEquations equations;
    IReactingPoints points;

    /// <summary>This rank's failure in the element with the lowest number.</summary>
    (long Order, FailedPoint Point)? first;

    public ChemistryDriver(IEquations equations, IReactingPoints points, Network network, Tolerance tolerance)
    {
        (this.equations, this.points, this.network, size) = (equations, points, network, network.Species.Count);
        integrator = new(network, tolerance, arena);
        used = [.. network.Surroundings.Select(name => points.Surroundings.ToList().IndexOf(name))];
        surroundings = arena.Allocate<Lanes>(points.Surroundings.Count);
        usedSurroundings = arena.Allocate<Lanes>(used.Length);
        before = arena.Allocate<Lanes>(size);
        after = arena.Allocate<Lanes>(size);
    }

    /// <summary>The same on all ranks.</summary>
    public FailedPoint? Failure { get; private set; }

    MeshPart Mesh => equations.Solution.Mesh;

    /// <summary>Collective. Returns false, and sets <see cref="Failure"/>, if a point could not be taken through the interval.</summary>
    public bool React(double from, double to)
    {
        equations.Phases.Start();
        for (int row = 0, rows = equations.Space.Rows; row < rows; row++) React(row, from, to);
        points.Settle();
        equations.Phases.End(Phase.Chemistry);

        Span<long> lowest = [first?.Order ?? long.MaxValue];
        equations.Space.Ranks.Reduce(lowest, Reduction.Min);
        equations.Phases.End(Phase.StepControl);
        if (lowest[0] != long.MaxValue) Failure = Share(from, to, lowest[0]);
        else equations.Limiter?.Apply();
        return Failure is null;
    }

    /// <summary>Turns to the same problem on other elements or degrees, and keeps what has been compiled.</summary>
    public void Follow(IEquations rewired, IReactingPoints itsPoints) => (equations, points) = (rewired, itsPoints);

    public void Dispose() => arena.Dispose();

    void React(int row, double from, double to)
    {
        PointRow point = points.Row(row);
        Lanes wanted = Vector512.GreaterThan(Abs(point.Height), Lanes.Zero), inverse = wanted & (Lanes.One / point.Height);
        if (first is { Order: var order }) wanted &= Preceding(row, order);
        if (!Any(wanted)) return;

        Lanes* conserved = equations.State.Row(row) + (equations.State.Variables - size), made = equations.Made.Row(point.Account);
        for (int i = 0; i < size; i++) before[i] = after[i] = conserved[i] * inverse;
        if (used.Length > 0)
        {
            points.WriteSurroundings(row, surroundings);
            for (int k = 0; k < used.Length; k++) usedSurroundings[k] = surroundings[used[k]];
            integrator.SetSurroundings(usedSurroundings);
        }
        Lanes failed = integrator.Advance(after, from, to, wanted);
        if (Any(failed)) NoteFailure(row, failed, from, to);

        for (int i = 0; i < size; i++)
        {
            Lanes value = Where(Vector512.Equals(after[i], before[i]), conserved[i], point.Height * after[i]);
            (made[i], conserved[i]) = (Fma(point.Weight, value - conserved[i], made[i]), value);
        }
    }

    /// <summary>Once a point has failed, all that matters is whether one fails in an element with a lower number.</summary>
    Lanes Preceding(int row, long order)
    {
        Lanes numbers = default;
        for (int lane = 0; lane < Width; lane++) Lane(&numbers, lane) = Mesh.Number(points.Element(row, lane));
        return Vector512.LessThan(numbers, All(order));
    }

    void NoteFailure(int row, Lanes failed, double from, double to)
    {
        int lane = Enumerable.Range(0, Width).Where(lane => failed[lane] != 0).MinBy(lane => Mesh.Number(points.Element(row, lane)));
        points.WriteSurroundings(row, surroundings);
        Dictionary<string, double> start = ValuesOf(before, lane), last = ValuesOf(after, lane);
        double time = last[PointFunction.Time] = integrator.Reached[lane];

        int element = points.Element(row, lane);
        string place = points is BoxPoint ? "the box"
            : $"element {Mesh.Number(element)} at {Mesh.Describe(start["x"], start["y"], start.GetValueOrDefault("z"))}";
        string cause = Breakdown.Explain(network, last, place, isExhausted: integrator.Steps[lane] >= Rosenbrock.MostSteps);
        first = (Mesh.Number(element), new(from, to, time, cause, start));
    }

    Dictionary<string, double> ValuesOf(Lanes* species, int lane)
    {
        Dictionary<string, double> values = [];
        for (int k = 0; k < points.Surroundings.Count; k++) values[points.Surroundings[k]] = surroundings[k][lane];
        for (int i = 0; i < size; i++) values[network.Species[i]] = species[i][lane];
        return values;
    }

    FailedPoint Share(double from, double to, long order)
    {
        Communicator ranks = equations.Space.Ranks;
        FailedPoint? mine = first?.Order == order ? first.Value.Point : null;
        int owner = Array.IndexOf(ranks.GatherAll(mine is null ? 0 : 1), 1);
        string[] names = [.. points.Surroundings, .. network.Species];
        double[] numbers = ranks.Broadcast<double>(mine is null ? [] : [.. names.Select(name => mine.Values[name]), mine.Time], owner);
        return new(from, to, numbers[^1], ranks.BroadcastText(mine?.Cause ?? "", owner), names.Zip(numbers).ToDictionary());
    }
}
