using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>
/// In thin water, drag is faster than any step. What a stage cannot take explicitly it takes implicitly, point by point, as a quadratic law.
/// That never reverses the flow, and leaves a steady balance as it is.
/// </summary>
internal sealed unsafe class StiffFriction(DgSpace space, Workspace work)
{
    /// <summary>The share of the discharge that explicit drag may take in a stage. No stage of an SSP scheme keeps less of its own state.</summary>
    const double Explicit = 0.25;

    /// <summary>A discharge is taken to have been at least this share of its new size, or a linear drag would hold water at rest for ever.</summary>
    const double Stirred = 1e-3;

    /// <summary>At each point: the drag that was held back, times the step, and the size of the discharge that it was found for.</summary>
    readonly (Lanes Drag, Lanes Discharge)[] held = new (Lanes, Lanes)[work.MostPoints];

    readonly Lanes* changes = space.Arena.Allocate<Lanes>(2 * work.MostPoints), nodal = space.Arena.Allocate<Lanes>(2 * work.MostPoints);

    /// <summary>Whether any drag of the current batch has been held back.</summary>
    public bool IsHolding { get; private set; }

    /// <summary>Takes out of the current batch's terms the drag that is too fast for its step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HoldBack(ElementOperator op, Lanes* drags, nint stride)
    {
        Lanes fastest = default;
        for (nint p = 0; p < op.Points; p++) fastest = Max(fastest, drags[p * stride]);
        IsHolding = Any(Vector512.GreaterThan(fastest * work.Step, All(Explicit)));
        if (IsHolding) Hold(op, drags, stride);
    }

    /// <summary>Applies to a batch's new state what was held back.</summary>
    public void Apply(ElementOperator op, Lanes* state)
    {
        if (!IsHolding) return;
        int variables = work.Variables;
        for (int n = 0; n < op.Nodes; n++) (nodal[2 * n], nodal[2 * n + 1]) = (state[n * variables + 1], state[n * variables + 2]);
        op.Interpolation.Apply(nodal, changes, 2, work.Scratch);
        for (int p = 0; p < op.Points; p++)
        {
            (Lanes x, Lanes y) = (changes[2 * p], changes[2 * p + 1]);
            Lanes size = Sqrt(x * x + y * y), drag = held[p].Drag * size / Max(held[p].Discharge, Stirred * size);
            Lanes lost = IfPositive(drag, All(2) / (Lanes.One + Sqrt(Lanes.One + 4 * drag)) - Lanes.One, default);
            (changes[2 * p], changes[2 * p + 1]) = (lost * x, lost * y);
        }
        op.Projection.Apply(changes, nodal, 2, work.Scratch);
        for (int i = 0; i < 2 * op.Nodes; i++) state[i / 2 * variables + 1 + i % 2] += nodal[i];
    }

    void Hold(ElementOperator op, Lanes* drags, nint stride)
    {
        Lanes* state = work.State, sources = work.Terms + 2 * op.Points * work.Variables;
        for (int p = 0; p < op.Points; p++, state += work.Variables, sources += work.Variables)
        {
            Lanes excess = drags[p * stride] * work.Step - All(Explicit), x = work.WetShare * state[1], y = work.WetShare * state[2];
            Lanes returned = work.Metrics[p].Jacobian * excess / work.Step;
            sources[1] = IfPositive(excess, Fma(returned, x, sources[1]), sources[1]);
            sources[2] = IfPositive(excess, Fma(returned, y, sources[2]), sources[2]);
            held[p] = (excess, Sqrt(x * x + y * y));
        }
    }
}
