using System.Numerics;
using HpcDg.Numerics;
using HpcDg.Physics;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>
/// Carries concentrations along trajectories, which keeps a uniform one uniform. The little mass that this loses or gains is put back
/// where the field is rough, and so where it was lost, in the manner of Bermejo and Conde's fixer.
/// </summary>
internal sealed class CarriedSpecies
{
    /// <summary>A field counts as rough by at least this share of itself, so that rounding is spread evenly over a uniform one.</summary>
    const double LeastRoughness = 1e-9;

    /// <summary>The fluxes through the boundary are made to add up, but by no more than this share of themselves.</summary>
    const double MostAdjustment = 0.1;

    static readonly LineRule InTime = LineRule.Gauss(3);

    readonly Atlas atlas;
    readonly PointState state;
    readonly ICarrier carrier;
    readonly PointField<double>[] concentrations;
    readonly EntryFormulas inflow;
    readonly Remap remap;
    readonly int first, count;
    readonly double[] roughness, gained;
    readonly Totals onRim, inside;
    readonly Action<int> pass;

    /// <summary>For each point of the rim, what has left of each species and then of the volume: with its sign, and without.</summary>
    readonly (double Net, double Gross)[,] passed;

    public CarriedSpecies(Problem problem, Atlas atlas, PointState state, ICarrier carrier)
    {
        (this.atlas, this.state, this.carrier, count, first) = (atlas, state, carrier, problem.Species.Count, problem.Fields.Count - problem.Species.Count);
        (concentrations, inflow) = (PointField<double>.Several(atlas, count), new(problem.Boundaries.Select(boundary => boundary.Inflow)));
        remap = new(atlas, carrier.Current, concentrations, count, inflow.Evaluate);
        (roughness, passed) = (new double[atlas.OwnPoints], new (double, double)[carrier.Rim.Points.Length, count + 1]);
        (onRim, inside, gained, pass) = (new(atlas.Ranks, 2 * (count + 1)), new(atlas.Ranks, 3), new double[count], Pass);
    }

    /// <summary>Takes the concentrations, before the water moves.</summary>
    public void Lift()
    {
        for (int k = 0; k < count; k++)
        {
            for (int i = 0; i < atlas.OwnPoints; i++) concentrations[k][i] = state.Variables[first + k][i] / state.Height(i);
        }
    }

    /// <summary>Collective. Sets the species down after the carrier's step, and adds what has come in to the totals of the conserved variables.</summary>
    public void Carry(double time, double step, Span<double> totals)
    {
        inflow.Step = (time, step);
        remap.Carry();
        remap.Complete(carrier.Rim.Points.Length, pass);
        FindGains();
        for (int k = 0; k < count; k++)
        {
            SetDown(remap.Arrived[k], state.Variables[first + k], gained[k]);
            totals[first + k] += gained[k];
        }
    }

    /// <summary>Integrates the flux through a point of the rim over the step.</summary>
    void Pass(int index)
    {
        (RimPoint point, Current current) = (carrier.Rim.Points[index], carrier.Current);
        for (int k = 0; k <= count; k++) passed[index, k] = default;
        if (!current.IsOpen(point.Cell, point.Face)) return;

        Complex place = point.Cell.Place(point.At);
        int spells = 1 + (int)current.Pace(point.Cell);
        for (int sample = 0; sample < spells * InTime.Count; sample++)
        {
            (int spell, int node) = Math.DivRem(sample, InTime.Count);
            double when = (spell + (1 + InTime.Points[node]) / 2) / spells, volume = 0;
            for (int level = 0; level < current.Levels; level++) volume += current.Weight(level, when) * carrier.Outflow(level, index);
            volume *= InTime.Weights[node] / (2 * spells);

            ReadOnlySpan<double> values = remap.Sample(point.Cell, place, when);
            for (int k = 0; k <= count; k++)
            {
                double value = k < count ? values[k] : 1;
                passed[index, k] = (passed[index, k].Net + volume * value, passed[index, k].Gross + Math.Abs(volume) * value);
            }
        }
    }

    /// <summary>Collective. What has come in of each species. Quadrature leaves the volumes slightly out of balance, which is taken off them all.</summary>
    void FindGains()
    {
        for (int index = 0; index < passed.GetLength(0); index++)
        {
            for (int k = 0; k <= count; k++)
            {
                onRim.Add(k, passed[index, k].Net);
                onRim.Add(count + 1 + k, passed[index, k].Gross);
            }
        }
        ReadOnlySpan<double> net = onRim.Take(), gross = net[(count + 1)..];
        double excess = gross[count] > 0 ? Math.Clamp((net[count] - carrier.Expansion) / gross[count], -MostAdjustment, MostAdjustment) : 0;
        for (int k = 0; k < count; k++) gained[k] = excess * gross[k] - net[k];
    }

    /// <summary>Collective.</summary>
    void SetDown(PointField<double> arrived, PointField<double> conserved, double gain)
    {
        foreach (Cell cell in atlas.Own)
        {
            double mean = 0, lost = 0, rough = 0, volume = 0;
            foreach (double value in arrived[cell]) mean += value / cell.Basis.Points;
            for (int i = cell.First; i < cell.First + cell.Basis.Points; i++)
            {
                roughness[i] = state.Height(i) * (Math.Abs(arrived[i] - mean) + LeastRoughness * Math.Abs(mean));
                lost += state.Volumes[i] * (conserved[i] - state.Height(i) * arrived[i]);
                (rough, volume) = (rough + state.Volumes[i] * roughness[i], volume + state.Volumes[i] * state.Height(i));
            }
            inside.Add(0, lost);
            inside.Add(1, rough);
            inside.Add(2, volume);
        }
        ReadOnlySpan<double> whole = inside.Take();
        for (int i = 0; i < atlas.OwnPoints; i++)
            conserved[i] = state.Height(i) * arrived[i] + (whole[0] + gain) * (whole[1] > 0 ? roughness[i] / whole[1] : state.Height(i) / whole[2]);
    }
}
