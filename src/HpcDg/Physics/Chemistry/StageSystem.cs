using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Numerics.Sums;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// The system (shift I - J) x = f + b of a Rosenbrock stage, as sums that are planned once. J and f are never stored: each entry of the
/// factors starts from the processes' slopes, and each entry of x from their rates.
/// </summary>
/// <remarks>The factors hold minus their entries, and the inverses of the pivots, so that every term is added.</remarks>
internal sealed unsafe class StageSystem
{
    public const long MostMultiplications = 20_000_000;

    readonly Lanes* memory;
    readonly SumProgram factor, solve;

    // Where things are in memory, after x.
    readonly int pivots, drift, rates, slopes, shift;

    public StageSystem(Network network, RateFunctions functions, Arena arena)
    {
        int size = network.Species.Count;
        (pivots, drift, rates) = (size, 2 * size, 3 * size);
        slopes = rates + network.Channels.Length;
        shift = slopes + functions.Slopes;

        ILookup<(int Row, int? Column), (double, int)> jacobian = functions.Partials
            .SelectMany(partial => network.Channels[partial.Process].Changes, (partial, change) => (partial, change))
            .ToLookup(term => (term.change.Species, term.partial.Species), term => (term.change.Change, slopes + term.partial.Slope));
        ILookup<int, (double, int)> production = network.Channels.Index()
            .SelectMany(process => process.Item.Changes, (process, change) => (process.Index, change))
            .ToLookup(term => term.change.Species, term => (term.change.Change, rates + term.Index));
        EliminationPlan plan = EliminationPlan.Of(
            size, jacobian.Where(entry => entry.Key.Column is not null).Select(entry => (entry.Key.Row, entry.Key.Column!.Value)), MostMultiplications)
            ?? throw new InputException($"The species are too densely coupled: a step would take more than the limit of {MostMultiplications:N0} operations.");

        int count = shift + 1;
        int[] lower = new int[size], upper = new int[size];
        foreach (int row in plan.Order) (lower[row], count) = (count, count + plan.Lower[row].Length);
        foreach (int row in Enumerable.Reverse(plan.Order)) (upper[row], count) = (count, count + plan.Upper[row].Length);
        memory = arena.Allocate<Lanes>(count);

        factor = new(
        [
            .. plan.Order.SelectMany(FactorRow),
            .. plan.Order.Where(row => jacobian.Contains((row, null))).Select(row => new Sum(drift + row, [.. jacobian[(row, null)]], [])),
        ]);
        solve = new(
        [
            .. plan.Order.Select(row => new Sum(row, [.. production[row], (1, row)], [.. plan.Lower[row].Select((column, k) => (lower[row] + k, column))])),
            .. Enumerable.Reverse(plan.Order).Select(row =>
                new Sum(row, [(1, row)], [.. plan.Upper[row].Select((column, k) => (upper[row] + k, column)).Reverse()]) { Times = pivots + row }),
        ]);

        IEnumerable<Sum> FactorRow(int row)
        {
            ILookup<int, (int, int)> updates = plan.Lower[row]
                .SelectMany((pivot, k) => plan.Upper[pivot].Select((column, j) => (column, product: (lower[row] + k, upper[pivot] + j))))
                .ToLookup(update => update.column, update => update.product);
            Sum Entry(int target, int column) => new(target, [.. jacobian[(row, column)]], [.. updates[column]]);
            return
            [
                .. plan.Lower[row].Select((column, k) => Entry(lower[row] + k, column) with { Times = pivots + column }),
                new(pivots + row, [.. jacobian[(row, row)], (-1, shift)], [.. updates[row]]) { Inverts = true },
                .. plan.Upper[row].Select((column, k) => Entry(upper[row] + k, column)),
            ];
        }
    }

    /// <summary>Holds b before <see cref="Solve"/>, and x after it.</summary>
    public Lanes* Unknowns => memory;

    public Lanes* Rates => memory + rates;

    public Lanes* Slopes => memory + slopes;

    public Lanes* InversePivots => memory + pivots;

    /// <summary>The derivative of f by time.</summary>
    public Lanes* Drift => memory + drift;

    /// <summary>From <see cref="Slopes"/> to the factors and <see cref="Drift"/>.</summary>
    public void Factor(Lanes diagonal)
    {
        memory[shift] = diagonal;
        factor.Run(memory);
    }

    /// <summary>With the f of <see cref="Rates"/>.</summary>
    public void Solve() => solve.Run(memory);
}
