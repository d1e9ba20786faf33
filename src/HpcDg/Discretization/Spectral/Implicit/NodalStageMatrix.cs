using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Formulas;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Implicit;

/// <summary>The derivative of the source of one member of a group by another.</summary>
internal readonly record struct SourceSlope(int Row, int Column, Expr Formula);

/// <summary>A stage's matrix, with a block of a group's variables for each pair of nodes. Sources are differentiated as formulas.</summary>
internal sealed unsafe class NodalStageMatrix : StageMatrix
{
    readonly SpectralSpace space;
    readonly NodePattern pattern;
    readonly BlockMatrix blocks;
    readonly TransportJacobian[] transport;
    readonly SourceSlope[] slopes;
    readonly TabulatedFunction function;
    readonly Field slopeValues;
    readonly bool isLinear;
    long renewals;
    double foundAt = double.NaN;

    /// <summary>Collective.</summary>
    /// <param name="transport">For each member of the group.</param>
    /// <param name="fields">The variables of the state.</param>
    public NodalStageMatrix(
        SpectralSpace space, NodePattern pattern, TransportJacobian[] transport, SourceSlope[] slopes, IReadOnlyList<string> fields, SolverSettings settings)
        : base(settings)
    {
        (this.space, this.pattern, this.transport, this.slopes, blocks) = (space, pattern, transport, slopes, pattern.NewMatrix(transport.Length));
        function = new(space.Arena, space.Rows, new([.. slopes.Select(slope => slope.Formula)], SpectralGeometry.PlaceNames, fields));
        if (function.DependsOnPlace) function.Tabulate(0, space.Rows, space.Places.Row(0));
        slopeValues = space.NewField(slopes.Length);
        isLinear = !slopes.Any(slope => slope.Formula.Variables.Overlaps(fields));
    }

    protected override long Version => renewals;

    /// <summary>Collective.</summary>
    public void Renew(double time, Field state)
    {
        if (isLinear && time == foundAt) return;
        foreach (TransportJacobian member in transport) member.Renew(time);
        function.SetTime(foundAt = time);
        if (slopes.Length > 0) function.Evaluate(0, space.Rows, state.Row(0), slopeValues.Row(0));
        renewals++;
    }

    protected override BlockMatrix Create() => blocks;

    protected override void Fill(BlockMatrix matrix, double scale, bool withMass)
    {
        int count = transport.Length;
        SparseBlocks<double> local = matrix.Local;
        for (int member = 0; member < count; member++)
        {
            double[] values = transport[member].Values;
            for (int entry = 0; entry < values.Length; entry++) local.Values[(entry * count + member) * count + member] = scale * values[entry];
        }
        for (int row = 0; row < local.Rows; row++)
        {
            int slot = pattern.Slots[row];
            Block own = matrix.Block(row, pattern.Id(slot).Number);
            double mass = *space.Mass.At(slot);
            for (int member = 0; member < count && withMass; member++) own[member, member] += mass;
            for (int k = 0; k < slopes.Length; k++)
            {
                // A root has an infinite slope at zero, which Newton's method can do without.
                double slope = slopeValues.At(slot)[k * Width];
                if (double.IsFinite(slope)) own[slopes[k].Row, slopes[k].Column] += scale * mass * slope;
            }
        }
    }
}
