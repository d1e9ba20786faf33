namespace HpcDg.Time;

/// <summary>
/// A diagonally implicit Runge-Kutta scheme, perhaps with an explicit partner. Stage 0 is the state at the start and the last stage is
/// the result, so the last rows are the weights. All other stages have one diagonal entry, and so one matrix.
/// </summary>
/// <param name="Implicit">For each stage after the first, its shares of the earlier stages' implicit rates.</param>
/// <param name="Explicit">The same for the explicit rates; null if there are none.</param>
internal sealed record Tableau(double Diagonal, double[][] Implicit, double[][]? Explicit = null)
{
    static readonly double Gamma = 1 - Math.Sqrt(0.5), Delta = 1 - 1 / (2 * Gamma);

    /// <summary>A trapezoidal stage and then BDF2: L-stable, and second order.</summary>
    public static Tableau TrBdf2 { get; } = new(Gamma, [[Gamma], [(1 - Gamma) / 2, (1 - Gamma) / 2]]);

    /// <summary>
    /// The (2,2,2) scheme of Ascher, Ruuth and Spiteri (1997). It ends on an implicit stage, so stiff modes are damped whatever the
    /// explicit terms do to them, and its explicit part is as stable as SSPRK2.
    /// </summary>
    public static Tableau Imex { get; } = new(Gamma, [[0], [0, 1 - Gamma]], [[Gamma], [Delta, 1 - Delta]]);

    /// <summary>The stages that are solved for.</summary>
    public int Solves => Implicit.Length;

    /// <summary>Whether the implicit terms are stable at any step.</summary>
    public bool IsAStable { get; private init; } = true;

    public bool IsSecondOrder { get; private init; } = true;

    /// <summary>Backward Euler at 1, and the trapezoidal rule at 1/2.</summary>
    public static Tableau Theta(double theta) => new(theta, [[1 - theta]]) { IsAStable = theta >= 0.5, IsSecondOrder = theta == 0.5 };

    /// <summary>A stage's share of the step.</summary>
    public double Time(int stage) => stage == 0 ? 0 : stage == Solves ? 1 : Implicit[stage - 1].Sum() + Diagonal;

    /// <summary>The share of the step for which a stage's implicit rates count.</summary>
    public double Weight(int stage) => stage == Solves ? Diagonal : Implicit[^1][stage];
}
