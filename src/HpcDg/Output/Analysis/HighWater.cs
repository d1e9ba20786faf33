using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Output.Analysis;

/// <summary>The highest elevation and speed that each node has had while wet, and from them the run-up.</summary>
internal sealed unsafe class HighWater : NodalRecord
{
    // Each is minus infinity until the node is first wet.
    const int Eta = 0, EtaTime = 1, SpeedSquared = 2, SpeedTime = 3;
    const string SinceKey = "highest.since";

    readonly bool isLinear;
    readonly Field startedDry;

    /// <summary>The equations hold the initial state, even in a restart.</summary>
    public HighWater(IEquations equations, bool isLinear) : base("highest", 4, equations)
    {
        (this.isLinear, startedDry) = (isLinear, equations.Space.NewField(1));
        var water = new WaterRows(equations, isLinear);
        for (int row = 0; row < water.Count; row++) *startedDry.Row(row) = Vector512.AndNot(Lanes.One, water[row].Wet);
    }

    public override IReadOnlyList<string> Fields => ["eta_max", "eta_max_time", "speed_max", "speed_max_time"];

    /// <summary>When the record began: later than the run, if a restart asked for it.</summary>
    public double Since { get; private set; }

    public override bool Continues(RunClock clock) => clock.Carried.ContainsKey(SinceKey);

    public void Begin(double time, RunClock? resumed)
    {
        Since = resumed?.Carried.GetValueOrDefault(SinceKey, time) ?? time;
        if (resumed is not null && Continues(resumed)) return;
        Fill(double.NegativeInfinity);
        Sample(time);
    }

    public void Save(Dictionary<string, double> carried) => carried[SinceKey] = Since;

    public void Sample(double time)
    {
        var water = new WaterRows(Equations, isLinear);
        Lanes now = All(time);
        Lanes* highest = Values.Row(0);
        for (int row = 0; row < water.Count; row++, highest += Variables)
        {
            (Lanes eta, Lanes u, Lanes v, Lanes wet) = water[row];
            Raise(highest + Eta, eta, wet, now);
            Raise(highest + SpeedSquared, u * u + v * v, wet, now);
        }
    }

    /// <summary>Collective. Null if nothing was ever wet.</summary>
    public Peak? HighestElevation() => Find((element, node) => (At(Values, element, node, Eta), At(Values, element, node, EtaTime)));

    /// <summary>Collective.</summary>
    public Peak? HighestSpeed() => Find((element, node) => (Math.Sqrt(At(Values, element, node, SpeedSquared)), At(Values, element, node, SpeedTime)));

    /// <summary>Collective. The highest ground that started dry and was wet later, with the time of the highest water on it.</summary>
    public Peak? RunUp(Region? region) =>
        Find((element, node) => (IsKnown(element, node) ? Land(element, node) : double.NaN, At(Values, element, node, EtaTime)), region);

    /// <summary>Collective.</summary>
    public bool HasLand(Region region) => Find((element, node) => (Land(element, node), 0), region) is not null;

    protected override bool IsKnown(int element, int node) => double.IsFinite(At(Values, element, node, Eta));

    /// <summary>Maxima need not be smooth, so they are kept within those of the nodes. Their times jump, and are the nearest node's.</summary>
    protected override void Show(int element, (int Node, double Weight)[] stencil, Span<double> fields)
    {
        foreach (int peak in (ReadOnlySpan<int>)[Eta, SpeedSquared])
        {
            (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach ((int node, _) in stencil)
                (least, most) = (Math.Min(least, At(Values, element, node, peak)), Math.Max(most, At(Values, element, node, peak)));
            fields[peak] = Math.Clamp(Interpolate(Values, element, stencil, peak), least, most);
            fields[peak + 1] = At(Values, element, stencil[0].Node, peak + 1);
        }
        fields[SpeedSquared] = Math.Sqrt(fields[SpeedSquared]);
    }

    /// <param name="peak">A value, and then its time.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Raise(Lanes* peak, Lanes value, Lanes wet, Lanes now)
    {
        Lanes higher = Vector512.GreaterThan(value, peak[0]) & wet;
        (peak[0], peak[1]) = (Vector512.ConditionalSelect(higher, value, peak[0]), Vector512.ConditionalSelect(higher, now, peak[1]));
    }

    /// <summary>The height of the ground if it started dry, and otherwise NaN.</summary>
    double Land(int element, int node) => At(startedDry, element, node, 0) > 0 ? 0 - At(Equations.Bed!, element, node, 0) : double.NaN;

    /// <summary>Of equal values, that of the element with the lowest number wins, on any number of ranks.</summary>
    Peak? Find(Func<int, int, (double Value, double Time)> measure, Region? region = null)
    {
        (Peak best, long number) = (new(double.NegativeInfinity, 0, 0, 0), long.MaxValue);
        for (int element = 0; element < Mesh.Count; element++)
        {
            foreach ((int node, ReferencePoint at) in ReferenceElement.Of(Mesh.Shape(element), Degree(element)).Nodes.Index())
            {
                (double value, double time) = measure(element, node);
                if (!double.IsFinite(value) || value < best.Value || (value == best.Value && Mesh.Number(element) >= number)) continue;
                Vertex place = Mesh.At(element, at);
                if (region?.Holds(place.X, place.Y) != false) (best, number) = (new(value, time, place.X, place.Y), Mesh.Number(element));
            }
        }
        Communicator ranks = Equations.Space.Ranks;
        var all = new (Peak Peak, long Number)[ranks.Size];
        all[ranks.Rank] = (best, number);
        ranks.Merge(all);
        Peak winner = all.MinBy(entry => (-entry.Peak.Value, entry.Number)).Peak;
        return double.IsFinite(winner.Value) ? winner : null;
    }
}
