using HpcDg.Discretization;
using HpcDg.Output;

namespace HpcDg.Cases;

/// <summary>The budgets of the water and of each species. Every member is collective.</summary>
internal sealed class Ledger
{
    readonly bool isBox;
    readonly double[] initial;
    readonly Account[] accounts;
    IEquations equations;

    /// <param name="isBox">If so, all that changes is made, and the rounding of a running total need not swamp a species that has come and gone.</param>
    public Ledger(IEquations equations, bool isBox)
    {
        (this.equations, this.isBox, initial) = (equations, isBox, equations.Contents());
        int first = equations.Bed is null ? 0 : 3, species = equations.State.Variables - first;
        accounts =
        [
            .. first > 0 ? [new Account("water", 0, equations.Made.Settled.Length > species ? species : null)] : (Account[])[],
            .. equations.Solution.Fields.Index().Skip(first).Select(field => new Account(field.Item, field.Index, field.Index - first)),
        ];
    }

    public IEnumerable<string> Names => accounts.Select(account => account.Name);

    /// <summary>Takes the present state for the initial one. A steady state is both the start and the end of its budgets.</summary>
    public void Rebase() => equations.Contents().CopyTo(initial, 0);

    /// <summary>Turns to equations that have taken over the totals.</summary>
    public void Follow(IEquations rewired) => equations = rewired;

    public void Settle()
    {
        equations.Inflow.Settle();
        equations.Made.Settle();
    }

    public IReadOnlyList<Budget> Budgets()
    {
        double[] final = equations.Contents(), inflow = equations.Inflow.Totals(), made = equations.Made.Totals();
        if (isBox) made = [.. final.Zip(initial, (now, then) => now - then)];
        return [.. accounts.Select(a => new Budget(a.Name, initial[a.Variable], final[a.Variable], inflow[a.Variable], a.Made is { } s ? made[s] : 0))];
    }

    public void Save(Dictionary<string, double> carried)
    {
        foreach ((string name, double start, _, double inflow, double sources) in Budgets())
            (carried[$"initial.{name}"], carried[$"inflow.{name}"], carried[$"sources.{name}"]) = (start, inflow, sources);
    }

    public void Restore(IReadOnlyDictionary<string, double> carried)
    {
        foreach ((string name, int variable, int? made) in accounts)
        {
            (initial[variable], equations.Inflow.Settled[variable]) = (carried[$"initial.{name}"], carried[$"inflow.{name}"]);
            if (made is { } index) equations.Made.Settled[index] = carried[$"sources.{name}"];
        }
    }

    /// <param name="Made">Its place among the totals of the sources, if it has any.</param>
    readonly record struct Account(string Name, int Variable, int? Made);
}
