using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// The transport of one species in the elements of a batch, given its traces (Nguyen, Peraire and Cockburn 2009). The flux out of a face is
/// q.n + tau (c - trace) + u.n times c where it leaves and the trace where it enters. This is the scheme's one definition: the local
/// matrices are its response to each unknown in turn.
/// </summary>
internal sealed unsafe class LocalOperator
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly Coefficients coefficients;
    readonly Surroundings surroundings;
    readonly PerOperator<FaceModes> faceModes;
    readonly Lanes* terms, scratch, atPoints, inner, trace, gradient, flux, faceFlux, balance;
    Batch batch = null!;
    Given* given;

    public LocalOperator(DgSolution solution, Coefficients coefficients, Surroundings surroundings)
    {
        (space, work, this.coefficients, this.surroundings) = (solution.Space, solution.Work, coefficients, surroundings);
        faceModes = new(space.Layout, op => new(op));
        Lanes* Block(int width) => space.Arena.Allocate<Lanes>(width * work.MostPoints);
        terms = Block(8);
        scratch = Block(2);
        atPoints = Block(1);
        inner = Block(1);
        trace = Block(1);
        gradient = Block(2);
        flux = Block(2);
        faceFlux = Block(2);
        balance = Block(1);
    }

    /// <summary>What entered through the boundaries in the last <see cref="Apply"/>.</summary>
    public Lanes Inflow { get; private set; }

    FaceGeometry* Faces => space.Faces.OfBatch[batch.Index].Geometry;

    /// <summary>Makes a batch the current one. Without the boundaries' data the operator is linear.</summary>
    public void Load(Batch batch, bool withData)
    {
        this.batch = batch;
        given = withData ? surroundings.Of(batch) : null;
        work.LoadMetrics(batch);
    }

    /// <summary>The modes that sum over the sides of a face to the mean of their values.</summary>
    public void ShareOfMean(Lanes* nodal, Lanes* modes)
    {
        ElementOperator op = batch.Operator;
        op.InnerTrace.Apply(nodal, inner, 1);
        for (int p = 0; p < op.FacePoints; p++) inner[p] *= (Lanes.One + surroundings.IsBoundary(batch)[p / op.FaceRule.Count]) / 2;
        faceModes[batch].FromPoints.Apply(inner, modes, 1);
    }

    /// <summary>The gradient that sees the traces, as [node][x, y], until the next call.</summary>
    public Lanes* Gradient(int species, Lanes* nodal, Lanes* modes)
    {
        (ElementOperator op, Metrics metrics) = (batch.Operator, work.Metrics);
        op.Interpolation.Apply(nodal, atPoints, 1, scratch);
        faceModes[batch].ToPoints.Apply(modes, trace, 1);
        for (int p = 0; given is not null && p < op.FacePoints; p++) trace[p] += given[p * surroundings.Species + species].Value;

        Lanes* alongR = terms, alongS = alongR + 2 * op.Points, source = alongS + 2 * op.Points, onFaces = source + 2 * op.Points;
        for (int p = 0, i = 0; p < op.Points; p++, i += 2)
        {
            ref readonly Metric metric = ref metrics[p];
            Lanes c = -atPoints[p];
            (alongR[i], alongR[i + 1], alongS[i], alongS[i + 1]) = (metric.Rx * c, metric.Ry * c, metric.Sx * c, metric.Sy * c);
            source[i] = source[i + 1] = default;
        }
        for (int face = 0, p = 0; face < op.Faces; face++)
        {
            Lanes x = -Faces[face].HalfLength * Faces[face].Normal.X, y = -Faces[face].HalfLength * Faces[face].Normal.Y;
            for (int end = p + op.FaceRule.Count; p < end; p++) (onFaces[2 * p], onFaces[2 * p + 1]) = (x * trace[p], y * trace[p]);
        }
        op.Integrate(terms, metrics.First, gradient, 2, scratch);
        return gradient;
    }

    /// <summary>Writes the rates of change at the nodes, and each side's moments of what must sum to zero on its face.</summary>
    public void Apply(int species, Lanes* nodal, Lanes* modes, Lanes* rates, Lanes* moments)
    {
        ElementOperator op = batch.Operator;
        op.Interpolation.Apply(Gradient(species, nodal, modes), flux, 2, scratch);
        VolumeFluxes(species);
        op.Projection.Apply(flux, gradient, 2, scratch);
        op.InnerTrace.Apply(gradient, faceFlux, 2);
        op.InnerTrace.Apply(nodal, inner, 1);
        FaceFluxes(species);
        op.Integrate(terms, work.Metrics.First, rates, 1, scratch);
        faceModes[batch].Moments.Apply(balance, moments, 1);
    }

    /// <summary>Also turns the gradient at the points into the diffusive flux.</summary>
    void VolumeFluxes(int species)
    {
        (int points, Metrics metrics) = (batch.Operator.Points, work.Metrics);
        Lanes* diffusivity = coefficients.Diffusivity(batch, species), velocity = coefficients.Velocity(batch);
        for (int p = 0; p < points; p++)
        {
            Lanes x = flux[2 * p] *= -diffusivity[p], y = flux[2 * p + 1] *= -diffusivity[p];
            terms[p] = Fma(velocity[p], atPoints[p], metrics[p].R(x, y));
            terms[points + p] = Fma(velocity[points + p], atPoints[p], metrics[p].S(x, y));
            terms[2 * points + p] = default;
        }
    }

    /// <summary>
    /// On a boundary, water enters with what the case gives it and leaves with the trace, and the rest of the flux is diffusive.
    /// </summary>
    void FaceFluxes(int species)
    {
        (ElementOperator op, Lanes tau, Lanes inflow) = (batch.Operator, coefficients.Stabilisation(batch, species), default);
        Lanes* outflow = coefficients.Outflow(batch), leaving = terms + 3 * op.Points;
        for (int face = 0, p = 0; face < op.Faces; face++)
        {
            (FaceGeometry geometry, Lanes isBoundary) = (Faces[face], surroundings.IsBoundary(batch)[face]);
            foreach (double weight in op.FaceRule.Weights)
            {
                Given data = given is null ? default : given[p * surroundings.Species + species];
                Lanes diffused =
                    geometry.HalfLength * Fma(tau, inner[p] - trace[p], geometry.Normal.Across(faceFlux[2 * p], faceFlux[2 * p + 1]));
                leaving[p] = Fma(outflow[p], IfPositive(-outflow[p], IfPositive(isBoundary, data.Inflow, trace[p]), inner[p]), diffused);
                balance[p] = IfPositive(isBoundary, Fma(Max(outflow[p], default), inner[p] - trace[p], diffused + data.Flux), leaving[p]);
                inflow -= weight * isBoundary * leaving[p++];
            }
        }
        Inflow = inflow;
    }

    /// <summary>Between the Legendre modes of every face and its points, which are as many.</summary>
    sealed class FaceModes
    {
        public FaceModes(ElementOperator op)
        {
            LineRule rule = op.FaceRule;
            Matrix<double> values =
                Matrix<double>.Build.Dense(rule.Count, rule.Count, (point, mode) => Jacobi.Value(mode, 0, 0, rule.Points[point]));
            (ToPoints, FromPoints) = (LaneMatrix.Repeated(values, op.Faces), LaneMatrix.Repeated(values.Inverse(), op.Faces));
            Moments = LaneMatrix.Repeated(values.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalArray(rule.Weights), op.Faces);
        }

        public LaneMatrix ToPoints { get; }

        public LaneMatrix FromPoints { get; }

        public LaneMatrix Moments { get; }
    }
}
