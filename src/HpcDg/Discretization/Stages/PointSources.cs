using System.Numerics;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>Outfalls and intakes. Each is spread over the element that holds it, because a polynomial would ring around a point.</summary>
internal sealed unsafe class PointSources
{
    /// <summary>In m. A load fades out in thinner water, whose concentration it would otherwise raise without bound.</summary>
    const double Film = 1e-3;

    /// <summary>The powers of two that bound how far ahead, in s, a source on dry land looks for water to come.</summary>
    const int NearestLook = -10, FurthestLook = 24;

    readonly DgSpace space;
    readonly Flow flow;
    readonly Workspace work;
    readonly Tally made;
    readonly Outlet[][] ofBatch;
    readonly double gravity;
    readonly bool advects;
    readonly int species;
    readonly Lanes* given;
    double time;

    /// <summary>Collective.</summary>
    /// <param name="made">Has a total for each species, and with water one more for that.</param>
    public PointSources(Problem problem, DgSolution solution, Tally made)
    {
        (space, flow, work, this.made, species) = (solution.Space, solution.Flow, solution.Work, made, problem.Species.Count);
        if (problem.Motion is WaterMotion water) (gravity, advects) = (water.Gravity, !water.Linear);
        given = space.Arena.Allocate<Lanes>(1 + 2 * species);
        ofBatch = [.. space.Batches.Select(_ => Array.Empty<Outlet>())];

        foreach ((int k, int element, ReferencePoint at) in Own(problem, space.Mesh, space.Ranks))
        {
            (PointSource source, Vertex place, int batch) = (problem.PointSources[k], space.Mesh.At(element, at), space.Layout.BatchOf(element).Index);
            Dictionary<string, Expr> here = new() { ["x"] = place.X, ["y"] = place.Y, ["depth"] = place.Depth };
            Expr[] formulas = [source.Discharge, .. source.Concentrations.Select(formula => formula.Substitute(here)), .. source.Loads];
            ofBatch[batch] = [.. ofBatch[batch], new(space.Layout.LanesOf(element), new(formulas, [], []))];
        }
    }

    /// <summary>Collective. The sources that this rank's elements hold, by their index.</summary>
    public static List<(int Source, int Element, ReferencePoint At)> Own(Problem problem, MeshPart mesh, Communicator ranks) => PointLocator.Own(
        mesh,
        [.. problem.PointSources.Select(source => source.Site).Select(site => (site.Key, site.Where, new Vertex(site.X, site.Y, 0) { Z = site.Z }))],
        ranks);

    public void SetTime(double time) => this.time = time;

    /// <summary>Adds to the current batch's terms. If asked to measure, returns what the sources add to its wave rate.</summary>
    public Lanes Add(Batch batch, Lanes weight, bool measure)
    {
        Lanes rate = default;
        foreach (Outlet outlet in ofBatch[batch.Index])
        {
            if (flow.Bed is null) AddLoads(batch, outlet, weight);
            else rate += AddToWater(batch, outlet, weight, measure);
        }
        return rate;
    }

    void AddLoads(Batch batch, Outlet outlet, Lanes weight)
    {
        Evaluate(outlet, time);
        Lanes area = work.Area(batch.Operator.Rule);
        for (int k = 0; k < species; k++)
        {
            Lanes load = outlet.Mask & given[1 + species + k];
            for (int p = 0; p < batch.Operator.Points; p++) Put(batch, p, k, load / area);
            made.Row(batch.Index)[k] += weight * load;
        }
    }

    /// <summary>What is poured in raises the surface evenly. What is withdrawn, and a load without water, go as the height of the water.</summary>
    Lanes AddToWater(Batch batch, Outlet outlet, Lanes weight, bool measure)
    {
        ElementOperator op = batch.Operator;
        int variables = work.Variables;
        Lanes* state = work.State, depth = flow.Depth(batch), height = work.Values, totals = made.Row(batch.Index);
        for (int p = 0; p < op.Points; p++) height[p] = work.WetShare * (depth[p] + state[p * variables]);
        Lanes area = work.Area(op.Rule), volume = work.Integral(op.Rule, height, 1), mean = Max(volume, default) / area;
        Lanes perimeter = space.Faces.OfBatch[batch.Index].Perimeter;
        Lanes inverseVolume = IfPositive(mean - All(1e-100), Lanes.One / volume, default);

        // No more can be withdrawn than would flow in critically through a quarter of the perimeter, so the bed is never reached.
        Lanes discharge = Evaluate(outlet, time), poured = Vector512.Max(discharge, default), waves = Sqrt(gravity * mean) * perimeter / area;
        Lanes drain = Min(Max(-discharge, default) * inverseVolume, 0.25 * waves) & outlet.Mask, wetDrain = work.WetShare * drain;
        for (int p = 0; p < op.Points; p++)
        {
            Put(batch, p, 0, poured / area - drain * height[p]);
            for (int v = advects ? 1 : 3; v < variables; v++) Put(batch, p, v, -wetDrain * state[p * variables + v]);
        }
        totals[species] += weight * (poured - drain * volume);

        for (int k = 0; k < species; k++)
        {
            Lanes load = outlet.Mask & given[1 + species + k];
            Lanes even = IfPositive(poured, Fma(poured, given[1 + k], load), default), mixed = IfPositive(poured, default, load * Min(mean / Film, Lanes.One));
            for (int p = 0; p < op.Points; p++) Put(batch, p, 3 + k, even / area + mixed * inverseVolume * height[p]);
            totals[k] += weight * (even + (mixed * inverseVolume * volume - wetDrain * work.Integral(op.Rule, state + 3 + k, variables)));
        }
        if (!measure || !advects) return 2 * drain;

        // On dry land the waves that set the step are those of the water that the step itself will pour.
        double reach = outlet.Of(op.Stiffness * perimeter / area), pouring = gravity * reach * reach / outlet.Of(area), rate = Flooding(poured);
        for (int power = NearestLook; power <= FurthestLook && outlet.Of(mean) < Film; power++)
            rate = Math.Max(rate, Math.Min(Flooding(Evaluate(outlet, time + Math.ScaleB(1, power))), Math.ScaleB(4, -power)));
        return outlet.Mask & (2 * drain + Max(All(2 * rate) - op.Stiffness * waves, default));

        double Flooding(Lanes flow) => Math.Cbrt(pouring * double.MaxNumber(0, outlet.Of(flow)));
    }

    /// <summary>Fills <see cref="given"/>, and returns the discharge in the outlet's lanes.</summary>
    Lanes Evaluate(Outlet outlet, double at)
    {
        outlet.Formulas.SetTime(at);
        outlet.Formulas.Evaluate(null, null, 1, given);
        return outlet.Mask & given[0];
    }

    void Put(Batch batch, int point, int variable, Lanes rate) =>
        work.Terms[(2 * batch.Operator.Points + point) * work.Variables + variable] += work.Metrics[point].Jacobian * rate;

    /// <param name="Mask">The lanes of its element.</param>
    /// <param name="Formulas">The discharge, each species' concentration, and each one's load.</param>
    sealed record Outlet(Lanes Mask, PointFunction Formulas)
    {
        public double Of(Lanes values) => values[BitOperations.TrailingZeroCount(Mask.ExtractMostSignificantBits())];
    }
}
