using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Stages;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>The coefficients of the hybrid equations at one time: velocity, height, diffusivity and stabilisation.</summary>
internal sealed unsafe class Coefficients
{
    /// <summary>The length in the stabilisation, as a share of the domain's. See docs/hdg.md.</summary>
    const double LengthShare = 0.25;

    /// <summary>
    /// The least stabilisation, as a share of the fastest transport anywhere. It gives an equation to a trace that nothing crosses.
    /// </summary>
    const double Floor = 1e-10;

    /// <summary>Stands in for that speed at a time when nothing moves or diffuses at all.</summary>
    const double Stillness = 1e-20;

    readonly DgSpace space;
    readonly Flow flow;
    readonly Workspace work;
    readonly TabulatedFunction formulas;
    readonly Field velocity, outflow, height, diffusivity, stabilisation;
    readonly double[] fastest, changes;
    readonly double length;
    (double Time, bool Advects) sampled = (double.NaN, false);

    /// <summary>Collective.</summary>
    public Coefficients(DgSolution solution, Problem problem)
    {
        (space, flow, work) = (solution.Space, solution.Flow, solution.Work);
        (int species, long points) = (problem.Species.Count, space.Layout.PointRows);
        (velocity, outflow, height) =
            (new(space.Arena, points, 2), new(space.Arena, space.Faces.PointRows, 1), new(space.Arena, points, 1));
        (diffusivity, stabilisation) = (new(space.Arena, points, species), new(space.Arena, space.Batches.Length, species));
        (fastest, changes, Versions) = (new double[species], new double[species], new long[species]);
        formulas = new(space.Arena, points, new([.. problem.Species.Select(s => s.Diffusivity)], Geometry.PlaceNames, []));

        var size = new ExactSum();
        foreach (Batch batch in space.Batches)
        {
            space.Geometry.Places(batch, batch.Operator.Rule.Points, work.Room);
            formulas.Tabulate(batch.FirstPoint, batch.Operator.Points, work.Room);
            work.LoadMetrics(batch);
            for (int lane = 0; lane < batch.Count; lane++) size.Add(work.Area(batch.Operator.Rule)[lane]);
        }
        length = LengthShare * Math.Pow(ExactSum.Total(space.Ranks, size)[0], 1.0 / space.Mesh.Dimension);
    }

    /// <summary>If not, the velocity is zero: the explicit operator carries the species.</summary>
    public bool Advects { get; set; }

    /// <summary>For each species, a number that grows whenever its coefficients change on any rank.</summary>
    public long[] Versions { get; }

    /// <summary>Contravariant, at the points, as [r][s].</summary>
    public Lanes* Velocity(Batch batch) => velocity.Row(batch.FirstPoint);

    /// <summary>At the face points, times half the face's length.</summary>
    public Lanes* Outflow(Batch batch) => outflow.Row(space.Faces.OfBatch[batch.Index].FirstPoint);

    /// <summary>At the points; 1 without water.</summary>
    public Lanes* Height(Batch batch) => height.Row(batch.FirstPoint);

    /// <summary>At the points, times the height.</summary>
    public Lanes* Diffusivity(Batch batch, int species) => diffusivity.Row(batch.FirstPoint) + species * batch.Operator.Points;

    /// <summary>The diffusive part of tau, which is the same on all faces of an element.</summary>
    public Lanes Stabilisation(Batch batch, int species) =>
        Max(stabilisation.Row(batch.Index)[species], All(Floor * (fastest[species] > 0 ? fastest[species] : Stillness)));

    /// <summary>Collective. The state gives the height of the water. A watch, if given, hears of any bad diffusivity.</summary>
    public void Update(double time, Field state, Watch? watch)
    {
        if (sampled == (time, Advects) && flow.Bed is null && watch is null) return;
        sampled = (time, Advects);
        flow.SetTime(time);
        formulas.SetTime(time);
        Array.Clear(fastest);
        Array.Clear(changes);
        foreach (Batch batch in space.Batches)
        {
            work.LoadMetrics(batch);
            if (Advects) SampleFlow(batch);
            SampleHeight(batch, state);
            SampleDiffusivity(batch, watch);
        }
        space.Ranks.Reduce(fastest, Reduction.Max);
        space.Ranks.Reduce(changes, Reduction.Max);
        for (int species = 0; species < changes.Length; species++) Versions[species] += (long)changes[species];
    }

    static void Keep(Lanes value, Lanes* place, Span<double> changed)
    {
        if (*place != value) changed.Fill(1);
        *place = value;
    }

    static void Raise(Span<double> largest, Lanes values)
    {
        foreach (ref double value in largest)
        {
            for (int lane = 0; lane < Width; lane++) value = double.MaxNumber(value, values[lane]);
        }
    }

    void SampleFlow(Batch batch)
    {
        (ElementOperator op, BatchFaces faces, Lanes speed) = (batch.Operator, space.Faces.OfBatch[batch.Index], default);
        flow.VolumeTerms(batch);
        for (int p = 0; p < op.Points; p++)
        {
            Keep(work.Carriage[p].R, Velocity(batch) + p, changes);
            Keep(work.Carriage[p].S, Velocity(batch) + op.Points + p, changes);
        }
        flow.FaceFluxes(faces, work.Terms);
        Lanes* leaving = flow.Outflow(faces, work.Terms);
        for (int p = 0; p < op.FacePoints; p++)
        {
            Keep(leaving[p], Outflow(batch) + p, changes);
            speed = Max(speed, Abs(leaving[p]) / faces.Geometry[p / faces.PointsPerFace].HalfLength);
        }
        Raise(fastest, speed);
    }

    void SampleHeight(Batch batch, Field state)
    {
        Lanes* depth = flow.Depth(batch);
        if (depth is not null) work.Load(batch, state);
        for (int p = 0; p < batch.Operator.Points; p++)
            Keep(depth is null ? Lanes.One : depth[p] + work.State[p * work.Variables], Height(batch) + p, changes);
    }

    void SampleDiffusivity(Batch batch, Watch? watch)
    {
        formulas.Evaluate(batch.FirstPoint, batch.Operator.Points, null, work.Values);
        for (int species = 0; species < fastest.Length; species++)
        {
            Lanes largest = default, wrong = default;
            for (int p = 0; p < batch.Operator.Points; p++)
            {
                Lanes given = work.Values[p * fastest.Length + species], value = Height(batch)[p] * given;
                Keep(value, Diffusivity(batch, species) + p, changes.AsSpan(species, 1));
                (largest, wrong) = (Max(largest, value), wrong | (Abs(given) - given));
            }
            watch?.InspectDiffusivity(space.Layout.Elements(batch), flow.Variables + species, wrong);
            Raise(fastest.AsSpan(species, 1), stabilisation.Row(batch.Index)[species] = largest / length);
        }
    }
}
