using HpcDg.Discretization.Batches;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>Chooses, on one wiring, the degree that each field needs in each element for the interval to come. Every method is collective.</summary>
internal sealed unsafe class DegreeRule
{
    /// <summary>The times in an interval at which what is given is looked at, after the present.</summary>
    const int Probes = 4;

    /// <summary>Shares of an element's least height: what may be dropped of eta, what of the bed, and a lost relief that might break the surface.</summary>
    const double SurfaceShare = 0.003, BedShare = 0.02, Reef = 0.1;

    readonly DegreeTerms terms;
    readonly DgSpace space;
    readonly Spectra spectra;
    readonly Forecast forecast;
    readonly Margins margins;
    readonly int variables;
    double fastest;

    public DegreeRule(DgOperator equations, ModalState state, DegreeTerms terms)
    {
        (State, this.terms, space, variables) = (state, terms, state.Solution.Space, state.Solution.Variables);
        spectra = new(state, terms);
        (forecast, margins) = (new(equations, state, spectra), new(space, variables + 2));
    }

    public ModalState State { get; }

    /// <summary>Among the margins' numbers, after the fields' degrees: 1 where the water moves, and 1 where an element must stay as it is.</summary>
    int Moves => variables;

    int Stays => variables + 1;

    /// <summary>Reads the state, and returns the time in which the fastest signal crosses the narrowest margin.</summary>
    public double Survey(double time)
    {
        spectra.Begin();
        forecast.Begin();
        return Margins.FewestLayers / (fastest = forecast.MeasurePaces(time));
    }

    /// <summary>After <see cref="Survey"/>. Returns [element][field].</summary>
    /// <param name="interval">Infinite for a steady state.</param>
    /// <param name="ceilings">The highest degree of each element.</param>
    public byte[] Choose(double time, double interval, byte[] ceilings, Relief? relief)
    {
        bool isSteady = double.IsInfinity(interval);
        double[] times = [time, .. Enumerable.Range(1, isSteady ? 0 : Probes).Select(k => time + interval * k / Probes)];
        foreach (double later in terms.HasUnsteadyFlow ? times[1..] : []) fastest = forecast.MeasurePaces(later);
        double step = forecast.Probe(terms.IsForced || terms.HasUnsteadyFlow ? times : [time], interval);
        terms.Sources?.Probe(State, spectra, terms.Highest, times, isSteady ? step : interval);
        if (terms.Lowest == 0) NoteSteps();

        double[] thresholds = terms.Thresholds.For(spectra.Ranges(), WaterSizes(), terms.Noise);
        foreach (Batch batch in space.Batches) Judge(batch, thresholds, relief);
        margins.Spread(forecast.Paces, fastest, isSteady ? 0 : interval, nearOnly: 1);

        var degrees = new byte[space.Mesh.Count * variables];
        foreach (Batch batch in space.Batches)
        {
            Lanes* wanted = margins.Of(batch);
            for (int lane = 0; lane < batch.Count; lane++)
            {
                int element = space.Layout.Element(batch, lane);
                double share = Lane(wanted + Moves, lane) > 0 ? Math.Min(terms.Tolerance, BedShare) : BedShare;
                int forBed = relief?.DegreeFor(element, share * spectra.Shallowest(batch)[lane]) ?? 0;
                for (int v = 0; v < variables; v++)
                {
                    int degree = Math.Max(Math.Max((int)Lane(wanted + v, lane) + terms.Lag(v), terms.Lowest + terms.Surplus), v is 1 or 2 ? forBed : 0);
                    degree = Lane(wanted + Stays, lane) > 0 ? batch.Operator.Degree : Math.Min(degree, ceilings[element]);
                    degrees[element * variables + v] = terms.OfField(v, degree);
                }
            }
        }
        return degrees;
    }

    /// <summary>A shore stays as it is, and so do its neighbours, whose degrees decide where its water is measured.</summary>
    void Judge(Batch batch, double[] thresholds, Relief? relief)
    {
        Lanes* wanted = margins.Of(batch);
        Lanes least = spectra.Shallowest(batch);
        for (int v = 0; v < variables; v++)
            wanted[v] = spectra.Degree(batch, v, v == 0 && relief is not null ? Min(All(thresholds[v]), SurfaceShare * least) : All(thresholds[v]));
        (wanted[Moves], wanted[Stays]) = (default, default);
        if (relief is null) return;

        Lanes speed = Abs(spectra.Centre(batch, 1)) + Abs(spectra.Centre(batch, 2));
        wanted[Moves] = IfPositive(speed - All(thresholds[1]), Lanes.One, Min(wanted[1] + wanted[2], Lanes.One));
        for (int lane = 0; lane < batch.Count; lane++)
        {
            int safe = relief.DegreeFor(space.Layout.Element(batch, lane), Reef * least[lane]);
            Lane(wanted + Stays, lane) = least[lane] > 0 && safe <= batch.Operator.Degree ? 0 : 1;
        }
    }

    void NoteSteps()
    {
        foreach (Batch batch in space.Batches)
        {
            for (int v = 0; v < variables; v++) margins.Of(batch)[v] = IfPositive(spectra.Shallowest(batch), spectra.Centre(batch, v), All(double.NaN));
        }
        margins.Share();
        foreach (Batch batch in space.Batches.Where(batch => batch.Operator.Degree == terms.Surplus))
        {
            Lanes* across = margins.Around(batch);
            for (int face = 0; face < batch.Operator.Faces; face++, across += variables + 2)
            {
                for (int v = 0; v < variables; v++) spectra.NoteStep(batch, v, across[v] - margins.Of(batch)[v]);
            }
        }
    }

    /// <summary>The greatest height of the water, and the speed of its waves for either velocity.</summary>
    double[] WaterSizes()
    {
        if (terms.Problem.Motion is not WaterMotion water) return [];
        Span<double> deepest = [0];
        foreach (Batch batch in space.Batches)
        {
            for (int lane = 0; lane < batch.Count; lane++) deepest[0] = Math.Max(deepest[0], spectra.Shallowest(batch)[lane]);
        }
        space.Ranks.Reduce(deepest, Reduction.Max);
        double speed = Math.Sqrt(water.Gravity * deepest[0]);
        return [deepest[0], speed, speed];
    }
}
