using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Flows;

/// <summary>Shallow water, as eta and the two components of the discharge. The JIT makes one set of loops for each equation and solver.</summary>
[SkipLocalsInit]
internal sealed unsafe class WaterFlow<TWater, TSolver>(TWater equations, Bed bed, Wetness? wetness, DgSpace space, Workspace work) : Flow(work)
    where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
{
    readonly PerOperator<ILaneMap> gradients = new(space.Layout, op => op.Derived(nameof(op.Gradient), op => op.Gradient(op.Degree)));
    readonly bool carriesTracers = work.Variables > 3;
    readonly Sills? sills = wetness is null ? null : new(wetness.Scales, space, work);
    readonly double film = wetness?.Scales.Film ?? 0;

    public override int Variables => 3;

    public override Field Bed => bed.Nodal;

    public override Wetness? Wetness => wetness;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override Lanes* Depth(Batch batch) => bed.AtPoints.Row(batch.FirstPoint);

    public override void VolumeTerms(Batch batch)
    {
        Lanes* slope = SurfaceSlope(batch);
        (TWater water, Metrics metrics, Lanes shallowest) = (equations, Work.Metrics, Work.Shallowest);
        nint stride = Work.Variables, points = batch.Operator.Points, block = points * stride;
        Lanes* q = Work.State, depth = Depth(batch), alongR = Work.Terms;
        for (nint p = 0; p < points; p++, q += stride, alongR += stride)
        {
            PrefetchAfter(depth + p);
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
        bool isThin = TurnToFaces(set), isStepped = bed.IsStepped(set);
        if (!isThin && !isStepped) Solve(set, bed.Inside(set), bed.Inside(set), fluxes, isPlain: true);
        else Solve(set, isThin ? sills!.Inside : bed.Inside(set), isThin ? sills!.Outside : bed.Outside(set), fluxes, isPlain: false);
        if (isThin && isStepped) sills!.Reflect<TWater, TSolver>(equations, set, fluxes);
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

    public override Lanes* Outflow(FaceSet set, Lanes* fluxes) => fluxes;

    public override Lanes Mismatch(FaceSet set, Lanes* fluxes)
    {
        Lanes* inner = Work.Inner, depth = bed.Inside(set);
        Lanes sum = default;
        for (FaceGeometry* face = set.Geometry, end = face + set.Faces; face < end; face++)
        {
            foreach (double weight in set.Rule.Weights)
            {
                sum += weight * Abs(*fluxes - face->HalfLength * equations.Column(inner[0], *depth++) * inner[1]);
                inner += Work.Variables;
                fluxes += Work.Variables;
            }
        }
        return sum;
    }

    public override Lanes WaveRate(Batch batch)
    {
        (TWater water, Metrics metrics, ElementOperator op) = (equations, Work.Metrics, batch.Operator);
        nint stride = Work.Variables;
        Lanes* q = Work.State, depth = Depth(batch), massR = Work.Terms, massS = massR + op.Points * stride;
        Lanes drift = default, deepest = default, smallest = default, low = q[0], high = low;
        for (nint p = 0, i = 0; p < op.Points; p++, i += stride)
        {
            (deepest, smallest) = (Max(deepest, water.Column(q[i], depth[p])), Max(smallest, metrics[p].InverseJacobian));
            if (TWater.Advects || carriesTracers) drift = Max(drift, Crossing(op.Shape, massR[i], massS[i]) / (depth[p] + q[i]));
            (low, high) = (Min(low, q[i]), Max(high, q[i]));
        }
        // A thin sheet on a slope gains more speed within a step than its waves have.
        if (TWater.Advects) deepest = Max(Vector512.AndNot(0.5 * (high - low), Work.Exposure.Shore), deepest);

        BatchFaces faces = space.Faces.OfBatch[batch.Index];
        Lanes waves = Sqrt(water.Gravity * deepest) * faces.Perimeter * (op.Shape.IsSimplex ? 0.5 : 0.25);
        if (CreditsShape && op is { Shape: Shape.Triangle, Degree: 1, IsCollocated: false })
        {
            // Area over the square of the longest side. The factor is from the spectra of periodic meshes: see docs/methods.md.
            Lanes half = Max(faces.Geometry[0].HalfLength, Max(faces.Geometry[1].HalfLength, faces.Geometry[2].HalfLength));
            waves /= Lanes.One + 0.625 * metrics[0].Jacobian / (2 * half * half);
        }
        return smallest * (TWater.Advects ? waves + drift : Max(waves, drift));
    }

    public override void ToPrimitives(Lanes* conserved, Lanes* depth, int points, Lanes* primitives)
    {
        nint variables = Work.Variables;
        for (nint p = 0; p < points; p++, conserved += variables, primitives += variables + 1)
        {
            Lanes eta = conserved[0], height = depth[p] + eta, inverse = Lanes.One / equations.Column(eta, depth[p]);
            if (TWater.Advects) (eta, height, inverse) = (Max(-depth[p], eta), Max(Lanes.Zero, height), IfPositive(height - All(film), inverse, default));
            (primitives[0], primitives[1], primitives[2], primitives[variables]) = (eta, conserved[1] * inverse, conserved[2] * inverse, height);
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

    /// <summary>
    /// Replaces the discharge on both sides by the velocity across and along the face. As a loop of its own, its division
    /// does not hold up the Riemann solver's. Returns whether some water is so thin that the depths must be taken from the sills.
    /// </summary>
    bool TurnToFaces(FaceSet set)
    {
        (TWater water, Lanes shallowest, Lanes least) = (equations, TWater.Advects ? All(double.MaxValue) : Work.Shallowest, All(film));
        nint stride = Work.Variables, points = set.PointsPerFace;
        Lanes* inner = Work.Inner, outer = Work.Outer, depthL = bed.Inside(set), depthR = bed.Outside(set);
        FaceCarriage* carriage = Work.FaceCarriage;
        for (FaceGeometry* face = set.Geometry, end = face + set.Faces; face < end; face++)
        {
            PrefetchAfter(face, lines: 3);
            Normal normal = face->Normal;
            for (nint p = 0; p < points; p++, inner += stride, outer += stride, depthL++, depthR++)
            {
                PrefetchAfter(depthL);
                Lanes columnL = water.Column(inner[0], *depthL), columnR = water.Column(outer[0], *depthR);
                shallowest = Min(shallowest, TWater.Advects ? Min(inner[0], outer[0]) + Min(*depthL, *depthR) : columnL);
                if (TWater.Advects) (columnL, columnR) = (Max(least, columnL), Max(least, columnR));
                Lanes both = Lanes.One / (columnL * columnR), inverseL = both * columnR, inverseR = both * columnL;
                (inner[1], inner[2]) = (normal.Across(inner[1], inner[2]) * inverseL, normal.Along(inner[1], inner[2]) * inverseL);
                (outer[1], outer[2]) = (normal.Across(outer[1], outer[2]) * inverseR, normal.Along(outer[1], outer[2]) * inverseR);
                if (!carriesTracers) continue;
                *carriage++ = TWater.Advects ? new(inverseL, inverseR) : new(Lanes.One / (*depthL + inner[0]), Lanes.One / (*depthR + outer[0]));
            }
        }
        if (!TWater.Advects) Work.Shallowest = shallowest;
        if (!TWater.Advects || !Vector512.LessThanAny(shallowest, 2 * least)) return false;
        sills!.Raise(set, bed.Inside(set), bed.Outside(set));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Solve(FaceSet set, Lanes* depthL, Lanes* depthR, Lanes* flux, bool isPlain)
    {
        (TWater water, nint stride, nint points) = (equations, Work.Variables, set.PointsPerFace);
        Lanes* inner = Work.Inner, outer = Work.Outer;
        for (FaceGeometry* face = set.Geometry, end = face + set.Faces; face < end; face++)
        {
            Lanes half = face->HalfLength, x = half * face->Normal.X, y = half * face->Normal.Y;
            for (nint p = 0; p < points; p++, inner += stride, outer += stride, depthL++, depthR++, flux += stride)
                Put(Riemann.Flux<TWater, TSolver>(water, Turned(inner, *depthL), Turned(outer, *depthR), isPlain), half, x, y, flux);
        }
    }

    void Boundary<TBoundary>(SideBatch set, Lanes* given, int stride, Lanes* fluxes) where TBoundary : struct, IWaterBoundary
    {
        Lanes* inner = Work.Inner, depth = TurnToFaces(set) ? sills!.Inside : bed.Inside(set);
        (Normal normal, Lanes half) = *set.Geometry;
        for (int p = 0; p < set.Points; p++, inner += Work.Variables, depth++, given += stride, fluxes += Work.Variables)
            Put(TBoundary.Flux<TWater, TSolver>(equations, Turned(inner, *depth), normal, given), half, half * normal.X, half * normal.Y, fluxes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static FaceWater Turned(Lanes* q, Lanes depth) => new(q[0], depth, q[1], q[2]);

    /// <summary>Turns a flux back, by the face's half length and that times its normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Put(in FaceFlux flux, Lanes half, Lanes x, Lanes y, Lanes* to) =>
        (to[0], to[1], to[2]) = (half * flux.Mass, Fma(x, flux.Across, -(y * flux.Along)), Fma(y, flux.Across, x * flux.Along));
}
