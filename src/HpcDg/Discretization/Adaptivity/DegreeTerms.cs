using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>What stays the same through all the wirings of a run whose degrees adapt.</summary>
/// <param name="Lowest">The degree below which nothing is lowered.</param>
/// <param name="Highest">Over the whole mesh.</param>
/// <param name="Noise">The share of a field's size that is rounding, or the solver's error.</param>
/// <param name="Surplus">By how much the space is above the case's order and the elevation: 1 under SISL, and otherwise 0.</param>
internal sealed record DegreeTerms(Problem Problem, double Tolerance, int Lowest, int Highest, double Noise, SourceForecast? Sources, int Surplus)
{
    public Thresholds Thresholds { get; } = new(Problem.Fields, Tolerance);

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

    /// <summary>By how much a field is at least below its element's degree.</summary>
    public int Lag(int field) => field == 0 && Problem.Motion is WaterMotion ? Surplus : 0;

    /// <summary>The highest degree that a field can have in an element.</summary>
    public byte OfField(int field, int degree) => (byte)(degree - Lag(field));

    /// <summary>The lowest degree of each element that has room for its fields, which are given as [element][field].</summary>
    public byte[] OfElements(byte[] degrees)
    {
        int fields = Problem.Fields.Count;
        var needed = new byte[degrees.Length / fields];
        for (int i = 0; i < degrees.Length; i++) needed[i / fields] = (byte)Math.Max(needed[i / fields], degrees[i] + Lag(i % fields));
        return needed;
    }

    static bool Varies(Expr formula) => formula.Variables.Contains(PointFunction.Time);
}
