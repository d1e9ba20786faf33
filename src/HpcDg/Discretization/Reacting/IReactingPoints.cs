namespace HpcDg.Discretization.Reacting;

/// <summary>Eight points, one in each lane of a row of the state.</summary>
/// <param name="Account">The row of <see cref="IEquations.Made"/> in which they count.</param>
/// <param name="Weight">What a conserved value there adds to <see cref="IEquations.Contents"/>, for each unit of itself.</param>
/// <param name="Height">A conserved value over its concentration: h in water, with its sign, and else 1. Where it is zero, nothing reacts.</param>
internal readonly record struct PointRow(int Account, Lanes Weight, Lanes Height);

/// <summary>
/// The rows of a method's state as points at which chemistry acts. The species are their last variables. Copies of one point, in spare
/// lanes or on other ranks, stay equal if their surroundings have the same bits.
/// </summary>
internal unsafe interface IReactingPoints
{
    /// <summary>The variables that formulas may use here, other than time and the species.</summary>
    IReadOnlyList<string> Surroundings { get; }

    PointRow Row(int row);

    /// <summary>One value for each of <see cref="Surroundings"/>.</summary>
    void WriteSurroundings(int row, Lanes* values);

    /// <summary>Called once all rows have reacted.</summary>
    void Settle()
    {
    }

    /// <summary>An element of this rank that holds a point.</summary>
    int Element(int row, int lane);
}
