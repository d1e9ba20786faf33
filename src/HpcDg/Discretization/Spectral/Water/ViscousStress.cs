using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Water;

/// <summary>div(H nu grad u) in weak form. Each method acts on the current batch.</summary>
internal sealed unsafe class ViscousStress(Expr formula, SpectralSpace space, WaterBatch current, WaterBoundary boundary, Watch watch)
{
    readonly TensorElement element = space.Element;
    readonly TabulatedFunction viscosity = space.Tabulate([formula], space.Element.Rule.Inside, "h", "u", "v");
    readonly Lanes* state = space.NewBlock(3), values = space.NewBlock(1), scratch = space.NewBlock(1), fluxes = space.NewBlock(2 * space.Element.Dimension);

    public void SetTime(double time) => viscosity.SetTime(time);

    /// <summary>Evaluates the viscosity, and looks for one that is negative or not finite.</summary>
    public void Load(ElementBatch batch)
    {
        int nodes = element.Nodes;
        for (int n = 0; n < nodes; n++)
            (state[3 * n], state[3 * n + 1], state[3 * n + 2]) = (current.Column[n], current.Velocity[n], current.Velocity[nodes + n]);
        viscosity.Evaluate(batch.FirstRow, nodes, state, values);
        Lanes wrong = Lanes.Zero;
        for (int n = 0; n < nodes; n++) wrong |= IfPositive(current.Column[n], Abs(values[n]) - values[n], Lanes.Zero);
        watch.InspectDiffusivity(batch.Elements, Fault.Viscosity, wrong);
    }

    /// <summary>Adds to the sums, which are [u, v][node].</summary>
    public void Add(ElementBatch batch, Lanes* sums)
    {
        int nodes = element.Nodes, block = nodes * element.Dimension;
        Lanes* mass = space.MassOf(batch);
        Section* sections = current.Sections;
        for (int k = 0; k < 2; k++) element.Gradient(current.Velocity + k * nodes, fluxes + k * block);
        boundary.Lift(fluxes);
        for (nint n = 0; n < nodes; n++)
        {
            Lanes scale = -current.Column[n] * values[n] / mass[n];
            for (Lanes* flux = fluxes; flux < fluxes + 2 * block; flux += block)
            {
                Lanes x = Lanes.Zero, y = Lanes.Zero;
                for (nint i = n; i < block; i += nodes) (x, y) = (Fma(sections[i].X, flux[i], x), Fma(sections[i].Y, flux[i], y));
                for (nint i = n; i < block; i += nodes) flux[i] = scale * sections[i].Dot(x, y);
            }
        }
        boundary.Conduct(fluxes, sums);
        for (int k = 0; k < 2; k++) element.AddConvergence(fluxes + k * block, sums + k * nodes, scratch);
    }

    /// <summary>The largest viscosity over the square of the half-width, summed over the axes.</summary>
    public Lanes Spreading(ElementBatch batch)
    {
        int nodes = element.Nodes, block = nodes * element.Dimension;
        Lanes* mass = space.MassOf(batch);
        Section* sections = current.Sections;
        Lanes most = Lanes.Zero;
        for (int n = 0; n < nodes; n++)
        {
            Lanes metric = Lanes.Zero;
            for (int i = n; i < block; i += nodes)
            {
                for (int j = n; j < block; j += nodes) metric += Abs(sections[i].Dot(sections[j].X, sections[j].Y));
            }
            most = Max(most, values[n] * metric / (mass[n] * mass[n]));
        }
        return most;
    }
}
