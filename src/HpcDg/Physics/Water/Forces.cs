using HpcDg.Formulas;
using static HpcDg.Physics.Symbols;

namespace HpcDg.Physics.Water;

internal enum FrictionLaw
{
    Linear,
    Quadratic,
    Manning,
}

/// <summary>Coriolis, bottom friction, wind, tide and air pressure, as formulas: a case pays only for the terms that it has.</summary>
/// <param name="Column">The height of the water that moves.</param>
/// <param name="Coriolis">f, positive in the north.</param>
/// <param name="Drag">The rate at which the bed slows the water.</param>
/// <param name="WindX">Wind stress over density.</param>
/// <param name="WindY">Wind stress over density.</param>
internal sealed record Forces(Expr Column, Expr Coriolis, Expr Drag, Expr WindX, Expr WindY)
{
    /// <summary>Gravity times the equilibrium tide.</summary>
    public Expr Tide { get; init; } = 0;

    /// <summary>The air's pressure over the water's density.</summary>
    public Expr Pressure { get; init; } = 0;

    /// <summary>Drag that depends on h counts in <see cref="Rate"/> only in water higher than this.</summary>
    double? Paced { get; init; }

    public Expr X => Column * (Coriolis * V - Drag * U + Pull("x")) + WindX;

    public Expr Y => WindY - Column * (Coriolis * U + Drag * V - Pull("y"));

    /// <summary>How fast these terms can change the discharge; a quadratic drag responds at twice its own rate.</summary>
    public Expr Rate => Expr.Abs(Coriolis) + 2 * Expr.Abs(Paced is { } least && Drag.Variables.Contains("h") ? Expr.If(Expr.Greater(H, least), Drag, 0) : Drag);

    /// <summary>
    /// The forces for a scheme that takes stiff drag implicitly. In water lower than <paramref name="paced"/>, wind lets go between
    /// Froude numbers of 2 and 2.8, and below <paramref name="thin"/> it pushes no harder than a slope of 1 % would.
    /// </summary>
    public Forces InThinWater(double gravity, double thin, double paced)
    {
        Expr push = Expr.Min(1, 0.01 * gravity * H * (1 / Expr.Max(1e-300, Expr.Sqrt(WindX * WindX + WindY * WindY))));
        Expr hold = Expr.Min(1, Expr.Max(0, 2 - (U * U + V * V) / (4 * gravity * H)));
        Expr grip = Expr.If(Expr.Greater(H, paced), 1, hold * Expr.If(Expr.Greater(H, thin), 1, push));
        return this with { WindX = WindX.IsZero ? 0 : WindX * grip, WindY = WindY.IsZero ? 0 : WindY * grip, Paced = paced };
    }

    public static Expr DragOf(FrictionLaw law, Expr coefficient, Expr column, double gravity) => law switch
    {
        FrictionLaw.Linear => coefficient,
        FrictionLaw.Quadratic => coefficient * Speed / column,
        _ => gravity * coefficient * coefficient * Speed * Expr.Pow(column, -4.0 / 3),
    };

    /// <summary>The acceleration towards a higher equilibrium tide and a lower pressure.</summary>
    Expr Pull(string axis)
    {
        // At the very centre of a storm, the slope of a formula such as exp(-R / r) is zero times infinity. A pressure of NaN stays NaN.
        Expr pressure = Pressure.Separated(), slope = pressure.Derivative(axis);
        return Tide.Separated().Derivative(axis) - Expr.If(Expr.Equal(slope, slope), slope, pressure - pressure);
    }

    static Expr Speed => Expr.Sqrt(U * U + V * V);
}
