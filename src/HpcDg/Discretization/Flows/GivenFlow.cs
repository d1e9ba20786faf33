using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Formulas;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Flows;

/// <summary>A flow that the case gives by formulas. A steady one keeps its fluxes; an unsteady one keeps its formulas' tables.</summary>
internal sealed unsafe class GivenFlow : Flow
{
    readonly IFlowSampling sampling;
    readonly bool isSteady;
    readonly TabulatedFunction inVolume, onFaces;
    readonly PerOperator<ReferencePoint[]> volumeSamples;
    readonly Dictionary<LineRule, double[]> faceSamples;
    readonly int samplesPerPoint;
    readonly Field velocity, outflow;

    public GivenFlow(IFlowSampling sampling, DgSpace space, Workspace work) : base(work)
    {
        var function = new PointFunction(sampling.Formulas, Geometry.PlaceNames, []);
        (this.sampling, isSteady) = (sampling, !function.DependsOnTime);
        volumeSamples = new(space.Layout, sampling.Samples);
        faceSamples = space.Faces.All.Select(set => set.Rule).Distinct().ToDictionary(rule => rule, sampling.Samples);
        samplesPerPoint = space.Layout.Operators.Select(op => (sampling.Samples(op).Length - 1) / op.Points + 1)
            .Concat(faceSamples.Select(rule => (rule.Value.Length - 1) / rule.Key.Count + 1)).DefaultIfEmpty().Max();

        inVolume = new(space.Arena, TableRow(space.Layout.PointRows) + work.MostPoints, function);
        onFaces = new(space.Arena, TableRow(space.Faces.PointRows) + work.MostPoints, function);
        velocity = new(space.Arena, FluxRow(space.Layout.PointRows) + work.MostPoints, 2);
        outflow = new(space.Arena, FluxRow(space.Faces.PointRows) + work.MostPoints, 1);

        new Span<FaceCarriage>(work.FaceCarriage, work.MostPoints).Fill(new(Lanes.One, Lanes.One));
        foreach (Batch batch in space.Batches)
        {
            space.Geometry.Places(batch, volumeSamples[batch], work.Room);
            inVolume.Tabulate(TableRow(batch.FirstPoint), volumeSamples[batch].Length, work.Room);
            work.LoadMetrics(batch);
            if (isSteady) Sample(batch);
        }
        foreach (FaceSet set in space.Faces.All)
        {
            space.Geometry.Places(set, faceSamples[set.Rule], work.Room, Geometry.PlaceNames.Count);
            onFaces.Tabulate(TableRow(set.FirstPoint), set.Faces * faceSamples[set.Rule].Length, work.Room);
            if (isSteady) Sample(set);
        }
    }

    public override int Variables => 0;

    public override void SetTime(double time) => inVolume.SetTime(time);

    public override void VolumeTerms(Batch batch)
    {
        if (!isSteady) Sample(batch);
        Lanes* contravariant = velocity.Row(FluxRow(batch.FirstPoint));
        Carriage* carriage = Work.Carriage;
        for (nint p = 0, points = batch.Operator.Points; p < points; p++)
        {
            PrefetchAfter(contravariant + 2 * p, lines: 2, distance: 4 * (int)points);
            carriage[p] = new(contravariant[p], contravariant[points + p], Lanes.One);
        }
    }

    public override void FaceFluxes(FaceSet set, Lanes* fluxes)
    {
        if (!isSteady) Sample(set);
        Lanes* outward = Outflow(set, fluxes);
        for (int p = 0, points = set.Points; p < points; p++) PrefetchAfter(outward + p, distance: 2 * points);
    }

    public override Lanes* Outflow(FaceSet set, Lanes* fluxes) => outflow.Row(FluxRow(set.FirstPoint));

    public override Lanes WaveRate(Batch batch)
    {
        ElementOperator op = batch.Operator;
        Lanes rate = Lanes.Zero;
        for (int p = 0; p < op.Points; p++)
            rate = Max(rate, Crossing(op.Shape, Work.Carriage[p].R, Work.Carriage[p].S) * Work.Metrics[p].InverseJacobian);
        return rate;
    }

    public override void ToPrimitives(Lanes* conserved, Lanes* depth, int points, Lanes* primitives)
    {
        for (int p = 0; p < points; p++)
        {
            for (int v = 0; v < Work.Variables; v++) *primitives++ = *conserved++;
            *primitives++ = Lanes.One;
        }
    }

    long TableRow(long point) => isSteady ? 0 : point * samplesPerPoint;

    long FluxRow(long point) => isSteady ? point : 0;

    void Sample(Batch batch)
    {
        inVolume.Evaluate(TableRow(batch.FirstPoint), volumeSamples[batch].Length, null, Work.Primitives);
        sampling.ToVolume(batch, Work.Primitives, Work, velocity.Row(FluxRow(batch.FirstPoint)));
    }

    void Sample(FaceSet set)
    {
        onFaces.Evaluate(TableRow(set.FirstPoint), set.Faces * faceSamples[set.Rule].Length, null, Work.Primitives);
        sampling.ToFaces(set, Work.Primitives, outflow.Row(FluxRow(set.FirstPoint)));
    }
}
