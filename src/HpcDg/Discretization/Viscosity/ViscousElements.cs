using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Stages;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Viscosity;

/// <summary>What an element holds at a Gauss point: the coefficient H nu, and that times the contravariant gradient of u and of v.</summary>
internal readonly record struct Stress(Lanes Coefficient, Lanes UAlongR, Lanes VAlongR, Lanes UAlongS, Lanes VAlongS);

/// <summary>What an element shows at a Gauss point of a face: its velocity, and the stress inward times half the face's length.</summary>
internal readonly record struct Traction(Lanes U, Lanes V, Lanes X, Lanes Y);

/// <summary>The part of viscosity that each element works out from its own state alone.</summary>
[SkipLocalsInit]
internal sealed unsafe class ViscousElements
{
    /// <summary>
    /// The coefficient takes no H above this many times the element's least. A deep corner then cannot throw the water of a thin
    /// one about, which would shorten the step, and viscosity fades to nothing as any part of the element dries.
    /// </summary>
    const double MostContrast = 3;

    readonly DgSpace space;
    readonly Workspace work;
    readonly Field bed;
    readonly bool isLinear;
    readonly PerOperator<DiffusionElement> elements;
    readonly long[] firstPoints;
    readonly TabulatedFunction viscosity;
    readonly Stress* stresses;
    readonly FaceBound* bounds;
    readonly Extremes* extremes;
    readonly Lanes* normalStresses;

    public ViscousElements(WaterMotion water, Field bed, DgSpace space, Workspace work)
    {
        (this.space, this.work, this.bed, isLinear) = (space, work, bed, water.Linear);
        elements = new(space.Layout, op => new(op));
        firstPoints = new long[space.Batches.Length + 1];
        foreach (Batch batch in space.Batches) firstPoints[batch.Index + 1] = firstPoints[batch.Index] + elements[batch].Gauss.Points;
        viscosity = new(space.Arena, firstPoints[^1], new([water.Viscosity], Geometry.PlaceNames, ["h", "u", "v"]));
        stresses = space.Arena.Allocate<Stress>(firstPoints[^1]);
        bounds = space.Arena.Allocate<FaceBound>((long)space.Batches.Length * ShapeGeometry.MostCorners);
        extremes = space.Arena.Allocate<Extremes>(space.Batches.Length);
        normalStresses = space.Arena.Allocate<Lanes>(2 * ShapeGeometry.MostCorners * work.MostPoints);

        foreach (Batch batch in space.Batches)
        {
            ElementOperator op = elements[batch].Gauss;
            work.LoadMetrics(batch, op.Rule);
            for (int face = 0; face < op.Faces; face++) BoundsOf(batch)[face] = elements[batch].Bounds.Of(face, work.Metrics);
            if (!viscosity.DependsOnPlace) continue;
            space.Geometry.Places(batch, op.Rule.Points, work.Room);
            viscosity.Tabulate(firstPoints[batch.Index], op.Points, work.Room);
        }
    }

    public DiffusionElement this[Batch batch] => elements[batch];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stress* Stresses(Batch batch) => stresses + firstPoints[batch.Index];

    public void SetTime(double time) => viscosity.SetTime(time);

    /// <summary>Finds a batch's stresses and what it shows on its faces. Each face's conductance goes to its first point.</summary>
    public void Compute(Batch batch, Field state, Traction* tractions, Lanes* conductances, Watch? watch)
    {
        DiffusionElement element = elements[batch];
        ElementOperator op = element.Gauss;
        Lanes* velocity = work.Rates, slopes = work.Values, traces = work.Inner, pulls = work.Outer;
        work.LoadMetrics(batch, op.Rule);
        Lanes thinnest = Velocities(batch, op, state);
        Coefficients(batch, op, thinnest, conductances, watch);

        // The projection of (H u) / H is what the energy's rate of change tests the equations with, over any bed.
        op.Projection.Apply(work.Room, velocity, 2, work.Scratch);
        op.InnerTrace.Apply(velocity, traces, 2);
        element.Gradient.Apply(velocity, slopes, 2, work.Scratch);
        FindStresses(element, slopes, Stresses(batch));
        element.Trace(normalStresses, pulls, 2);
        for (nint p = 0, points = op.FacePoints; p < points; p++)
        {
            PrefetchAfter(tractions + p, lines: 4, distance: 64);
            tractions[p] = new(traces[2 * p], traces[2 * p + 1], pulls[2 * p], pulls[2 * p + 1]);
        }
    }

    /// <summary>An upper estimate of the fastest decay in a batch that has been computed. No neighbour can raise it.</summary>
    public Lanes Rate(Batch batch)
    {
        (Lanes capacity, Lanes least, Lanes most) = extremes[batch.Index];
        Lanes sum = default;
        for (int face = 0; face < batch.Operator.Faces; face++) sum += BoundsOf(batch)[face].Conductance(least, most);
        Lanes factor = Stiffness.Factor(DiffusionScheme.Ip, batch, space, evenness: least / most);
        return IfPositive(most, elements[batch].Bounds.Constant * factor * sum / capacity, default);
    }

    FaceBound* BoundsOf(Batch batch) => bounds + (long)batch.Index * ShapeGeometry.MostCorners;

    /// <summary>Leaves H, u and v at the points in the primitives, and u and v in the room. Returns the least H, or 0 if a part is dry.</summary>
    Lanes Velocities(Batch batch, ElementOperator op, Field state)
    {
        Lanes* conserved = state.Of(batch), depth = bed.Of(batch), nodal = work.Rates, water = work.Primitives, velocity = work.Room;
        Lanes thinnest = All(double.MaxValue);
        for (nint n = 0, nodes = op.Nodes, stride = state.Variables; n < nodes; n++, conserved += stride, nodal += 3)
        {
            PrefetchAfter(conserved, lines: 3, distance: 64);
            PrefetchAfter(depth + n);
            (nodal[0], nodal[1], nodal[2]) = (isLinear ? depth[n] : depth[n] + conserved[0], conserved[1], conserved[2]);
            thinnest = Min(thinnest, nodal[0]);
        }
        op.Interpolation.Apply(work.Rates, water, 3, work.Scratch);
        for (Lanes* end = water + 3 * op.Points; water < end; water += 3, velocity += 2)
        {
            Lanes inverse = IfPositive(water[0] - All(1e-100), Lanes.One / water[0], default);
            (velocity[0], velocity[1]) = (water[1] *= inverse, water[2] *= inverse);
            thinnest = Min(thinnest, water[0]);
        }
        return Max(thinnest, default);
    }

    void Coefficients(Batch batch, ElementOperator op, Lanes thinnest, Lanes* conductances, Watch? watch)
    {
        Metrics metrics = work.Metrics;
        Lanes* water = work.Primitives, values = work.Values;
        Stress* stress = Stresses(batch);
        viscosity.Evaluate(firstPoints[batch.Index], op.Points, water, values);
        Lanes isWet = Vector512.GreaterThan(thinnest, Lanes.Zero), capacity = All(double.MaxValue), least = capacity, most = default, wrong = default;
        for (nint p = 0, points = op.Points; p < points; p++)
        {
            PrefetchAfter(stress + p, lines: 4, distance: 64);
            PrefetchAfter(stress + p, distance: 68);
            Lanes coefficient = *(Lanes*)(stress + p) = isWet & values[p] * Min(water[3 * p], MostContrast * thinnest);
            wrong |= Abs(coefficient) - coefficient;
            (capacity, least, most) = (Min(capacity, metrics[p].Jacobian * water[3 * p]), Min(least, coefficient), Max(most, coefficient));
        }
        watch?.InspectDiffusivity(space.Layout.Elements(batch), Fault.Viscosity, wrong);
        extremes[batch.Index] = new(capacity, least, most);
        for (int face = 0; face < op.Faces; face++) conductances[face * op.FaceRule.Count] = BoundsOf(batch)[face].Conductance(least, most);
    }

    void FindStresses(DiffusionElement element, Lanes* slopes, Stress* stress)
    {
        (Metrics metrics, ReferencePoint[] normals, bool isAffine) = (work.Metrics, element.Normals, element.Gauss.Shape.IsSimplex);
        var tensor = new MetricTensor(metrics[0]);
        for (nint p = 0, points = element.Gauss.Points, block = 2 * points; p < points; p++, slopes += 2, stress++)
        {
            if (!isAffine) tensor = new(metrics[p]);
            Lanes k = stress->Coefficient, ur = k * tensor.R(slopes[0], slopes[block]), us = k * tensor.S(slopes[0], slopes[block]);
            Lanes vr = k * tensor.R(slopes[1], slopes[block + 1]), vs = k * tensor.S(slopes[1], slopes[block + 1]);
            *stress = new(k, ur, vr, us, vs);
            Lanes* across = normalStresses + 2 * p;
            foreach (ref readonly ReferencePoint normal in normals.AsSpan())
            {
                (across[0], across[1]) = (Fma(All(normal.R), ur, normal.S * us), Fma(All(normal.R), vr, normal.S * vs));
                across += block;
            }
        }
    }

    /// <summary>Over an element's points: the least J H, and the range of the coefficient.</summary>
    readonly record struct Extremes(Lanes Capacity, Lanes Least, Lanes Most);
}
