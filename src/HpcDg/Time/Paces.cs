using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Time;

/// <summary>The steps that each element needs in a unit of time.</summary>
internal sealed unsafe class Paces
{
    readonly DgOperator equations;
    readonly DgSpace space;
    readonly PaceCensus ofWaves;
    readonly double perWave, perSource;

    public Paces(DgOperator equations, RungeKutta scheme, double cfl)
    {
        (this.equations, space, Census, ofWaves) = (equations, equations.Solution.Space, new(equations.Space.Ranks), new(equations.Space.Ranks));
        (perWave, perSource) = (1 / (cfl * scheme.WaveLimit), 1 / (cfl * scheme.SourceLimit));
        Held = space.Arena.Allocate<Lanes>(space.Batches.Length);
        equations.Watch.KeepEach(space.Arena, space.Batches.Length);
    }

    /// <summary>For each batch, as of the last <see cref="Hold"/>.</summary>
    public Lanes* Held { get; }

    /// <summary>Over all ranks.</summary>
    public double Fastest { get; private set; }

    public PaceCensus Census { get; }

    /// <summary>The census's <see cref="PaceCensus.Stretch"/> if there were no sources.</summary>
    public double WaveStretch => ofWaves.Stretch;

    /// <summary>Collective. How many times less work local steps would be, by the rates at a given time.</summary>
    public static double Gain(DgOperator equations, RungeKutta scheme, double time)
    {
        var paces = new Paces(equations, scheme, cfl: 1);
        equations.Watch.Reset();
        equations.Measure(time);
        paces.Hold(equations.Watch.Fastest(equations.Space.Ranks));
        equations.Watch.KeepEach(equations.Solution.Space.Arena, 0);
        return paces.Census.Gain;
    }

    /// <summary>By the rates in the watch.</summary>
    public Lanes Measured(Batch batch)
    {
        Lanes* rates = equations.Watch.OfBatch(batch.Index);
        return Max(rates[0] * perWave, rates[1] * perSource);
    }

    /// <summary>Collective. Takes over the rates in the watch. Dry land is left out of the census, since it may not stay so.</summary>
    public void Hold(Rates fastest)
    {
        Fastest = Math.Max(fastest.Waves * perWave, fastest.Sources * perSource);
        Census.Clear();
        ofWaves.Clear();
        foreach (Batch batch in space.Batches)
        {
            Count(Census, batch, All(Fastest) / (Held[batch.Index] = Min(Measured(batch), All(Fastest))));
            Count(ofWaves, batch, All(fastest.Waves) / equations.Watch.OfBatch(batch.Index)[0]);
        }
        Census.Close();
        ofWaves.Close();
    }

    static void Count(PaceCensus census, Batch batch, Lanes slowness)
    {
        for (int lane = 0; lane < batch.Count; lane++)
        {
            if (double.IsFinite(slowness[lane])) census.Add(slowness[lane], batch.Operator.Nodes);
        }
    }
}
