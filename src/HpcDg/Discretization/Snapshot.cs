using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;

namespace HpcDg.Discretization;

/// <summary>The state and the running totals of the budgets, in case the coming step is taken back.</summary>
internal sealed class Snapshot(IEquations equations)
{
    readonly Field state = equations.Space.NewField(equations.State.Variables);
    readonly Lanes[] inflow = new Lanes[equations.Inflow.Running.Length], made = new Lanes[equations.Made.Running.Length];

    public void Remember()
    {
        equations.Space.Copy(equations.State, state);
        equations.Inflow.Running.CopyTo(inflow);
        equations.Made.Running.CopyTo(made);
    }

    public void TakeBack()
    {
        equations.Space.Copy(state, equations.State);
        inflow.CopyTo(equations.Inflow.Running);
        made.CopyTo(equations.Made.Running);
    }
}
