using HpcDg.Cases.Methods;
using HpcDg.Discretization.Reacting;
using HpcDg.Formulas;
using HpcDg.Physics;
using HpcDg.Physics.Chemistry;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>The reactions and sources of a case, which are planned and compiled only if the run splits them off.</summary>
/// <param name="meanings">What has been put in for some variables of their formulas.</param>
internal sealed class Chemistry(Case settings, Reaction[] reactions, Expr[] sources, IReadOnlyDictionary<string, Expr> meanings) : IDisposable
{
    ChemistryDriver? driver;

    /// <summary>The case that reproduces a failure of the chemistry, if there has been one.</summary>
    public string? FailedBox => driver?.Failure is { } point ? new FailedBox(settings, point, meanings).Text() : null;

    /// <summary>Of each species, without the reactions.</summary>
    public IReadOnlyList<Expr> Sources => sources;

    /// <summary>What the reactions and its source together add to a species.</summary>
    public Expr Rate(Problem problem, int species) => sources[species] + Kinetics.Production(problem.Species[species].Name, reactions);

    public Strang Split(Problem problem, MethodWiring method)
    {
        var network = new Network([.. problem.Species.Select(species => species.Name)], reactions, sources)
        {
            Concentrations = sources.All(source => source.IsZero) ? [] : Positivity.Concentrations(problem, sources),
        };
        driver = new(method.Equations, method.ReactingPoints(), network, settings.Tolerance);
        return new(driver, settings.Time.Start, isAlone: settings.Mesh.Box is not null);
    }

    public void Follow(MethodWiring method) => driver?.Follow(method.Equations, method.ReactingPoints());

    public void Dispose() => driver?.Dispose();
}
