using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>
/// Advection and diffusion of species in a given flow. Advection is the mean of its conservative and its advective weak forms, plus half the
/// flow's convergence. That moves amounts between pairs of nodes, so it conserves; and it is skew, so without divergence it adds no variance.
/// </summary>
internal sealed unsafe class TransportTerms : IElementTerms
{
    readonly SpectralSpace space;
    readonly TensorElement element;
    readonly PrescribedFlow flow;
    readonly Conductance? conductance;
    readonly TransportBoundary boundary;
    readonly TransportRate rate;
    readonly int variables, timeOrder;
    readonly Lanes* values, sums, gradient, flux;

    /// <summary>For each batch: how fast the flow crosses it, and the least and the most diffusion. They are kept if they never change.</summary>
    readonly Field speeds;
    bool hasSpeeds;

    /// <summary>Collective.</summary>
    /// <param name="timeOrder">The order of the explicit scheme whose step the wave rate sets.</param>
    public TransportTerms(Problem problem, SpectralSpace space, Watch watch, int timeOrder)
    {
        (this.space, element, variables, this.timeOrder) = (space, space.Element, problem.Species.Count, timeOrder);
        (flow, boundary, rate) = (new(problem.Motion, space), new(problem, space), new(element));
        conductance = problem.Diffuses ? new(problem, space, watch) : null;
        speeds = new(space.Arena, space.Batches.Length, 3);
        values = space.NewBlock(1);
        sums = space.NewBlock(1);
        gradient = space.NewBlock(element.Dimension);
        flux = space.NewBlock(element.Dimension);
    }

    public Tally Inflow => boundary.Inflow;

    /// <summary>Whether the coefficients of some terms stay as they are.</summary>
    public bool IsSteady(Terms terms) => ((terms & Terms.Flow) == 0 || flow.IsSteady) && ((terms & Terms.Diffusion) == 0 || conductance?.IsSteady != false);

    public void SetTime(double time)
    {
        flow.SetTime(time);
        boundary.SetTime(time);
        conductance?.SetTime(time);
    }

    public void Shares(ElementBatch batch, Field state, Terms terms, double weight, Lanes* shares)
    {
        CarryingFlow? carrying = Load(batch, terms, weight);
        for (int v = 0; v < variables; v++)
        {
            space.Gather(batch, state, v, values);
            Lanes* given = Apply(batch, v, values, carrying, terms), to = shares + v;
            for (nint n = 0, nodes = element.Nodes, stride = variables; n < nodes; n++) to[n * stride] = given[n];
        }
    }

    /// <summary>Makes a batch the current one, and returns its flow if that counts.</summary>
    /// <param name="heights">Of the water at the nodes, if that carries the species. It then brings its own flow.</param>
    public CarryingFlow? Load(ElementBatch batch, Terms terms, double weight, Lanes* heights = null)
    {
        boundary.Load(batch, weight, heights);
        if ((terms & Terms.Diffusion) != 0 && conductance is not null)
        {
            conductance.Load(batch);
            if (!conductance.IsSteady) conductance.Inspect(batch);
            if (heights is not null) conductance.Weigh(heights);
        }
        return (terms & Terms.Flow) != 0 && !flow.IsStill ? flow.Of(batch) : null;
    }

    /// <summary>What the current batch gives to its nodes of one variable that has these values there. It holds until the next call.</summary>
    public Lanes* Apply(ElementBatch batch, int variable, Lanes* nodal, CarryingFlow? carrying, Terms terms)
    {
        bool diffuses = (terms & Terms.Diffusion) != 0 && conductance?.Diffuses(variable) == true;
        if (carrying is not null || diffuses) element.Gradient(nodal, gradient);
        if (carrying is null) new Span<Lanes>(sums, element.Nodes).Clear();
        else Advect(variable, carrying.Value, nodal);
        if (diffuses)
        {
            boundary.Lift(variable, nodal, gradient);
            conductance!.Flux(batch, variable, gradient, flux);
            boundary.Conduct(variable, flux, sums);
        }
        if (carrying is not null) Carry(carrying.Value, nodal, adds: diffuses);
        if (carrying is not null || diffuses) element.AddConvergence(flux, sums, gradient);
        return sums;
    }

    public Lanes WaveRate(ElementBatch batch, Field state, Terms terms)
    {
        Lanes* known = speeds.Row(batch.Index);
        if (!(hasSpeeds && flow.IsSteady) && !flow.IsStill) known[0] = Crossing(batch);
        if (conductance is not null && !(hasSpeeds && conductance.IsSteady))
        {
            conductance.Load(batch);
            (known[1], known[2]) = conductance.Speeds(batch);
        }
        hasSpeeds |= batch.Index == space.Batches.Length - 1;

        // Without diffusion these are the explicit terms of IMEX, which is of second order.
        Lanes crossing = (terms & Terms.Flow) != 0 ? known[0] : Lanes.Zero;
        return (terms & Terms.Diffusion) != 0 ? rate.Of(crossing, known[2], known[1], timeOrder) : rate.Of(crossing, Lanes.Zero, known[1], order: 2);
    }

    public void Inspect(ElementBatch batch)
    {
        conductance?.Load(batch);
        conductance?.Inspect(batch);
    }

    /// <summary>Starts the sums with the half of advection that is no flux, and with what the flow takes through the boundary.</summary>
    void Advect(int variable, CarryingFlow carrying, Lanes* nodal)
    {
        nint nodes = element.Nodes, all = nodes * element.Dimension;
        int ahead = CarryingFlow.Length(element);
        Lanes* velocity = carrying.Flux, convergence = carrying.Convergence, slopes = gradient, to = sums;
        for (nint n = 0; n < nodes; n++)
        {
            PrefetchAfter(convergence + n, distance: ahead);
            Lanes sum = convergence[n] * nodal[n];
            for (nint i = n; i < all; i += nodes)
            {
                PrefetchAfter(velocity + i, distance: ahead);
                sum = Fma(-velocity[i], slopes[i], sum);
            }
            to[n] = 0.5 * sum;
        }
        boundary.Carry(variable, carrying, nodal, sums);
    }

    /// <summary>The other half, as the flux or on top of it.</summary>
    void Carry(CarryingFlow carrying, Lanes* nodal, bool adds)
    {
        nint nodes = element.Nodes;
        for (Lanes* velocity = carrying.Flux, to = flux, end = flux + nodes * element.Dimension; to < end; velocity += nodes, to += nodes)
        {
            if (adds) for (nint n = 0; n < nodes; n++) to[n] = Fma(velocity[n], 0.5 * nodal[n], to[n]);
            else for (nint n = 0; n < nodes; n++) to[n] = velocity[n] * (0.5 * nodal[n]);
        }
    }

    Lanes Crossing(ElementBatch batch)
    {
        Lanes* velocity = flow.Of(batch).Flux, mass = space.MassOf(batch);
        Lanes fastest = Lanes.Zero;
        for (int n = 0, nodes = element.Nodes; n < nodes; n++)
        {
            Lanes sum = Lanes.Zero;
            for (int axis = 0; axis < element.Dimension; axis++) sum += Abs(velocity[axis * nodes + n]);
            fastest = Max(fastest, sum / mass[n]);
        }
        return fastest;
    }
}
