using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Implicit;

/// <summary>Writes the rates of change of a state.</summary>
internal delegate void RateFunction(double time, Field state, Field rates, double weight);

/// <summary>
/// Finds Jacobians from the matrix-free operator, so that no flux is written twice. One evaluation moves one mode of one variable of
/// every group, in all elements of one colour.
/// </summary>
internal sealed unsafe class JacobianProbe(DgSpace space, Workspace work, ElementGraph graph, ModalBasis basis, RateFunction evaluate)
{
    readonly Field moved = space.NewField(work.Variables), response = space.NewField(work.Variables);
    readonly double[] column = new double[graph.MostModes * work.Variables];

    /// <summary>For each element, the entry of its stencil that has the colour in hand, or -1.</summary>
    readonly int[] entries = new int[space.Mesh.Count];

    /// <summary>Collective.</summary>
    /// <param name="rates">Those of the state.</param>
    /// <param name="sizes">How far to move each variable: powers of two, which divide exactly.</param>
    public void Measure(double time, Field state, Field rates, ReadOnlySpan<double> sizes, Jacobian[] jacobians)
    {
        int members = 0;
        foreach (Jacobian jacobian in jacobians) (members, jacobian.Version) = (Math.Max(members, jacobian.Variables.Length), jacobian.Version + 1);
        for (int colour = 0; colour < graph.Colours; colour++)
        {
            for (int element = 0; element < entries.Length; element++) entries[element] = EntryOf(element, colour);
            for (int member = 0; member < members; member++)
            {
                for (int mode = 0; mode < graph.MostModes; mode++)
                {
                    space.Copy(state, moved);
                    foreach (Batch batch in space.Batches) Move(batch, member, mode, sizes, jacobians);
                    evaluate(time, moved, response, weight: 0);
                    foreach (Batch batch in space.Batches) Record(batch, member, mode, rates, sizes, jacobians);
                }
            }
        }
    }

    int EntryOf(int element, int colour)
    {
        int[] stencil = graph.Stencils[element];
        int entry = stencil.Length - 1;
        while (entry >= 0 && graph.Colour(stencil[entry]) != colour) entry--;
        return entry;
    }

    void Move(Batch batch, int member, int mode, ReadOnlySpan<double> sizes, Jacobian[] jacobians)
    {
        if (mode >= batch.Operator.Nodes) return;
        Lanes chosen = Lanes.Zero;
        for (int lane = 0; lane < Width; lane++) Lane(&chosen, lane) = entries[space.Layout.Element(batch, lane)] == 0 ? 1 : 0;

        double[] shape = basis.Mode(batch, mode);
        foreach (Jacobian jacobian in jacobians)
        {
            if (member >= jacobian.Variables.Length) continue;
            int variable = jacobian.Variables[member];
            Lanes* values = moved.Of(batch) + variable;
            for (int node = 0; node < shape.Length; node++) values[node * work.Variables] += sizes[variable] * shape[node] * chosen;
        }
    }

    void Record(Batch batch, int member, int mode, Field rates, ReadOnlySpan<double> sizes, Jacobian[] jacobians)
    {
        int modes = batch.Operator.Nodes;
        Lanes* change = response.Of(batch), before = rates.Of(batch);
        for (int i = 0; i < modes * work.Variables; i++) change[i] -= before[i];
        Lanes* tested = basis.Test(batch, change, work.Variables);

        foreach (Jacobian jacobian in jacobians)
        {
            int[] variables = jacobian.Variables;
            if (member >= variables.Length) continue;
            Lanes scale = All(1 / sizes[variables[member]]);
            for (int row = 0; row < modes; row++)
            {
                foreach (int variable in variables) tested[row * work.Variables + variable] *= scale;
            }
            for (int lane = 0; lane < batch.Count; lane++)
            {
                int element = space.Layout.Element(batch, lane), entry = entries[element];
                if (entry < 0 || mode >= graph.Modes(graph.Stencils[element][entry])) continue;
                basis.Pick(batch, tested, lane, variables, column);
                jacobian.SetColumn(element, entry, mode * variables.Length + member, column.AsSpan(0, modes * variables.Length));
            }
        }
    }
}
