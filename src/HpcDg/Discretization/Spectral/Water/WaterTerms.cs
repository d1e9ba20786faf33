using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Spectral.Transport;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Water;

/// <summary>
/// Shallow water. Its discharge carries momentum and tracers in the skew form of <see cref="TransportTerms"/>, and the pressure is g H grad eta.
/// Together these conserve energy inside the domain on any bed (Wintermeyer et al. 2017, J. Comput. Phys. 340, 200), so no filter is needed.
/// </summary>
internal sealed unsafe class WaterTerms<TWater> : IElementTerms where TWater : struct, IWaterEquations
{
    /// <summary>How much faster the waves between two walls are than advection at their speed, by the eigenvalues of one element.</summary>
    const double Reflection = 1.25;

    readonly TWater water;
    readonly SpectralSolution solution;
    readonly SpectralSpace space;
    readonly TensorElement element;
    readonly WaterBatch current;
    readonly WaterBoundary boundary;
    readonly ViscousStress? viscosity;
    readonly TransportTerms tracers;
    readonly TransportRate rate;
    readonly CarryingFlow flow;
    readonly int timeOrder;
    readonly bool diffuses;
    readonly Lanes* sums, values, heights, gradient, flux;

    /// <summary>Collective.</summary>
    /// <param name="timeOrder">The order of the explicit scheme whose step the wave rate sets.</param>
    public WaterTerms(TWater water, Problem problem, SpectralSolution solution, Watch watch, int timeOrder)
    {
        (this.water, this.solution, this.timeOrder, diffuses) = (water, solution, timeOrder, problem.Diffuses);
        (space, element) = (solution.Space, solution.Space.Element);
        (current, tracers, rate) = (new(space, solution.Water!.Bed), new(problem, space, watch, timeOrder), new(element));
        boundary = new(problem, space, current, tracers.Inflow);
        viscosity = problem.Motion is WaterMotion { Viscosity.IsZero: false } motion ? new(motion.Viscosity, space, current, boundary, watch) : null;
        flow = new(space.Arena.Allocate<Lanes>(CarryingFlow.Length(element)), element);
        sums = space.NewBlock(NodalWater.Variables);
        values = space.NewBlock(1);
        heights = space.NewBlock(1);
        gradient = space.NewBlock(element.Dimension);
        flux = space.NewBlock(element.Dimension);
    }

    public Tally Inflow => tracers.Inflow;

    public void SetTime(double time)
    {
        boundary.SetTime(time);
        viscosity?.SetTime(time);
        tracers.SetTime(time);
    }

    public void Shares(ElementBatch batch, Field state, Terms terms, double weight, Lanes* shares)
    {
        int nodes = element.Nodes, variables = state.Variables;
        current.Load(water, batch, state);
        boundary.Load(batch);
        Converge();
        Press();
        for (int k = 0; k < 2 && TWater.Advects; k++) Advect(current.Velocity + k * nodes, sums + (1 + k) * nodes);
        viscosity?.Load(batch);
        viscosity?.Add(batch, sums + nodes);
        boundary.Exchange(water, flow, weight, sums);
        for (int v = 0; v < NodalWater.Variables; v++) Put(sums + v * nodes, shares + v, variables);
        if (variables == NodalWater.Variables) return;

        for (nint n = 0; n < nodes; n++) heights[n] = current.Depth[n] + current.Eta[n];
        tracers.Load(batch, terms, weight, heights);
        for (int v = NodalWater.Variables; v < variables; v++)
        {
            space.Gather(batch, state, v, values);
            for (nint n = 0; n < nodes; n++) values[n] /= heights[n];
            Put(tracers.Apply(batch, v - NodalWater.Variables, values, flow, terms), shares + v, variables);
        }
    }

    public Lanes WaveRate(ElementBatch batch, Field state, Terms terms)
    {
        current.Load(water, batch, state);
        Lanes crossing = Crossing(batch, carries: state.Variables > NodalWater.Variables);

        // A given level draws its nodes to it at the rate at which a wave crosses their own share of the element.
        Lanes waves = Max(rate.Of(Reflection * crossing, Lanes.Zero, Lanes.Zero, timeOrder), boundary.HoldsLevel(batch) & (crossing / element.EndWeight));
        if (viscosity is null && !diffuses) return waves;

        viscosity?.Load(batch);
        Lanes viscous = viscosity is null ? Lanes.Zero : rate.Of(Lanes.Zero, viscosity.Spreading(batch), Lanes.Zero, timeOrder);
        return waves + Contrast() * Max(viscous, tracers.WaveRate(batch, state, terms));
    }

    public void Inspect(ElementBatch batch)
    {
        current.Load(water, batch, solution.State);
        viscosity?.Load(batch);
        tracers.Inspect(batch);
    }

    /// <summary>Finds the flow, and starts the water's sums with its convergence.</summary>
    void Converge()
    {
        nint nodes = element.Nodes, all = nodes * element.Dimension;
        Lanes* column = current.Column, u = current.Velocity, v = u + nodes, discharge = flow.Flux;
        Section* sections = current.Sections;
        for (nint n = 0; n < nodes; n++)
        {
            for (nint i = n; i < all; i += nodes) discharge[i] = column[n] * sections[i].Dot(u[n], v[n]);
        }
        var convergence = new Span<Lanes>(flow.Convergence, element.Nodes);
        convergence.Clear();
        element.AddConvergence(discharge, flow.Convergence, gradient);
        convergence.CopyTo(new(sums, element.Nodes));
    }

    /// <summary>Starts the momentum's sums. The slope is taken from differences, so that a level surface gives exactly zero.</summary>
    void Press()
    {
        nint nodes = element.Nodes, all = nodes * element.Dimension;
        Lanes* eta = current.Eta, column = current.Column, rise = values, slopes = gradient, toX = sums + nodes, toY = toX + nodes;
        Section* sections = current.Sections;
        for (nint n = 0; n < nodes; n++) rise[n] = eta[n] - eta[0];
        element.Gradient(rise, slopes);
        for (nint n = 0; n < nodes; n++)
        {
            Lanes x = Lanes.Zero, y = Lanes.Zero, weight = -water.Gravity * column[n];
            for (nint i = n; i < all; i += nodes) (x, y) = (Fma(sections[i].X, slopes[i], x), Fma(sections[i].Y, slopes[i], y));
            (toX[n], toY[n]) = (weight * x, weight * y);
        }
    }

    /// <summary>Adds what the flow carries of one component of the velocity.</summary>
    void Advect(Lanes* velocity, Lanes* to)
    {
        nint nodes = element.Nodes, all = nodes * element.Dimension;
        Lanes* discharge = flow.Flux, convergence = flow.Convergence, slopes = gradient, carried = flux;
        element.Gradient(velocity, slopes);
        for (nint n = 0; n < nodes; n++)
        {
            Lanes half = 0.5 * velocity[n], sum = Fma(convergence[n], half, to[n]);
            for (nint i = n; i < all; i += nodes) (sum, carried[i]) = (Fma(-0.5 * discharge[i], slopes[i], sum), discharge[i] * half);
            to[n] = sum;
        }
        element.AddConvergence(carried, to, slopes);
    }

    void Put(Lanes* from, Lanes* to, nint stride)
    {
        for (nint n = 0, nodes = element.Nodes; n < nodes; n++) to[n * stride] = from[n];
    }

    /// <summary>The largest speed over the half-width, summed over the axes. In linear water the tracers drift apart from the waves.</summary>
    Lanes Crossing(ElementBatch batch, bool carries)
    {
        nint nodes = element.Nodes, all = nodes * element.Dimension;
        Lanes* mass = space.MassOf(batch), column = current.Column, u = current.Velocity, v = u + nodes;
        Section* sections = current.Sections;
        Lanes fastest = Lanes.Zero;
        for (nint n = 0; n < nodes; n++)
        {
            Lanes waves = Lanes.Zero, drift = Lanes.Zero;
            for (nint i = n; i < all; i += nodes)
            {
                waves += Sqrt(water.Gravity * column[n] * sections[i].Dot(sections[i].X, sections[i].Y));
                drift += Abs(sections[i].Dot(u[n], v[n]));
            }
            Lanes speed = TWater.Advects ? waves + drift : carries ? Max(waves, drift * column[n] / (current.Depth[n] + current.Eta[n])) : waves;
            fastest = Max(fastest, speed / mass[n]);
        }
        return fastest;
    }

    /// <summary>The deepest water of an element over its shallowest, by which diffusion from the one can hasten the other.</summary>
    Lanes Contrast()
    {
        Lanes least = All(double.MaxValue), most = Lanes.Zero;
        for (int n = 0; n < element.Nodes; n++)
        {
            Lanes height = diffuses ? current.Depth[n] + current.Eta[n] : current.Column[n];
            (least, most) = (Min(least, Min(height, current.Column[n])), Max(most, Max(height, current.Column[n])));
        }
        return most / least;
    }
}
