using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Flows;

/// <summary>Shallow water, as eta and the two components of the discharge. The JIT makes one set of loops for each equation and solver.</summary>
[SkipLocalsInit]
internal sealed unsafe class WaterFlow<TWater, TSolver>(TWater equations, Bed bed, DgSpace space, Workspace work) : Flow(work)
    where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
{
    readonly PerOperator<ILaneMap> gradients = new(space.Layout, op => op.Gradient(op.Degree));
    readonly bool carriesTracers = work.Variables > 3;

    public override int Variables => 3;

    public override Field Bed => bed.Nodal;

    public override Lanes* Depth(Batch batch) => bed.AtPoints.Row(batch.FirstPoint);

    public override void VolumeTerms(Batch batch)
    {
        Lanes* slope = SurfaceSlope(batch);
        (TWater water, Metrics metrics, Lanes shallowest) = (equations, Work.Metrics, Work.Shallowest);
        nint stride = Work.Variables, points = batch.Operator.Points, block = points * stride;
        Lanes* q = Work.State, depth = Depth(batch), alongR = Work.Terms;
        for (nint p = 0; p < points; p++, q += stride, alongR += stride)
        {
            ref readonly Metric metric = ref metrics[p];
            Lanes* alongS = alongR + block, source = alongS + block;
            Lanes column = water.Column(q[0], depth[p]), r = metric.R(q[1], q[2]), s = metric.S(q[1], q[2]);
            Lanes inverse = Lanes.One / column, u = TWater.Advects ? q[1] * inverse : default, v = TWater.Advects ? q[2] * inverse : default;
            Lanes weight = -water.Gravity * column;

            (alongR[0], alongR[1], alongR[2]) = (r, r * u, r * v);
            (alongS[0], alongS[1], alongS[2]) = (s, s * u, s * v);
            (source[0], source[1], source[2]) = (default, weight * metric.X(slope[p], slope[points + p]), weight * metric.Y(slope[p], slope[points + p]));
            shallowest = Min(shallowest, column);
            if (!carriesTracers) continue;
            Work.Carriage[p] = new(r, s, TWater.Advects ? inverse : Lanes.One / (depth[p] + q[0]));
            shallowest = Min(shallowest, depth[p] + q[0]);
        }
        Work.Shallowest = shallowest;
    }

    public override void FaceFluxes(FaceSet set, Lanes* fluxes)
    {
        (TWater water, Lanes shallowest) = (equations, Work.Shallowest);
        nint stride = Work.Variables, points = set.PointsPerFace;
        Lanes* left = Work.Inner, right = Work.Outer, depth = bed.AtFaces.Row(set.FirstPoint);
        FaceCarriage* carriage = Work.FaceCarriage;
        for (FaceGeometry* face = set.Geometry, end = face + set.Faces; face < end; face++)
        {
            (Normal normal, Lanes halfLength) = *face;
            for (nint p = 0; p < points; p++, left += stride, right += stride, depth += 2, fluxes += stride)
            {
                Lanes columnL = water.Column(left[0], depth[0]), columnR = water.Column(right[0], depth[1]);
                Lanes both = Lanes.One / (columnL * columnR), inverseL = both * columnR, inverseR = both * columnL;
                FaceFlux flux = Riemann.Flux<TWater, TSolver>(water, Facing(normal, left, depth[0], inverseL), Facing(normal, right, depth[1], inverseR));
                Put(flux, normal, halfLength, fluxes);
                shallowest = Min(shallowest, columnL);
                if (!carriesTracers) continue;
                *carriage++ = TWater.Advects
                    ? new(fluxes[0], inverseL, inverseR)
                    : new(fluxes[0], Lanes.One / (depth[0] + left[0]), Lanes.One / (depth[1] + right[0]));
            }
        }
        Work.Shallowest = shallowest;
    }

    public override void BoundaryFluxes(SideBatch set, BoundaryType type, Lanes* given, int stride, Lanes* fluxes)
    {
        switch (type)
        {
            case BoundaryType.Wall: Boundary<WallBoundary>(set, given, stride, fluxes); break;
            case BoundaryType.Elevation: Boundary<ElevationBoundary>(set, given, stride, fluxes); break;
            case BoundaryType.Discharge: Boundary<DischargeBoundary>(set, given, stride, fluxes); break;
            case BoundaryType.Radiation: Boundary<RadiationBoundary>(set, given, stride, fluxes); break;
            case BoundaryType.Exact: Boundary<ExactBoundary>(set, given, stride, fluxes); break;
        }
    }

    public override Lanes WaveRate(Batch batch)
    {
        (TWater water, Metrics metrics, ElementOperator op) = (equations, Work.Metrics, batch.Operator);
        nint stride = Work.Variables;
        Lanes* q = Work.State, depth = Depth(batch), massR = Work.Terms, massS = massR + op.Points * stride;
        Lanes drift = default, deepest = default, smallest = default, halfPerimeter = default;
        for (nint p = 0, i = 0; p < op.Points; p++, i += stride)
        {
            (deepest, smallest) = (Max(deepest, water.Column(q[i], depth[p])), Max(smallest, metrics[p].InverseJacobian));
            if (TWater.Advects || carriesTracers) drift = Max(drift, Crossing(op.Shape, massR[i], massS[i]) / (depth[p] + q[i]));
        }
        FaceGeometry* faces = space.Faces.OfBatch[batch.Index].Geometry;
        for (int face = 0; face < op.Faces; face++) halfPerimeter += faces[face].HalfLength;

        Lanes waves = Sqrt(water.Gravity * deepest) * halfPerimeter * (op.Shape == Shape.Triangle ? 1 : 0.5);
        return smallest * (TWater.Advects ? waves + drift : Max(waves, drift));
    }

    public override void ToPrimitives(Lanes* conserved, Lanes* depth, int points, Lanes* primitives)
    {
        nint variables = Work.Variables;
        for (nint p = 0; p < points; p++, conserved += variables, primitives += variables + 1)
        {
            Lanes height = depth[p] + conserved[0], inverse = Lanes.One / equations.Column(conserved[0], depth[p]);
            (primitives[0], primitives[1], primitives[2], primitives[variables]) = (conserved[0], conserved[1] * inverse, conserved[2] * inverse, height);
            if (!TWater.Advects && carriesTracers) inverse = Lanes.One / height;
            for (nint v = 3; v < variables; v++) primitives[v] = conserved[v] * inverse;
        }
    }

    public override void ToConserved(Batch batch, Lanes* values)
    {
        Lanes* depth = Depth(batch);
        for (int p = 0; p < batch.Operator.Points; p++, values += Work.Variables)
        {
            for (int v = 1; v < Work.Variables; v++) values[v] *= v < 3 ? equations.Column(values[0], depth[p]) : depth[p] + values[0];
        }
    }

    /// <summary>The reference derivatives of eta at the points, taken from differences so that a level surface gives exactly zero.</summary>
    Lanes* SurfaceSlope(Batch batch)
    {
        Lanes* eta = Work.Nodal, rise = Work.Rates;
        for (nint n = 0, stride = Work.Variables, nodes = batch.Operator.Nodes; n < nodes; n++) rise[n] = eta[n * stride] - eta[0];
        gradients[batch].Apply(rise, Work.Values, 1, Work.Scratch);
        return Work.Values;
    }

    void Boundary<TBoundary>(SideBatch set, Lanes* given, int stride, Lanes* fluxes) where TBoundary : struct, IWaterBoundary
    {
        Lanes* q = Work.Inner, depth = bed.AtFaces.Row(set.FirstPoint);
        (Normal normal, Lanes halfLength) = *set.Geometry;
        for (int p = 0; p < set.Points; p++, q += Work.Variables, depth += 2, given += stride, fluxes += Work.Variables)
        {
            FaceWater inner = Facing(normal, q, *depth, Lanes.One / equations.Column(q[0], *depth));
            Put(TBoundary.Flux<TWater, TSolver>(equations, inner, normal, given), normal, halfLength, fluxes);
            Work.FaceCarriage[p] = new(fluxes[0], Lanes.One / (*depth + q[0]), Lanes.One);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static FaceWater Facing(in Normal normal, Lanes* q, Lanes depth, Lanes inverseColumn) =>
        new(q[0], depth, normal.Across(q[1], q[2]) * inverseColumn, normal.Along(q[1], q[2]) * inverseColumn);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Put(in FaceFlux flux, in Normal normal, Lanes halfLength, Lanes* to)
    {
        to[0] = halfLength * flux.Mass;
        to[1] = halfLength * Fma(normal.X, flux.Across, -(normal.Y * flux.Along));
        to[2] = halfLength * Fma(normal.Y, flux.Across, normal.X * flux.Along);
    }
}
