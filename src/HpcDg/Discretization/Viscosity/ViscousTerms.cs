using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Stages;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Viscosity;

/// <summary>
/// div(H nu grad u), by the symmetric interior penalty method with the weights of <see cref="FaceSplit.Averaged"/>. A batch publishes
/// what its own state gives, and then adds its terms from that and from what its face neighbours last published.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class ViscousTerms
{
    const int TractionWidth = 4;

    static readonly int[] Discharge = [1, 2];

    readonly DgSpace space;
    readonly Workspace work;
    readonly ViscousElements elements;
    readonly ViscousBoundaries boundaries;
    readonly FaceLinks links;
    readonly Field tractions, conductances;
    readonly Halo.Exchange tractionExchange, conductanceExchange;
    readonly Lanes* lifted;
    readonly Metric* gaussMetrics;

    /// <summary>Collective.</summary>
    public ViscousTerms(WaterMotion water, IReadOnlyList<BoundaryCondition> conditions, DgSolution solution)
    {
        (space, work) = (solution.Space, solution.Work);
        (elements, links) = (new(water, solution.Flow.Bed!, space, work), new(space));
        (tractions, tractionExchange) = (links.NewField(TractionWidth), links.NewExchange(TractionWidth));
        (conductances, conductanceExchange) = (links.NewField(1), links.NewExchange(1));
        boundaries = new(conditions, links, tractions, conductances, solution);
        lifted = space.Arena.Allocate<Lanes>(2 * ShapeGeometry.MostCorners * work.MostPoints);
        gaussMetrics = space.Arena.Allocate<Metric>(work.MostPoints);
    }

    public void SetTime(double time)
    {
        elements.SetTime(time);
        boundaries.SetTime(time);
    }

    /// <summary>Makes <see cref="Rate"/> ready for some batches, and their part in <see cref="Add"/>. It reads no other batch.</summary>
    /// <param name="watch">If given, it hears of any bad viscosity.</param>
    public void Publish(ReadOnlySpan<Batch> batches, Field state, Watch? watch)
    {
        foreach (Batch batch in batches) elements.Compute(batch, state, (Traction*)links.Own(tractions, batch), links.Own(conductances, batch), watch);
    }

    /// <summary>Collective. Sends other ranks what the batches that touch them have published.</summary>
    public void Start()
    {
        tractionExchange.Start(tractions);
        conductanceExchange.Start(conductances);
    }

    /// <summary>Makes <see cref="Add"/> ready for the batches that touch other ranks.</summary>
    public void Finish()
    {
        tractionExchange.Finish();
        conductanceExchange.Finish();
    }

    public Lanes Rate(Batch batch) => elements.Rate(batch);

    /// <summary>Adds to the current batch's terms.</summary>
    public void Add(Batch batch)
    {
        DiffusionElement element = elements[batch];
        Lanes* jumps = work.Rates, inward = work.Primitives, inside = work.Outer;
        OnFaces(batch, jumps, inward);
        element.Lift(jumps, lifted, 2);
        Metrics metrics = batch.Operator.IsCollocated ? space.Geometry.MetricsAt(batch, element.Gauss.Rule.Points, gaussMetrics) : work.Metrics;
        InVolume(element, metrics, elements.Stresses(batch), inside);
        element.AddFluxes(inside, inward, Discharge, work);
    }

    /// <summary>Writes the element's share of the jumps, and the stress on which both sides agree.</summary>
    void OnFaces(Batch batch, Lanes* jumps, Lanes* inward)
    {
        Traction* own = (Traction*)links.Own(tractions, batch), across = (Traction*)work.Outer;
        Lanes* ours = links.Own(conductances, batch), theirs = work.Inner;
        links.Across(tractions, batch, (Lanes*)across);
        links.AcrossFaces(conductances, batch, theirs);
        boundaries.Reflect(batch, own, across, ours, theirs);
        for (nint face = 0, faces = batch.Operator.Faces, points = batch.Operator.FaceRule.Count; face < faces; face++)
        {
            Lanes conductance = ours[face * points], inverse = Lanes.One / Max(conductance + theirs[face], All(1e-300));
            Lanes weight = theirs[face] * inverse, theirWeight = conductance * inverse, penalty = weight * conductance;
            for (Traction* end = own + points; own < end; own++, across++, jumps += 2, inward += 2)
            {
                // The neighbours that come before a batch want it soonest.
                PrefetchAfter(own, lines: 4, distance: 512);
                Lanes u = across->U - own->U, v = across->V - own->V;
                (jumps[0], jumps[1]) = (weight * u, weight * v);
                inward[0] = Fma(penalty, u, weight * own->X - theirWeight * across->X);
                inward[1] = Fma(penalty, v, weight * own->Y - theirWeight * across->Y);
            }
        }
    }

    /// <summary>Writes the stress with that of the lifted jumps, which makes the form symmetric.</summary>
    void InVolume(DiffusionElement element, Metrics metrics, Stress* stress, Lanes* inside)
    {
        (ReferencePoint[] normals, bool isAffine) = (element.Normals, element.Gauss.Shape.IsSimplex);
        var tensor = new MetricTensor(metrics[0]);
        for (nint p = 0, points = element.Gauss.Points, block = 2 * points; p < points; p++, stress++, inside += 2)
        {
            PrefetchAfter(stress, lines: 4, distance: 64);
            PrefetchAfter(stress, distance: 68);
            if (!isAffine) tensor = new(metrics[p]);
            Lanes ur = default, us = default, vr = default, vs = default, k = stress->Coefficient;
            Lanes* jump = lifted + 2 * p;
            foreach (ref readonly ReferencePoint normal in normals.AsSpan())
            {
                (Lanes r, Lanes s) = (All(normal.R), All(normal.S));
                (ur, us, vr, vs) = (Fma(r, jump[0], ur), Fma(s, jump[0], us), Fma(r, jump[1], vr), Fma(s, jump[1], vs));
                jump += block;
            }
            (inside[0], inside[1]) = (Fma(k, tensor.R(ur, us), stress->UAlongR), Fma(k, tensor.R(vr, vs), stress->VAlongR));
            (inside[block], inside[block + 1]) = (Fma(k, tensor.S(ur, us), stress->UAlongS), Fma(k, tensor.S(vr, vs), stress->VAlongS));
        }
    }
}
