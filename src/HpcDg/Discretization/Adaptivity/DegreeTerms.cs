using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>What stays the same through all the wirings of a run whose degrees adapt.</summary>
/// <param name="Lowest">The degree below which nothing is lowered.</param>
/// <param name="Highest">Over the whole mesh.</param>
/// <param name="Noise">The share of a field's size that is rounding, or the solver's error.</param>
internal sealed record DegreeTerms(Problem Problem, double Tolerance, int Lowest, int Highest, double Noise, SourceForecast? Sources)
{
    public Thresholds Thresholds { get; } = new(Problem.Fields, Tolerance);

    /// <summary>How many degrees the elevation is below its element: under SISL, one.</summary>
    public int LevelLag { get; init; }

    /// <summary>Whether the rates of change depend on the time, and not only on the state.</summary>
    public bool IsForced { get; } = ((IEnumerable<Expr>)
    [
        .. Problem.Sources, .. Problem.Species.Select(species => species.Diffusivity),
        .. Problem.Boundaries.SelectMany(side => side.Given.Concat(side.Inflow).Concat(side.Diffusion.Select(condition => condition.Given))),
        .. Problem.PointSources.SelectMany(source => source.Loads.Concat(source.Concentrations).Append(source.Discharge)),
    ]).Any(Varies);

    public bool HasUnsteadyFlow { get; } = Problem.Motion switch
    {
        VelocityMotion velocity => Varies(velocity.U) || Varies(velocity.V),
        StreamfunctionMotion stream => Varies(stream.Streamfunction),
        _ => false,
    };

    static bool Varies(Expr formula) => formula.Variables.Contains(PointFunction.Time);
}
