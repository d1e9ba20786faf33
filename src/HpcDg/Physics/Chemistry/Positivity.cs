using HpcDg.Formulas;

namespace HpcDg.Physics.Chemistry;

/// <summary>A source formula may be of a temperature as well as of a concentration. This tells them apart.</summary>
internal static class Positivity
{
    /// <summary>The species that can be seen never to be negative in the exact solution: none starts or enters so, nor falls when it is zero.</summary>
    public static HashSet<string> Concentrations(Problem problem, IReadOnlyList<Expr> sources)
    {
        HashSet<string> found = [.. problem.Species.Select(species => species.Name)];
        Expr[][] demands = [.. problem.Species.Select(Demands)];
        for (int known = -1; known != found.Count;)
        {
            known = found.Count;
            foreach ((Species species, Expr[] formulas) in problem.Species.Zip(demands))
            {
                if (!formulas.All(formula => formula.IsNeverNegative(name => name == Symbols.H.Name || found.Contains(name)))) found.Remove(species.Name);
            }
        }
        return found;

        Expr[] Demands(Species species, int k) =>
        [
            species.Initial, sources[k].Substitute(new Dictionary<string, Expr> { [species.Name] = 0 }),
            .. problem.Boundaries.SelectMany(boundary => new[] { boundary.Inflow[k], boundary.Diffusion[k].Given }),
            .. problem.PointSources.SelectMany(source => new[] { source.Concentrations[k], source.Loads[k] }),
        ];
    }
}
